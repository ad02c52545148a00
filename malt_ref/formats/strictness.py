"""Check lines against the CoNLL-U standard, as level 1 of the official validator does.

Our own reader accepts many files that break these rules, but other tools may not.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from malt_ref.formats.conll import CONLL

Fault = tuple[int, str]  # the number of a line, and what is wrong with it

_COUNT = "[1-9][0-9]{0,8}"
_ID = re.compile(rf"({_COUNT})(?:-({_COUNT}))?|(0|{_COUNT})\.({_COUNT})")
_MAY_HOLD_SPACES = ("form", "lemma", "misc")


def faults(lines: list[str], first: int) -> list[Fault]:
    """Return the line number and a message for each CoNLL-U format error in one sentence.

    `lines` includes the blank line after the sentence, unless the file ends without one. `first` is
    the number of the first line.
    """
    found: list[Fault] = []
    ids: list[tuple[int, str]] = []
    for number, line in enumerate(lines, first):
        found += [(number, message) for message in _line_faults(line, after_word=bool(ids))]
        if line[:1].isdigit():
            ids.append((number, line.partition("\t")[0]))
    last = first + len(lines) - 1
    if lines[-1].strip():
        found.append((last, "the file ends here, but a blank line must follow each sentence"))
    elif not ids:
        found.append(
            (last, "no word comes before this blank line; leave just one after a sentence")
        )
    return sorted([*found, *id_faults(ids)], key=lambda fault: fault[0])


def unicode_fault(text: str) -> str | None:
    """Return a message if the text has U+FFFD or is not in Unicode's form NFC, or else None."""
    if "\ufffd" in text:
        return "the text has U+FFFD, which marks a character lost in decoding; restore the original"
    if not unicodedata.is_normalized("NFC", text):
        return "the text is not in Unicode's normal form NFC, as CoNLL-U must be; normalise it"
    return None


def with_legal_spaces(cell: str, column: str, in_range: bool = False) -> str:
    """Return the cell with any spaces that CoNLL-U forbids in this column removed or replaced.

    `in_range` says that the row is a multiword range, where only MISC may contain spaces.

    >>> with_legal_spaces(" New  York", "form"), with_legal_spaces("N sg", "xpos")
    ('New York', 'N_sg')
    """
    if column not in _MAY_HOLD_SPACES or (in_range and column != "misc"):
        return "_".join(cell.split()) or "_"
    return re.sub(r"\s{2,}", " ", cell.strip()) or "_"


def id_faults(ids: Iterable[tuple[int, str]]) -> Iterator[Fault]:
    """Yield the line number and a message for each error in the ID column of one sentence.

    `ids` holds a line number and an ID for each word, multiword range and empty node.
    """
    words = empty_nodes = 0
    ranges: list[tuple[int, int, int]] = []
    for number, id in ids:
        if not (match := _ID.fullmatch(id)):
            yield number, f"the ID {id[:40]!r} is not like 3, the range 3-4 or the empty node 3.1"
        elif match[3]:
            empty_nodes += 1
            if id != f"{words}.{empty_nodes}":
                yield number, f"the empty node {id} should be numbered {words}.{empty_nodes}"
            elif ranges and ranges[-1][1] > words:
                yield number, f"the empty node {id} must come before the range above it"
        elif match[2]:
            start, end = int(match[1]), int(match[2])
            if end < start:
                yield number, f"the range {id} runs backwards"
            elif start != words + 1:
                yield number, f"the range {id} must come just before word {start}"
            if any(start <= other_end and other <= end for _, other, other_end in ranges[-9:]):
                yield number, f"the range {id} overlaps an earlier one"
            ranges.append((number, start, end))
            empty_nodes = 0
        else:
            if int(id) != words + 1:
                yield number, f"the ID is {id} where {words + 1} was expected"
            words, empty_nodes = int(id), 0
    for number, start, end in ranges:
        if end > words:
            yield number, f"the range {start}-{end} runs past the last word, which is {words}"


def _line_faults(line: str, after_word: bool) -> Iterator[str]:
    """Yield a message for each CoNLL-U format error in one line.

    `after_word` says that a word of the same sentence comes before this line.
    """
    cells = line.split("\t")
    if message := unicode_fault(line):
        yield message
    if line.startswith("#"):
        if after_word:
            yield "this comment is inside a sentence; move it above the first word"
    elif not line.strip():
        if line:
            yield "this line looks blank, but holds spaces or tabs; remove them"
    elif not line[0].isdigit():
        yield "a line must begin with an ID, or with # if it is a comment"
    elif len(cells) != len(CONLL):
        yield f"this row must have 10 columns between tabs, not {len(cells)}"
    elif "" in cells or re.search(r"[^\S\t]", line):
        for column, cell in zip(CONLL, cells):
            if cell != (right := with_legal_spaces(cell, column, in_range="-" in cells[0])):
                fault = "has a space that is not allowed" if cell else "is empty"
                yield f"{column.upper()} {fault}; write {right[:40]!r}"
