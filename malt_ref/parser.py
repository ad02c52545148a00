"""The Parser (Hall and Nivre 2006, section 3.1): one loop, for learning and for parsing.

`steps` does not choose the moves. In learning the oracle chooses them, and in parsing a guide does.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from malt_ref.graph import ROOT, Arc, Sentence
from malt_ref.support.errors import IllegalMove
from malt_ref.systems import Config, Move, TransitionSystem
from malt_ref.systems.base import new_arc
from malt_ref.systems.failures import endless, most_moves, underivable
from malt_ref.wellformed import require_tree


class Step(NamedTuple):
    """One move, with the configurations before and after it."""

    before: Config
    move: Move
    after: Config

    @property
    def arc(self) -> Arc | None:
        """The arc that this step built, if any."""
        return new_arc(self.before, self.after)


def steps(system: TransitionSystem, c: Config, decide: Callable[[Config], Move]) -> Iterator[Step]:
    """Make the moves that `decide` chooses until the parse ends, and yield each step."""
    for _ in range(most_moves(c.sentence)):
        if system.terminal(c):
            return
        move = decide(c)
        after = system.apply(c, move)
        yield Step(c, move, after)
        c = after
    raise endless(system, c.sentence)


def oracle_steps(system: TransitionSystem, gold: Sentence) -> Iterator[Step]:
    """Yield the oracle's steps for a gold tree. Raise `Underivable` if they do not build it."""
    require_tree(gold)
    c = system.initial(gold)
    try:
        for step in steps(system, c, lambda c: system.oracle(c, gold)):
            yield step
            c = step.after
    except IllegalMove as error:
        raise underivable(system, c, gold, f"its oracle's move {error.cause}") from None
    if system.missing(c, gold):
        raise underivable(system, c, gold, "its oracle ends without it")


def tree_of(c: Config) -> Sentence:
    """Return the tree of a terminal configuration. A word with no head is attached to node 0."""
    return c.sentence.with_arcs([head or ROOT for head in c.heads], c.labels)
