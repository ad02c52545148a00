"""Computes the positions of the words and arcs of a diagram, in terminal cells or in points.

An arc is drawn as two vertical lines, its legs, joined by a horizontal line that carries its label.
Each arc is one level higher than every shorter arc that it overlaps, so the horizontal lines never
meet. Words are moved apart until each label fits between two legs, so a label never touches a line
or another label.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from malt_ref.render.content.diagram import Edge


class Spacing(NamedTuple):
    """The minimum distances between words, and between the legs (vertical lines) of arcs."""

    label: Callable[[str], float]  # the distance needed between the two legs around this label
    between_legs: float
    between_words: float
    shared_legs: bool = False  # whether the arcs that leave one side of a word share a leg


class Route(NamedTuple):
    """The position of one arc. `level` is its height, counted from 1.

    `start`, `end` and `label` are the x coordinates of its head's end, its dependent's end, and the
    centre of its label.
    """

    edge: Edge
    level: int
    start: float
    end: float
    label: float


class Layout(NamedTuple):
    """The positions of all the words and arcs of a diagram."""

    centres: list[float]  # the x coordinate of each word's centre
    leg_spreads: list[float]  # for each word, the width needed by the legs that meet it
    routes: list[Route]
    width: float


class _Leg(NamedTuple):
    """One of the two vertical lines of an arc: the one at its head, or at its dependent."""

    edge: int
    at_head: bool


def levels(edges: Sequence[Edge]) -> list[int]:
    """Return the height level of each edge: one more than that of any shorter edge it overlaps.

    The edges above the words and the edges below them are counted separately.
    """
    found = [0] * len(edges)
    tallest: dict[tuple[bool, int], int] = defaultdict(int)  # over a word (even) or a gap (odd)
    for k in sorted(range(len(edges)), key=lambda k: edges[k].span[1] - edges[k].span[0]):
        left, right = edges[k].span
        under = [(edges[k].below, x) for x in range(2 * left + 1, 2 * right) or [2 * left]]
        found[k] = 1 + max(tallest[x] for x in under)
        tallest.update(dict.fromkeys(under, found[k]))
    return found


def layout(widths: Sequence[float], edges: Sequence[Edge], spacing: Spacing) -> Layout:
    """Compute the positions of words with the given widths, and of the edges between them."""
    level = levels(edges)
    leg_spreads = [0.0] * len(widths)
    offset: dict[_Leg, tuple[int, float]] = {}  # a leg's word, and how far from its middle it is
    for (_, node), legs in _legs_by_word(edges, level).items():
        xs = _spread(legs, edges, spacing)
        offset.update({leg: (node, x - xs[-1] / 2) for leg, x in zip(legs, xs)})
        leg_spreads[node] = max(leg_spreads[node], xs[-1] + spacing.between_legs)

    widths = [max(pair) for pair in zip(widths, leg_spreads)]
    gaps = [(a + b) / 2 + spacing.between_words for a, b in pairwise(widths)]

    def room(pair: tuple[tuple[int, float], tuple[int, float]]) -> float:
        (i, dx), (j, dy) = pair
        return sum(gaps[i:j]) + dy - dx

    in_order = sorted(offset, key=offset.__getitem__)
    spots, slots = [offset[leg] for leg in in_order], {}
    for k in sorted(range(len(edges)), key=level.__getitem__):
        first, last = sorted([offset[_Leg(k, True)], offset[_Leg(k, False)]])
        between = in_order[bisect_right(spots, first) : bisect_left(spots, last)]
        through = (
            offset[leg]
            for leg in between
            if level[leg.edge] > level[k] and edges[leg.edge].below == edges[k].below
        )
        pairs = list(pairwise([first, *through, last]))
        slots[k] = (i, _), (j, _) = max(pairs, key=lambda p: (p[0][0] != p[1][0], room(p)))
        lacking = spacing.label(edges[k].text) - room(slots[k])
        for gap in range(i, j) if lacking > 0 else ():
            gaps[gap] += lacking / (j - i)

    centres = [widths[0] / 2]
    for distance in gaps:
        centres.append(centres[-1] + distance)

    def x(at: tuple[int, float]) -> float:
        return centres[at[0]] + at[1]

    routes = [
        Route(edge, level[k], x(offset[_Leg(k, True)]), x(offset[_Leg(k, False)]), middle)
        for k, edge in enumerate(edges)
        for middle in [sum(map(x, slots[k])) / 2]
    ]
    return Layout(centres, leg_spreads, routes, centres[-1] + widths[-1] / 2)


def _legs_by_word(edges: Sequence[Edge], level: list[int]) -> dict[tuple[bool, int], list[_Leg]]:
    """Group the legs (vertical lines) of the arcs by the word at which they end.

    A key is (whether the arcs are below the words, node). Each group is ordered from left to right,
    with the legs of taller arcs nearer the middle of the word.
    """
    keyed = defaultdict(list)
    for k, edge in enumerate(edges):
        head, dependent, _ = edge.arc
        for at_head, node, other in (True, head, dependent), (False, dependent, head):
            if other == node:  # loops nest, between the legs that go left and those that go right
                key = (0, -level[k] if at_head else level[k])
            else:
                key = (-1, level[k]) if other < node else (1, -level[k])
            keyed[edge.below, node].append((key, _Leg(k, at_head)))
    return {word: [leg for _, leg in sorted(legs)] for word, legs in keyed.items()}


def _spread(legs: list[_Leg], edges: Sequence[Edge], spacing: Spacing) -> list[float]:
    """Return the x offset of each leg (an arc's vertical line) at one word. The first is 0."""
    xs = [0.0]
    for a, b in pairwise(legs):
        (head, i, _), (_, j, _) = edges[a.edge].arc, edges[b.edge].arc
        if a.edge == b.edge:
            loops = (edges[leg.edge] for leg in legs if len(set(edges[leg.edge].span)) == 1)
            step = max(spacing.label(loop.text) for loop in loops)
        elif spacing.shared_legs and a.at_head and b.at_head and (i - head) * (j - head) > 0:
            step = 0
        else:
            step = spacing.between_legs
        xs.append(xs[-1] + step)
    return xs
