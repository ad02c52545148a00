"""The record of what the checker found in an answer, and the kinds of error that it reports."""

from dataclasses import dataclass
from typing import NamedTuple

from malt_ref.derivation import Derivation
from malt_ref.graph import Arc, Sentence
from malt_ref.parser import Step
from malt_ref.reach import Reach
from malt_ref.systems import Move, TransitionSystem

RIGHT, UNFINISHED, ILLEGAL = "right", "unfinished", "illegal"
WRONG_HEAD, WRONG_LABEL, NO_LABEL = "wrong head", "wrong label", "no label"
LOST_ARC, LOST_TREE = "lost arc", "lost tree"


class Alternative(NamedTuple):
    """A different set of rules, under which a student's wrong moves would build the gold tree.

    It is another transition system or root convention, or the same system with LA and RA exchanged.
    """

    system: TransitionSystem
    mirrored: bool = False  # whether LA and RA are exchanged


@dataclass(frozen=True, repr=False)
class Findings:
    """The result of checking a student's moves. In an `if`, it is true when they are right.

    `step` is the position of the first wrong move, counted from 1, and `lost` holds the gold arcs
    that this move loses. `derivation` holds the moves before the first illegal one. `redundant`
    holds the positions of harmless extra moves, which were skipped. If the search for a way to the
    gold tree reached its limit, `exact` is False, and the real mistake may be an earlier move.
    """

    status: str
    moves: tuple[Move, ...]
    derivation: Derivation
    reach: Reach
    step: int | None = None
    lost: tuple[Arc, ...] = ()
    exact: bool = True
    redundant: tuple[int, ...] = ()
    alternatives: tuple[Alternative, ...] = ()

    def __bool__(self) -> bool:
        return self.status == RIGHT

    @property
    def steps_before_error(self) -> int:
        """The number of steps before the first wrong move, or of all steps if no move is wrong."""
        if self.step is None:
            return len(self.derivation)
        return self.step - 1 - sum(number < self.step for number in self.redundant)


def label_error(step: Step, gold: Sentence, required: bool = False) -> str | None:
    """Return `WRONG_LABEL` or `NO_LABEL` if the step builds a gold arc without its gold label.

    Return None in every other case. A missing label is an error only if `required` is set. Upper
    and lower case count as the same.
    """
    arc = step.arc
    if (
        not arc
        or gold.heads[arc.dependent] != arc.head
        or not (right := gold.labels[arc.dependent])
    ):
        return None
    if arc.label is None:
        return NO_LABEL if required else None
    return None if arc.label.casefold() == right.casefold() else WRONG_LABEL
