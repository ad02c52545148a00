"""Address functions, which pick a node in a configuration (Hall and Nivre 2006, section 3.2).

Each gives None where there is no such node. Children and siblings are MaltParser's: only those on
the named side of the head count, so a word whose one dependent follows it has no `lc`.
"""

from collections.abc import Sequence

from malt_ref.graph import ROOT
from malt_ref.systems import Config


def nth(nodes: Sequence[int], k: int) -> int | None:
    """Item k, counted from the end if negative."""
    return nodes[k] if -len(nodes) <= k < len(nodes) else None


def left_children(c: Config, node: int) -> list[int]:
    return [child for child in c.children[node] if child < node]


def right_children(c: Config, node: int) -> list[int]:
    return [child for child in c.children[node] if child > node]


def stack(c: Config, k: int) -> int | None:
    """σ[k]"""
    return nth(c.stack, -1 - k)


def input_(c: Config, k: int) -> int | None:
    """τ[k]"""
    return nth(c.buffer, k)


def context(c: Config, k: int) -> int | None:
    """υ[k]"""
    return nth(c.context, -1 - k)


def h(c: Config, node: int) -> int | None:
    """The head, in the graph built so far."""
    return c.heads[node]


def lc(c: Config, node: int) -> int | None:
    """The leftmost child."""
    return nth(left_children(c, node), 0)


def rc(c: Config, node: int) -> int | None:
    """The rightmost child."""
    return nth(right_children(c, node), -1)


def lc2(c: Config, node: int) -> int | None:
    """The second leftmost child."""
    return nth(left_children(c, node), 1)


def rc2(c: Config, node: int) -> int | None:
    """The second rightmost child."""
    return nth(right_children(c, node), -2)


def ls(c: Config, node: int) -> int | None:
    """The next left sibling."""
    return nth([sibling for sibling in _siblings(c, node) if sibling < node], -1)


def rs(c: Config, node: int) -> int | None:
    """The next right sibling."""
    return nth([sibling for sibling in _siblings(c, node) if sibling > node], 0)


def pred(c: Config, node: int) -> int | None:
    """The word before, in the sentence."""
    return node - 1 if node > 1 else None


def succ(c: Config, node: int) -> int | None:
    """The word after, in the sentence."""
    return node + 1 if ROOT < node < len(c.sentence) else None


def _siblings(c: Config, node: int) -> list[int]:
    head = c.heads[node]
    if head is None:
        return []
    return left_children(c, head) if node < head else right_children(c, head)
