r"""Rows between commas, semicolons or spaces, and a spreadsheet's quoting, as rows between tabs.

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
    """Between tabs or spaces a quotation mark is usually a word, so the first to come decides."""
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
    if '"' in cell and re.fullmatch(_QUOTED, bare := cell.strip(" ")):
        return bare[1:-1].replace('""', '"')
    return cell if cell.strip(" ") else ""


def _is_quoted(cells: list[str]) -> bool:
    """A spreadsheet quotes the cells that need it, or else all that are not numbers."""
    quoted = [cell for cell in cells if '"' in cell]
    if not all(re.fullmatch(_QUOTED, cell) for cell in quoted):
        return False
    words = [cell for cell in cells if cell and not re.fullmatch(r"[-0-9.]+", cell)]
    return words == quoted or all(re.search('[",;]', cell[1:-1]) for cell in quoted)
