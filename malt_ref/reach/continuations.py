"""A search of the continuations of a configuration, which needs no knowledge of the system."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import count, islice
from typing import NamedTuple

from malt_ref.graph import Sentence, Word
from malt_ref.parser import Step
from malt_ref.reach.arc_rules import built_in
from malt_ref.support.errors import MaltError
from malt_ref.support.limits import Limit
from malt_ref.systems import Config, Move, TransitionSystem

LIMIT = Limit("MALT_REF_MAX_SEARCH", 20_000, "the search gave up after {} configurations")
TRIAL_WORDS, TRIAL_STEPS = 4, 2_000


class Undecided(MaltError):
    """A search reached its limit with no answer."""


def key(c: Config) -> Hashable:
    """All that the continuations of a configuration depend on."""
    return c.stack, c.buffer, c.context, c.heads, repr(c.state)  # a state may be a list


def successors(system: TransitionSystem, c: Config) -> Iterator[Step]:
    for move in map(Move, system.legal(c)):
        yield Step(c, move, system.effect(c, move))


def reachable(system: TransitionSystem, c: Config) -> Iterator[Config]:
    """A configuration and all that legal moves lead to, those after the fewest moves first."""
    seen, agenda = {key(c)}, [c]
    for c in agenda:
        yield c
        for _, _, after in successors(system, c):
            if key(after) not in seen:
                seen.add(key(after))
                agenda.append(after)


def search(
    system: TransitionSystem,
    start: Config,
    lacking: Callable[[Config], int | None],
    hint: Callable[[Config], Move | None],
    effort: float = 1,
) -> list[Step] | None:
    """Steps to a terminal configuration that lacks nothing, or None if there are none.

    `lacking` counts the wanted arcs that are still to be built, and is None where there is no hope.
    Configurations that lack least are tried first, and of those the ones that took most hints.
    `effort` is the share of the limit to use.
    """
    reached_by: dict[Hashable, Step | None] = {key(start): None}
    newest_first, limit = count(0, -1), effort * LIMIT.value
    arcs = lacking(start)
    agenda = [] if arcs is None else [(arcs, 0, next(newest_first), start)]
    while agenda:
        arcs, departures, _, c = heappop(agenda)
        if system.terminal(c):
            if arcs:
                continue
            path = []
            while step := reached_by[key(c)]:
                path.append(step)
                c = step.before
            return path[::-1]
        if len(reached_by) > limit:
            raise Undecided(LIMIT.error(None).cause)
        hinted = hint(c)
        for step in successors(system, c):
            arcs = lacking(step.after)
            if arcs is not None and reached_by.setdefault(key(step.after), step) is step:
                departs = hinted is None or hinted.kind != step.move.kind
                heappush(agenda, (arcs, departures + departs, next(newest_first), step.after))
    return None


class Habits(NamedTuple):
    """What a system never does on a short trial sentence, and is trusted not to do on others.

    Without these, every wrong arc would have to be followed to the end of the parse.
    """

    keeps_heads: bool  # a word's head is never replaced
    forgets_words: bool  # a word that has left stack, buffer and context plays no further part


def habits(system: TransitionSystem, sentence: Sentence) -> Habits:
    words = (*sentence.words, *[Word("word")] * TRIAL_WORDS)[:TRIAL_WORDS]
    keeps = forgets = True
    for step in islice(_all_steps(system, system.initial(Sentence(words))), TRIAL_STEPS):
        c, _, after = step
        keeps &= all(old in (None, new) for old, new in zip(c.heads, after.heads))
        used = (*after.stack, *after.buffer, *after.context, *(step.arc or ())[:2])
        forgets &= {*c.stack, *c.buffer, *c.context}.issuperset(used)
    return Habits(keeps, forgets)


def kinds_in_use(system: TransitionSystem) -> list[str]:
    """The kinds of move that are ever legal. NA, for one, may be only for another kind of root."""
    if not built_in(system):
        return list(system.kinds)
    trial = system.initial(Sentence((Word("word"),) * 3))
    return kinds_made(system, reachable(system, trial))


def kinds_made(system: TransitionSystem, configs: Iterable[Config]) -> list[str]:
    made = {kind for c in configs for kind in system.legal(c)}
    return [kind for kind in system.kinds if kind in made]


def _all_steps(system: TransitionSystem, start: Config) -> Iterator[Step]:
    """Depth first, unlike `reachable`, so that a trial that is cut short has seen parses end."""
    seen, agenda = {key(start)}, [start]
    while agenda:
        for step in successors(system, agenda.pop()):
            yield step
            if key(step.after) not in seen:
                seen.add(key(step.after))
                agenda.append(step.after)
