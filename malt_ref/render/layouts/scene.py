"""A picture with everything in its place: texts, some in boxes, and arrows between them.

SVG and DOT are two spellings of one scene, so they look alike. y grows downwards.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from malt_ref.render.text import text_width

# For white paper. In a browser, assets/arcs.css blends like colours with that of the page's text.
INKS = {
    "text": "#1f2933",
    "line": "#475467",
    "faint": "#667085",
    "red": "#cf222e",
    "amber": "#a85b00",
    "green": "#1a7f37",
    "blue": "#0b63d6",
    "violet": "#8239d6",
    "teal": "#087b83",
}
PLACES = {"inactive": "violet", "stack": "amber", "context": "violet", "buffer": "teal"}

Point = tuple[float, float]

HALO = 8, 0.25  # its width and its opacity
ARROW = 7  # the length of an arrowhead
RADIUS = 13  # of a bend, where there is room


class Style(NamedTuple):
    """Colour is never all that marks an arc: so does its line, label or place."""

    ink: str = "line"
    line: str = "solid"  # or dashed or dotted, which DOT and TikZ both know by those names
    heavy: bool = False
    halo: bool = False  # a pale band behind the line, which leaves its other marks as they are


STYLES = {
    "wrong-head": Style("red", "dashed"),
    "wrong-label": Style("amber"),
    "missed": Style("green"),
    "fault": Style("red", "dashed", heavy=True),
    "new": Style("blue", heavy=True, halo=True),
    "lifted": Style("teal", heavy=True),
    "unlifted": Style("teal", "dotted"),
    "crossing": Style("violet", heavy=True),
    "default": Style("faint", "dotted"),
}


def style_of(marks: tuple[str, ...]) -> Style:
    """The colour of the first mark, and the pattern, weight and halo of any."""
    styles = [STYLES[mark] for mark in marks] or [Style()]
    line = next((style.line for style in styles if style.line != "solid"), "solid")
    return Style(styles[0].ink, line, any(s.heavy for s in styles), any(s.halo for s in styles))


class Node(NamedTuple):
    """A text with its middle at (x, y). A `box` of that width and height is tinted with `tint`."""

    name: str
    x: float
    y: float
    text: str = ""
    size: float = 12
    ink: str = "text"
    bold: bool = False
    box: Point | None = None
    tint: str | None = None
    role: str = "note"  # word, tag, item (of a stack or a buffer), panel, ring or note
    left: bool = False  # the text starts at the left end of its room, whatever the font

    @property
    def width(self) -> float:
        return text_width(self.text, self.size) * (1.14 if self.bold else 1)


class Link(NamedTuple):
    """A line along `pieces`, whose corners are rounded. The label stands in the gap between two.

    An arrow joins two nodes by name; a legend's sample joins none.
    """

    ends: tuple[str, str] | None
    pieces: tuple[tuple[Point, ...], ...]
    style: Style
    label: Node | None = None
    title: str = ""
    role: str = "arc"  # or move, or sample


@dataclass
class Scene:
    width: float = 0
    height: float = 0
    title: str = ""
    nodes: list[Node] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)

    def add(self, part: Scene, dx: float, dy: float, prefix: str = "") -> None:
        """Copy a scene into this one, which grows to hold it. The prefix keeps names distinct."""

        def moved(node: Node) -> Node:
            return node._replace(name=prefix + node.name, x=node.x + dx, y=node.y + dy)

        self.nodes += map(moved, part.nodes)
        self.links += [
            link._replace(
                ends=link.ends and (prefix + link.ends[0], prefix + link.ends[1]),
                pieces=tuple(tuple((x + dx, y + dy) for x, y in piece) for piece in link.pieces),
                label=link.label and moved(link.label),
            )
            for link in part.links
        ]
        self.width = max(self.width, dx + part.width)
        self.height = max(self.height, dy + part.height)

    def facing(self, rtl: bool) -> Scene:
        """The scene, or its mirror image. Each text stays as it reads."""
        if not rtl:
            return self

        def turned(node: Node) -> Node:
            return node._replace(x=self.width - node.x, left=False)

        links = [
            link._replace(
                pieces=tuple(tuple((self.width - x, y) for x, y in piece) for piece in link.pieces),
                label=link.label and turned(link.label),
            )
            for link in self.links
        ]
        return Scene(self.width, self.height, self.title, list(map(turned, self.nodes)), links)

    def append(self, part: Scene, gap: float) -> None:
        """Add a scene underneath, unless it is empty."""
        if part.height:
            self.add(part, 0, self.height + gap * bool(self.height))


def towards(start: Point, goal: Point, distance: float) -> Point:
    share = distance / (math.dist(start, goal) or 1)
    return start[0] + (goal[0] - start[0]) * share, start[1] + (goal[1] - start[1]) * share


def shafts(link: Link) -> list[tuple[Point, ...]]:
    """The pieces of a link, less the length of its arrowhead."""
    *pieces, last = link.pieces
    return [*pieces, (*last[:-1], towards(last[-1], last[-2], ARROW))]


def rounded(points: tuple[Point, ...]) -> Iterator[tuple[Point, ...]]:
    """The way on from the first point: a point for a straight line, three for a cubic curve."""
    for k, corner in enumerate(points[1:-1], 1):
        before, after = points[k - 1], points[k + 1]
        room = (
            math.dist(before, corner) / (1 if k == 1 else 2),
            math.dist(corner, after) / (1 if k == len(points) - 2 else 2),
        )
        radius = min(RADIUS, *room)
        pull = 0.448 * radius  # makes the curve a quarter of a circle
        yield (towards(corner, before, radius),)
        yield (
            towards(corner, before, pull),
            towards(corner, after, pull),
            towards(corner, after, radius),
        )
    yield (points[-1],)
