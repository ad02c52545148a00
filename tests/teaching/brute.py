"""Find what a configuration can lead to by trying every move, without the code under test."""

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
    """A user-defined system in which LA may replace a word's head."""

    name = "repairing"

    def forbids(self, c, kind):
        return None if kind == "LA" and c.stack and c.stack[-1] else super().forbids(c, kind)


class DuckTypedSystem:
    """An object that has a built-in system's methods, but does not inherit from any system."""

    def __init__(self, system):
        for part in ["root", "kinds", "initial", "terminal", "forbids", "effect", "oracle"]:
            setattr(self, part, getattr(system, part))


def state(c):
    return c.stack, c.buffer, c.context, c.heads, c.state


_ENDINGS = {}


def endings(system, n):
    """Map each configuration's state to (configuration, the heads of every parse it can end in).

    It covers all the configurations of a sentence of `n` words.
    """
    _, found = _ENDINGS.setdefault((id(system), n), (system, {}))

    def visit(c):
        if state(c) not in found:
            later = [visit(system.apply(c, Move(kind))) for kind in system.legal(c)]
            found[state(c)] = c, set().union(*later) if later else {c.heads}
        return found[state(c)][1]

    visit(system.initial(tree([0] * n)))
    return found


def wanted(system, gold):
    """Return the gold heads as this system builds them: with root "none", root words get None."""
    return tuple(None if h == 0 and system.root == "none" else h for h in gold.heads)
