"""Draws arc diagrams and configurations as text, allowing for wide and combining characters."""

import math
from collections.abc import Iterable

from malt_ref.graph import Graph, Sentence
from malt_ref.render.content.configuration import STACKS, cut, structures
from malt_ref.render.content.diagram import MARKS, Diagram, diagram
from malt_ref.render.layouts.geometry import Spacing, layout
from malt_ref.render.output import terminal_vertical
from malt_ref.render.text import shown, width
from malt_ref.support.direction import RIGHT_TO_LEFT, isolated
from malt_ref.systems import Config
from malt_ref.systems.two_planar import TwoStacks

UP, DOWN, LEFT, RIGHT = 1, 2, 4, 8
# Indexed by the sum of the directions in which lines leave a cell. All four directions mean that
# two lines cross. Only the vertical one is then drawn, so that they do not seem to join.
LINES = " │││─╯╮┤─╰╭├─┴┬│"


def arcs_text(
    value: Sentence | Config | Graph, gold: Sentence | None = None, columns: int = 80
) -> str:
    """Return an arc diagram as text: horizontal if it fits in `columns`, or else one word per line.

    >>> print(arcs_text(Graph(2, [(0, 2, "root"), (2, 1, "det")])))
      ╭──root───╮
      │  ╭─det─╮│
      │  ▼     │▼
    ROOT 1      2
    """
    return diagram_text(diagram(value, gold), columns)


def diagram_text(whole: Diagram, columns: int = 80) -> str:
    """Return the diagram as text: horizontal if it fits in `columns`, or else one word per line.

    Arcs that a picture draws below the words, such as missed gold arcs, are listed at the end.
    """
    above = whole._replace(edges=tuple(edge for edge in whole.edges if not edge.below))
    lines = _horizontal_lines(above.as_seen())
    # A terminal may reorder a line of right-to-left words, which separates them from their arcs.
    if RIGHT_TO_LEFT.search("".join(whole.forms)) or max(map(width, lines)) > columns:
        lines = terminal_vertical.vertical_lines(above, columns)
    listed = [
        f"{MARKS[mark]}: {whole.arc_text(edge.arc)}"
        for mark in whole.legend
        if mark in ("missed", "unlifted", "crossing", "doubtful", "default")
        for edge in whole.edges
        if mark in edge.marks
    ]
    lines = [*lines, *listed, *whole.notes, *whole.closing]
    return isolated("\n".join(line.rstrip() for line in lines))


def config_text(c: Config, columns: int = 80) -> str:
    """Return a configuration as text, with one line for the stack and one for the buffer.

    A second stack, such as Covington's context, gets a line too. The top of a stack is on the
    right. Words are in sentence order, unless a move has swapped them. A line wider than `columns`
    is cut, and keeps the top of the stack or the front of the buffer.
    """
    lines, margin = [], 9 if isinstance(c, TwoStacks) else 8
    for title, nodes in structures(c).items():
        names = [shown(c.sentence.name(node)) for node in nodes]
        lines.append(
            f"{title:{margin}}[{' '.join(cut(names, columns - 2 - margin, title in STACKS))}]"
        )
    if c.state is not None:
        lines.append(f"{'state':{margin}}{shown(str(c.state))}")
    return isolated("\n".join(lines))


def _horizontal_lines(d: Diagram) -> list[str]:
    """Return the lines of a text diagram that has the words in one row and the arcs above them."""
    widths = [max(width(form), width(tag)) for form, tag in zip(d.forms, d.tags)]
    placed = layout(widths, d.edges, Spacing(lambda text: width(text) + 3, 1, 1, shared_legs=True))
    top = max((route.level for route in placed.routes), default=-1)
    grid = [[0] * (math.ceil(placed.width) + 1) for _ in range(top + 1)]  # row 0 holds the arrows
    texts: list[list[tuple[int, str]]] = [[] for _ in grid]
    for route in placed.routes:
        left, right = sorted([_cell(route.start), _cell(route.end)])
        for x in range(left, right):
            grid[route.level][x] |= RIGHT
            grid[route.level][x + 1] |= LEFT
        for x in left, right:
            for y in range(route.level):
                grid[y][x] |= UP
                grid[y + 1][x] |= DOWN
        texts[0].append((_cell(route.end), "▼"))
        texts[route.level].append(_centred(route.edge.text, route.label))
    rows = [_overwrite(map(LINES.__getitem__, row), over) for row, over in zip(grid, texts)][::-1]
    for row in filter(any, (d.forms, d.tags)):
        rows.append(_overwrite(" " * math.ceil(placed.width), map(_centred, row, placed.centres)))
    return rows


def _cell(x: float) -> int:
    return math.floor(x + 1e-6)  # a sum of floats may be slightly below the whole number


def _centred(text: str, x: float) -> tuple[int, str]:
    """Return (starting column, text) for a text that is centred at x."""
    return _cell(x - width(text) / 2 + 0.5), text


def _overwrite(cells: Iterable[str], texts: Iterable[tuple[int, str]]) -> str:
    """Return a row of characters as a string, with each (column, text) pair written over it."""
    row = list(cells)
    for x, text in sorted(texts, reverse=True):
        row[x : x + width(text)] = [text]
    return "".join(row)
