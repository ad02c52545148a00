"""Transition systems, one a file, each with its preconditions, effects and oracle."""

from copy import copy

from malt_ref.support.errors import MaltError, unknown
from malt_ref.systems.arc_eager import ArcEager
from malt_ref.systems.arc_hybrid import ArcHybrid
from malt_ref.systems.arc_standard import ArcStandard
from malt_ref.systems.arc_standard_stack import ArcStandardStack
from malt_ref.systems.base import ROOTS, TransitionSystem
from malt_ref.systems.config import LA, NA, RA, RE, SH, SW, Config, Move
from malt_ref.systems.covington_nonprojective import CovingtonNonProjective
from malt_ref.systems.covington_projective import CovingtonProjective
from malt_ref.systems.failures import no_transitions
from malt_ref.systems.planar import Planar
from malt_ref.systems.swap import EagerSwap, Swap
from malt_ref.systems.two_planar import TwoPlanar
from malt_ref.systems.yamada_matsumoto import YamadaMatsumoto

__all__ = [
    "GRAPH_BASED", "LA", "NA", "RA", "RE", "ROOTS", "SH", "SW", "SYSTEMS",
    "Config", "Move", "TransitionSystem", "get_system", "no_transitions",
]  # fmt: skip

SYSTEMS: dict[str, type[TransitionSystem]] = {
    system.name: system
    for system in (
        ArcEager,
        ArcStandard,
        CovingtonProjective,
        CovingtonNonProjective,
        ArcStandardStack,
        ArcHybrid,
        Swap,
        EagerSwap,
        YamadaMatsumoto,
        Planar,
        TwoPlanar,
    )
}
GRAPH_BASED = ("eisner", "chu-liu-edmonds")  # chosen like systems, but they live in `mst`


def get_system(system: object, root: str | None = None) -> TransitionSystem:
    """The system of a name, of a class, or of any object that has what a system defines."""
    if system in GRAPH_BASED:
        raise no_transitions(str(system))
    if isinstance(system, str):
        if system not in SYSTEMS:
            raise unknown("system", system, [*SYSTEMS, *GRAPH_BASED])
        system = SYSTEMS[system]
    if isinstance(system, type):
        system = system()
    if not isinstance(system, TransitionSystem):
        return _adopt(system, root)
    if root is None or root == system.root:
        return system
    moved = copy(system)  # a subclass may have an __init__ that takes no root
    moved.root = root
    moved.__post_init__()
    return moved


def _adopt(stranger: object, root: str | None) -> TransitionSystem:
    """Lend the defaults of `TransitionSystem` to an object that does not inherit them."""
    own = {name: getattr(stranger, name) for name in dir(stranger) if not name.startswith("_")}
    if lacking := [name for name in ("kinds", "forbids", "effect", "oracle") if name not in own]:
        raise MaltError(f"{stranger!r} is not a transition system: it lacks {', '.join(lacking)}")
    system = TransitionSystem(root or own.get("root", "stack"))
    vars(system).update({"name": type(stranger).__name__, **own, "root": system.root})
    return system
