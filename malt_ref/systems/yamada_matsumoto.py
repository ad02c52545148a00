"""The multi-pass parser of Yamada and Matsumoto (2003).

A window of two neighbouring subtrees slides over the sentence; here they are the top of the stack
and the front of the buffer.

    SH  (σ|s, b|τ)  ⇒  (σ|s|b, τ)            their Shift
    LA  (σ|s, b|τ)  ⇒  (σ|b, τ)    b → s     their Right, if s is not the root
    RA  (σ|s, b|τ)  ⇒  (σ|s, τ)    s → b     their Left

The paper names an action by the side that the head is on, and we name it by the direction of the
arc. The window never moves back during a pass. If a pass has built an arc, another pass follows,
over the words that still have no head. So there are at most n + 1 passes and O(n²) moves. The
system derives the projective trees.
"""

from malt_ref.graph import Sentence
from malt_ref.systems.arc_standard import ArcStandard
from malt_ref.systems.base import attach
from malt_ref.systems.config import LA, RA, SH, Config, Move

BUILT = "this pass has built an arc"


class YamadaMatsumoto(ArcStandard):
    name = "yamada-matsumoto"

    def effect(self, c: Config, move: Move) -> Config:
        stack, b = c.stack, c.buffer[0]
        if move.kind == SH:
            c = c.but(stack=(*stack, b))
        elif move.kind == LA:
            c = c.but(stack=(*stack[:-1], b), state=BUILT).with_arc(b, stack[-1], move.label)
        else:
            c = c.but(state=BUILT).with_arc(stack[-1], b, move.label)
        if len(c.buffer) == 1 and c.state == BUILT:  # the end of a pass: go back to the start
            return c.but(stack=c.stack[:1], buffer=c.stack[1:], state=None)
        return c.but(buffer=c.buffer[1:])

    def oracle(self, c: Config, gold: Sentence) -> Move:
        if not c.stack:
            return Move(SH).because("the stack is empty")
        s, b = c.stack[-1], c.buffer[0]
        for kind, head, dependent in (LA, b, s), (RA, s, b):
            if gold.heads[dependent] == head and c.is_complete(dependent, gold):
                return attach(kind, dependent, gold, complete=True)
            if gold.heads[dependent] == head:
                return Move(SH).because("{} lacks dependents, so it waits for a pass", dependent)
        return Move(SH).because("no gold arc joins {} and {}", s, b)
