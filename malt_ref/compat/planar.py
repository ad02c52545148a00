"""The planar and 2-planar systems with MaltParser's constraints, and MaltParser's oracles for them.

The flags -pacy, -pcov and -pcon change which moves a parser may make, but they do not change the
oracle. If an oracle cannot build a tree, MaltParser still trains on the moves that it makes.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import permutations
from typing import Any

from malt_ref.graph import ROOT, Arc, Heads, Sentence, arcs_of
from malt_ref.systems import LA, RA, RE, SH, SW, Config, Move
from malt_ref.systems.planar import Planar
from malt_ref.systems.two_planar import TwoPlanar
from malt_ref.wellformed import cross


@dataclass
class Constrained(Planar):
    """The planar system with MaltParser's optional constraints on the arcs.

    They can forbid cycles (-pacy), forbid reducing a word that has no head (-pcov), and require the
    words to be connected (-pcon).
    """

    acyclicity: bool = True
    no_covered_roots: bool = False
    connectedness: str = "none"

    def closes_cycle(self, c: Config) -> bool:
        return self.acyclicity and super().closes_cycle(c)

    def forbids(self, c: Config, kind: str) -> str | None:
        if (objection := super().forbids(c, kind)) or not c.stack:
            return objection
        s, b = c.stack[-1], c.buffer[0]
        if kind == RE and self.no_covered_roots and c.heads[s] is None:
            return "the top of the stack must have a head"
        if kind == RE and self.connectedness != "none":
            beside = (_component(c.heads, node) for node in (b, *c.stack[-2:-1]))
            if _component(c.heads, s) not in beside:
                return "the top of the stack must be connected to a word beside it"
        if kind == SH and self.connectedness == "full" and len(c.buffer) == 1:
            can_wait = any(not self.forbids(c, other) for other in (RE, LA, RA))
            if can_wait and _component(c.heads, 1) != _component(c.heads, b):
                return "the last word must be connected to the first"
        return None


@dataclass
class ConstrainedTwo(Constrained, TwoPlanar):
    """The 2-planar system with the optional constraints of `Constrained`.

    With -2pr, each switch between the two stacks is followed by a reduce.
    """

    reduce_on_switch: bool = False

    def forbids(self, c: Config, kind: str) -> str | None:
        if kind == SW and self.reduce_on_switch and c.stack:
            objection = super().forbids(super().effect(c, Move(SW)), RE)
            return objection and f"after the switch, {objection}"
        return super().forbids(c, kind)

    def effect(self, c: Config, move: Move) -> Config:
        c = super().effect(c, move)
        return super().effect(c, Move(RE)) if move.kind == SW and self.reduce_on_switch else c


class TrainingPlanar(Planar):
    """The planar system for training: it accepts a derivation that misses some gold arcs."""

    def missing(self, c: Config, gold: Sentence) -> list[Arc]:
        return []


class TrainingTwoPlanar(TrainingPlanar, ConstrainedTwo):
    """The 2-planar system for training, with MaltParser's oracle, which accepts any tree.

    The system divides the arcs into two sets, called planes, with no crossing inside either.
    `Config.state` holds the current plane (0 or 1), and the dependent and plane of each arc built
    so far. On a two-planar tree, the moves are the same as those of `TwoPlanar`'s oracle.
    """

    def initial(self, sentence: Sentence) -> Config:
        return super().initial(sentence).but(state=(0, ()))

    def effect(self, c: Config, move: Move) -> Config:
        state: Any = c.state
        active, built = state
        if move.kind in (LA, RA):
            built = (*built, (c.stack[-1] if move.kind == LA else c.buffer[0], active))
        return super().effect(c, move).but(state=(active ^ (move.kind == SW), built))

    def oracle(self, c: Config, gold: Sentence) -> Move:
        move = Planar.oracle(self, c, gold)
        if move.kind in (LA, RA) or not c.stack:
            return move
        state: Any = c.state
        (active, built), b = state, c.buffer[0]
        planes = _planes(gold.heads, built)
        for kind, stack, plane in (RE, c.stack, active), (SW, c.context, 1 - active):
            hidden = (k for k in self.missing_left_arcs(c, gold) if k < max(stack, default=ROOT))
            if any(planes.get(k if gold.heads[k] == b else b, active) == plane for k in hidden):
                return Move(kind)
        return Move(SH)


def _planes(heads: Heads, built: tuple[tuple[int, int], ...]) -> dict[int, int | None]:
    """Return which of the two sets of arcs (plane 0 or 1) each gold arc must be in.

    Arcs that cross must be in different planes. `built` has the dependent and plane of each arc
    built so far. The result is keyed by dependent. An arc that can still be in either plane is left
    out, and one that would need both planes has the value None.
    """
    crossings = _crossings(heads)
    planes: dict[int, int | None] = {}
    for node, plane in built:
        planes[node] = plane
        agenda = [(other, plane) for other in crossings[node][::-1]]  # depth first, as in Java
        while agenda:
            other, taken = agenda.pop()
            if other not in planes:
                planes[other] = 1 - taken
                agenda += [(further, 1 - taken) for further in crossings[other][::-1]]
            elif planes[other] == taken:
                planes[other] = None
    return planes


@lru_cache(maxsize=1)  # the oracle calls this with the same tree at every step
def _crossings(heads: Heads) -> dict[int, list[int]]:
    """Return the arcs that cross each arc. An arc is identified by its dependent."""
    found = defaultdict(list)
    for a, b in permutations(arcs_of(heads, [None] * len(heads)), 2):
        if a.head < b.head and cross(a, b):
            found[a.dependent].append(b.dependent)
            found[b.dependent].append(a.dependent)
    return found


def _component(heads: Heads, node: int) -> int:
    """Return a node that identifies the connected component of `node`: its highest ancestor.

    With `-pacy false` the chain of heads may end in a cycle. Then return the cycle's first word.
    """
    path = [node]
    while (head := heads[path[-1]]) is not None and head not in path:
        path.append(head)
    return path[-1] if head is None else min(path[path.index(head) :])
