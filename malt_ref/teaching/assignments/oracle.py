"""The grader for assignment 3: the static and dynamic oracles of any transition system.

The student's static oracle is tested only on configurations that its own moves lead to. A move is
accepted if the gold tree can still be built after it. So every oracle that builds the gold tree
passes.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from itertools import islice
from typing import Any, NamedTuple

from malt_ref.graph import Arc, Sentence
from malt_ref.parser import Step, oracle_steps
from malt_ref.reach import Reach
from malt_ref.reach.continuations import observe_properties, reachable, successors
from malt_ref.support.errors import MaltError, Underivable
from malt_ref.systems import Config, Move, TransitionSystem
from malt_ref.systems.failures import most_moves
from malt_ref.teaching.assignments.cases import (
    PRECONDITION,
    SWAPPED,
    Ask,
    Case,
    GradingOptions,
    drawn,
    one_of,
    unless,
)
from malt_ref.teaching.assignments.transitions import parts_of, picture
from malt_ref.teaching.definitions import start

# On trees longer than this, there is no search for a way to finish the gold tree. A move then
# counts as wrong only if it is certain to lose a gold arc.
SEARCHED_WORDS = 6
MOST_CACHED = 10_000  # test cases are reused, since students make many of the same moves
MOST_CONTINUATIONS = 150  # `cost` is tested only where at most this many configurations can follow


def oracle(ask: Ask, options: GradingOptions) -> None:
    """Test the student's static oracle by following its moves on each test tree."""
    for reach in derivable(options):
        moves: tuple[str, ...] = ()
        while not reach.system.terminal(c := _after(reach, moves)):
            move = ask(_move_case(options, reach, moves))
            # With partial credit, the parse goes on after a wrong move as if it had been right.
            move = move or next((step.move.kind for step in _right_steps(reach, c)), None)
            if not move or len(moves) > most_moves(reach.gold):
                break
            moves += (move,)


@lru_cache(maxsize=MOST_CACHED)
def _after(reach: Reach, moves: tuple[str, ...]) -> Config:
    """Return the configuration that these moves lead to, on the sentence of a test tree."""
    if not moves:
        return start(reach.system, len(reach.gold))
    return reach.system.effect(_after(reach, moves[:-1]), Move(moves[-1]))


@lru_cache(maxsize=MOST_CACHED)
def _move_case(options: GradingOptions, reach: Reach, moves: tuple[str, ...]) -> Case:
    """Return the test case that asks for the student's next move after these."""
    c, made = _after(reach, moves), " ".join(["…", *moves[-30:]] if len(moves) > 30 else moves)
    verdict = cache(partial(_judge_move, reach, c))

    def judge(answer: Any) -> str | None:
        if len(moves) > most_moves(reach.gold):
            return "too many moves; the parse should have ended by now"
        known = answer in options.kinds
        return verdict(answer) if known else f"return one of the strings {one_of(options.kinds)}"

    def mistake(answer: Any) -> Iterator[str]:
        if len(moves) > most_moves(reach.gold):
            yield "repeating moves in an endless loop"
        yield from _move_mistake(reach, c, answer)

    arguments = {**parts_of(c), "gold": list(reach.gold.heads)}
    title = f"after your moves {made}" if moves else "at the start"
    shown = partial(_picture, c, reach.gold, title)
    return Case("oracle", arguments, partial(right_moves, reach, c), judge, shown, mistake)


@lru_cache(maxsize=16)
def derivable(options: GradingOptions) -> list[Reach]:
    """Return a `Reach` for each gold tree that the student's oracle is tested on.

    A `Reach` finds which gold arcs can still be built. The list is cached, so that its search
    results are reused for every student who is graded.
    """
    system = options.system
    trees = list(options.trees(system.projective, every=5 if system.projective else 4))
    reach_of = partial(Reach, system, properties=observe_properties(system, trees[-1]))
    found = [reach_of(gold) for gold in trees if is_assigned(system, gold, reach_of)]
    if not found:
        raise MaltError(
            f"the system {system.name} cannot derive any of the small test trees; check its moves "
            "and its oracle with `malt-ref debug`"
        )
    return found


