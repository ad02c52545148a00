"""Choose a move from a classifier's ranking in the same way as the Java MaltParser."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from malt_ref.compat.arc_eager_tree import ENDED, ArcEagerTree
from malt_ref.compat.decisions import Staged
from malt_ref.compat.planar import Constrained
from malt_ref.graph import ROOT, top
from malt_ref.guide import Guide
from malt_ref.learners.base import Instance
from malt_ref.systems import LA, NA, RA, SH, Config, Move, TransitionSystem
from malt_ref.systems.arc_standard_stack import ArcStandardStack
from malt_ref.systems.covington_projective import CovingtonProjective

PASS = "PASS"


@dataclass(eq=False)
class JavaGuide(Guide):
    """A guide that chooses each move exactly as the Java MaltParser does.

    Unlike `Guide`, it usually computes the features even if only one move is legal. This matters
    because Suffix and Prefix features remember the values that they have seen.
    """

    root_label: str = "ROOT"

    def __post_init__(self) -> None:
        # MaltParser's default move may be an SH that `-pcon full` forbids. So the full constraint
        # (`strict`) applies only to the moves that the classifier ranks.
        self.strict = self.system
        if isinstance(self.system, Constrained) and self.system.connectedness == "full":
            self.system = replace(self.system, connectedness="reduceonly")

    def decide(self, c: Config) -> Move:
        """Return the best legal move that the classifier offers, or else MaltParser's default."""
        system, offered = self.strict, False
        if not c.stack or (isinstance(system, JavaArcEagerTree) and system.is_forced(c)):
            return Move(system.legal(c)[0]).because("it is the only legal move")
        for move in map(Move.read, self.classifier.rank(self.features(c))):
            if move.kind in system.kinds and not system.forbids(c, move.kind):
                return move
            offered = True
        if not offered and PASS in system.kinds and not system.forbids(c, PASS):
            return Move(PASS).because(
                "in MaltParser, a classifier that has only one class offers no move"
            )
        default = Move(NA if isinstance(system, CovingtonProjective) else SH)
        if not c.buffer or (c.state == ENDED and system.forbids(c, SH)):
            default = Move(RA, self.root_label)
        return default.because("the learner ranked no legal move")


class JavaStaged(Staged):
    """A classifier that ranks the kinds of move and then their labels, with a MaltParser bug.

    The first of LA and RA in the ranking is offered with each of its labels in turn. The second is
    offered only with the last of those labels.
    """

    def rank(self, instance: Instance) -> Iterator[str]:
        tried: list[str] = []
        for kind in self.first.rank(instance):
            if kind not in (LA, RA):
                yield kind
            elif tried:
                yield f"{kind}+{tried[-1]}"
            else:
                for label in self.labels[kind].rank(instance):
                    tried.append(label)
                    yield f"{kind}+{label}"


@dataclass
class JavaArcEagerTree(ArcEagerTree):
    """Arc-eager with the tree constraint (-nt true), as the Java tool implements it.

    Even with `-nr false`, the last remaining word is attached to node 0, and the classifier chooses
    the label of that arc.
    """

    allow_root: bool = True

    def is_forced(self, c: Config) -> bool:
        """Return whether MaltParser moves in this configuration without asking the classifier."""
        return not c.buffer or self.legal(c) == [SH]

    def forbids(self, c: Config, kind: str) -> str | None:
        if kind != SH and not self.allow_root and c.stack == (ROOT,) and c.state != ENDED:
            return "the top of the stack must not be the root"
        return super().forbids(c, kind)


def with_pass_move(system: TransitionSystem) -> TransitionSystem:
    """Return the system with an extra move, PASS, which skips the top of the stack.

    MaltParser skips the top when its classifier offers no move. Only the stack systems (such as
    `stackproj`) and Covington's projective system need PASS. Other systems are returned unchanged.
    """
    if not isinstance(system, ArcStandardStack) and type(system) is not CovingtonProjective:
        return system
    base: Any = type(system)

    class WithPass(base):  # type: ignore[misc]
        kinds: ClassVar[tuple[str, ...]] = (*system.kinds, PASS)

        def forbids(self, c: Config, kind: str) -> str | None:
            if kind != PASS:
                return system.forbids(c, kind)
            if isinstance(system, ArcStandardStack) and c.buffer:
                return "the buffer must be empty"
            return None if c.stack else "the stack must not be empty"

        def effect(self, c: Config, move: Move) -> Config:
            if move.kind == NA and isinstance(system, CovingtonProjective):
                # After PASS, the top's head may be to its right, and so no longer on the stack.
                whole = c.but(stack=tuple(range(c.stack[0], c.buffer[0])))
                return system.go_to(whole, c.heads[c.stack[-1]])
            if move.kind != PASS:
                return system.effect(c, move)
            if not isinstance(system, CovingtonProjective):
                return c.but(stack=c.stack[:-1])
            j = top(c.heads, c.buffer[0])
            return system.go_to(c, next((k for k in c.stack[-2::-1] if top(c.heads, k) != j), None))

    return WithPass(**vars(system))
