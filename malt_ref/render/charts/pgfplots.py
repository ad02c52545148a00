"""Writes a chart for LaTeX's pgfplots package, as a file that a document reads with `\\input`.

The title and the note become comments, since a document gives its figures captions of its own.
"""

import math
from collections.abc import Iterator, Mapping, Sequence

from malt_ref.render.charts.content import (
    HEAT,
    Axis,
    Matrix,
    Panel,
    Point,
    Style,
    largest_count,
    name_axis,
    styles,
)
from malt_ref.render.charts.layout import PER_ROW
from malt_ref.render.output.latex import FIT_WIDTH, fragment, latex_escape
from malt_ref.render.text import shown, text_width

WIDE, NARROW, HEIGHT = 260, 128, 130  # points; a line of a standard article has 345
TALLEST = 440  # points; rows are put closer together if a panel would be taller than this
TICK_SIZE = 7  # the font size from which the width of a tick mark's text is estimated
COMMON = (
    r"scale only axis, scaled ticks=false, axis lines*=left, tick align=outside, "
    r"tick label style={font=\footnotesize}, label style={font=\small}, "
    r"title style={font=\small\bfseries}"
)


def figure(title: str, note: str, panels: Sequence[Panel], matrices: Sequence[Matrix]) -> str:
    """Return the LaTeX for a chart. Each row of panels is one picture, so a page may end there."""
    style, largest = styles(panels), largest_count(matrices)
    pictures = [list(_heat_map(matrix, largest)) for matrix in matrices]
    for first in range(0, len(panels), PER_ROW):
        lines = [_colour_definition(colour) for colour in {s.colour: 0 for s in style.values()}]
        for k, panel in enumerate(panels[first : first + PER_ROW]):
            if k and panel.in_rows and panel.positions == panels[first].positions:
                no_names = dict.fromkeys(panel.positions.ticks, "")  # they are at the left already
                panel = panel._replace(positions=panel.positions._replace(label="", ticks=no_names))
            lines += _panel(panel, style, k, NARROW if len(panels) > 1 else WIDE)
        pictures.append(lines)
    opening = rf"\noindent{FIT_WIDTH}{{%" + "\n" + r"\begin{tikzpicture}\pgfplotsset{compat=1.13}"
    parts = ("\n".join([opening, *lines, r"\end{tikzpicture}}"]) for lines in pictures)
    return fragment("\n\n\\medskip\n".join(parts), ["pgfplots"], [title, note], len(pictures))