def is_assigned(
    system: TransitionSystem, gold: Sentence, reach_of: Callable[[Sentence], Reach] | None = None
) -> bool:
    """Return whether students may be tested on this gold tree.

    A tree is allowed if the system's own oracle can build it. So a student's oracle need not be
    better than the teacher's. If the system has no oracle, a search decides whether the tree can be
    built. `reach_of(gold)` can supply the `Reach` for that search.
    """
    try:
        return bool(list(oracle_steps(system, gold)))
    except Underivable:
        return False
    except NotImplementedError:
        if len(gold) > SEARCHED_WORDS or gold.heads in getattr(system, "unset", ()):
            return False
        reach = reach_of(gold) if reach_of else Reach(system, gold)
        return bool(reach.tree(system.initial(gold)))


def right_moves(reach: Reach, c: Config) -> str:
    """Return the moves after which the gold tree can still be built, as text: "'SH' or 'RE'"."""
    return one_of(step.move.kind for step in _right_steps(reach, c))


def _right_steps(reach: Reach, c: Config) -> Iterator[Step]:
    return (step for step in successors(reach.system, c) if _may_reach_gold(reach, step.after))


def _may_reach_gold(reach: Reach, c: Config) -> bool:
    """Return False if the gold tree certainly cannot be built from `c`, and otherwise True."""
    if len(reach.gold) <= SEARCHED_WORDS:
        return reach.tree(c) is not False
    return not reach.lost_without_search(c)


def _judge_move(reach: Reach, c: Config, answer: str) -> str | None:
    if broken := reach.system.forbids(c, answer):
        return f"{answer} is illegal: {broken}"
    if _may_reach_gold(reach, after := reach.system.effect(c, Move(answer))):
        return None
    if lost := reach.lost(after):
        return loss_text(answer, lost)
    return f"after {answer} each gold arc can still be built, but no longer all of them together"


def _move_mistake(reach: Reach, c: Config, answer: Any) -> Iterator[str]:
    system, gold = reach.system, reach.gold
    if answer not in system.kinds:
        return
    right = list(_right_steps(reach, c))
    if system.forbids(c, answer):
        yield PRECONDITION
        return
    step = Step(c, Move(answer), system.effect(c, Move(answer)))
    if step.arc:
        head, dependent, _ = step.arc
        if gold.heads[head] == dependent:
            yield SWAPPED
        elif gold.heads[dependent] != head:
            yield "building an arc that is not in the gold tree"
        elif not c.is_complete(dependent, gold):
            yield "attaching a word before it has its dependents"
    elif _removes_word(step):
        yield "reducing too early"
    elif any(other.arc for other in right):
        yield "skipping an arc that must be built now"
    elif any(map(_removes_word, right)):
        yield "reducing too late"
    if len(right) == 1:
        yield f"overlooking the need for {right[0].move}"


def _removes_word(step: Step) -> bool:
    """Return whether the step removes a word from the stack without putting it in the buffer."""
    return not {*step.before.stack} <= {*step.after.stack, *step.after.buffer}


class Cost(NamedTuple):
    """The cost of one move for a gold tree, measured in two ways: `len(lost)` and `regret`.

    `lost` lists the gold arcs that the move makes unreachable. `regret` is how many fewer gold arcs
    the best possible parse has after the move. The two measures are equal if the system is
    arc-decomposable (Goldberg and Nivre 2013).
    """

    step: Step
    gold: Sentence
    lost: list[Arc]  # gold arcs that were reachable before the move, and are not after it
    lost_before: list[Arc]  # gold arcs that were already unreachable before the move
    regret: int  # how many fewer gold arcs the best possible parse has after the move


def cost(ask: Ask, options: GradingOptions) -> None:
    """Test the student's `cost` function (the dynamic oracle).

    The function may count the gold arcs that a move loses, or how much worse the best possible
    parse becomes. But it must use the same measure in every test case.
    """
    measures = {"lost", "regret"}

    def judge(case: Cost, answer: Any) -> str | None:
        values = {"lost": len(case.lost), "regret": case.regret}
        if fitting := {measure for measure in measures if answer == values[measure]}:
            measures.intersection_update(fitting)
        why = loss_text(case.step.move.kind, case.lost)
        if case.regret != len(case.lost):
            why += f", and the best parse loses {case.regret}; count the same way in every case"
        return unless(bool(fitting), why)

    for case in costs(options):
        c, move, _ = case.step
        arguments = {"move": move.kind, **parts_of(c), "gold": list(case.gold.heads)}
        expected = str(len(case.lost) if "lost" in measures else case.regret)
        shown = partial(_picture, c, case.gold, "the configuration")
        mistake = partial(_cost_mistake, case)
        ask(Case("cost", arguments, expected, partial(judge, case), shown, mistake))


