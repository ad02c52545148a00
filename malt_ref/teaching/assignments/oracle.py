"""Assignment 3: the oracles of any transition system.

The static oracle is asked only about configurations that its own moves lead to, and any move that
keeps the gold tree in reach is right. So every oracle that builds the tree passes.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache, partial
from itertools import islice
from typing import Any, NamedTuple

from malt_ref.graph import Arc, Sentence
from malt_ref.parser import Step, oracle_steps
from malt_ref.reach import Reach
from malt_ref.reach.continuations import reachable, successors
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

SEARCHED_WORDS = 6  # on longer trees a move is blamed only when an arc is plainly lost
MOST_CONTINUATIONS = 150  # a cost that takes a longer search is not asked for


def oracle(ask: Ask, terms: GradingOptions) -> None:
    system = terms.system
    for reach in derivable(terms):
        c, moves = start(system, len(reach.gold)), list[str]()
        while not system.terminal(c):
            arguments = {**parts_of(c), "gold": list(reach.gold.heads)}
            made = " ".join(["…"] * (len(moves) > 30) + moves[-30:])
            title = f"after your moves {made}" if moves else "at the start"
            case = Case(
                "oracle",
                arguments,
                partial(right_moves, reach, c),
                partial(_judge_move, terms.kinds, reach, c),
                partial(_picture, c, reach.gold, title),
                partial(_move_mistake, reach, c),
            )
            if len(moves) > most_moves(reach.gold):
                case = case._replace(
                    judge=lambda _: "the parse should have ended long ago",
                    mistake=lambda _: ["going round in a circle"],
                )
            moves.append(ask(case))
            c = system.effect(c, Move(moves[-1]))


@lru_cache(maxsize=2)
def derivable(terms: GradingOptions) -> list[Reach]:
    """One for each tree that is set. They keep what they find, for a whole class."""
    system = terms.system
    trees = terms.trees(system.projective, every=5 if system.projective else 4)
    found = [Reach(system, gold) for gold in trees if is_set(system, gold)]
    if not found:
        raise MaltError(f"{system.name} derives no small tree; try it with `malt-ref debug`")
    return found


def is_set(system: TransitionSystem, gold: Sentence) -> bool:
    """A student need not do better than the teacher's oracle. With none, a search decides."""
    try:
        return bool(list(oracle_steps(system, gold)))
    except Underivable:
        return False
    except NotImplementedError:
        if len(gold) > SEARCHED_WORDS or gold.heads in getattr(system, "unset", ()):
            return False
        return bool(Reach(system, gold).tree(system.initial(gold)))


def right_moves(reach: Reach, c: Config) -> str:
    return one_of(step.move.kind for step in _right_steps(reach, c))


def _right_steps(reach: Reach, c: Config) -> Iterator[Step]:
    return (step for step in successors(reach.system, c) if _hopeful(reach, step.after))


def _hopeful(reach: Reach, c: Config) -> bool:
    if len(reach.gold) <= SEARCHED_WORDS:
        return reach.tree(c) is not False
    return not reach.plainly_lost(c)


def _judge_move(kinds: list[str], reach: Reach, c: Config, answer: Any) -> str | None:
    if answer not in kinds:
        return f"return one of the strings {one_of(kinds)}"
    if broken := reach.system.forbids(c, answer):
        return f"{answer} is illegal: {broken}"
    if _hopeful(reach, after := reach.system.effect(c, Move(answer))):
        return None
    if lost := reach.lost(after):
        return loses(answer, lost)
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
    elif _drops(step):
        yield "reducing too early"
    elif any(other.arc for other in right):
        yield "passing over an arc that must be built now"
    elif any(map(_drops, right)):
        yield "reducing too late"
    if len(right) == 1:
        yield f"overlooking the need for {right[0].move}"


def _drops(step: Step) -> bool:
    return not {*step.before.stack} <= {*step.after.stack, *step.after.buffer}


class Cost(NamedTuple):
    """The two measures are equal if a system is arc-decomposable (Goldberg and Nivre 2013)."""

    step: Step
    gold: Sentence
    lost: list[Arc]  # each was in reach before the move, and is not after it
    gone: list[Arc]  # out of reach before it
    regret: int  # how many fewer arcs the best parse gets right


