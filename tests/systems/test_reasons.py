"""Each reason that an oracle gives for a move is true, and an error lists only usable moves."""

import pytest

from malt_ref import Debugger, MaltError, Move, Underivable, derive
from malt_ref.reach import Reach
from malt_ref.reach.continuations import kinds_in_use, legal_kinds, reachable
from malt_ref.systems.swap import projective_order
from malt_ref.teaching.checker.advice import best_move
from tests.conftest import THOROUGH
from tests.teaching.brute import BUILT_IN, WITH_OPTIONS
from tests.trees import all_trees, tree


def is_true(move, c, gold, system):
    """Return whether the move's reason holds in c. A reason that is not listed here is an error."""
    (rule, nodes), head = move.rule, gold.heads
    a, b, last = (*nodes, None, None, None)[:3]
    unbuilt = [{arc.head, arc.dependent} for arc in system.missing(c, gold)]

    def joined(i, j):
        return head[i] == j or head[j] == i

    def waits(node):
        return any(c.heads[k] is None for k in gold.dependents[node])

    def order(node):
        return projective_order(gold.dependents)[node]

    return {
        "the stack is empty": lambda: not c.stack,
        "an arc needs two items on the stack": lambda: len(c.stack) < 2,
        "{0} is the gold head of {1}": lambda: head[b] == a,
        "{0} is the gold head of {1}, which has all its own dependents":
            lambda: head[b] == a and not waits(b),
        "no gold arc joins {} and {}": lambda: not joined(a, b),
        "no gold arc joins {} to a word on the stack":
            lambda: not any(joined(a, k) for k in c.stack),
        "no gold arc between {} and a word to its left remains to be built":
            lambda: not any({a, k} in unbuilt for k in range(a)),
        "{} hides {}, which has a gold arc with {}":
            lambda: a == c.stack[-1] and b in c.stack[:-1] and {b, last} in unbuilt,
        "{} must collect its dependents before {} takes it": lambda: head[a] == b and waits(a),
        "{} has dependents still to collect": lambda: waits(a),
        "{} lacks dependents, so it waits for a pass": lambda: waits(a),
        "the gold head of {} is neither second on the stack nor first in the buffer":
            lambda: head[a] not in (*c.stack[-2:-1], *c.buffer[:1]),
        "{} is a root": lambda: head[a] == 0,
        "{} comes before {} in the projective order": lambda: order(a) < order(b),
        "the gold arc of {} and {} needs the other stack":
            lambda: {a, b} in unbuilt and a in c.context,
    }[rule]()  # fmt: skip


@pytest.mark.parametrize("system", BUILT_IN + WITH_OPTIONS, ids=repr)
def test_every_reason_of_the_oracle_is_true(system):
    checked = 0
    for gold in all_trees(5 if THOROUGH else 4):
        try:
            steps = derive(gold, system).steps
        except Underivable:
            continue
        for c, move, _ in steps:
            assert is_true(move, c, gold, system), (gold.heads, c, move.reason(gold))
            checked += 1
    assert checked > 100


@pytest.mark.parametrize("system", BUILT_IN, ids=repr)
def test_a_reason_is_true_after_other_moves_that_keep_the_gold_tree_in_reach(system):
    for gold in all_trees(4 if THOROUGH else 3):
        reach = Reach(system, gold)
        for c in reachable(system, system.initial(gold)):
            if not system.terminal(c) and reach.tree(c):
                move = best_move(reach, c)
                by_search = move.rule[0].startswith("a search finds")
                assert by_search or is_true(move, c, gold, system), (gold.heads, c, move.rule)


@pytest.mark.parametrize("system", ["planar", "2planar"])
def test_a_word_whose_only_arc_goes_right_is_not_said_to_have_arcs_to_the_left(system):
    gold = tree([2, 0])
    reason = derive(gold, system).moves[0].reason(gold)
    assert reason == "no gold arc between w1(1) and a word to its left remains to be built"


@pytest.mark.parametrize("system", BUILT_IN + WITH_OPTIONS, ids=repr)
def test_the_usable_kinds_are_those_that_are_ever_legal(system):
    configs = reachable(system, system.initial(tree([0, 1, 2])))
    assert kinds_in_use(system) == legal_kinds(system, configs)


@pytest.mark.parametrize(("root", "kinds"), [("stack", "SH, RA, LA"), ("none", "SH, RA, LA, NA")])
@pytest.mark.parametrize("move", ["XX", "swapp", "RE", Move("XX")])
def test_the_error_for_a_bad_move_lists_only_usable_moves(move, root, kinds):
    with pytest.raises(MaltError, match=f"the moves of arc-hybrid are {kinds}$"):
        Debugger(tree([2, 0]), "arc-hybrid", root).move(move)
