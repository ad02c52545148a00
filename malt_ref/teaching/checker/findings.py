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
    """Another system or convention, under which a wrong answer would build the gold tree."""

    system: TransitionSystem
    mirrored: bool = False  # whether LA and RA are exchanged


@dataclass(frozen=True, repr=False)
class Findings:
    """What `check` found in an answer. It is true if the answer is right.

    `step` is the position of the first wrong move, counted from 1, and `lost` holds the gold arcs
    that this move loses. `derivation` holds the answer up to its first illegal move. `redundant`
    holds the positions of harmless extra moves, which were skipped. If a search reached its limit,
    `exact` is False, and the real mistake may be an earlier move.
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
