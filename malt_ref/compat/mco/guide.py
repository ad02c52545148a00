"""How the Java tool turns a ranking into a move, which is not quite as `Guide` does."""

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
    """It asks the classifier even where one move is legal, which matters to `Suffix`."""

    root_label: str = "ROOT"

    def __post_init__(self) -> None:
        # MaltParser may fall back on an SH that -pcon full forbids, so only a choice is held to it.
        self.strict = self.system
        if isinstance(self.system, Constrained) and self.system.connectedness == "full":
            self.system = replace(self.system, connectedness="reduceonly")

    def decide(self, c: Config) -> Move:
        system, offered = self.strict, False
        if not c.stack or (isinstance(system, JavaArcEagerTree) and system.is_forced(c)):
            return Move(system.legal(c)[0]).because("it is the only legal move")
        for move in map(Move.read, self.classifier.rank(self.features(c))):
            if move.kind in system.kinds and not system.forbids(c, move.kind):
                return move
            offered = True
        if not offered and PASS in system.kinds and not system.forbids(c, PASS):
            return Move(PASS).because("MaltParser gets no move from a classifier of one class")
        default = Move(NA if isinstance(system, CovingtonProjective) else SH)
        if not c.buffer or (c.state == ENDED and system.forbids(c, SH)):
            default = Move(RA, self.root_label)
        return default.because("the learner ranked no legal move")


class JavaStaged(Staged):
    """The fault that is kept: once LA or RA is refused, the other gets the last label tried."""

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
    """Even with -nr false, node 0 takes the last word, and the learner labels that arc."""

    allow_root: bool = True

    def is_forced(self, c: Config) -> bool:
        return not c.buffer or self.legal(c) == [SH]

    def forbids(self, c: Config, kind: str) -> str | None:
        if kind != SH and not self.allow_root and c.stack == (ROOT,) and c.state != ENDED:
            return "the top of the stack must not be the root"
        return super().forbids(c, kind)


def passing(system: TransitionSystem) -> TransitionSystem:
    """The system, with what MaltParser does when it is offered no move, if no move does that."""
    if not isinstance(system, ArcStandardStack) and type(system) is not CovingtonProjective:
        return system
    base: Any = type(system)

    class Passing(base):  # type: ignore[misc]
        kinds: ClassVar[tuple[str, ...]] = (*system.kinds, PASS)

        def forbids(self, c: Config, kind: str) -> str | None:
            if kind != PASS:
                return system.forbids(c, kind)
            if isinstance(system, ArcStandardStack) and c.buffer:
                return "the buffer must be empty"
            return None if c.stack else "the stack must not be empty"

        def effect(self, c: Config, move: Move) -> Config:
            if move.kind == NA and isinstance(system, CovingtonProjective):
                # PASS may have gone to a word whose head is to its right, and so off the stack.
                whole = c.but(stack=tuple(range(c.stack[0], c.buffer[0])))
                return system.go_to(whole, c.heads[c.stack[-1]])
            if move.kind != PASS:
                return system.effect(c, move)
            if not isinstance(system, CovingtonProjective):
                return c.but(stack=c.stack[:-1])
            j = top(c.heads, c.buffer[0])
            return system.go_to(c, next((k for k in c.stack[-2::-1] if top(c.heads, k) != j), None))

    return Passing(**vars(system))
