"""Rules that tell, with no search, whether a built-in transition system can still build an arc.

Each rule takes a configuration that is not terminal, and an arc whose dependent has no head yet. It
may assume that any other arcs, right or wrong, are built first if that helps. The rules for
arc-eager and arc-hybrid are those of Goldberg and Nivre (2013).
"""

from collections.abc import Callable

from malt_ref.graph import top
from malt_ref.systems import SH, SW, SYSTEMS, Config, Move, TransitionSystem
from malt_ref.systems.two_planar import TwoPlanar

Rule = Callable[[Config, int, int], bool]


def both_available(c: Config, head: int, dependent: int) -> bool:
    """Whether both words are still in the stack, the buffer or the context.

    That is enough for a bottom-up system to build the arc, because it can attach and remove all the
    words between the two.
    """
    available = c.stack + c.buffer + c.context
    return head in available and dependent in available


def arc_eager(c: Config, head: int, dependent: int) -> bool:
    """Whether arc-eager can still build the arc.

    Both words must still be on the stack or in the buffer, and the later one must be in the buffer.
    This is because each new arc joins a word on the stack to one in the buffer, and no word goes
    back to the buffer.
    """
    return both_available(c, head, dependent) and max(head, dependent) in c.buffer


def arc_hybrid(c: Config, head: int, dependent: int) -> bool:
    """Whether arc-hybrid can still build the arc.

    Both words must still be on the stack or in the buffer. Either the later one is in the buffer,
    or the head is just below the dependent on the stack.
    """
    return arc_eager(c, head, dependent) or (head, dependent) in zip(c.stack, c.stack[1:])


def covington_nonprojective(c: Config, head: int, dependent: int) -> bool:
    """Whether Covington's non-projective system can still build the arc.

    The system must not have skipped this pair of words, and the arc must not create a cycle.
    """
    left, right = sorted((head, dependent))
    to_come = right > c.buffer[0] or (right == c.buffer[0] and left in c.stack)
    return to_come and top(c.heads, head) != dependent


def covington_projective(c: Config, head: int, dependent: int) -> bool:
    """Whether Covington's projective system can still build the arc.

    The system must not have skipped this pair of words, and the arc must not create a cycle. Also,
    the left word must not lie under an existing arc, or have a head on its right.
    """
    left = min(head, dependent)
    return covington_nonprojective(c, head, dependent) and not any(
        i < left < j or j <= left < i for j, i in enumerate(c.heads) if i is not None
    )


def planar(c: Config, head: int, dependent: int) -> bool:
    """Whether the planar system can still build the arc.

    Both words must still be on the stack or in the buffer, and the later one must be in the buffer.
    The arc must also not create a cycle.
    """
    return arc_eager(c, head, dependent) and top(c.heads, head) != dependent


def two_planar(c: Config, head: int, dependent: int) -> bool:
    """Whether the two-planar system can still build the arc.

    The right word must be in the buffer, and the left word may also be on either stack. If the arc
    needs the move that switches stacks, and that is illegal now, other moves are tried first.
    """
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
    "arc-standard": both_available,
    "arc-standard-stack": both_available,
    "covington-nonprojective": covington_nonprojective,
    "covington-projective": covington_projective,
    "planar": planar,
    "swap": both_available,
    "swap-eager": both_available,
    "yamada-matsumoto": both_available,
}


def built_in(system: TransitionSystem) -> type[TransitionSystem] | None:
    """Return the built-in class whose moves this system uses, or None if it has different moves.

    A subclass of a built-in system counts if it changes only `name`, `oracle` or `cost`.
    """
    for ancestor in type(system).__mro__:
        if any(ancestor is SYSTEMS[name] for name in RULES):
            return ancestor
        if {name for name in vars(ancestor) if name[0] != "_"} - {"name", "oracle", "cost"}:
            break
    return None
