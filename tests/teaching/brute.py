"""Reachability by trying every continuation, with nothing taken from the code under test."""

from dataclasses import dataclass

from malt_ref.systems import ROOTS, SYSTEMS, Move
from malt_ref.systems.arc_eager import ArcEager
from malt_ref.systems.covington_nonprojective import CovingtonNonProjective
from malt_ref.systems.covington_projective import CovingtonProjective
from tests.trees import tree

BUILT_IN = [system(root) for system in SYSTEMS.values() for root in ROOTS]
WITH_OPTIONS = [
    *(ArcEager(root, allow_reduce=True) for root in ROOTS),
    *(CovingtonProjective(root, allow_shift=False) for root in ROOTS),
    *(CovingtonNonProjective(root, allow_shift=False) for root in ROOTS),
]


@dataclass
class Repairing(ArcEager):
    """A system of the user's own, in which LA may replace a head."""

    name = "repairing"

    def forbids(self, c, kind):
        return None if kind == "LA" and c.stack and c.stack[-1] else super().forbids(c, kind)


class Stranger:
    """A built-in system's moves, in an object that does not inherit from it."""

    def __init__(self, system):
        for part in ["root", "kinds", "initial", "terminal", "forbids", "effect", "oracle"]:
            setattr(self, part, getattr(system, part))


def state(c):
    return c.stack, c.buffer, c.context, c.heads, c.state


_ENDINGS = {}


def endings(system, n):
    """For each configuration of n words: itself, and the heads of every parse it can end in."""
    _, found = _ENDINGS.setdefault((id(system), n), (system, {}))

    def visit(c):
        if state(c) not in found:
            later = [visit(system.apply(c, Move(kind))) for kind in system.legal(c)]
            found[state(c)] = c, set().union(*later) if later else {c.heads}
        return found[state(c)][1]

    visit(system.initial(tree([0] * n)))
    return found


def wanted(system, gold):
    return tuple(None if h == 0 and system.root == "none" else h for h in gold.heads)
