r"""Convert rows with commas, semicolons, spaces or a spreadsheet's quoting to tab-separated rows.

>>> list(tabbed(['2, ",",PUNCT', '3,"say ""no"" now",X'], ","))
['2\t,\tPUNCT', '3\tsay "no" now\tX']
"""

import re
from collections.abc import Callable, Iterable, Iterator

NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", " ": "spaces"}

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
    rest = iter(lines)
    if separator in _CELL:
        for line in rest:
            if line.startswith("# ") and '"' not in line:  # a comment, typed as in CoNLL-U
                yield line.rstrip(separator)
            else:
                yield "\t".join(map(_unquoted, _CELL[separator].findall(separator + line)))
        return
    quoted = None
    for line in rest:
        if quoted is not False and '"' in line:
            cells = line.split("\t") if separator == "\t" else _SPACED_CELL.findall(line)
            if quoted is None and (quoted := _is_quoted(cells)):
                on_quoting()
            if quoted:
                yield "\t".join(map(_unquoted, cells))
                continue
        if separator == " " and not line.startswith("#"):
            line = re.sub("[ \t]+", "\t", line.strip(" \t"))
        yield line
        if quoted is False and separator == "\t":
            yield from rest


def _unquoted(cell: str) -> str:
    """Return a cell's value without CSV quoting. A cell of only spaces becomes empty."""
    if '"' in cell and re.fullmatch(_QUOTED, bare := cell.strip(" ")):
        return bare[1:-1].replace('""', '"')
    return cell if cell.strip(" ") else ""


def _is_quoted(cells: list[str]) -> bool:
    """Return whether the quotation marks in a row are a spreadsheet's quoting, and not words.

    A spreadsheet quotes either the cells that need it, or all the cells that are not numbers.
    """
    quoted = [cell for cell in cells if '"' in cell]
    if not all(re.fullmatch(_QUOTED, cell) for cell in quoted):
        return False
    words = [cell for cell in cells if cell and not re.fullmatch(r"[-0-9.]+", cell)]
    return words == quoted or all(re.search('[",;]', cell[1:-1]) for cell in quoted)
