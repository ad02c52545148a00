"""What the checker can find wrong with an answer."""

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


class Rival(NamedTuple):
    """Another reading, under which the answer builds the gold tree."""

    system: TransitionSystem
    mirrored: bool = False  # LA and RA change places


@dataclass(frozen=True, repr=False)
class Findings:
    """What `check` found.

    `step` is the number of the move to blame, counted from 1, and `lost` the arcs that it loses.
    `derivation` holds the answer as far as it is legal. `spare` numbers the harmless moves that
    were passed over. If a search gave up, `exact` is False, and an earlier move may be to blame.
    """

    status: str
    moves: tuple[Move, ...]
    derivation: Derivation
    reach: Reach
    step: int | None = None
    lost: tuple[Arc, ...] = ()
    exact: bool = True
    spare: tuple[int, ...] = ()
    rivals: tuple[Rival, ...] = ()

    def __bool__(self) -> bool:
        return self.status == RIGHT

    @property
    def sound(self) -> int:
        """The number of steps that were made before the move to blame."""
        if self.step is None:
            return len(self.derivation)
        return self.step - 1 - sum(number < self.step for number in self.spare)


def label_fault(step: Step, gold: Sentence, required: bool = False) -> str | None:
    """What is wrong with the label of an arc that has the right head. Case does not matter."""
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
