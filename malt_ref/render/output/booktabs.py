"""Writes tables for LaTeX's booktabs package, as a file that a document reads with `\\input`."""

import re
from collections.abc import Iterable, Iterator

from malt_ref.render.output.latex import FIT_WIDTH, fragment, latex_escape
from malt_ref.render.tables import cell_text, numeric_columns
from malt_ref.support.table import Cell, Table

ROWS_ON_A_PAGE = 36


def booktabs(tables: Iterable[Table]) -> str:
    """Return the LaTeX for some tables. Each has its title below it, as a note in small print.

    A table that is wider than the line is scaled down. A long table is divided into several, so
    that a page can end between them.
    """
    parts = [part for table in tables for part in _parts(table)]
    body = "\n\n\\bigskip\n".join(parts)
    no_scaling = r"{\providecommand{\resizebox}[3]{#3}% only graphicx can scale a wide table down"
    return fragment(f"{no_scaling}\n{body}\n\\par}}", ["booktabs", "graphicx"], [], len(parts))


def _parts(table: Table) -> Iterator[str]:
    """Yield the LaTeX for each part of the table that fits on a page."""
    aligns = "".join("r" if numeric else "l" for numeric in numeric_columns(table))
    for first in range(0, max(1, len(table.rows)), ROWS_ON_A_PAGE):
        lines = [
            rf"\noindent{FIT_WIDTH}{{%",
            rf"\begin{{tabular}}{{{aligns}}}",
            r"\toprule",
            _row(table.columns),
            r"\midrule",
            *map(_row, table.rows[first : first + ROWS_ON_A_PAGE]),
            r"\bottomrule",
            r"\end{tabular}}",
        ]
        if table.title and first + ROWS_ON_A_PAGE >= len(table.rows):
            lines.append(r"\par\nopagebreak\smallskip\noindent{\footnotesize")
            lines.append(rf"{latex_escape(table.title)}\par}}")
        yield "\n".join(lines)


def _row(cells: Iterable[Cell]) -> str:
    return " & ".join(map(_cell, cells)) + r" \\"


def _cell(cell: Cell) -> str:
    """Return one cell as LaTeX. A negative number gets a real minus sign."""
    text = latex_escape(cell_text(cell))
    return text if isinstance(cell, str) else re.sub(r"(?<!e)-(?=\d)", "$-$", text)
