"""Plain text as a format: each line holds one or more whole sentences.

>>> [[word.form for word in sentence] for sentence in tokenise("Dr. Li isn't in. Pay $3.50!")]
[['Dr.', 'Li', 'is', "n't", 'in', '.'], ['Pay', '$', '3.50', '!']]
"""

import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain, count, islice

from malt_ref.graph import BLANK, Sentence, Word
from malt_ref.support.errors import MaltWarning, Place
from malt_ref.text import tokeniser

SAMPLE_LINES = 20
TAGGED_BRACKET = re.compile(r"\([A-Z][^\s()a-z]*\s*\([A-Z]|\(\s*\([A-Z]")
ROW = re.compile(  # a word alone, with its tag, or in columns
    r"\S+|\S+ +[^\sa-z]+|.*\t.*|(\S+ +){1,7}[0-9]+( +[\w:]+){0,3}|[0-9]+( +\S+){1,2} +[^\sa-z]+"
)
ANNOTATION = re.compile(r"(?<=\w)[/_|][A-Z]{2,5}\b|\w\(\S+-[0-9]+, ?\S+-[0-9]+\)")


def tokenise(text: str) -> list[Sentence]:
    """The sentences of a text, with no tags and no heads."""
    return list(read(text.splitlines()))


def read(lines: Iterable[str], file_name: str | None = None) -> Iterator[Sentence]:
    """The sentences of each line in turn, with the comments and SpaceAfter=No of CoNLL-U."""
    if file_name:
        rest = iter(lines)
        first = list(islice(rest, SAMPLE_LINES))
        _warn_unless_prose([line.strip() for line in first if line.strip()], file_name)
        lines = chain(first, rest)
    numbers = count(1)
    for line_number, raw in enumerate(lines, 1):
        line = " ".join(raw.split())
        for spans in tokeniser.sentences(line):
            words = [
                Word(
                    line[start:end], misc="SpaceAfter=No" if line[end : end + 1].strip() else BLANK
                )
                for start, end in spans
            ]
            text = line[spans[0][0] : spans[-1][1]]
            comments = (0, f"# sent_id = {next(numbers)}"), (0, f"# text = {text}")
            place = Place(file_name, line_number) if file_name else None
            yield Sentence(tuple(words), comments, place=place)


def _warn_unless_prose(lines: list[str], file_name: str) -> None:
    """Any file at all can be read as text, so a treebank that is not recognised would be too."""
    text = " ".join(lines)[:2000]
    if TAGGED_BRACKET.match(text):
        doubt = "phrase-structure brackets; `malt-ref convert --head-rules` reads those"
    elif len(lines) > 2 and all(map(ROW.fullmatch, lines)):
        doubt = (
            "a word on each line; name the columns, as in --columns form,upos, or else put "
            "a sentence on each line, with spaces between its words"
        )
    elif 3 * len(ANNOTATION.findall(text)) > len(text.split()) > 2:
        doubt = "words with tags or relations; remove those, or give --from tagged or --from typed"
    else:
        return
    said = f"{file_name} is read as plain text, but it looks like {doubt}"
    warnings.warn(said, MaltWarning, stacklevel=3)
