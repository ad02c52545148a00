"""Format worksheets and their answer keys as Markdown or LaTeX."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from malt_ref.render.content.diagram import Diagram
from malt_ref.render.output.latex import document, latex_escape
from malt_ref.render.output.terminal import diagram_text
from malt_ref.render.output.tikz import tikz
from malt_ref.render.tables import markdown_escape, table_markdown
from malt_ref.support.errors import unknown
from malt_ref.support.table import Table
from malt_ref.teaching.worksheets import Worksheet
from malt_ref.teaching.worksheets.exercises import BlankSpace, Part, Verbatim

FORMATS = ("markdown", "latex")
# The relative widths of the columns of a LaTeX table, by heading.
SHARES = {"step": 1.5, "move": 3.5, "stack": 6, "buffer": 7, "feature": 6, "precondition": 10}
OTHER_SHARE = 4.5  # for any other column
NOTATION = str.maketrans({"σ": r"$\sigma$", "τ": r"$\tau$", "⇒": r"$\Rightarrow$"})
# Starts a new page if this one is more than 75% full, so that no exercise starts at the bottom.
# The break is forced. LaTeX could make an optional break after a long table has begun, and that
# would leave the table's header on the wrong page.
MAKE_ROOM = r"\par\ifdim\pagetotal>0.75\pagegoal\ifdim\pagetotal<\pagegoal\newpage\fi\fi"


class Heading(NamedTuple):
    level: int
    text: str


class RunningHead(NamedTuple):
    """Starts a new page with the number 1. The text is at the top of this page and the next ones.

    With `new_leaf`, an empty page is added first if the pages before have an odd number. It has no
    effect in Markdown, which has no pages.
    """

    text: str
    new_leaf: bool = False


Element = Heading | RunningHead | Part


def typeset(sheets: Iterable[Worksheet], to: str = "markdown", key: bool = False) -> str:
    """Return one Markdown or LaTeX document with all the sheets, or their answers if `key` is set.

    In LaTeX, each sheet starts on a new page.
    """
    return typeset_parts([part for sheet in sheets for part in _parts(sheet, key)], to)


def typeset_parts(parts: Iterable[Element], to: str) -> str:
    """Return one Markdown or LaTeX document with these headings, paragraphs, tables and trees."""
    if to not in FORMATS:
        raise unknown("format", to, FORMATS)
    if to == "markdown":
        return "\n\n".join(filter(None, map(_markdown, parts))) + "\n"
    setup = r"\setlength{\parindent}{0pt}\setlength{\parskip}{6pt}\raggedright\pagestyle{empty}"
    return document("\n\n".join([setup, *map(_latex, parts)]))


def _parts(sheet: Worksheet, key: bool) -> Iterator[Element]:
    """Yield the headings and contents of a sheet: its questions, or its answers if `key` is set."""
    title = "Key" if key else "Worksheet"
    yield Heading(1, f"{title} for {sheet.student}" if sheet.student else title)
    if not key:
        yield from [f"Name: {'_' * 50}", *sheet.preface]
    for place, (number, exercise) in enumerate(sheet.exercises, 1):
        source = f" (sentence {number})" if key else ""
        yield Heading(2, f"{place}. {exercise.title}{source}")
        yield from exercise.answer if key else exercise.question


def _markdown(part: Element) -> str:
    if isinstance(part, Heading):
        return f"{'#' * part.level} {markdown_escape(part.text)}"
    if isinstance(part, Table):
        return table_markdown(part)
    if isinstance(part, Diagram | Verbatim):
        text = diagram_text(part, columns=100) if isinstance(part, Diagram) else part.text
        fence = "`" * (1 + max(map(len, ["``", *re.findall("`+", text)])))
        return f"{fence}text\n{text}\n{fence}"
    return "" if isinstance(part, BlankSpace | RunningHead) else markdown_escape(part)


def _latex(part: Element) -> str:
    if isinstance(part, Heading):
        before = r"\clearpage\section*" if part.level == 1 else rf"{MAKE_ROOM}\subsection*"
        return f"{before}{{{latex_escape(part.text)}}}"
    if isinstance(part, RunningHead):
        fill = r"\ifodd\value{page}\else\mbox{}\clearpage\fi" if part.new_leaf else ""
        style = r"\setcounter{page}{1}\pagestyle{myheadings}\setlength{\headsep}{12pt}"
        return rf"\clearpage{fill}{style}\markright{{{latex_escape(part.text)}\hfill page~}}"
    if isinstance(part, Table):
        return _latex_table(part)
    if isinstance(part, Diagram):
        return tikz(part, fit=True)
    if isinstance(part, Verbatim):
        lines = (latex_escape(line).replace(" ", "~") + "~" for line in part.text.splitlines())
        return (
            "{\\footnotesize\\ttfamily " + "\\newline\n".join(lines).translate(NOTATION) + "\\par}"
        )
    if isinstance(part, BlankSpace):
        return rf"\rule{{0pt}}{{{part.lines}\baselineskip}}"
    return latex_escape(part) + r"\nopagebreak"


def _latex_table(table: Table) -> str:
    """Return LaTeX for a full-width table with borders, whose cells have space for handwriting.

    Long text wraps inside a cell.
    """

    def row(cells: Iterable[object]) -> str:
        texts = (rf"\raggedright {latex_escape(str(cell))}" for cell in cells)
        return " & ".join(texts) + r"\tabularnewline\hline"

    shares = [SHARES.get(column, OTHER_SHARE) for column in table.columns]
    widths = (rf"p{{\dimexpr{share / sum(shares):.3f}\linewidth-10pt}}" for share in shares)
    return "\n".join(
        [
            r"{\small\renewcommand{\arraystretch}{1.5}\setlength{\tabcolsep}{4pt}",
            rf"\begin{{longtable}}[l]{{|{'|'.join(widths)}|}}\hline",
            row(table.columns) + r"\hline\endhead",
            *map(row, table.rows),
            r"\end{longtable}}",
        ]
    )
