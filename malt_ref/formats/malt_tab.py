"""Malt-TAB, MaltParser's first format: a word on each line, and a blank line after a sentence.

    form  postag  head  deprel

Parser input stops after the tag, and unlabelled trees after the head. The format has no comments,
so `#` is a word like any other.
"""

import warnings
from collections.abc import Iterable, Iterator
from itertools import groupby, islice

from malt_ref.formats import rows
from malt_ref.graph import BLANK, Sentence, Word
from malt_ref.support import limits
from malt_ref.support.errors import MaltError, MaltWarning, Place

WIDTHS = (4, 3, 2)


def read(lines: Iterable[str], file: str) -> Iterator[Sentence]:
    widths: list[int] = []
    for blank, group in groupby(enumerate(lines, 1), key=lambda pair: not pair[1].strip()):
        if blank:
            continue
        block = list(islice(group, limits.WORDS.value + 1))
        place = Place(file, block[0][0])
        limits.WORDS.check(len(block), place)
        width = rows.usual_width((line for _, line in block), WIDTHS)
        if width not in widths:
            if widths:  # perhaps parsed and unparsed sentences, or perhaps a title
                said = f"{place}: this sentence has {width} columns, and the first had {widths[0]}"
                warnings.warn(f"{said}; check that both are sentences", MaltWarning, stacklevel=2)
            widths.append(width)
        words = tuple(_word(line, width, file, number) for number, line in block)
        yield Sentence(words, place=place)


def write(sentences: Iterable[Sentence]) -> Iterator[str]:
    """The text of each sentence, in as few columns as hold it."""
    for sentence in sentences:
        has_labels = any(word.label for word in sentence)
        has_heads = any(word.head is not None for word in sentence)
        width = 4 if has_labels else 3 if has_heads else 2
        table = [_row(word)[:width] for word in sentence]
        yield "\n".join(rows.joined(table, sentence, "Malt-TAB")) + "\n\n"


def _word(line: str, width: int, file: str, number: int) -> Word:
    row = rows.cells(line)
    try:
        if len(row) != width:
            raise rows.wrong_width(line, width)
        form, tag, head, label = rows.filled(row, form=0) + [BLANK] * (4 - width)
        return Word(form, xpos=tag, head=rows.head_from(head), label=rows.label_from(label))
    except MaltError as error:
        raise rows.located(error, file, number) from None


def _row(word: Word) -> tuple[str, ...]:
    head = BLANK if word.head is None else str(word.head)
    return word.form, word.xpos, head, word.label or BLANK
