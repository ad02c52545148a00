"""Tables for a terminal and in Markdown. Numbers stand to the right and text to the left."""

import re
from collections.abc import Callable
from itertools import zip_longest

from malt_ref.render.text import clipped, shown, width, wrapped
from malt_ref.support.direction import isolated
from malt_ref.support.table import Table

Cell = str | int | float

NARROWEST = 6  # that a column of text is squeezed to


def cell_text(cell: Cell) -> str:
    """A cell on one line.

    >>> [cell_text(cell) for cell in (3, 0.5, 1e-9, 4.5e15, "a\\tb")]
    ['3', '0.5000', '1.00e-09', '4.50e+15', 'a\\\\tb']
    """
    if isinstance(cell, float):
        return f"{cell:.4f}" if cell == 0 or 1e-4 <= abs(cell) < 1e9 else f"{cell:.2e}"
    return shown(str(cell))


def table_text(table: Table) -> str:
    """The title, the headings and the rows, aligned, with no final newline.

    >>> print(table_text(Table("Votes", ("class", "votes"), (("SH", 12), ("RE", 3)))))
    Votes
    class  votes
    -----  -----
    SH        12
    RE         3
    """
    heading, *rows = _aligned(table, cell_text)
    rule = ["-" * width(cell) for cell in heading]
    lines = ["  ".join(row).rstrip(" ") for row in (heading, rule, *rows)]
    return isolated("\n".join([cell_text(table.title), *lines] if table.title else lines))


def fitted(table: Table, columns: int, depth: int | None = None) -> list[str]:
    """The headings and rows as lines. The widest texts wrap, to at most `depth` lines, to fit.

    >>> table = Table("", ("shares", "lead"), (("w=news p=NOUN", 12),))
    >>> fitted(table, 14), fitted(table, 14, depth=1)
    (['shares    lead', 'w=news      12', 'p=NOUN'], ['shares    lead', 'w=news …    12'])
    """
    rows = [[cell_text(cell) for cell in row] for row in (table.columns, *table.rows)]
    numeric, rooms = numeric_columns(table), [max(map(width, column)) for column in zip(*rows)]
    # A number is never cut, though its heading may be.
    floors = [
        max(NARROWEST, *(width(row[k]) for row in rows[1:] if numeric[k]), 0)
        for k in range(len(rooms))
    ]
    for _ in range(sum(rooms) + 2 * (len(rooms) - 1) - columns):
        if spare := [k for k, floor in enumerate(floors) if rooms[k] > floor]:
            rooms[max(spare, key=rooms.__getitem__)] -= 1
    lines = []
    for row in rows:
        cells = [wrapped(cell.split(" "), room) for cell, room in zip(row, rooms)]
        for parts, room in zip(cells, rooms):
            if depth and parts[depth:]:
                parts[depth - 1 :] = [clipped(" ".join(parts[depth - 1 :]), room)]
        for line in zip_longest(*cells, fillvalue=""):
            lines.append("  ".join(map(_padded, line, rooms, numeric)).rstrip(" "))
    return lines


def table_markdown(table: Table) -> str:
    """A pipe table under its title in bold, with no final newline."""
    heading, *rows = _aligned(table, markdown_escape, least=3)
    rule = [
        "-" * (width(cell) - 1) + (":" if numeric else "-")
        for cell, numeric in zip(heading, numeric_columns(table))
    ]
    lines = [f"| {' | '.join(row)} |" for row in (heading, rule, *rows)]
    title = [f"**{markdown_escape(table.title)}**", ""] if table.title else []
    return isolated("\n".join([*title, *lines]))


def markdown_escape(cell: Cell) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$]", r"\\\g<0>", cell_text(cell))


def numeric_columns(table: Table) -> list[bool]:
    """Which columns hold a number, and so stand to the right."""
    return [
        any(not isinstance(row[column], str) for row in table.rows)
        for column in range(len(table.columns))
    ]


def _aligned(table: Table, spell: Callable[[Cell], str], least: int = 0) -> list[list[str]]:
    """The headings and the rows as text, each cell padded to the width of its column."""
    rows = [[spell(cell) for cell in row] for row in (table.columns, *table.rows)]
    for column, numeric in enumerate(numeric_columns(table)):
        widest = max(least, *(width(row[column]) for row in rows))
        for row in rows:
            row[column] = _padded(row[column], widest, numeric)
    return rows


def _padded(text: str, room: int, numeric: bool) -> str:
    padding = " " * (room - width(text))
    return padding + text if numeric else text + padding
