"""Reads word vectors in the text format of word2vec or GloVe, to use as the first embeddings.

Each line has a word and then its numbers, separated by spaces. A word2vec file also has a first
line with the number of words and the size of a vector.
"""

import os
import re
import warnings
from collections.abc import Callable, Iterator
from math import isfinite
from unicodedata import normalize

from malt_ref.learners.neural.network import Vector
from malt_ref.support import textio
from malt_ref.support.errors import MaltError, MaltNote, Place, counted
from malt_ref.support.progress import track

MOST_DIMENSIONS = 1000
FORMAT = "each line must be a word and its numbers, as in the text format of word2vec or GloVe"


def start_from_vectors(
    E: dict[str, dict[str, Vector]], file: str, random_vector: Callable[[int], Vector]
) -> None:
    """Replace the word embeddings in `E` with the vectors in a file.

    A word gets the vector of the same word in the file, or else of the first word there that
    differs only in case. Any other word gets a `random_vector` of the same size.
    """
    if "word" not in E:
        cause = "the learner option -v gives word vectors, but no feature reads a word"
        raise MaltError(f"{cause}; add a feature such as w(stack[0]), or leave out -v")
    words, size = E["word"], 0
    wanted = set(map(_folded, words))
    exact: dict[str, Vector] = {}
    alike: dict[str, Vector] = {}
    for word, vector in track(read_vectors(file), "reading word vectors"):
        size = len(vector)
        if _folded(word) in wanted:
            exact.setdefault(word, vector)
            alike.setdefault(_folded(word), vector)
    if not alike:
        cause = "no word of the training data has a vector here"
        raise MaltError(f"{cause}; give vectors for the same language", Place(file))
    for word in words:
        words[word] = list(exact.get(word) or alike.get(_folded(word)) or random_vector(size))
    real = [word for word in words if not re.fullmatch("#[a-z]+#", word)]  # not #null# and so on
    found = sum(_folded(word) in alike for word in real)
    summary = f"{found:,} of the {len(real):,} words in the training data"
    warnings.warn(f"{file} has vectors for {summary}", MaltNote, stacklevel=2)


def read_vectors(file: str) -> Iterator[tuple[str, Vector]]:
    """Yield each word in a file, with its vector. Raise an error at the first faulty line."""
    promised, size, count = None, 0, 0
    for number, line in enumerate(_lines(file), 1):
        # A word may contain other white space, such as a no-break space.
        fields = [field for field in line.replace("\t", " ").split(" ") if field]
        place = Place(file, number)
        if number == 1 and len(fields) == 2 and all(map(str.isdecimal, fields)):
            promised, size = map(int, fields)
        elif fields:
            size = size or len(fields) - 1
            yield _entry(fields, size, place)
            count += 1
    if promised not in (None, count):
        cause = f"this line says that there are {promised:,} vectors, but there are {count:,}"
        remedy = "get the whole file, or delete this line if you shortened the file on purpose"
        raise MaltError(f"{cause}; {remedy}", Place(file, 1))
    if not count:
        raise MaltError(f"there are no word vectors here; {FORMAT}", Place(file))


def _lines(file: str) -> Iterator[str]:
    """Yield the lines of a file. If it is not UTF-8 text, the error says what format is needed."""
    try:
        yield from textio.lines(file)
    except MaltError as error:
        if not os.path.isfile(file):
            raise
        cause = error.cause.partition(";")[0]  # its remedy may be a flag that does not apply here
        remedy = "give a UTF-8 file in the text format of word2vec or GloVe, not a binary one"
        raise MaltError(f"{cause}; {remedy}", error.place) from None


def _entry(fields: list[str], size: int, place: Place) -> tuple[str, Vector]:
    """Convert the fields of one line to a pair: a word, and its vector of `size` numbers.

    The word may contain spaces, as a few of GloVe's do, unless it would then end in a number.
    """
    if size > MOST_DIMENSIONS:
        cause = f"a vector may have at most {MOST_DIMENSIONS:,} numbers, not {size:,}"
        raise MaltError(f"{cause}; {FORMAT}", place)
    word, numbers = fields[:-size], fields[-size:]
    if not word or (len(word) > 1 and _is_number(word[-1])):
        expected = f", but a vector in this file has {size}" if size else ""
        cause = f"this line has a word and {counted(len(fields) - 1, 'number')}{expected}"
        raise MaltError(f"{cause}; {FORMAT}", place)
    if (bad := next((n for n in numbers if not _is_number(n)), None)) is not None:
        raise MaltError(f"{bad[:30]!r} is not a finite number; {FORMAT}", place)
    return " ".join(word), list(map(float, numbers))


def _is_number(text: str) -> bool:
    try:
        return isfinite(float(text))
    except ValueError:
        return False


def _folded(word: str) -> str:
    """Return a word in lower case, with one way of writing each accent and the apostrophe."""
    return normalize("NFC", word).lower().replace("’", "'")
