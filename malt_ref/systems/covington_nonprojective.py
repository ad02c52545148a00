"""Covington's (2001) algorithm for all trees: each new word j is paired with each earlier word i.

    SH  advance
    NA  no arc; go left
    LA  j → i, if i is not the root and has no head; go left
    RA  i → j, if j has no head; go left

The preconditions and the oracle are those of `covington_projective`. To *go left* is to take the
nearest earlier word that an arc could join to j as the new i. Skipping the other words also
prevents cycles. A parse takes O(n²) moves. The unattached words between i and j form the CONTEXT
stack, which features can read. This is MaltParser's `covnonproj`.
"""

from malt_ref.graph import top
from malt_ref.systems.config import LA, RA, SH, Config, Move
from malt_ref.systems.covington_projective import CovingtonProjective


class CovingtonNonProjective(CovingtonProjective):
    name = "covington-nonprojective"
    projective = False

    def effect(self, c: Config, move: Move) -> Config:
        if move.kind == SH:
            return self.advance(c)
        i, j = c.stack[-1], c.buffer[0]
        if move.kind == LA:
            c = c.with_arc(j, i, move.label)
        if move.kind == RA:
            c = c.with_arc(i, j, move.label)
        return self.go_to(c, next((k for k in reversed(c.stack[:-1]) if joinable(c, k, j)), None))


def joinable(c: Config, i: int, j: int) -> bool:
    """Return whether an arc may join i and j: one has no head, and it would not make a cycle."""
    return (c.heads[i] is None or c.heads[j] is None) and top(c.heads, i) != top(c.heads, j)
