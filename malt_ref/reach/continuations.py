"""Search the sequences of legal moves from a configuration, in any transition system."""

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
    """The error raised when a search reaches its limit before it has an answer."""


def key(c: Config) -> Hashable:
    """Return a hashable key for a configuration: everything that later moves depend on.

    Labels are left out.
    """
    return c.stack, c.buffer, c.context, c.heads, repr(c.state)  # a state may be a list


def successors(system: TransitionSystem, c: Config) -> Iterator[Step]:
    """Yield a step for each kind of move that is legal in the configuration, with no label."""
    for move in map(Move, system.legal(c)):
        yield Step(c, move, system.effect(c, move))


def reachable(system: TransitionSystem, c: Config) -> Iterator[Config]:
    """Yield `c` and every configuration that legal moves lead to from it, breadth first."""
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
    count_missing: Callable[[Config], int | None],
    hint: Callable[[Config], Move | None],
    effort: float = 1,
) -> list[Step] | None:
    """Search for steps from `start` to a terminal configuration that has all the wanted arcs.

    `count_missing` defines those arcs. It returns how many of them a configuration lacks, or None
    if one of them is impossible. The search is best-first: it prefers configurations with the
    fewest missing arcs, and then those whose moves differed least often from what `hint` suggested.

    Return the steps, or None if there are none. Raise `Undecided` if the search reaches the limit
    on the number of configurations. `effort` is the fraction of that limit to use.
    """
    reached_by: dict[Hashable, Step | None] = {key(start): None}
    newest_first, limit = count(0, -1), effort * LIMIT.value
    arcs = count_missing(start)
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
            arcs = count_missing(step.after)
            if arcs is not None and reached_by.setdefault(key(step.after), step) is step:
                departs = hinted is None or hinted.kind != step.move.kind
                heappush(agenda, (arcs, departures + departs, next(newest_first), step.after))
    return None


class SystemProperties(NamedTuple):
    """Two properties of a transition system that show early that an arc can no longer be built.

    `keeps_heads`: a word's head is never replaced. `forgets_words`: a word that has left the stacks
    and the buffer is never used again. Both are tested on a short sentence, and are then assumed to
    hold for all sentences.
    """

    # Without these, a search would have to follow every wrong arc to the end of the parse.
    keeps_heads: bool
    forgets_words: bool


def observe_properties(system: TransitionSystem, sentence: Sentence) -> SystemProperties:
    """Try the system's moves on a short sentence, and return which of two properties held.

    One is that a word's head is never replaced. The other is that a word that has left the stacks
    and the buffer is never used again.
    """
    words = (*sentence.words, *[Word("word")] * TRIAL_WORDS)[:TRIAL_WORDS]
    keeps = forgets = True
    for step in islice(_all_steps(system, system.initial(Sentence(words))), TRIAL_STEPS):
        c, _, after = step
        keeps &= all(old in (None, new) for old, new in zip(c.heads, after.heads))
        used = (*after.stack, *after.buffer, *after.context, *(step.arc or ())[:2])
        forgets &= {*c.stack, *c.buffer, *c.context}.issuperset(used)
    return SystemProperties(keeps, forgets)


def kinds_in_use(system: TransitionSystem) -> list[str]:
    """Return the kinds of move that are ever legal in this system.

    For example, arc-hybrid uses NA (no arc) only if its `root` is "none". For a user's own system,
    all its kinds of move are returned.
    """
    return system.usable_kinds() if built_in(system) else list(system.kinds)


def legal_kinds(system: TransitionSystem, configs: Iterable[Config]) -> list[str]:
    """Return the kinds of move that are legal in at least one of the configurations."""
    made = {kind for c in configs for kind in system.legal(c)}
    return [kind for kind in system.kinds if kind in made]


def _all_steps(system: TransitionSystem, start: Config) -> Iterator[Step]:
    """Yield every step that can be reached from `start`, depth first.

    In this order, some parses reach their end even if the caller takes only the first steps.
    """
    seen, agenda = {key(start)}, [start]
    while agenda:
        for step in successors(system, agenda.pop()):
            yield step
            if key(step.after) not in seen:
                seen.add(key(step.after))
                agenda.append(step.after)
