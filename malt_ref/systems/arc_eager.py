"""The arc-eager system (Nivre 2003), which builds each arc as early as possible.

    SH  (σ, b|τ)    ⇒  (σ|b, τ)
    RE  (σ|s, τ)    ⇒  (σ, τ)                if s has a head
    LA  (σ|s, b|τ)  ⇒  (σ, b|τ)    b → s     if s is not the root and has no head
    RA  (σ|s, b|τ)  ⇒  (σ|s|b, τ)  s → b

Here s is the top of the stack σ, b is the front of the buffer τ, and b → s makes b the head of s.
It derives the projective trees, in at most 2n moves. The static oracle is MaltParser's, which
reduces only when it must. `cost` is the dynamic oracle of Goldberg and Nivre (2012).
"""

from dataclasses import dataclass
from typing import ClassVar

from malt_ref.graph import ROOT, Sentence
from malt_ref.systems.base import TransitionSystem, attach
from malt_ref.systems.config import LA, RA, RE, SH, Config, Move


@dataclass
class ArcEager(TransitionSystem):
    allow_reduce: bool = False  # MaltParser's option: RE may pop a word that has no head

    name = "arc-eager"
    kinds: ClassVar[tuple[str, ...]] = (SH, RE, LA, RA)

    def forbids(self, c: Config, kind: str) -> str | None:
        if kind == SH:
            return None
        if not c.stack:
            return "the stack must not be empty"
        s = c.stack[-1]
        if kind in (LA, RE) and s == ROOT:
            return "the top of the stack must not be the root"
        if kind == LA and c.heads[s] is not None:
            return "the top of the stack must not have a head already"
        if kind == RE and c.heads[s] is None and not self.allow_reduce:
            return "the top of the stack must have a head"
        return None

    def effect(self, c: Config, move: Move) -> Config:
        stack, buffer = c.stack, c.buffer
        if move.kind == SH:
            return c.but(stack=(*stack, buffer[0]), buffer=buffer[1:])
        if move.kind == RE:
            return c.but(stack=stack[:-1])
        s, b = stack[-1], buffer[0]
        if move.kind == LA:
            return c.but(stack=stack[:-1]).with_arc(b, s, move.label)
        return c.but(stack=(*stack, b), buffer=buffer[1:]).with_arc(s, b, move.label)

    def oracle(self, c: Config, gold: Sentence) -> Move:
        if not c.stack:
            return Move(SH).because("the stack is empty")
        s, b, head = c.stack[-1], c.buffer[0], gold.heads
        if head[s] == b:
            return attach(LA, s, gold)
        if head[b] == s:
            return attach(RA, b, gold)
        hidden = [k for k in c.stack[:-1] if head[b] == k or head[k] == b]
        if hidden and not self.forbids(c, RE):
            rule = "{} hides {}, which has a gold arc with {}"
            return Move(RE).because(rule, s, hidden[-1], b)
        return Move(SH).because("no gold arc joins {} to a word on the stack", b)

    def cost(self, c: Config, kind: str, gold: Sentence) -> int:
        """Return how many gold arcs a move of this kind would make impossible to build."""
        head, b = gold.heads, c.buffer[0]
        if kind in (SH, RA):  # once pushed, b gets no new head or dependent from the stack
            lost_dependents = sum(head[k] == b and c.heads[k] is None for k in c.stack)
            if kind == SH:
                lost_head = head[b] in c.stack
            else:  # RA makes s the head of b, so b cannot get another head or become a root
                in_reach = head[b] in c.stack or head[b] in c.buffer or head[b] == ROOT
                lost_head = in_reach and head[b] != c.stack[-1]
        else:  # once popped, s gets no head or dependent from the buffer
            s = c.stack[-1]
            lost_dependents = sum(head[k] == s for k in c.buffer)
            if kind == RE:
                lost_head = c.heads[s] is None and head[s] in c.buffer
            else:  # LA makes b the head of s, so s cannot get another head or become a root
                lost_head = head[s] in c.buffer[1:] or (head[s] == ROOT and self.root == "none")
        return lost_dependents + lost_head