def _panel(panel: Panel, style: Mapping[str, Style], place: int, least_width: float) -> list[str]:
    """Return the `axis` environment of a panel. `place` is 0 for the first panel of a row."""
    x, y = (panel.values, panel.positions) if panel.in_rows else (panel.positions, panel.values)
    tick_room = 4 + max((text_width(shown(t), TICK_SIZE) for t in x.ticks.values()), default=0)
    row = min(8 * len(panel.series) + 2, TALLEST // max(1, len(y.ticks)))
    rows = max(len(y.ticks) * max(10, row), 70)
    width, height = max(least_width, tick_room * len(x.ticks)), rows if panel.in_rows else HEIGHT
    options = [COMMON, f"name=panel{place}, width={width:.0f}pt, height={height}pt"]
    options += [_axis("x", x), _axis("y", y), f"title={{{latex_escape(panel.title)}}}"]
    if panel.in_rows:
        between = ",".join(f"{tick - 0.5:g}" for tick in y.ticks)
        options.append(f"y dir=reverse, minor ytick={{{between}}}, minor tick length=0pt")
    options.append("xmajorgrids, yminorgrids" if panel.in_rows else "ymajorgrids")
    options.append("grid style={black!15}")
    legend = []
    if place:
        beside = f"at={{(panel{place - 1}.south east)}}, anchor=left of south west"
        options.append(f"{beside}, xshift=12pt")
    elif names := list(filter(None, style)):
        columns = max(1, int(300 // (35 + max(text_width(shown(n), 8) for n in names))))
        above = f"at={{(0,1)}}, anchor=south west, yshift={24 if panel.title else 4}pt"
        options.append(f"legend columns={columns}, legend cell align=left")
        spacing = "/tikz/every even column/.append style={column sep=8pt}"
        options.append(rf"legend style={{{above}, draw=none, font=\small, {spacing}}}")
        for name in names:
            legend.append(rf"\addlegendimage{{{_pen(style[name], panel)}}}")
            legend.append(rf"\addlegendentry{{\strut {latex_escape(name)}}}")
    plots = [_plot(points, style[name], panel) for name, points in panel.spread_out()]
    if panel.diagonal:
        plots.insert(0, r"\addplot[black!40, forget plot] coordinates {(0,0) (100,100)};")
    return [r"\begin{axis}[" + ",\n  ".join(options) + "]", *legend, *plots, r"\end{axis}"]


def _axis(name: str, axis: Axis) -> str:
    """Return the options for the axis "x" or "y": its label, its ends and its tick marks."""
    ticks = ",".join(f"{tick:.10g}" for tick in axis.ticks)
    texts = ",".join(rf"{{\strut {latex_escape(text)}}}" for text in axis.ticks.values())
    ends = f"{name}min={axis.start:.10g}, {name}max={axis.end:.10g}"
    label = f"{name}label={{{latex_escape(axis.label)}}}"
    return f"{label}, {ends},\n  {name}tick={{{ticks}}}, {name}ticklabels={{{texts}}}"


def _plot(points: Sequence[Point], style: Style, panel: Panel) -> str:
    """Return the command that draws one series, with its intervals as error bars."""

    def pair(position: float, value: float) -> str:
        x, y = (value, position) if panel.in_rows else (position, value)
        return f"({x:.6g},{y:.6g})"

    lines = []
    for position, value, low, high in points:
        lines.append(f"  {pair(position, value)}")
        if not math.isnan(low):
            lines[-1] += (
                f" += {pair(0, round(high - value, 4))} -= {pair(0, round(value - low, 4))}"
            )
    along = "x" if panel.in_rows else "y"
    bars = f"{along} dir=both, {along} explicit, error mark=none, error bar style={{solid, thin}}"
    options = f"{_pen(style, panel)}, forget plot, unbounded coords=jump,\n  error bars/.cd, {bars}"
    return "\n".join([rf"\addplot[{options}] coordinates {{", *lines, "};"])


def _pen(style: Style, panel: Panel) -> str:
    """Return the options for the colour, the line and the mark of a series."""
    colour = _colour_name(style.colour)
    mark = "*" if style.mark == "circle" else f"{style.mark}*"
    size = 1.7 if style.mark in ("circle", "square") else 2.4
    fill = f"mark options={{solid, fill={colour if style.filled else 'white'}}}"
    line = "only marks" if panel.in_rows else style.dash
    return f"{colour}, semithick, {line}, mark={mark}, mark size={size}pt, {fill}"


def _heat_map(matrix: Matrix, largest: int) -> Iterator[str]:
    """Yield the lines of LaTeX that draw a matrix as a heat map, where larger counts are darker.

    A cell whose count is `largest` gets the darkest colour.
    """
    count = len(matrix.names)
    x, y = (name_axis(label, matrix.names) for label in (matrix.column_label, matrix.row_label))
    options = [COMMON, f"width={22 * count}pt, height={14 * count}pt, y dir=reverse, axis on top"]
    options += [_axis("x", x), _axis("y", y), f"title={{{latex_escape(matrix.title)}}}"]
    options.append("x tick label style={rotate=90, anchor=east}")
    yield _colour_definition(HEAT)
    yield r"\begin{axis}[" + ",\n  ".join(options) + "]"
    for k, row in enumerate(matrix.counts):
        for j, n in enumerate(row):
            if n != 0:
                colour = f"{_colour_name(HEAT)}!{100 * (n / largest):.0f}" if n else "black!10"
                yield rf"\fill[{colour}] ({j - 0.5},{k - 0.5}) rectangle ({j + 0.5},{k + 0.5});"
            if n:
                yield rf"\node[font=\scriptsize] at ({j},{k}) {{{n}}};"
    yield r"\end{axis}"


def _colour_name(colour: str) -> str:
    return f"chart{colour[1:]}"


def _colour_definition(colour: str) -> str:
    return rf"\definecolor{{{_colour_name(colour)}}}{{HTML}}{{{colour[1:].upper()}}}"
