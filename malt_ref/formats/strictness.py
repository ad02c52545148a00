"""What the CoNLL-U standard asks of a file's lines: level 1 of the official validator.

Our reader takes far more, but other tools may not.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from malt_ref.formats.tables.layouts import CONLL

Fault = tuple[int, str]  # the number of a line, and what is wrong with it

_COUNT = "[1-9][0-9]{0,8}"
_ID = re.compile(rf"({_COUNT})(?:-({_COUNT}))?|(0|{_COUNT})\.({_COUNT})")
_MAY_HOLD_SPACES = ("form", "lemma", "misc")


def faults(lines: list[str], first: int) -> list[Fault]:
    """Those of one sentence's lines. They end with the blank one, unless the file ends first."""
    found: list[Fault] = []
    ids: list[tuple[int, str]] = []
    for number, line in enumerate(lines, first):
        found += [(number, said) for said in _line_faults(line, after_word=bool(ids))]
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


def text_fault(text: str) -> str | None:
    if "\ufffd" in text:
        return "the text has U+FFFD, which stands for a character lost in decoding; restore it"
    if not unicodedata.is_normalized("NFC", text):
        return "the text is not in Unicode's normal form NFC, as CoNLL-U must be; normalise it"
    return None


def spaced_rightly(cell: str, column: str, in_range: bool = False) -> str:
    """The nearest value whose spaces CoNLL-U allows.

    >>> spaced_rightly(" New  York", "form"), spaced_rightly("N sg", "xpos")
    ('New York', 'N_sg')
    """
    if column not in _MAY_HOLD_SPACES or (in_range and column != "misc"):
        return "_".join(cell.split()) or "_"
    return re.sub(r"\s{2,}", " ", cell.strip()) or "_"


def id_faults(ids: Iterable[tuple[int, str]]) -> Iterator[Fault]:
    """Those of a sentence's IDs, each of which comes with the number of its line."""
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
                yield number, f"the range {id} must stand just before word {start}"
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
    cells = line.split("\t")
    if said := text_fault(line):
        yield said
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
            if cell != (right := spaced_rightly(cell, column, in_range="-" in cells[0])):
                fault = "has a space where none may be" if cell else "is empty"
                yield f"{column.upper()} {fault}; write {right[:40]!r}"
