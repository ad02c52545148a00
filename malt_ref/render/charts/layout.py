"""Lays out a chart's panels, legend, title and note.

Room is reserved for the estimated width of every text, so no two texts overlap. All texts are
horizontal, because Graphviz cannot turn a text. So a vertical axis has its label at its top.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby

from malt_ref.render.charts.content import Axis, Panel, Point, Style, styles
from malt_ref.render.charts.shapes import SIZE, Drawing, Line, Mark, Shape, Text
from malt_ref.render.text import shown, text_width

ROW, GAP = 18, 8  # the height of a line of text, and the space between a text and a plot
WIDE, NARROW, HEIGHT = 440, 280, 220  # a plot is narrow if it has another beside it
PER_ROW = 2  # how many panels stand side by side
AXIS_COLOUR = "#555555"


def drawing(panels: Sequence[Panel]) -> Drawing:
    """Return the drawing of the panels, in rows, with one legend above them."""
    style, body = styles(panels), Drawing()
    parts = [_panel(panel, style, NARROW if len(panels) > 1 else WIDE) for panel in panels]
    column = max(part.width for part in parts)
    for first in range(0, len(parts), PER_ROW):
        y = body.height + (ROW if first else 0)
        for k, part in enumerate(parts[first : first + PER_ROW]):
            body.add(part, k * (column + ROW), y)
    whole = _legend(style, body.width, with_lines=not panels[0].in_rows)
    whole.add(body, 0, whole.height + (GAP if whole.height else 0))
    return whole


def with_captions(body: Drawing, title: str, note: str) -> Drawing:
    """Return the drawing with a title above it and a note below it. Both are wrapped to fit."""
    room = max(body.width, WIDE)
    whole = _paragraph(Text(0, 0, title, "start", 14, bold=True), room)
    whole.add(body, 0, whole.height + GAP)
    if note:
        whole.add(_paragraph(Text(0, 0, note, "start", 11), room), 0, whole.height + GAP)
    return whole


def widest(texts: Iterable[str]) -> float:
    """Return the estimated width of the widest text."""
    return max((text_width(shown(text), SIZE) for text in texts), default=0)


def plot_headings(title: str, axis_label: str) -> list[Text]:
    """Return the lines above a plot: its title and its vertical axis's label, if it has them."""
    texts = [Text(0, 0, title, "start", bold=True), Text(0, 0, axis_label, "start")]
    return [t._replace(y=(k + 0.5) * ROW) for k, t in enumerate(t for t in texts if t.text)]


def _paragraph(text: Text, room: float) -> Drawing:
    """Return a drawing of the text, broken at spaces into lines that are at most `room` wide."""
    lines: list[Text] = []
    for word in text.text.split(" "):
        if lines and (longer := lines[-1]._replace(text=f"{lines[-1].text} {word}")).width <= room:
            lines[-1] = longer
        else:
            lines.append(text._replace(text=word, y=(len(lines) + 0.5) * 1.4 * text.size))
    return Drawing(max(line.width for line in lines), len(lines) * 1.4 * text.size, [*lines])


def _legend(style: Mapping[str, Style], room: float, with_lines: bool) -> Drawing:
    """Return the mark and name of each series that has a name, in rows at most `room` wide."""
    legend, x, y = Drawing(), 0.0, 0.0
    sample = 34 if with_lines else 12
    for name in filter(None, style):
        label, (colour, _, _, dash) = Text(sample + 6, ROW / 2, name, "start"), style[name]
        line = [Line(((0, ROW / 2), (sample, ROW / 2)), colour, 1.6, dash)] if with_lines else []
        mark = Mark(sample / 2, ROW / 2, style[name])
        entry = Drawing(label.x + label.width, ROW, [*line, mark, label])
        if x and x + entry.width > room:
            x, y = 0, y + ROW
        legend.add(entry, x, y)
        x += entry.width + ROW
    return legend


def _panel(panel: Panel, style: Mapping[str, Style], least_width: float) -> Drawing:
    """Return the drawing of one panel: its title, its axes and its points."""
    across, down = panel.positions, panel.values
    height: float = HEIGHT
    if panel.in_rows:
        across, down = down, across
        height = max(1, len(down.ticks)) * max(24, 14 * len(panel.series) + 4)
    tick_room = widest(across.ticks.values()) + GAP
    width = max(least_width, tick_room * len(across.ticks), widest([across.label]))
    left = max(widest(down.ticks.values()) + GAP, 0 if across.has_names else tick_room / 2)
    headings = plot_headings(panel.title, down.label)
    top = len(headings) * ROW + GAP

    def at(position: float, value: float) -> tuple[float, float]:
        """Return the pixel at which a point is drawn."""
        along, up = panel.positions.fraction(position), panel.values.fraction(value)
        x, y = (up, along) if panel.in_rows else (along, 1 - up)
        return left + x * width, top + y * height

    shapes: list[Shape] = [*headings]
    shapes += _axes(across, down, (left, top, width, height))
    if panel.diagonal:
        start = max(panel.positions.start, panel.values.start)
        end = min(panel.positions.end, panel.values.end)
        shapes.append(Line((at(start, start), at(end, end)), "#999999"))
    marks = []
    for name, points in panel.spread_out():
        colour, _, _, dash = style[name]
        for run in _runs(points):
            if not panel.in_rows and len(run) > 1:
                shapes.append(Line(tuple(at(*point[:2]) for point in run), colour, 1.6, dash))
            for position, value, low, high in run:
                marks.append(Mark(*at(position, value), style[name]))
                if not math.isnan(low):
                    shapes.append(Line((at(position, low), at(position, high)), colour, 1.2))
    right = left + width + (GAP if across.has_names else tick_room / 2)
    right = max([right, *(text.width for text in headings)])
    return Drawing(right, top + height + 2 * ROW + GAP / 2, [*shapes, *marks])


def _axes(across: Axis, down: Axis, plot: tuple[float, float, float, float]) -> Iterator[Shape]:
    """Yield the grid lines, the two axes, the texts of their tick marks, and the lower label.

    `plot` is the (left, top, width, height) of the area for the points.
    """
    left, top, width, height = plot
    right, bottom = left + width, top + height
    for tick, text in across.ticks.items():
        x = left + across.fraction(tick) * width
        if not across.has_names:
            yield Line(((x, top), (x, bottom)))
        yield Line(((x, bottom), (x, bottom + 3)), AXIS_COLOUR)
        yield Text(x, bottom + 4 + ROW / 2, text)
    for tick, text in down.ticks.items():
        # Names are read from the top, and numbers grow from the bottom. A line separates names.
        fraction = down.fraction(tick) if down.has_names else 1 - down.fraction(tick)
        y = top + (down.fraction(tick - 0.5) if down.has_names else fraction) * height
        yield Line(((left, y), (right, y)))
        yield Text(left - GAP, top + fraction * height, text, "end")
    yield Line(((left, top), (left, bottom), (right, bottom)), AXIS_COLOUR)
    yield Text(left + width / 2, bottom + 4 + 1.5 * ROW, across.label)


def _runs(points: Iterable[Point]) -> Iterator[list[Point]]:
    """Yield each sequence of points that has no gap. A point whose value is NaN is a gap."""
    for is_gap, run in groupby(points, lambda point: math.isnan(point.value)):
        if not is_gap:
            yield list(run)
