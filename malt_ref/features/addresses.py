"""Address functions, which pick a node in a configuration (Hall and Nivre 2006, section 3.2).

Each returns None if there is no such node. As in MaltParser, `lc` looks only at the children to the
left of their head, and `rc` only at those to the right. Siblings must be on the same side of it.
"""

from collections.abc import Sequence

from malt_ref.graph import ROOT
from malt_ref.systems import Config


def nth(nodes: Sequence[int], k: int) -> int | None:
    """Return `nodes[k]`, or None if k is out of range."""
    return nodes[k] if -len(nodes) <= k < len(nodes) else None


def left_children(c: Config, node: int) -> list[int]:
    return [child for child in c.children[node] if child < node]


def right_children(c: Config, node: int) -> list[int]:
    return [child for child in c.children[node] if child > node]


def stack(c: Config, k: int) -> int | None:
    """Return σ[k], the node k places below the top of the stack."""
    return nth(c.stack, -1 - k)


def input_(c: Config, k: int) -> int | None:
    """Return τ[k], the node k places after the front of the buffer."""
    return nth(c.buffer, k)


def context(c: Config, k: int) -> int | None:
    """Return υ[k], the node k below the top of the second stack, which some systems have."""
    return nth(c.context, -1 - k)


def h(c: Config, node: int) -> int | None:
    """Return a node's head, among the arcs built so far."""
    return c.heads[node]


def lc(c: Config, node: int) -> int | None:
    """Return a node's leftmost child."""
    return nth(left_children(c, node), 0)


def rc(c: Config, node: int) -> int | None:
    """Return a node's rightmost child."""
    return nth(right_children(c, node), -1)


def lc2(c: Config, node: int) -> int | None:
    """Return a node's second leftmost child."""
    return nth(left_children(c, node), 1)


def rc2(c: Config, node: int) -> int | None:
    """Return a node's second rightmost child."""
    return nth(right_children(c, node), -2)


def ls(c: Config, node: int) -> int | None:
    """Return a node's nearest sibling to the left."""
    return nth([sibling for sibling in _siblings(c, node) if sibling < node], -1)


def rs(c: Config, node: int) -> int | None:
    """Return a node's nearest sibling to the right."""
    return nth([sibling for sibling in _siblings(c, node) if sibling > node], 0)


def pred(c: Config, node: int) -> int | None:
    """Return the previous word in the sentence."""
    return node - 1 if node > 1 else None


def succ(c: Config, node: int) -> int | None:
    """Return the next word in the sentence."""
    return node + 1 if ROOT < node < len(c.sentence) else None


def _siblings(c: Config, node: int) -> list[int]:
    head = c.heads[node]
    if head is None:
        return []
    return left_children(c, head) if node < head else right_children(c, head)
