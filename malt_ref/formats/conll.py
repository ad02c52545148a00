"""CoNLL-X (Buchholz and Marsi 2006) and CoNLL-U, which Universal Dependencies made from it.

    CoNLL-X   ID FORM LEMMA CPOSTAG POSTAG FEATS HEAD DEPREL PHEAD PDEPREL
    CoNLL-U   ID FORM LEMMA UPOS    XPOS   FEATS HEAD DEPREL DEPS  MISC

The two have one layout, so they share a reader and a writer. CoNLL-U adds lines that are not
words: comments, multiword ranges (4-5) and empty nodes (5.1). These are kept, not interpreted.
CoNLL-X files may stop after DEPREL, or after FEATS as parser input.
"""

import re
import warnings
from collections.abc import Iterable, Iterator

from malt_ref.formats import rows
from malt_ref.graph import BLANK, Sentence, Word
from malt_ref.support import limits
from malt_ref.support.errors import MaltError, MaltWarning, Place

WIDTHS = (10, 8, 6)
RANGE_OR_EMPTY_NODE = re.compile("[0-9]+[-.][0-9]+")


def read(lines: Iterable[str], file: str, sample: list[str]) -> Iterator[Sentence]:
    """The sentences of a file whose first rows are `sample`."""
    width = rows.usual_width((line for line in sample if not line.startswith("#")), WIDTHS)
    most = limits.WORDS.value
    words: list[Word] = []
    extras: list[tuple[int, str]] = []
    first = number = 0
    for number, line in enumerate(lines, 1):
        row = rows.cells(line)
        try:
            if row[0] == str(len(words) + 1) and len(row) == width:
                if not words:
                    first = number
                words.append(_word(row))
                if len(words) > most:
                    raise limits.WORDS.error(Place(file, first))
            elif line.strip():
                extras.append((len(words), _extra(line, len(words), width)))
            elif words:
                yield Sentence(tuple(words), tuple(extras), place=Place(file, first))
                words, extras = [], []
        except MaltError as error:
            raise rows.located(error, file, number) from None
    if words:
        yield Sentence(tuple(words), tuple(extras), place=Place(file, first))
    elif extras:
        said = f"{Place(file, number)}: no word follows {extras[0][1][:40]!r}, so it is left out"
        warnings.warn(said, MaltWarning, stacklevel=2)


def write(sentences: Iterable[Sentence]) -> Iterator[str]:
    """The text of each sentence, in ten columns."""
    for sentence in sentences:
        table = [_row(node, word) for node, word in enumerate(sentence.words, 1)]
        lines = rows.joined(table, sentence, "CoNLL")
        for before, line in reversed(sentence.extras):
            lines.insert(before, line)
        yield "\n".join(lines) + "\n\n"


def _word(row: list[str]) -> Word:
    if len(row) < 10 or "" in row:
        row = rows.filled(row, form=1) + [BLANK] * (10 - len(row))
    _, form, lemma, upos, xpos, feats, head, label, deps, misc = row
    arc_head, arc_label = rows.head_from(head), rows.label_from(label)
    return Word._make((form, lemma, upos, xpos, feats, arc_head, arc_label, deps, misc))


def _row(node: int, word: Word) -> tuple[str, ...]:
    form, lemma, upos, xpos, feats, head, label, deps, misc = word
    head_cell = BLANK if head is None else str(head)
    return str(node), form, lemma, upos, xpos, feats, head_cell, label or BLANK, deps, misc


def _extra(line: str, before: int, width: int) -> str:
    """A line that is not the next word must be a comment, a range or an empty node."""
    if line.lstrip(" ").startswith("#"):
        return line.lstrip(" ").rstrip("\t")  # a spreadsheet pads every row with tabs
    row = rows.cells(line)
    if len(row) != width:
        raise rows.wrong_width(line, width)
    if RANGE_OR_EMPTY_NODE.fullmatch(row[0]):
        return "\t".join(rows.filled(row, form=0) + [BLANK] * (10 - width))
    if row[0] == "1":
        remedy = "a sentence break is missing, so put a blank line before this sentence"
    elif not (row[0].isascii() and row[0].isdigit()):
        remedy = "a row begins with its word's number, and a comment with #"
    elif before == 0:
        remedy = "number each sentence from 1, and leave no blank line inside it"
    else:
        remedy = "number the words 1, 2, 3 and so on"
    raise MaltError(f"the ID is {row[0][:40]!r} where {before + 1} was expected; {remedy}")
