"""Compare the lost arcs and lost trees that `Reach` finds with those that brute force finds."""

import random

import pytest

from malt_ref import reach as reachability
from malt_ref.graph import Arc
from malt_ref.parser import steps
from malt_ref.reach import Loss, Reach
from malt_ref.systems import ROOTS, SYSTEMS, Move, get_system
from malt_ref.systems.arc_eager import ArcEager
from tests.conftest import some
from tests.teaching.brute import (
    BUILT_IN,
    WITH_OPTIONS,
    DuckTypedSystem,
    Repairing,
    endings,
    state,
    wanted,
)
from tests.trees import all_heads, all_trees, replay, tree

OWN = [Repairing(root) for root in ROOTS] + [
    get_system(DuckTypedSystem(system(root))) for system, root in zip(SYSTEMS.values(), ROOTS * 4)
]
NO_SWAP = [system for system in BUILT_IN + WITH_OPTIONS if "SW" not in system.kinds]


def moves(text):
    return map(Move.read, text.split())


def lost_by_brute_force(system, gold, ends):
    want = wanted(system, gold)
    return [a for a in gold.graph.arcs if all(e[a.dependent] != want[a.dependent] for e in ends)]


@pytest.mark.parametrize("system", BUILT_IN + WITH_OPTIONS, ids=repr)
def test_each_rule_is_right_for_every_arc_in_every_configuration_of_four_words(system):
    reach = Reach(system, tree([0] * 4))
    for c, ends in endings(system, 4).values():
        for node in range(1, 5):
            heads = {end[node] for end in ends}
            for head in {0, 1, 2, 3, 4} - {node}:
                expected = (None if head == 0 and system.root == "none" else head) in heads
                assert reach.arc(c, Arc(head, node)) == expected, (state(c), head, node)


@pytest.mark.parametrize("system", BUILT_IN + WITH_OPTIONS + OWN, ids=repr)
def test_all_trees_of_three_words_in_every_configuration(system):
    for n in 1, 2, 3:
        table = endings(system, n).values()
        table = some(table, 1 + len(table) // 1000)
        for gold in map(tree, all_heads(n)):
            reach = Reach(system, gold)
            for c, ends in table:
                assert reach.lost(c) == lost_by_brute_force(system, gold, ends)
                assert reach.tree(c) == (wanted(system, gold) in ends)


@pytest.mark.parametrize("system", [*NO_SWAP, get_system("swap")], ids=repr)
def test_trees_of_four_words_wherever_no_wrong_arc_is_built(system):
    by_arcs = {}
    for c, ends in endings(system, 4).values():
        by_arcs.setdefault(c.heads, []).append((c, ends))
    for gold in map(tree, all_heads(4)[:: 1 if system in NO_SWAP else 4]):
        reach, want = Reach(system, gold), wanted(system, gold)
        for heads, group in by_arcs.items():
            if all(head in (None, right) for head, right in zip(heads, want)):
                for c, ends in group:
                    assert reach.tree(c) == (want in ends), (gold.heads, state(c))


@pytest.mark.parametrize("system", BUILT_IN + OWN[2:4], ids=repr)
def test_each_loss_names_the_move_that_made_it(system):
    table, chance = endings(system, 4), random.Random(1)
    for heads in chance.sample(all_heads(4), 6):
        gold = tree(heads)
        walk = list(
            steps(system, system.initial(gold), lambda c: Move(chance.choice(system.legal(c))))
        )
        expected = {}
        for number, step in enumerate(walk, 1):
            for arc in lost_by_brute_force(system, gold, table[state(step.after)][1]):
                expected.setdefault(arc, Loss(arc, number, step.move))
        assert Reach(system, gold).losses(walk) == list(expected.values())


def test_arc_standard_loses_the_tree_before_it_loses_an_arc():
    system, gold = get_system("arc-standard-stack"), tree([2, 0, 0])
    reach, made = Reach(system, gold), replay(system, gold, moves("SH SH SH"))
    assert reach.tree(made[-1].after) is False
    assert reach.losses(made) == []
    assert reach.first_fatal_move(made) == (3, True)


@pytest.mark.parametrize("system", BUILT_IN, ids=repr)
def test_a_built_in_system_needs_no_search_for_lost_arcs(system, monkeypatch):
    monkeypatch.setattr(reachability, "search", None)
    gold, choose = tree([*range(2, 41), 0]), random.Random(2).choice
    walk = list(steps(system, system.initial(gold), lambda c: Move(choose(system.legal(c)))))
    lost = {loss.arc for loss in Reach(system, gold).losses(walk)}
    assert lost == set(system.missing(walk[-1].after, gold))


def test_swap_recovers_from_shifting_a_long_sentence_whole():
    system = get_system("swap")
    gold = tree([2, 0, *(h for k in range(3, 39, 3) for h in (k + 2, k + 2, 2)), 2, 2])
    reach, made = Reach(system, gold), replay(system, gold, moves("SH " * 40))
    whole = [step.move for step in (*made, *reach.plan(made[-1].after))]
    assert system.missing(replay(system, gold, whole)[-1].after, gold) == []


def test_a_subclass_with_its_own_oracle_keeps_the_rules(monkeypatch):
    class Lazy(ArcEager):
        def oracle(self, c, gold):
            return Move("SH")

    monkeypatch.setattr(reachability, "search", None)
    gold = tree([2, 0])
    assert Reach(Lazy(), gold).tree(Lazy().initial(gold))


def test_a_search_at_its_limit_says_that_it_does_not_know(monkeypatch):
    monkeypatch.setenv("MALT_REF_MAX_SEARCH", "200")
    system, gold = get_system(DuckTypedSystem(ArcEager())), tree([0, 1, *range(2, 12)])
    reach, [step] = Reach(system, gold), replay(system, gold, moves("SH"))
    assert reach.lost(step.after) == []
    assert reach.undecided(step.after) == [Arc(0, 1, "root")]


@pytest.mark.parametrize("name", SYSTEMS)
def test_which_systems_are_arc_decomposable(name):
    system = next(system for system in BUILT_IN if system.name == name)
    wants = [wanted(system, gold) for gold in all_trees(4, projective=True) if len(gold) == 4]
    only_apart = (
        want not in ends and all(head in heads for head, heads in zip(want, zip(*ends)))
        for _, ends in endings(system, 4).values()
        for want in wants
    )
    assert any(only_apart) != name.startswith(("arc-eager", "arc-hybrid", "covington", "planar"))
