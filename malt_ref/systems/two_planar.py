"""The two-planar system (Gómez-Rodríguez and Nivre 2010): `planar` with a second stack.

    SH  (σ, σ′, b|τ)  ⇒  (σ|b, σ′|b, τ)
    SW  (σ, σ′, τ)    ⇒  (σ′, σ, τ)         switch, but not twice in a row

RE, LA and RA are those of `planar`, on the active stack σ. Arcs that are built on the same stack
never cross. Imagine the arcs of one stack drawn above the words, and those of the other below. So
the system derives the two-planar trees, which include nearly all the trees in treebanks. It still
takes a linear number of moves.
"""

from malt_ref.graph import Arc, Sentence
from malt_ref.systems.config import LA, RA, RE, SH, SW, Config, Move
from malt_ref.systems.planar import Planar
from malt_ref.wellformed import cross

SWITCHED = "just switched"


class TwoStacks(Config):
    """A configuration with a second, inactive stack σ′.

    That stack is stored in `context`, so features address its top as context[0].
    """

    __slots__ = ()


class TwoPlanar(Planar):
    name = "2planar"
    kinds = (*Planar.kinds, SW)
    projective = False

    def initial(self, sentence: Sentence) -> Config:
        c = super().initial(sentence)
        return TwoStacks(*c).but(context=c.stack)

    def forbids(self, c: Config, kind: str) -> str | None:
        if kind == SW and c.state == SWITCHED:
            return "the last move must not be SW too"
        return super().forbids(c, kind)

    def effect(self, c: Config, move: Move) -> Config:
        if move.kind == SW:
            return c.but(stack=c.context, context=c.stack, state=SWITCHED)
        inactive = (*c.context, c.buffer[0]) if move.kind == SH else c.context
        return super().effect(c, move).but(context=inactive, state=None)

    def oracle(self, c: Config, gold: Sentence) -> Move:
        """Return the next move towards the gold tree.

        It acts like the oracle of the planar system, with one exception. If the buffer's front
        lacks gold arcs with earlier words, and all of these need the other stack, it switches
        stacks.
        """
        move = super().oracle(c, gold)
        if (
            move.kind in (LA, RA)
            or not c.stack
            or not (missing_left_arcs := self.missing_left_arcs(c, gold))
        ):
            return move
        s, b = c.stack[-1], c.buffer[0]
        if here := [k for k in missing_left_arcs if not self.needs_inactive(c, gold, k)]:
            return Move(RE).because("{} hides {}, which has a gold arc with {}", s, max(here), b)
        return Move(SW).because(
            "the gold arc of {} and {} needs the other stack", max(missing_left_arcs), b
        )

    def needs_inactive(self, c: Config, gold: Sentence, k: int) -> bool:
        """Return whether the gold arc between k and the buffer's front needs the inactive stack.

        The system has two stacks, and two arcs that cross must be built on different ones. If an
        arc's left word is on only one stack, the arc must use that stack. This also decides the
        stack for the arcs that cross it, for the arcs that cross those, and so on.
        """
        b, to_build = c.buffer[0], self.missing(c, gold)
        # Each item is an arc, and whether it must use the same stack as the arc of k and b.
        chain = [(Arc(k, b), True)]
        for arc, same in chain:
            left = min(arc[:2])
            if left < b and (left in c.stack) != (left in c.context):
                return (left in c.context) == same
            chain += [(other, not same) for other in to_build if cross(arc, other)]
            to_build = [other for other in to_build if not cross(arc, other)]
        return False
