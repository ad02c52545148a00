"""Write CSV that a spreadsheet opens without changing it: CoNLL's ten columns under a header.

A spreadsheet runs `=1+1` as a formula, turns `1-2` into a date, and drops the zeros of `007`. Such
a cell is escaped with an apostrophe before it, which is removed again when a file with this header
is read.

>>> [escaped(cell) for cell in ("=1+1", "1-2", "007", "7", "'s", "'7%")]
["'=1+1", "'1-2", "'007", '7', "'s", "''7%"]
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from malt_ref.formats import conll
from malt_ref.formats.conll import CONLL, CONLLX_NAMES
from malt_ref.graph import Sentence

MARK = "\ufeff"  # the byte order mark, without which Excel does not recognise UTF-8
HEADER = [name.upper() for name in CONLL]
CONLLX_HEADER = [CONLLX_NAMES.get(name, name).upper() for name in CONLL]

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_CHANGED = re.compile(
    rf"""(?isx) \s*[=+@-].* | true | false | \#[A-Z/0]+[!?]? | (?! 0\Z | [1-9][0-9]{{0,10}}\Z )
    (?=.*\d) (?: [\W\d] | {_MONTH} | (?<=\d)[et](?=[-+\d]) | [ap]m\Z )+"""
)


def write(sentences: Iterable[Sentence]) -> Iterator[str]:
    """Yield the CSV text of a header and then of each sentence, with an empty row after each."""
    for number, sentence in enumerate(sentences):
        if not number:
            yield MARK + _row(CONLLX_HEADER if sentence.format == "conllx" else HEADER)
        lines = conll.lines(sentence)
        table = [[line] if line.startswith("#") else line.split("\t") for line in lines]
        yield "".join(map(_row, [*table, []]))


def records(table: Iterable[Mapping[str, object]]) -> Iterator[str]:
    """Yield lines of CSV for a list of dicts: the first one's keys, then the values of each."""
    for number, row in enumerate(table):
        yield from rows([row.values()] if number else [row, row.values()])


def records_text(table: Iterable[Mapping[str, object]], path: str) -> str:
    """Return a table as the text of a CSV file. Each row maps column headings to cells.

    The text starts with the byte order mark that Excel needs, unless `path` is "-", which means
    standard output.
    """
    return ("" if path == "-" else MARK) + "".join(records(table))


def rows(table: Iterable[Iterable[object]], only_formulas: bool = False) -> Iterator[str]:
    """Yield each row of a table as a line of CSV. NaN becomes an empty cell.

    Text that a spreadsheet would change gets an apostrophe before it. With `only_formulas`, text
    that looks like a number or a date does not, so that programs can read such a column as it is.
    """

    def cell(value: object) -> str:
        if not isinstance(value, str):
            return str(value) if value == value else ""
        if only_formulas:
            return f"'{value}" if value.startswith(tuple("=+-@")) else value
        return escaped(value)

    return (_joined(map(cell, row)) for row in table)


def is_ours(header: Sequence[str]) -> bool:
    """Return whether a CSV header has all the columns that malt-ref writes.

    If so, its cells may have the apostrophes that `escaped` adds.
    """
    return set(header).issuperset(HEADER) or set(header).issuperset(CONLLX_HEADER)


def escaped(cell: str) -> str:
    """Return the cell, with an apostrophe before it if a spreadsheet would change its value."""
    return "'" + cell if _would_change(cell) else cell


def unescaped(line: str) -> str:
    """Return a tab-separated row without the apostrophes that protect cells from a spreadsheet.

    This undoes `escaped`.
    """
    cells = line.split("\t")
    return "\t".join(
        cell[1:] if cell[:1] == "'" and _would_change(cell) else cell for cell in cells
    )


def _would_change(cell: str) -> bool:
    """Return whether a spreadsheet would change this text, ignoring any apostrophes before it."""
    return _CHANGED.fullmatch(cell.lstrip("'").lstrip()[:40]) is not None


def _row(cells: list[str]) -> str:
    """Return one line of CSV, with its cells escaped, and padded to ten columns."""
    texts = [escaped(cell.replace("\t", " ")) for cell in cells]
    return _joined(texts + [""] * (len(HEADER) - len(cells)))


def _joined(texts: Iterable[str]) -> str:
    """Join cells into a line of CSV, with quotation marks around those that need them.

    A cell with a semicolon is quoted too, since spreadsheets in many countries split rows there.
    """
    quoted = (
        '"' + x.replace('"', '""') + '"' if re.search('[",; \t\r\n]', x) else x for x in texts
    )
    return ",".join(quoted) + "\n"
