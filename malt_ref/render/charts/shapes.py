"""The texts, lines, marks and boxes that a chart is drawn with, and their output as SVG or DOT.

Positions are in pixels, and y grows downwards.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from html import escape
from itertools import pairwise
from typing import NamedTuple

from malt_ref.render.charts.content import Style
from malt_ref.render.output.dot import FLUSH_LEFT, FLUSH_RIGHT, Attributes, Dot
from malt_ref.render.output.svg import FONTS
from malt_ref.render.text import shown, text_width

SIZE = 12  # the usual font size
MARGIN = 14
DASH_PATTERNS = {"solid": "none", "dashed": "7 4", "dotted": "2 3"}
MARK_SIZES = {"circle": 8, "square": 7, "triangle": 10, "diamond": 10}
CORNERS = {  # of each mark that is a polygon, in a square from -1 to 1
    "square": ((-1, -1), (1, -1), (1, 1), (-1, 1)),
    "triangle": ((0, -1), (1, 0.7), (-1, 0.7)),
    "diamond": ((0, -1), (1, 0), (0, 1), (-1, 0)),
}


class Text(NamedTuple):
    """One line of text. (x, y) is its "start", "middle" or "end", as `anchor` says."""

    x: float
    y: float
    text: str
    anchor: str = "middle"
    size: float = SIZE
    bold: bool = False

    @property
    def width(self) -> float:
        return text_width(shown(self.text), self.size) * (1.14 if self.bold else 1)

    @property
    def left(self) -> float:
        return self.x - self.width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]


class Line(NamedTuple):
    points: tuple[tuple[float, float], ...]
    colour: str = "#dddddd"
    thickness: float = 1
    dash: str = "solid"


class Mark(NamedTuple):
    x: float
    y: float
    style: Style


class Box(NamedTuple):
    """A filled rectangle with its centre at (x, y)."""

    x: float
    y: float
    width: float
    height: float
    colour: str


Shape = Text | Line | Mark | Box


@dataclass
class Drawing:
    """Some shapes, and the width and height that they take."""

    width: float = 0
    height: float = 0
    shapes: list[Shape] = field(default_factory=list)

    def add(self, part: Drawing, dx: float, dy: float) -> None:
        """Copy `part` into this drawing at the offset (dx, dy), enlarging the drawing if needed."""
        for shape in part.shapes:
            if isinstance(shape, Line):
                points = tuple((x + dx, y + dy) for x, y in shape.points)
                self.shapes.append(shape._replace(points=points))
            else:
                self.shapes.append(shape._replace(x=shape.x + dx, y=shape.y + dy))
        self.width = max(self.width, dx + part.width)
        self.height = max(self.height, dy + part.height)


def svg(drawing: Drawing, title: str) -> str:
    """Return the drawing as an SVG file, which needs no script, font or style sheet."""
    width, height = (math.ceil(side + 2 * MARGIN) for side in (drawing.width, drawing.height))
    size = f'width="{width}" height="{height}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
        f'viewBox="{-MARGIN} {-MARGIN} {width} {height}" role="img" font-family="{FONTS}">',
        f"<title>{escape(shown(title))}</title>",
        f'<rect x="{-MARGIN}" y="{-MARGIN}" {size} fill="white"/>',
    ]
    return "\n".join([*lines, *map(_svg_element, drawing.shapes), "</svg>\n"])


def _svg_element(shape: Shape) -> str:
    match shape:
        case Text(x, y, text, anchor, size, bold):
            place = f'x="{x:.1f}" y="{y + 0.34 * size:.1f}" text-anchor="{anchor}"'
            weight = ' font-weight="600"' if bold else ""
            return f'<text {place} font-size="{size:g}"{weight}>{escape(shown(text))}</text>'
        case Line(points, colour, thickness, dash):
            path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
            pen = f'stroke-width="{thickness:g}" stroke-dasharray="{DASH_PATTERNS[dash]}"'
            return f'<polyline points="{path}" fill="none" stroke="{colour}" {pen}/>'
        case Box(x, y, width, height, colour):
            place = f'x="{x - width / 2:.1f}" y="{y - height / 2:.1f}"'
            return f'<rect {place} width="{width:.1f}" height="{height:.1f}" fill="{colour}"/>'
    x, y, style = shape
    radius, fill = MARK_SIZES[style.mark] / 2, style.colour if style.filled else "white"
    paint = f'fill="{fill}" stroke="{style.colour}" stroke-width="1.3"'
    if style.mark == "circle":
        return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:g}" {paint}/>'
    path = " ".join(f"{x + a * radius:.1f},{y + b * radius:.1f}" for a, b in CORNERS[style.mark])
    return f'<polygon points="{path}" {paint}/>'


def dot(drawing: Drawing) -> Dot:
    """Return the drawing as a graph for Graphviz, in which every part has a fixed position.

    A line is an edge, and every other shape is a node.
    """
    graph = Dot(
        "chart",
        {"layout": "nop2", "margin": 0, "pad": round(MARGIN / 72, 3), "outputorder": "edgesfirst"},
        {"shape": "box", "penwidth": 0, "fixedsize": "true", "label": "", "fontname": "Helvetica"},
        {"dir": "none"},
    )

    def at(x: float, y: float) -> str:
        return f"{x:.1f},{drawing.height - y:.1f}"  # in Graphviz, y grows upwards

    def node(name: str, x: float, y: float, width: float, height: float, more: Attributes) -> None:
        size = {"width": round(width / 72, 3), "height": round(height / 72, 3)}
        graph.add(name, pos=at(x, y), **size, **more)

    # This invisible node makes the page as large as the drawing. It is also the end of each edge.
    node("page", drawing.width / 2, drawing.height / 2, drawing.width, drawing.height, {})
    for k, shape in enumerate(drawing.shapes):
        match shape:
            case Text(_, y, _, _, size):
                node(f"n{k}", shape.left + shape.width / 2, y, shape.width, size, _label(shape))
            case Line(points, colour, thickness, dash):
                # An edge is a Bézier curve. It is straight if the control points are its ends.
                way = [points[0], *(p for a, b in pairwise(points) for p in (a, b, b))]
                path = " ".join(at(*point) for point in way)
                graph.add("page", "page", pos=path, color=colour, penwidth=thickness, style=dash)
            case Box(x, y, width, height, colour):
                node(f"n{k}", x, y, width, height, {"style": "filled", "fillcolor": colour})
            case Mark(x, y, style):
                side, fill = MARK_SIZES[style.mark], style.colour if style.filled else "white"
                paint: Attributes = {"style": "filled", "fillcolor": fill, "color": style.colour}
                node(f"n{k}", x, y, side, side, paint | {"shape": style.mark, "penwidth": 1.3})
    return graph


def _label(text: Text) -> Attributes:
    """Return the attributes of a node that shows a text."""
    end = {"start": FLUSH_LEFT, "middle": "", "end": FLUSH_RIGHT}[text.anchor]
    return {
        "label": shown(text.text) + end,
        "fontsize": text.size,
        "fontname": "Helvetica-Bold" if text.bold else "Helvetica",
        "margin": 0,
        "fixedsize": "false",
    }
