"""The arc-hybrid system (Kuhlmann, Gómez-Rodríguez and Satta 2011).

    SH  (σ, b|τ)       ⇒  (σ|b, τ)
    LA  (σ|s0, b|τ)    ⇒  (σ, b|τ)    b → s0      if s0 is not the root
    RA  (σ|s1|s0, τ)   ⇒  (σ|s1, τ)   s1 → s0
    NA  (σ|s1|s0, [])  ⇒  (σ|s1, [])              only where there is no root node

It takes LA from arc-eager and the other moves from `arc_standard_stack`. Like arc-standard, it
builds the tree bottom-up. Like arc-eager, it has a simple dynamic oracle (Goldberg and Nivre 2013).
It derives the projective trees.
"""

from malt_ref.graph import ROOT, Sentence
from malt_ref.systems.arc_standard_stack import ArcStandardStack
from malt_ref.systems.base import attach
from malt_ref.systems.config import LA, NA, RA, SH, Config, Move


class ArcHybrid(ArcStandardStack):
    name = "arc-hybrid"

    def forbids(self, c: Config, kind: str) -> str | None:
        if kind != LA:
            return super().forbids(c, kind)
        if not c.stack or not c.buffer:
            return "neither the stack nor the buffer may be empty"
        return "the top of the stack must not be the root" if c.stack[-1] == ROOT else None

    def effect(self, c: Config, move: Move) -> Config:
        if move.kind == LA:
            return c.but(stack=c.stack[:-1]).with_arc(c.buffer[0], c.stack[-1], move.label)
        return super().effect(c, move)

    def oracle(self, c: Config, gold: Sentence) -> Move:
        if not c.stack:
            return Move(SH).because("the stack is empty")
        s0, head = c.stack[-1], gold.heads
        if s0 != ROOT and c.is_complete(s0, gold):
            if head[s0] in c.buffer[:1]:
                return attach(LA, s0, gold, complete=True)
            if head[s0] in c.stack[-2:-1]:
                return attach(RA, s0, gold, complete=True)
        if not c.buffer:
            return Move(NA).because("{} is a root", s0)
        if c.is_complete(s0, gold):
            rule = "the gold head of {} is neither second on the stack nor first in the buffer"
            return Move(SH).because(rule, s0)
        return Move(SH).because("{} has dependents still to collect", s0)

    def cost(self, c: Config, kind: str, gold: Sentence) -> int:
        """Return the number of gold arcs that a move of this kind makes impossible to build."""
        head = gold.heads
        if kind == SH:  # once pushed, b gets no dependent from the stack, and no head there but s0
            b = c.buffer[0]
            return sum(head[k] == b for k in c.stack) + (head[b] in c.stack[:-1])
        s0 = c.stack[-1]  # once popped, s0 gets no dependent from the buffer, and no other head
        lost = sum(head[k] == s0 for k in c.buffer)
        possible = (*c.stack[-2:-1], *c.buffer, *([ROOT] if self.root == "none" else []))
        taken = c.buffer[0] if kind == LA else c.stack[-2] if kind == RA else ROOT
        return lost + (head[s0] != taken and head[s0] in possible)
