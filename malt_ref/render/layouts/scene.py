"""`Scene`: a picture in which everything has a position. It consists of texts, boxes and arrows.

SVG and DOT are both written from the same scene, so they look alike. y grows downwards.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from malt_ref.render.text import text_width

# The colours for a white background. In a browser, assets/arcs.css replaces them with similar
# colours that are mixed with the page's text colour.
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

HALO = 8, 0.25  # the width and the opacity of the pale band behind a new arc
ARROW = 7  # the length of an arrowhead
RADIUS = 13  # the largest radius of a rounded corner


class Style(NamedTuple):
    """How an arc's line is drawn: its colour (`ink`), pattern and thickness.

    A highlighted arc never differs in colour alone. Its line, label or position also differs.
    """

    ink: str = "line"
    line: str = "solid"  # or "dashed" or "dotted"; DOT and TikZ use the same names
    heavy: bool = False
    halo: bool = False  # a pale band behind the line, which does not hide the arc's other marks


STYLES = {
    "wrong-head": Style("red", "dashed"),
    "wrong-label": Style("amber"),
    "missed": Style("green"),
    "fault": Style("red", "dashed", heavy=True),
    "new": Style("blue", heavy=True, halo=True),
    "lifted": Style("teal", heavy=True),
    "unlifted": Style("teal", "dotted"),
    "crossing": Style("violet", heavy=True),
    "doubtful": Style("faint", "dashed"),
    "default": Style("faint", "dotted"),
}


def style_of(marks: tuple[str, ...]) -> Style:
    """Return the style for an arc with these marks (kinds of highlighting, such as "new").

    The first mark sets the colour. Any of the marks can set the pattern, the thickness, or the halo
    (a pale band behind the line).
    """
    styles = [STYLES[mark] for mark in marks] or [Style()]
    line = next((style.line for style in styles if style.line != "solid"), "solid")
    return Style(styles[0].ink, line, any(s.heavy for s in styles), any(s.halo for s in styles))


class Node(NamedTuple):
    """A text in a scene, centred at (x, y).

    `box` is the (width, height) of an optional box around it, and `tint` is the box's fill colour.
    """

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
    left: bool = False  # align the text left, so that it starts at the same place in any font

    @property
    def width(self) -> float:
        return text_width(self.text, self.size) * (1.14 if self.bold else 1)


class Link(NamedTuple):
    """An arrow in a scene. Each of its `pieces` is a sequence of points to draw a line through.

    An arc's label goes in the gap between two pieces. `ends` names the two nodes that the arrow
    joins, and is None for a sample arrow in a legend.
    """

    ends: tuple[str, str] | None
    pieces: tuple[tuple[Point, ...], ...]
    style: Style
    label: Node | None = None
    title: str = ""
    role: str = "arc"  # or move, or sample


@dataclass
class Scene:
    """A picture of a given size, made of positioned texts (`nodes`) and arrows (`links`).

    `description` says in words what the picture shows. A screen reader reads it after the title.
    """

    width: float = 0
    height: float = 0
    title: str = ""
    nodes: list[Node] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    description: str = ""

    @property
    def text_alternative(self) -> str:
        return ". ".join(filter(None, [self.title.rstrip(" ."), self.description]))

    def add(self, part: Scene, dx: float, dy: float, prefix: str = "") -> None:
        """Copy `part` into this scene at the offset (dx, dy), enlarging this scene if needed.

        `prefix` is put before the names of the copied nodes, to keep the names distinct.
        """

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
        """Return the scene, mirrored if `rtl` is true. The texts move, but are not flipped."""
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
        return replace(self, nodes=list(map(turned, self.nodes)), links=links)

    def append(self, part: Scene, gap: float) -> None:
        """Add `part` below this scene, with `gap` between them. An empty part is ignored."""
        if part.height:
            self.add(part, 0, self.height + (gap if self.height else 0))


def towards(start: Point, goal: Point, distance: float) -> Point:
    """Return the point at the given distance from `start`, in the direction of `goal`."""
    share = distance / (math.dist(start, goal) or 1)
    return start[0] + (goal[0] - start[0]) * share, start[1] + (goal[1] - start[1]) * share


def shafts(link: Link) -> list[tuple[Point, ...]]:
    """Return the lines to draw for an arrow. The last one is shortened to fit the arrowhead."""
    *pieces, last = link.pieces
    return [*pieces, (*last[:-1], towards(last[-1], last[-2], ARROW))]


def rounded(points: tuple[Point, ...]) -> Iterator[tuple[Point, ...]]:
    """Yield the segments of a path through the points, with its corners rounded.

    The path starts at the first point. A segment is one point for a straight line to that point, or
    three points for a cubic Bézier curve.
    """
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
