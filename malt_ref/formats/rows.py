"""Split, check and join the rows of the formats that have one word on each line."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from malt_ref.graph import BLANK, Sentence
from malt_ref.support.errors import MaltError, counted

_DELIMITER = re.compile("[ \t\n\r\0]")
_VALUE_RULE = "a value must not be empty, begin or end with a space, or contain a tab or line end"


def cells(line: str) -> list[str]:
    r"""Split a row at its tabs, or at its spaces if it has no tab.

    >>> cells("40 000\tNUM \t"), cells("bees   NOUN")
    (['40 000', 'NUM'], ['bees', 'NOUN'])
    """
    line = line.rstrip(" \t")
    if " " not in line:
        return line.split("\t")
    if "\t" not in line:
        return [cell for cell in line.split(" ") if cell]
    return [unpadded(cell) for cell in line.split("\t")]


def unpadded(cell: str) -> str:
    """Strip the spaces around a value. A value that consists only of spaces is kept as it is."""
    return cell.strip(" ") or cell


@lru_cache(maxsize=4096)
def head_from(cell: str) -> int | None:
    """Convert a HEAD cell to a node number, or to None if it is _. Other text is an error.

    This does not check that the sentence has such a node.
    """
    if cell == BLANK:
        return None
    if not is_head(cell):
        is_name = cell.isalpha() and len(cell) > 3
        header = ", or remove this row if it is a header" if is_name else ""
        raise MaltError(
            f"the head {cell!r} is not a number; give a word's position, 0 for the root, or _ for "
            f"no head{header}"
        )
    return int(cell)


def is_head(cell: str) -> bool:
    """Return whether a cell could be a head: a whole number or _."""
    return re.fullmatch("_|-?[0-9]{1,9}", cell) is not None


@lru_cache(maxsize=4096)  # so that equal labels are one string in memory
def label_from(cell: str) -> str | None:
    return None if cell == BLANK else cell


def is_comment(line: str) -> bool:
    return line.lstrip(" ").startswith("#")


def is_range_or_empty_node(id: str) -> bool:
    return re.fullmatch("[0-9]+(-[0-9]+|[.]0*[1-9][0-9]*)", id) is not None


def widths(line: str) -> range:
    """Return the possible numbers of cells in a row. Empty cells at its end may count or not."""
    filled = len(cells(line))
    return range(filled, max(filled, line.count("\t") + 1) + 1)


def fits(line: str, width: int) -> bool:
    """Return whether a row can be read as having `width` cells."""
    return width in widths(line)


def usual_width(lines: Iterable[str], among: Iterable[int] = ()) -> int:
    """Return the most common number of cells in a row, chosen from `among` if that is given.

    An error can then be reported for the one row that differs, and not for all the others.
    """
    found = list(map(widths, lines))
    choices = list(among) or sorted({each[0] for each in found}, reverse=True) or [1]
    # In a tie, prefer a width that some row has without empty cells, and then the larger width.
    return max(choices, key=lambda w: (sum(w in x for x in found), any(w == x[0] for x in found)))


def wrong_width(line: str, width: int, separator: str) -> MaltError:
    """Return the error for a row that does not have `width` cells, with the most likely remedy."""
    row = cells(line)
    if len(row) > width and separator in ",;":
        remedy = f"if a value contains {separator!r}, put the value in quotation marks"
    elif separator in ",;":
        remedy = "write _ in a column that has no value, or begin the row with # if it is a title"
    elif separator != "\t":
        remedy = "write each value with no space in it, and _ in a column that has none"
    elif "\t" not in line.rstrip(" \t"):
        remedy = "separate the columns with tabs, or remove the row if it is a title"
    elif len(row) > width:
        remedy = "remove the extra tab, or restore the line end that is missing"
    elif spaced := [cell for cell in row if " " in cell]:
        remedy = f"if the space in {spaced[0][:40]!r} should be a tab, replace it"
    else:
        remedy = "write _ in a column that has no value"
    found = counted(len(row), "column")
    return MaltError(f"this row has {found}, but should have {width}; {remedy}")


def joined(table: Sequence[Sequence[str]], sentence: Sentence, title: str) -> list[str]:
    """Join each row of `table` with tabs, and return the lines.

    Raise an error for a value that would not be read back correctly, such as one that contains a
    tab. `sentence` and `title`, the format's name, are used in the message.
    """
    for node, row in enumerate(table, 1):
        if "" in row or _DELIMITER.search("".join(row)):
            for cell in row:
                if not _is_writable(cell):
                    cause = f"{title} cannot hold the value {cell!r} of word {node}"
                    raise MaltError(f"{cause}: {_VALUE_RULE}", sentence.place_of(node))
    return ["\t".join(row) for row in table]


def _is_writable(cell: str) -> bool:
    return cell != "" and cell == unpadded(cell) and not _DELIMITER.search(cell.replace(" ", ""))
