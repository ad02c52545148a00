"""Arc-eager with the tree constraint (Nivre and Fernández-González 2014), for `-nt true`.

Arc-eager may reach the end of the input with headless words on the stack. This system then
continues until only one item is left. It has a new move, unshift (USH), which puts the top of the
stack back in the buffer:

    USH  (σ|s, [])  ⇒  (σ, [s])     if s has no head

A word that is put back can leave the buffer only by an arc, or when the stack is empty. The system
is used only for parsing, with a guide that was trained on ordinary arc-eager. That works because
USH is made only where it is the only legal move.
"""

from typing import ClassVar

from malt_ref.systems.arc_eager import ArcEager
from malt_ref.systems.config import RE, SH, Config, Move

USH = "USH"
ENDED = "the buffer has been empty"  # `Config.state` after the end of the input was first reached


class ArcEagerTree(ArcEager):
    """Arc-eager with an unshift move (USH), so that every parse ends as a single tree."""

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
