"""Tables for a terminal and in Markdown. Numbers stand to the right and text to the left."""

import re
from collections.abc import Callable

from malt_ref.learners.base import Table
from malt_ref.render.text import shown, width

Cell = str | int | float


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
    return "\n".join([cell_text(table.title), *lines] if table.title else lines)


def table_markdown(table: Table) -> str:
    """A pipe table under its title in bold, with no final newline."""
    heading, *rows = _aligned(table, markdown_escape, least=3)
    rule = [
        "-" * (width(cell) - 1) + (":" if numeric else "-")
        for cell, numeric in zip(heading, numeric_columns(table))
    ]
    lines = [f"| {' | '.join(row)} |" for row in (heading, rule, *rows)]
    return "\n".join([f"**{markdown_escape(table.title)}**", "", *lines] if table.title else lines)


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
            padding = " " * (widest - width(row[column]))
            row[column] = padding + row[column] if numeric else row[column] + padding
    return rows
