r"""Convert rows with commas, semicolons, spaces or a spreadsheet's quoting to tab-separated rows.

>>> list(tabbed(['2, ",",PUNCT', '3,"say ""no"" now",X'], ","))
['2\t,\tPUNCT', '3\tsay "no" now\tX']
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", " ": "spaces"}
CONTINUED = "\0"  # replaces a line that continues a quoted cell, so that line numbers stay right
CELL_LINES = 20  # the most lines that a quoted cell may have

_QUOTED = r'"(?:[^"\t]|"")*"'
_SPACED_CELL = re.compile(rf"{_QUOTED}(?![^ \t])|[^ \t]+")
_CELL = {s: re.compile(rf"{s}( *{_QUOTED} *(?![^{s}])|[^{s}]*)") for s in ",;"}


def tabbed(
    lines: Iterable[str], separator: str, on_quoting: Callable[[], None] = lambda: None
) -> Iterator[str]:
    """Yield the lines with tabs in place of `separator`, and without a spreadsheet's quoting.

    With tabs or spaces as the separator, a quotation mark is usually a word. So the first line that
    has one decides whether the file uses quoting. If it does, `on_quoting` is called once.
    """
    rest = iter(lines) if separator == " " else _whole_rows(iter(lines), separator)
    if separator in _CELL:
        for line in rest:
            if line.startswith("# ") and '"' not in line:  # a comment, typed as in CoNLL-U
                yield line.rstrip(separator)
            else:
                yield _joined(_CELL[separator].findall(separator + line))
        return
    quoted = None
    for line in rest:
        if quoted is not False and '"' in line:
            cells = line.split("\t") if separator == "\t" else _SPACED_CELL.findall(line)
            if quoted is None and (quoted := _is_quoted(cells)):
                on_quoting()
            if quoted:
                yield _joined(cells)
                continue
        if separator == " " and not line.startswith("#"):
            line = re.sub("[ \t]+", "\t", line.strip(" \t"))
        yield line
        if quoted is False and separator == "\t":
            yield from rest


def _whole_rows(lines: Iterator[str], separator: str) -> Iterator[str]:
    """Yield the lines, but join those of a row that has line ends inside a quoted cell."""
    inside = r'(?:[^"\t]|"")*'
    opens = re.compile(rf'(?:^|{separator})"(?:[^"{separator}]|""){inside}$')
    closes = re.compile(rf'{inside}(?<!{separator})"({separator}|$)')
    ahead: list[str] = []
    while (line := ahead.pop(0) if ahead else next(lines, None)) is not None:
        joined = 0
        while '"' in line and line.count('"') % 2 and opens.search(line):
            ahead += islice(lines, CELL_LINES - len(ahead))
            last = next((n for n, x in enumerate(ahead) if not re.fullmatch(inside, x)), None)
            if last is None or not closes.match(ahead[last]):
                break
            line, joined = "\n".join([line, *ahead[: last + 1]]), joined + last + 1
            del ahead[: last + 1]
        yield line
        yield from [CONTINUED] * joined


def _joined(cells: list[str]) -> str:
    """Join cells with tabs, without their quoting. R's NA for a missing value becomes empty."""
    if "NA" in cells and _is_quoted(others := [x for x in cells if x != "NA"], all_text=True):
        cells = ["" if cell == "NA" and any('"' in x for x in others) else cell for cell in cells]
    return "\t".join(map(_unquoted, cells))


def _unquoted(cell: str) -> str:
    """Return a cell's value without CSV quoting. A cell of only spaces becomes empty."""
    if '"' in cell and re.fullmatch(_QUOTED, bare := cell.strip(" ")):
        return re.sub(r"\s*\n\s*", " ", bare[1:-1].strip("\n").replace('""', '"'))
    return cell if cell.strip(" ") else ""


def _is_quoted(cells: list[str], all_text: bool = False) -> bool:
    """Return whether the quotation marks in a row are a spreadsheet's quoting, and not words.

    A spreadsheet quotes either the cells that need it, or all the cells that are not numbers. With
    `all_text`, only the second way counts.
    """
    quoted = [cell for cell in cells if '"' in cell]
    if not all(re.fullmatch(_QUOTED, cell) for cell in quoted):
        return False
    words = [cell for cell in cells if cell and not re.fullmatch(r"[-0-9.]+", cell)]
    needed = all(re.search('[",;\n]', cell[1:-1]) for cell in quoted)
    return words == quoted or (needed and not all_text)
