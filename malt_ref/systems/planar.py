"""The planar system (Gómez-Rodríguez and Nivre 2010): arc-eager, but each move does one thing.

    SH  (σ, b|τ)    ⇒  (σ|b, τ)
    RE  (σ|s, τ)    ⇒  (σ, τ)               if s is not the root
    LA  (σ|s, b|τ)  ⇒  (σ|s, b|τ)  b → s    if s is not the root and has no head
    RA  (σ|s, b|τ)  ⇒  (σ|s, b|τ)  s → b    if b has no head

LA and RA only add an arc, and leave both words in place. So they need one more precondition, which
prevents cycles: s and b must not be connected already. The system derives the planar trees, in at
most 3n moves. With no root node, as in the paper, these include some non-projective trees, because
an arc may pass above a root word.
"""

from typing import ClassVar

from malt_ref.graph import ROOT, Sentence, top
from malt_ref.systems.base import TransitionSystem, attach
from malt_ref.systems.config import LA, RA, RE, SH, Config, Move


class Planar(TransitionSystem):
    name = "planar"
    kinds: ClassVar[tuple[str, ...]] = (SH, RE, LA, RA)

    def forbids(self, c: Config, kind: str) -> str | None:
        if kind == SH:
            return None
        if not c.stack:
            return "the stack must not be empty"
        s, b = c.stack[-1], c.buffer[0]
        if kind in (LA, RE) and s == ROOT:
            return "the top of the stack must not be the root"
        if kind == LA and c.heads[s] is not None:
            return "the top of the stack must not have a head already"
        if kind == RA and c.heads[b] is not None:
            return "the next input token must not have a head already"
        if kind in (LA, RA) and self.closes_cycle(c):
            return "the two words must not be connected already"
        return None

    def closes_cycle(self, c: Config) -> bool:
        """Return whether an arc between the stack's top and the buffer's front makes a cycle."""
        return top(c.heads, c.stack[-1]) == top(c.heads, c.buffer[0])

    def effect(self, c: Config, move: Move) -> Config:
        if move.kind == SH:
            return c.but(stack=(*c.stack, c.buffer[0]), buffer=c.buffer[1:])
        if move.kind == RE:
            return c.but(stack=c.stack[:-1])
        s, b = c.stack[-1], c.buffer[0]
        return c.with_arc(b, s, move.label) if move.kind == LA else c.with_arc(s, b, move.label)

    def oracle(self, c: Config, gold: Sentence) -> Move:
        if not c.stack:
            return Move(SH).because("the stack is empty")
        s, b = c.stack[-1], c.buffer[0]
        if gold.heads[s] == b and c.heads[s] is None:
            return attach(LA, s, gold)
        if gold.heads[b] == s and c.heads[b] is None:
            return attach(RA, b, gold)
        if hidden := [k for k in self.missing_left_arcs(c, gold) if k < s]:
            return Move(RE).because("{} hides {}, which has a gold arc with {}", s, max(hidden), b)
        rule = "no gold arc between {} and a word to its left remains to be built"
        return Move(SH).because(rule, b)

    def missing_left_arcs(self, c: Config, gold: Sentence) -> list[int]:
        """Return the earlier nodes whose gold arc with the buffer's front is not yet built."""
        b = c.buffer[0]
        nodes = [k for k in gold.dependents[b] if c.heads[k] is None]
        if c.heads[b] is None and (gold.heads[b] or self.root != "none"):
            nodes.append(gold.heads[b] or ROOT)
        return [k for k in nodes if k < b]