@lru_cache(maxsize=2)
def costs(options: GradingOptions) -> list[Cost]:
    """Return the test cases for the student's `cost` function: moves with their correct costs.

    The moves are from configurations of sentences of up to three words, and then from random
    derivations of longer ones. The costs are found by search, because a subclass that changes the
    moves may inherit a `cost` method that is no longer correct.
    """
    system, random, found = options.system, options.random(), list[Cost]()
    golds = [reach.gold for reach in derivable(options)]

    @cache
    def ends(c: Config) -> list[Config] | None:
        """Return the terminal configurations that can be reached from `c`.

        Return None if there are too many configurations to search.
        """
        configs = list(islice(reachable(system, c), MOST_CONTINUATIONS + 1))
        return None if configs[MOST_CONTINUATIONS:] else list(filter(system.terminal, configs))

    def move_costs(c: Config, gold: Sentence) -> Iterator[Cost]:
        """Yield the cost of each legal move in `c`."""

        def losses(c: Config) -> tuple[set[Arc], int]:
            """Return the gold arcs unreachable from `c`, and a count of errors.

            The count is the number of gold arcs that the best parse from `c` misses.
            """
            missing = [set(system.missing(end, gold)) for end in ends(c) or ()]
            missing = missing or [set(gold.graph.arcs)]  # if the parse cannot end, all are missing
            return set.intersection(*missing), min(map(len, missing))

        lost_before, loss = losses(c)
        for step in successors(system, c):
            later, more = losses(step.after)
            yield Cost(step, gold, sorted(later - lost_before), sorted(lost_before), more - loss)

    for gold in (gold for gold in golds if len(gold) <= 3):
        configs = (c for c in options.smallest if len(c.sentence) == len(gold) and ends(c))
        found += (case for c in configs for case in move_costs(c, gold))
    found.sort(key=lambda case: len(case.lost) > 1)  # cases with fewer lost arcs are clearer
    for walk in options.walks:
        fitting = [gold for gold in golds if len(gold) == len(walk[0].before.sentence)]
        for gold in random.sample(fitting, min(2, len(fitting))):
            for c, _, _ in reversed(walk):
                if not ends(c):
                    break
                found += move_costs(c, gold)
    return found


def _cost_mistake(case: Cost, answer: Any) -> Iterator[str]:
    (c, _, after), gold, lost = case.step, case.gold, case.lost
    moved = {*c.stack} ^ {*after.stack} | {*c.buffer} ^ {*after.buffer}
    heads = sum(arc.dependent in moved for arc in lost)
    built = case.step.arc and gold.heads[case.step.arc.dependent] == case.step.arc.head
    if 0 < answer - len(lost) <= len(case.lost_before):
        yield "counting an arc that was lost already"
    elif built and answer == len(lost) + 1:
        yield "counting the gold arc that the move builds"
    elif answer > len(lost):
        yield "counting an arc that is still reachable"
    elif answer == len(lost) - heads != heads:
        yield "forgetting that the word that moves can lose its head"
    elif answer == heads != len(lost) - heads:
        yield "forgetting that the word that moves can lose dependents"


def loss_text(kind: str, arcs: list[Arc]) -> str:
    """Return a sentence that lists the gold arcs that a move loses, such as "RE loses 1 → 3"."""
    listed = " and ".join(f"{head} → {dependent}" for head, dependent, _ in arcs)
    return f"{kind} loses {listed or 'no reachable gold arc'}"


def _picture(c: Config, gold: Sentence, title: str) -> str:
    return f"the gold tree\n{drawn(gold)}\n{title}\n{picture(c)}"


PARTS = [oracle, cost]
