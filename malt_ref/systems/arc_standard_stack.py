"""The arc-standard system of most courses (Nivre 2009): an arc joins the top two stack items.

    SH  (σ, b|τ)      ⇒  (σ|b, τ)
    LA  (σ|s1|s0, τ)  ⇒  (σ|s0, τ)  s0 → s1     if s1 is not the root
    RA  (σ|s1|s0, τ)  ⇒  (σ|s1, τ)  s1 → s0
    NA  (σ|s1|s0, [])  ⇒  (σ|s1, [])            only where there is no root node

It ends with an empty buffer and one item on the stack, and derives the projective trees. NA (no
arc) is not in the paper. We add it so that a sentence with several roots can end even when there is
no node 0 to attach them to. MaltParser calls this system `stackproj`.
"""

from typing import ClassVar

from malt_ref.graph import ROOT, Sentence
from malt_ref.systems.base import TransitionSystem, attach
from malt_ref.systems.config import LA, NA, RA, SH, Config, Move


class ArcStandardStack(TransitionSystem):
    name = "arc-standard-stack"
    kinds: ClassVar[tuple[str, ...]] = (SH, RA, LA, NA)

    def terminal(self, c: Config) -> bool:
        return not c.buffer and len(c.stack) <= 1

    def usable_kinds(self) -> list[str]:
        return [kind for kind in self.kinds if kind != NA or self.root == "none"]

    def forbids(self, c: Config, kind: str) -> str | None:
        if kind == SH:
            return None if c.buffer else "the buffer must not be empty"
        if kind == NA and (self.root != "none" or c.buffer):
            return "the buffer must be empty, and there must be no root node"
        if len(c.stack) < 2:
            return "the stack must hold two items"
        if kind == LA and c.stack[-2] == ROOT:
            return "the second item on the stack must not be the root"
        return None

    def effect(self, c: Config, move: Move) -> Config:
        if move.kind == SH:
            return c.but(stack=(*c.stack, c.buffer[0]), buffer=c.buffer[1:])
        *below, s1, s0 = c.stack
        if move.kind == LA:
            return c.but(stack=(*below, s0)).with_arc(s0, s1, move.label)
        if move.kind == RA:
            return c.but(stack=(*below, s1)).with_arc(s1, s0, move.label)
        return c.but(stack=(*below, s1))

    def oracle(self, c: Config, gold: Sentence) -> Move:
        if len(c.stack) < 2:
            return Move(SH).because("an arc needs two items on the stack")
        s1, s0 = c.stack[-2:]
        if gold.heads[s1] == s0 and c.is_complete(s1, gold):
            return attach(LA, s1, gold, complete=True)
        if gold.heads[s0] == s1 and c.is_complete(s0, gold):
            return attach(RA, s0, gold, complete=True)
        if not c.buffer:
            return Move(NA).because("{} is a root", s0)
        if gold.heads[s0] == s1:
            return Move(SH).because("{} must collect its dependents before {} takes it", s0, s1)
        if gold.heads[s1] == s0:
            return Move(SH).because("{} must collect its dependents before {} takes it", s1, s0)
        return Move(SH).because("no gold arc joins {} and {}", s1, s0)
