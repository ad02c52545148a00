"""Formats tables for a terminal and as Markdown. Numbers are aligned right, and text left."""

import re
from collections.abc import Callable, Iterable
from itertools import zip_longest

from malt_ref.render.text import clipped, shown, width, wrapped
from malt_ref.support.direction import isolated
from malt_ref.support.table import Cell as Cell
from malt_ref.support.table import Table, number_text

NARROWEST = 6  # `fitted` never shrinks a column below this width
TITLE_WIDTH = 80


def cell_text(cell: Cell) -> str:
    """Return a table cell as one line of text. A float is rounded.

    >>> [cell_text(cell) for cell in (3, 0.5, "a\\tb")]
    ['3', '0.5000', 'a\\\\tb']
    """
    return number_text(cell) if isinstance(cell, float) else shown(str(cell))


def table_text(table: Table) -> str:
    """Return the table as text: the title, then aligned headings and rows, with no final newline.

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


def report_text(tables: Iterable[Table]) -> str:
    """Return several tables as text, with an empty line between them. Long titles are wrapped."""
    parts = []
    for table in tables:
        title = wrapped(cell_text(table.title).split(" "), TITLE_WIDTH)
        parts.append(isolated("\n".join(title)) + "\n" + table_text(table._replace(title="")))
    return "\n\n".join(parts)


def fitted(table: Table, columns: int, depth: int | None = None) -> list[str]:
    """Return the table's headings and rows as lines that fit a terminal `columns` wide.

    Text in the widest columns is wrapped. If `depth` is given, a cell is cut after that many lines.

    >>> table = Table("", ("values", "vote"), (("w=news p=NOUN", 12),))
    >>> fitted(table, 14), fitted(table, 14, depth=1)
    (['values    vote', 'w=news      12', 'p=NOUN'], ['values    vote', 'w=news …    12'])
    """
    rows = [[cell_text(cell) for cell in row] for row in (table.columns, *table.rows)]
    numeric, widths = numeric_columns(table), [max(map(width, column)) for column in zip(*rows)]
    # A number is never cut, though its heading may be.
    minimums = [
        max(NARROWEST, *(width(row[k]) for row in rows[1:] if numeric[k]), 0)
        for k in range(len(widths))
    ]
    for _ in range(sum(widths) + 2 * (len(widths) - 1) - columns):
        if spare := [k for k, minimum in enumerate(minimums) if widths[k] > minimum]:
            widths[max(spare, key=widths.__getitem__)] -= 1
    lines = []
    for row in rows:
        cells = [wrapped(cell.split(" "), room) for cell, room in zip(row, widths)]
        for parts, room in zip(cells, widths):
            if depth and parts[depth:]:
                parts[depth - 1 :] = [clipped(" ".join(parts[depth - 1 :]), room)]
        for line in zip_longest(*cells, fillvalue=""):
            lines.append("  ".join(map(_padded, line, widths, numeric)).rstrip(" "))
    return lines


def table_markdown(table: Table) -> str:
    """Return the table in Markdown, with its title in bold above it and no final newline."""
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
    """Return, for each column, whether it contains a number. Such columns are aligned right."""
    return [
        any(not isinstance(row[column], str) for row in table.rows)
        for column in range(len(table.columns))
    ]


def _aligned(table: Table, to_text: Callable[[Cell], str], least: int = 0) -> list[list[str]]:
    """Return the headings and rows as text, with each cell padded to the width of its column.

    `to_text` formats one cell, and `least` is the minimum width of a column.
    """
    rows = [[to_text(cell) for cell in row] for row in (table.columns, *table.rows)]
    for column, numeric in enumerate(numeric_columns(table)):
        widest = max(least, *(width(row[column]) for row in rows))
        for row in rows:
            row[column] = _padded(row[column], widest, numeric)
    return rows


def _padded(text: str, room: int, numeric: bool) -> str:
    padding = " " * (room - width(text))
    return padding + text if numeric else text + padding
