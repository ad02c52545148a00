"""Read and write files with one instance on each line, in the formats of TiMBL and LIBSVM.

TiMBL's "Tabbed" format has tab-separated symbols with the class last, so a symbol may hold spaces.
Its "Columns" format, with spaces between symbols, is read too. TiMBL skips a line of the wrong
length, but this reader raises an error. LIBSVM's format is only written.
"""

import re
import sys
from collections.abc import Iterable
from typing import TextIO

from malt_ref.formats import rows
from malt_ref.learners.base import Instance, symbols, value_text
from malt_ref.support import textio
from malt_ref.support.errors import MaltError, Place

Pairs = Iterable[tuple[Instance, str]]  # instances with their classes

ESCAPES = str.maketrans({"\t": r"\t", "\n": r"\n", "\r": r"\r"})


def read_instances(
    source: textio.Source, encoding: str | None = None, features: int | None = None
) -> tuple[list[Instance], list[str]]:
    """Read a file in TiMBL's format, and return a list of instances and a list of their classes.

    `features` is the number of features that each line must have. By default the first line sets
    it.
    """
    instances: list[Instance] = []
    classes: list[str] = []
    name, basis = textio.name_of(source), "the training data"
    for number, line in enumerate(textio.lines(source, encoding), 1):
        line = line.rstrip(" \t")
        if not line or line.isspace():
            continue
        if features is None:
            features, basis = _features(line, Place(name, number)), f"line {number}"
        cells = line.split("\t")
        padded = " " in line and (line[0] == " " or " \t" in line or "\t " in line)
        if len(cells) != features + 1 or "" in cells or padded:
            cells = _split_irregular(line, features, basis, Place(name, number))
        # Interning saves memory: a treebank repeats a few thousand symbols millions of times.
        classes.append(sys.intern(cells.pop()))
        instances.append(tuple(map(sys.intern, cells)))
    return instances, classes


def _features(line: str, place: Place) -> int:
    """Return the number of features on a line, which is its number of columns without the class."""
    cells = rows.cells(line)
    if len(cells) < 2:
        raise MaltError("expected features and then a class; put a tab between them", place)
    return len(cells) - 1


def _words(line: str) -> list[str]:
    return re.findall(r"[^ \t]+", line)  # `str.split` would also break at a no-break space


def _split_irregular(line: str, features: int, basis: str, place: Place) -> list[str]:
    """Split a line that has irregular tabs or spaces into `features` values and a class.

    Raise an error if that is not possible. In the error, `basis` says what set the number of
    features, such as "line 1".
    """
    cells = rows.cells(line)
    if len(cells) == features + 1 and "" in cells:
        column = cells.index("") + 1
        raise MaltError(f"column {column} is empty; write _ there, or remove the extra tab", place)
    filled = [cell for cell in cells if cell]
    for reading in filled, _words(line):
        if len(reading) == features + 1:
            return reading
    raise MaltError(
        f"found {len(filled)} columns, but {basis} has {features + 1}; "
        "give every feature and then the class, with a tab between them",
        place,
    )


def write_timbl(pairs: Pairs, file: TextIO) -> None:
    """Write instances and their classes in TiMBL's tab-separated format (`timbl -F Tabbed`).

    A value that is a set of symbols is written as one symbol.

    >>> write_timbl([(("news", ("Def", "Sing")), "SH")], sys.stdout)  # doctest: +ELLIPSIS
    news...Def|Sing...SH
    """
    for instance, class_ in pairs:
        cells = (value_text(value).translate(ESCAPES) or "_" for value in (*instance, class_))
        file.write("\t".join(cells) + "\n")


def write_libsvm(pairs: Pairs, file: TextIO) -> None:
    """Write instances and their classes in LIBSVM's format, with a binary dimension for each value.

    Classes and dimensions are numbered in the order in which they first occur, so two files do not
    share a numbering.

    >>> write_libsvm([(("a", "b"), "SH"), (("b", "b"), "RE")], sys.stdout)
    1 1:1 2:1
    2 2:1 3:1
    """
    classes: dict[str, int] = {}
    dimensions: dict[tuple[int, str], int] = {}
    for instance, class_ in pairs:
        ones = {dimensions.setdefault(one, len(dimensions) + 1) for one in symbols(instance)}
        number = classes.setdefault(class_, len(classes) + 1)
        file.write(" ".join([str(number), *(f"{one}:1" for one in sorted(ones))]) + "\n")
