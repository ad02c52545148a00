"""When a built-in system can still build an arc: one rule a system, with no search.

Each rule takes a configuration that is not terminal and an arc whose dependent has no head yet.
It may assume that any other arc, right or wrong, is built to clear the way. The rules for arc-eager
and arc-hybrid are those of Goldberg and Nivre (2013).
"""

from collections.abc import Callable

from malt_ref.graph import top
from malt_ref.systems import SH, SW, SYSTEMS, Config, Move, TransitionSystem
from malt_ref.systems.two_planar import TwoPlanar

Rule = Callable[[Config, int, int], bool]


def in_view(c: Config, head: int, dependent: int) -> bool:
    """Bottom-up systems can bring any two words together, by attaching all that lies between."""
    view = c.stack + c.buffer + c.context
    return head in view and dependent in view


def arc_eager(c: Config, head: int, dependent: int) -> bool:
    """An arc joins the stack to the buffer, and no word goes back to the buffer."""
    return in_view(c, head, dependent) and max(head, dependent) in c.buffer


def arc_hybrid(c: Config, head: int, dependent: int) -> bool:
    """A word on the stack can also be taken by the one just below it."""
    return arc_eager(c, head, dependent) or (head, dependent) in zip(c.stack, c.stack[1:])


def covington_nonprojective(c: Config, head: int, dependent: int) -> bool:
    """The pair has not been passed over, and the arc would close no cycle."""
    left, right = sorted((head, dependent))
    to_come = right > c.buffer[0] or (right == c.buffer[0] and left in c.stack)
    return to_come and top(c.heads, head) != dependent


def covington_projective(c: Config, head: int, dependent: int) -> bool:
    """Besides, the left word is still on the right edge of what is built."""
    left = min(head, dependent)
    return covington_nonprojective(c, head, dependent) and not any(
        i < left < j or j <= left < i for j, i in enumerate(c.heads) if i is not None
    )


def planar(c: Config, head: int, dependent: int) -> bool:
    """As in arc-eager; but attached words stay in view, so the arc might close a cycle."""
    return arc_eager(c, head, dependent) and top(c.heads, head) != dependent


def two_planar(c: Config, head: int, dependent: int) -> bool:
    """Either stack will do; but if a switch is needed and illegal, some move must come first."""
    left, right = sorted((head, dependent))
    if c.heads[dependent] is not None or not planar(c, head, dependent):
        return False
    legal = (system := TwoPlanar()).legal(c)
    if right > c.buffer[0] or left in c.stack or SW in legal:
        return True
    after = (system.effect(c, Move(kind)) for kind in legal if kind != SH)
    return any(two_planar(later, head, dependent) for later in after)


RULES: dict[str, Rule] = {
    "2planar": two_planar,
    "arc-eager": arc_eager,
    "arc-hybrid": arc_hybrid,
    "arc-standard": in_view,
    "arc-standard-stack": in_view,
    "covington-nonprojective": covington_nonprojective,
    "covington-projective": covington_projective,
    "planar": planar,
    "swap": in_view,
    "swap-eager": in_view,
    "yamada-matsumoto": in_view,
}


def built_in(system: TransitionSystem) -> type[TransitionSystem] | None:
    """The built-in system with the same moves. A subclass may change the oracle, but no more."""
    for ancestor in type(system).__mro__:
        if any(ancestor is SYSTEMS[name] for name in RULES):
            return ancestor
        if {name for name in vars(ancestor) if name[0] != "_"} - {"name", "oracle", "cost"}:
            break
    return None
