"""The transition systems. Each has its own file, with its preconditions, effects and oracle."""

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
GRAPH_BASED = ("eisner", "chu-liu-edmonds")  # also values of --system; their code is in `mst`


def get_system(system: object, root: str | None = None) -> TransitionSystem:
    """Return the transition system that a name, a class or an object specifies.

    An object need not inherit from `TransitionSystem` if it has `kinds`, `forbids`, `effect` and
    `oracle`. `root` says where node 0 starts. If it is None, the system keeps its own setting.
    """
    if system in GRAPH_BASED:
        raise no_transitions(str(system))
    if isinstance(system, str):
        if system not in SYSTEMS:
            raise unknown("system", system, [*SYSTEMS, *GRAPH_BASED])
        system = SYSTEMS[system]
    if isinstance(system, type):
        system = system()
    if not isinstance(system, TransitionSystem):
        return _wrap(system, root)
    if root is None or root == system.root:
        return system
    rerooted = copy(system)  # a subclass may have an __init__ that takes no root
    rerooted.root = root
    rerooted.__post_init__()
    return rerooted


def _wrap(user_object: object, root: str | None) -> TransitionSystem:
    """Return a `TransitionSystem` that uses the methods and attributes of a user's object.

    This gives the default methods to an object that does not inherit from `TransitionSystem`.
    """
    own = {
        name: getattr(user_object, name) for name in dir(user_object) if not name.startswith("_")
    }
    if lacking := [name for name in ("kinds", "forbids", "effect", "oracle") if name not in own]:
        raise MaltError(
            f"{user_object!r} is not a transition system: it lacks {', '.join(lacking)}; "
            "define what is missing in its class"
        )
    system = TransitionSystem(root or own.get("root", "stack"))
    vars(system).update({"name": type(user_object).__name__, **own, "root": system.root})
    return system
