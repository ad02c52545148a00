"""The arc-standard system of Nivre (2004): an arc joins the stack's top and the buffer's front.

    SH  (σ, b|τ)    ⇒  (σ|b, τ)
    LA  (σ|s, b|τ)  ⇒  (σ, b|τ)  b → s     if s is not the root
    RA  (σ|s, b|τ)  ⇒  (σ, s|τ)  s → b

It builds the tree bottom-up: a word is removed when it gets its head, so it must already have all
its dependents. As in MaltParser, RA leaves the root on the stack, which saves a final SH. The
system derives the projective trees, in at most 2n moves. What most courses call "arc-standard" is
the variant in `arc_standard_stack`.
"""

from malt_ref.graph import ROOT, Sentence
from malt_ref.systems.base import TransitionSystem, attach
from malt_ref.systems.config import LA, RA, SH, Config, Move


class ArcStandard(TransitionSystem):
    name = "arc-standard"
    kinds = (SH, LA, RA)

    def forbids(self, c: Config, kind: str) -> str | None:
        if kind != SH and not c.stack:
            return "the stack must not be empty"
        if kind == LA and c.stack[-1] == ROOT:
            return "the top of the stack must not be the root"
        return None

    def effect(self, c: Config, move: Move) -> Config:
        stack, buffer = c.stack, c.buffer
        if move.kind == SH:
            return c.but(stack=(*stack, buffer[0]), buffer=buffer[1:])
        s, b = stack[-1], buffer[0]
        if move.kind == LA:
            return c.but(stack=stack[:-1]).with_arc(b, s, move.label)
        if s == ROOT:
            return c.but(buffer=buffer[1:]).with_arc(s, b, move.label)
        return c.but(stack=stack[:-1], buffer=(s, *buffer[1:])).with_arc(s, b, move.label)

    def oracle(self, c: Config, gold: Sentence) -> Move:
        if not c.stack:
            return Move(SH).because("the stack is empty")
        s, b = c.stack[-1], c.buffer[0]
        if gold.heads[s] == b:
            return attach(LA, s, gold)
        if gold.heads[b] == s and c.is_complete(b, gold):
            return attach(RA, b, gold, complete=True)
        if gold.heads[b] == s:
            return Move(SH).because("{} must collect its dependents before {} takes it", b, s)
        return Move(SH).because("no gold arc joins {} and {}", s, b)