def cost(ask: Ask, terms: GradingOptions) -> None:
    """Either measure passes, but the answers must keep to one."""
    measures = {"lost", "regret"}

    def judge(case: Cost, answer: Any) -> str | None:
        values = {"lost": len(case.lost), "regret": case.regret}
        if fitting := {measure for measure in measures if answer == values[measure]}:
            measures.intersection_update(fitting)
        why = loses(case.step.move.kind, case.lost)
        if case.regret != len(case.lost):
            why += f", and the best parse loses {case.regret}; count the same way in every case"
        return unless(bool(fitting), why)

    for case in costs(terms):
        c, move, _ = case.step
        arguments = {"move": move.kind, **parts_of(c), "gold": list(case.gold.heads)}
        expected = str(len(case.lost) if "lost" in measures else case.regret)
        shown = partial(_picture, c, case.gold, "the configuration")
        mistake = partial(_cost_mistake, case)
        ask(Case("cost", arguments, expected, partial(judge, case), shown, mistake))


@lru_cache(maxsize=2)
def costs(terms: GradingOptions) -> list[Cost]:
    """In every configuration of up to three words, and then in those of random moves.

    They come from a search, since a variant inherits a `cost` that may no longer be true of it.
    """
    system, random, found = terms.system, terms.random(), list[Cost]()
    golds = [reach.gold for reach in derivable(terms)]

    @cache
    def ends(c: Config) -> list[Config] | None:
        configs = list(islice(reachable(system, c), MOST_CONTINUATIONS + 1))
        return None if configs[MOST_CONTINUATIONS:] else list(filter(system.terminal, configs))

    def weighed(c: Config, gold: Sentence) -> Iterator[Cost]:
        def outlook(c: Config) -> tuple[set[Arc], int]:
            missing = [set(system.missing(end, gold)) for end in ends(c) or ()]
            missing = missing or [set(gold.graph.arcs)]  # no way on ends the parse
            return set.intersection(*missing), min(map(len, missing))

        gone, loss = outlook(c)
        for step in successors(system, c):
            later, more = outlook(step.after)
            yield Cost(step, gold, sorted(later - gone), sorted(gone), more - loss)

    for gold in (gold for gold in golds if len(gold) <= 3):
        configs = (c for c in terms.smallest if len(c.sentence) == len(gold) and ends(c))
        found += (case for c in configs for case in weighed(c, gold))
    found.sort(key=lambda case: len(case.lost) > 1)  # one arc shows best what was forgotten
    for walk in terms.walks:
        fitting = [gold for gold in golds if len(gold) == len(walk[0].before.sentence)]
        for gold in random.sample(fitting, min(2, len(fitting))):
            for c, _, _ in reversed(walk):
                if not ends(c):
                    break
                found += weighed(c, gold)
    return found


def _cost_mistake(case: Cost, answer: Any) -> Iterator[str]:
    (c, _, after), gold, lost = case.step, case.gold, case.lost
    moved = {*c.stack} ^ {*after.stack} | {*c.buffer} ^ {*after.buffer}
    heads = sum(arc.dependent in moved for arc in lost)
    built = case.step.arc and gold.heads[case.step.arc.dependent] == case.step.arc.head
    if 0 < answer - len(lost) <= len(case.gone):
        yield "counting an arc that was lost already"
    elif built and answer == len(lost) + 1:
        yield "counting the gold arc that the move builds"
    elif answer > len(lost):
        yield "counting an arc that is still in reach"
    elif answer == len(lost) - heads != heads:
        yield "forgetting that the word that moves can lose its head"
    elif answer == heads != len(lost) - heads:
        yield "forgetting that the word that moves can lose dependents"


def loses(kind: str, arcs: list[Arc]) -> str:
    spelt = " and ".join(f"{head} → {dependent}" for head, dependent, _ in arcs)
    return f"{kind} loses {spelt or 'no arc that was in reach'}"


def _picture(c: Config, gold: Sentence, title: str) -> str:
    return f"the gold tree\n{drawn(gold)}\n{title}\n{picture(c)}"


PARTS = [oracle, cost]
