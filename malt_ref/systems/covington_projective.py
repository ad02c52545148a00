"""Covington's (2001) algorithm, restricted to projective trees.

Each new word j is paired with earlier words i, from right to left. The stack holds every node up
to i, and j is the next input token. To *advance* is to go on to the next j.

    SH  advance
    NA  no arc; go up to the head of i, or advance if it has none
    LA  j → i, if i is not the root and has no head; go left, past all the descendants of j
    RA  i → j; advance

Only words on the right edge of the partial tree are tried as i, so no arcs cross. The parser also
advances when no i is left. This is MaltParser's `covproj`, which by default has no SH.
"""

from dataclasses import dataclass

from malt_ref.graph import ROOT, Sentence, top
from malt_ref.systems.base import TransitionSystem, attach
from malt_ref.systems.config import LA, NA, RA, SH, Config, Move


@dataclass
class CovingtonProjective(TransitionSystem):
    allow_shift: bool = True

    name = "covington-projective"
    kinds = (NA, SH, LA, RA)

    def usable_kinds(self) -> list[str]:
        shifts = self.allow_shift or self.root != "stack"  # an empty stack always allows SH
        return [kind for kind in self.kinds if kind != SH or shifts]

    def forbids(self, c: Config, kind: str) -> str | None:
        if not c.stack:
            return None if kind == SH else "the stack must not be empty"
        i, j = c.stack[-1], c.buffer[0]
        if kind == SH and not self.allow_shift:
            return "shifting must be allowed"
        if kind == LA and i == ROOT:
            return "the top of the stack must not be the root"
        if kind == LA and c.heads[i] is not None:
            return "the top of the stack must not have a head already"
        if kind == RA and c.heads[j] is not None:
            return "the next input token must not have a head already"
        return None

    def effect(self, c: Config, move: Move) -> Config:
        if move.kind == SH:
            return self.advance(c)
        i, j = c.stack[-1], c.buffer[0]
        if move.kind == RA:
            return self.advance(c.with_arc(i, j, move.label))
        if move.kind == NA:
            return self.go_to(c, c.heads[i])
        c = c.with_arc(j, i, move.label)
        return self.go_to(c, next((k for k in reversed(c.stack) if top(c.heads, k) != j), None))

    def oracle(self, c: Config, gold: Sentence) -> Move:
        if not c.stack:
            return Move(SH).because("the stack is empty")
        i, j, head = c.stack[-1], c.buffer[0], gold.heads
        if head[i] == j:
            return attach(LA, i, gold)
        if head[j] == i:
            return attach(RA, j, gold)
        if self.allow_shift and not any(head[j] == k or head[k] == j for k in c.stack):
            return Move(SH).because("no gold arc joins {} to a word on the stack", j)
        return Move(NA).because("no gold arc joins {} and {}", i, j)

    def advance(self, c: Config) -> Config:
        """Return the configuration with the buffer's front and all earlier nodes on the stack."""
        first = 1 if self.root == "none" else ROOT
        return c.but(stack=tuple(range(first, c.buffer[0] + 1)), buffer=c.buffer[1:], context=())

    def go_to(self, c: Config, i: int | None) -> Config:
        """Return the configuration with i on top of the stack. If i is None, go to the next word.

        `context` (the second stack) gets the words between i and the front of the buffer that have
        no head, or whose head is to the left of i.
        """
        if i is None:
            return self.advance(c)
        j = c.buffer[0]
        between = ((k, c.heads[k]) for k in range(j - 1, i, -1))
        context = tuple(k for k, head in between if head is None or head < i)
        return c.but(stack=c.stack[: c.stack.index(i) + 1], context=context)
