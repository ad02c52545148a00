"""Arc-eager with the tree constraint (Nivre and Fernández-González 2014): `enforce_tree`.

Arc-eager may reach the end of the input with headless words on the stack. This goes on from there,
with no more SH, until one item is left:

    USH  (σ|s, [])  ⇒  (σ, [s])     if s has no head

A word that is put back can leave the buffer only by an arc, or when the stack is empty. It is for
parsing, with a guide that was trained on plain arc-eager: USH is made only where it is forced.
"""

from typing import ClassVar

from malt_ref.systems.arc_eager import ArcEager
from malt_ref.systems.config import RE, SH, Config, Move

USH = "USH"
ENDED = "the buffer has been empty"


class ArcEagerTree(ArcEager):
    name = "arc-eager-tree"
    kinds: ClassVar[tuple[str, ...]] = (*ArcEager.kinds, USH)

    def terminal(self, c: Config) -> bool:
        return not c.buffer and len(c.stack) <= 1

    def forbids(self, c: Config, kind: str) -> str | None:
        if not c.buffer:
            only = USH if c.heads[c.stack[-1]] is None else RE
            return None if kind == only else "the buffer must not be empty"
        if kind == USH:
            return "the buffer must be empty"
        if kind == SH and c.state == ENDED and c.stack:
            return "a word that was put back must not be shifted onto another"
        return super().forbids(c, kind)

    def effect(self, c: Config, move: Move) -> Config:
        if move.kind == USH:
            return c.but(stack=c.stack[:-1], buffer=c.stack[-1:])
        c = super().effect(c, move)
        return c if c.buffer else c.but(state=ENDED)
