"""Draw bar charts and learning curves, as SVG that needs no script, font or style sheet."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from itertools import cycle, product

from malt_ref.render.tables import cell_text
from malt_ref.render.text import width

# Okabe and Ito's palette, which readers with any colour vision can tell apart.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#000000")
DASHES = ("none", "7 4", "2 3")  # for when the colours run out

# Sizes in pixels. The font cannot be measured, so CHARACTER is a high estimate of the mean width.
CHARACTER, LINE, MARGIN = 7.5, 18, 16
PLOT_WIDTH, PLOT_HEIGHT, TOP = 480, 300, 52


def bars(title: str, groups: Mapping[str, Mapping[str, float]]) -> str:
    """Return an SVG chart of horizontal bars that start at zero.

    `groups` maps the name of each group of bars to its values, by series. Each series has a colour.
    """
    series = list(dict.fromkeys(name for group in groups.values() for name in group))
    colours = dict(zip(series, cycle(COLOURS)))
    marks = ticks([0, *(value for group in groups.values() for value in group.values())])
    left = MARGIN + _text_width(groups) + 8
    shapes, y = [], float(TOP)
    for name, group in groups.items():
        shapes.append(_text(left - 8, y + LINE * len(group) / 2, name, "end"))
        for member, value in group.items():
            length = 0 if math.isnan(value) else _fraction_of_axis(value, marks) * PLOT_WIDTH
            shapes.append(
                _tag("rect", x=left, y=y + 1, width=length, height=LINE - 2, fill=colours[member])
            )
            shapes.append(_text(left + length + 5, y + LINE / 2, f"{value}  {member}"))
            y += LINE
        y += LINE / 2
    right = left + PLOT_WIDTH + _text_width(f"*00000.00  {member}" for member in series)
    return _svg(title, right, y + LINE, [*_x_axis(marks, left, y), *shapes])


def curves(title: str, x_name: str, lines: Mapping[str, Sequence[tuple[float, float]]]) -> str:
    """Return an SVG line chart. `lines` maps the name of each line to its (x, y) points."""
    lines = {name: sorted(p for p in line if not math.isnan(p[1])) for name, line in lines.items()}
    x_marks = ticks([0, *(x for line in lines.values() for x, _ in line)])
    y_marks = ticks([y for line in lines.values() for _, y in line])
    left, bottom = MARGIN + _text_width(map(_number, y_marks)) + 8, TOP + PLOT_HEIGHT
    right = left + PLOT_WIDTH

    def at(x: float, y: float) -> tuple[float, float]:
        return left + _fraction_of_axis(x, x_marks) * PLOT_WIDTH, bottom - _fraction_of_axis(
            y, y_marks
        ) * PLOT_HEIGHT

    shapes = _x_axis(x_marks, left, bottom)
    shapes.append(_text((left + right) / 2, bottom + 2 * LINE, x_name, "middle"))
    for mark in y_marks:
        _, y = at(0, mark)
        shapes += [_line([(left, y), (right, y)]), _text(left - 8, y, _number(mark), "end")]
    for row, (name, (dash, colour)) in enumerate(zip(lines, cycle(product(DASHES, COLOURS)))):
        points, key = [at(*point) for point in lines[name]], TOP + (row + 0.5) * LINE
        shapes.append(_line(points, colour, 2, dash))
        shapes += [_tag("circle", cx=x, cy=y, r=3.5, fill=colour) for x, y in points]
        if name:
            shapes.append(_line([(right + 16, key), (right + 40, key)], colour, 2, dash))
            shapes.append(_text(right + 46, key, name))
    height = max(bottom + 2.5 * LINE, TOP + len(lines) * LINE)
    return _svg(title, right + 46 + _text_width(lines), height, shapes)


def ticks(values: Iterable[float]) -> list[float]:
    """Return about five evenly spaced round numbers that span the values, to mark on an axis.

    >>> ticks([0, 83.2]), ticks([61.5, 68.0])
    ([0, 20, 40, 60, 80, 100], [60, 62, 64, 66, 68])
    """
    numbers = [value for value in values if not math.isnan(value)] or [0]
    low, high = min(numbers), max(numbers)
    least = (high - low or 1) / 6
    step = next(s for n in (1, 2, 5, 10) if (s := n * 10 ** math.floor(math.log10(least))) >= least)
    first = math.floor(low / step)
    return [n * step for n in range(first, max(math.ceil(high / step), first + 1) + 1)]


def _fraction_of_axis(value: float, marks: Sequence[float]) -> float:
    """Return the position of a value on an axis, from 0 at the first tick mark to 1 at the last."""
    return (value - marks[0]) / (marks[-1] - marks[0])


def _x_axis(marks: Sequence[float], left: float, bottom: float) -> list[str]:
    """Return the SVG elements of the x axis: a grid line and a number at each tick mark."""
    shapes = []
    for mark in marks:
        x = left + _fraction_of_axis(mark, marks) * PLOT_WIDTH
        shapes.append(_line([(x, TOP), (x, bottom)]))
        shapes.append(_text(x, bottom + 12, _number(mark), "middle"))
    return shapes


def _number(mark: float) -> str:
    return f"{mark:,.10g}"


def _text_width(texts: Iterable[str]) -> float:
    """Estimate the width in pixels of the widest text."""
    return CHARACTER * max((width(cell_text(text)) for text in texts), default=0)


def _line(
    points: Iterable[tuple[float, float]], colour: str = "#ddd", thick: int = 1, dash: str = "none"
) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return _tag(
        "polyline",
        points=path,
        fill="none",
        stroke=colour,
        stroke_width=thick,
        stroke_dasharray=dash,
    )


def _text(x: float, y: float, text: str, anchor: str = "start", **style: str | float) -> str:
    return _tag("text", escape(cell_text(text)), x=x, y=y, dy="0.35em", text_anchor=anchor, **style)


def _tag(name: str, content: str = "", /, **attributes: str | float) -> str:
    """Return an SVG element. `content` must already be escaped.

    Underscores in the names of attributes become hyphens.
    """
    pairs = (
        f'{key.replace("_", "-")}="{value if isinstance(value, str) else round(value, 1)}"'
        for key, value in attributes.items()
    )
    return f"<{name} {' '.join(pairs)}>{content}</{name}>"


def _svg(title: str, right: float, bottom: float, shapes: list[str]) -> str:
    """Return an SVG document with the title and the shapes, which end at `right` and `bottom`."""
    across = math.ceil(max(right, MARGIN + 1.25 * _text_width([title])) + MARGIN)
    down = math.ceil(bottom + MARGIN)
    content = [
        f"<title>{escape(cell_text(title))}</title>",
        _tag("rect", width=across, height=down, fill="white"),
        _text(MARGIN, TOP / 2, title, font_size=14, font_weight="bold"),
        *shapes,
    ]
    svg = _tag(
        "svg",
        "\n".join(["", *content, ""]),
        xmlns="http://www.w3.org/2000/svg",
        width=across,
        height=down,
        viewBox=f"0 0 {across} {down}",
        font_family="sans-serif",
        font_size=12,
    )
    return svg + "\n"
