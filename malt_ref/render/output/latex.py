"""Writes text, tables and whole documents as LaTeX."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence

from malt_ref.render.tables import cell_text, numeric_columns
from malt_ref.render.text import shown
from malt_ref.support.direction import FSI, LRI, PDI, RIGHT_TO_LEFT, RLI, isolated
from malt_ref.support.table import Table

_ESCAPES = {
    **{c: "\\" + c for c in "#$%_{}"},
    "&": r"\symbol{38}",  # tikz-dependency reads \& as the end of a word
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    **{c: "{" + c + "}" for c in "[]*"},  # the \\ that ends a row would take them as arguments
    "→": r"\ensuremath{\rightarrow}",
    "←": r"\ensuremath{\leftarrow}",
    "↑": r"\ensuremath{\uparrow}",
    "≠": r"\ensuremath{\neq}",
    "×": r"\ensuremath{\times}",
    "±": r"\ensuremath{\pm}",
    "…": r"\dots{}",
}
_ISOLATE = re.compile(f"([{LRI}{RLI}{FSI}][^{PDI}]*{PDI})")
_SHAPED = ("Arabic", "Hebrew", "Syriac", "Thaana")  # fontspec must be given these scripts' names
_LIGATURE = re.compile(r"([-,])(?=\1)")
# pdflatex can typeset only Latin-1, most of Latin Extended-A, dashes and quotation marks.
_BEYOND_PDFLATEX = re.compile("[^\x00-\u017e–—‘’‚“”„€]|[ĦħĸĿŀŉŦŧ]")
_CJK_FONTS = ("Noto Serif CJK SC", "Noto Sans CJK SC", "Songti SC", "SimSun")
_OTHER_FONTS = ("DejaVu Sans", "Arial Unicode MS", "Arial")
# Put this before a group in braces, to scale that group down if it is wider than the line.
FIT_WIDTH = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}"


def latex_escape(text: str) -> str:
    r"""Escape the text, so that LaTeX prints it exactly as it is written.

    >>> print(latex_escape("$5 -- 100%"))
    \$5 -{}- 100\%
    """
    composed = unicodedata.normalize("NFC", shown(text))  # pdflatex has no combining accents
    pieces = _ISOLATE.split(isolated(composed))
    return "".join(_isolate(piece) if k % 2 else _escaped(piece) for k, piece in enumerate(pieces))


def _escaped(text: str) -> str:
    return _LIGATURE.sub(r"\1{}", "".join(_ESCAPES.get(c, c) for c in text))


def _isolate(text: str) -> str:
    """Convert a word or sentence to LaTeX, given with Unicode direction isolates around it.

    Isolates are invisible characters that keep right-to-left text apart from the text around it. A
    word goes in an `mbox`, so that XeTeX joins its letters separately from those of other words. A
    sentence is converted word by word, and keeps its direction.
    """
    opening, inside = text[0], text[1:-1]
    if opening != FSI:
        words = latex_escape(inside)
        return rf"\leavevmode\beginR {words}\endR{{}}" if opening == RLI else words
    scripts = (unicodedata.name(c, "?").split()[0].title() for c in inside)
    script = next((rf"\addfontfeature{{Script={s}}}" for s in scripts if s in _SHAPED), "")
    return rf"\mbox{{{script}{_escaped(inside)}}}"


def table_latex(table: Table) -> str:
    """Return the table as LaTeX, with its title above it. The table may span several pages.

    It needs the packages `longtable` and `booktabs`.
    """

    def row(cells: tuple[str | int | float, ...]) -> str:
        return " & ".join(latex_escape(cell_text(cell)) for cell in cells) + r" \\"

    aligns = "".join("r" if numeric else "l" for numeric in numeric_columns(table))
    title = [rf"\noindent\textbf{{{latex_escape(table.title)}}}\nopagebreak", ""]
    return "\n".join(
        [
            *(title if table.title else []),
            # With one chunk and no repeated header, the columns line up on LaTeX's first run.
            rf"\setcounter{{LTchunksize}}{{{len(table.rows) + 2}}}",
            rf"\begin{{longtable}}[l]{{{aligns}}}",
            r"\toprule",
            row(table.columns),
            r"\midrule",
            *map(row, table.rows),
            r"\bottomrule",
            r"\end{longtable}",
        ]
    )


def document(body: str, *, cropped: bool = False, landscape: bool = False) -> str:
    """Return a complete LaTeX document with this body. A non-Latin script needs xelatex.

    It loads the packages that `table_latex` and `tikz` need. If `cropped` is true, the page is only
    as large as its picture.
    """
    if cropped:
        lines = [r"\documentclass[border=6pt]{standalone}"]
    else:
        lines = [r"\documentclass{article}"]
        orientation = ",landscape" if landscape else ""
        lines.append(rf"\usepackage[a4paper,margin=18mm{orientation}]{{geometry}}")
        lines.append(r"\usepackage{longtable,booktabs}")
    if r"\begin{dependency}" in body:
        lines.append(r"\usepackage{tikz-dependency}")
    return with_preamble(lines, body)


def needs_xelatex(body: str) -> bool:
    """Return whether some LaTeX source has characters that pdflatex cannot typeset."""
    return _BEYOND_PDFLATEX.search(body) is not None


def with_preamble(preamble: Sequence[str], body: str) -> str:
    """Return a complete LaTeX document. The fonts that the body needs are added to `preamble`."""
    unsupported = _BEYOND_PDFLATEX.findall(body)
    engine = "xelatex" if unsupported else "pdflatex or xelatex"
    lines = [f"% Compile with {engine}.", *preamble, r"\usepackage{iftex}"]
    if unsupported:
        wide = any(unicodedata.east_asian_width(c) in ("W", "F") for c in unsupported)
        fonts = _CJK_FONTS if wide else _OTHER_FONTS
        leftwards = RIGHT_TO_LEFT.search(body)
        lines += [r"\RequireXeTeX", r"\TeXXeTstate=1"] if leftwards else [r"\RequireTUTeX"]
        lines += [r"\usepackage{fontspec}", "% The first font that is installed:"]
        lines += [rf"\IfFontExistsTF{{{font}}}{{\setmainfont{{{font}}}}}{{%" for font in fonts]
        lines.append(r"\errmessage{Name a font for these words here}" + "}" * len(fonts))
    else:
        lines.append(r"\ifPDFTeX\usepackage[T1]{fontenc}\fi")
        lines.append(r"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}")
    return "\n".join([*lines, r"\begin{document}", body, r"\end{document}", ""])


def fragment(body: str, packages: Sequence[str], comments: Iterable[str], parts: int) -> str:
    r"""Return a LaTeX file that the user's own document reads with `\input`.

    It starts with the comments, and with a comment that says what that document must load.
    `parts` is the number of tables or pictures in the body.
    """
    needs = rf"\usepackage{{{','.join(packages)}}}"
    if needs_xelatex(body):
        needs += ", xelatex, and a font that has the characters used here"
    elif not body.isascii():
        needs += r" and, with pdflatex, \usepackage[T1]{fontenc}"
    lines = [f"% {shown(comment)}" for comment in (*comments, f"Needs {needs}") if comment]
    if parts > 1:
        lines.append(
            f"% If these {parts} parts are too long for one page, do not put them in a float."
        )
    # LaTeX's default font encoding has no straight quotation mark.
    body = body.replace(r"\textquotedbl{}", r"\UseTextSymbol{T1}{\textquotedbl}")
    return "\n".join([*lines, body, ""])
