"""Read plain text, and split it into sentences and words.

The text is tokenised in windows of limited size, so a paragraph may have any length.

>>> [[word.form for word in sentence] for sentence in tokenise("Dr. Li isn't in. Pay $3.50!")]
[['Dr.', 'Li', 'is', "n't", 'in', '.'], ['Pay', '$', '3.50', '!']]
"""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count, islice, pairwise
from typing import NamedTuple

from malt_ref.formats.conll import SENT_ID, TEXT
from malt_ref.graph import BLANK, Sentence, Word
from malt_ref.support import limits
from malt_ref.support.errors import MaltWarning, Place
from malt_ref.support.textio import Part
from malt_ref.text import rules
from malt_ref.text.tokens import NO_SPACE

# In characters. A sentence that ends in a window's last MARGIN is split again with the next window.
WINDOW, MARGIN = 10_000, 200
SAMPLE_LINES = 20
TAGGED_BRACKET = re.compile(r"\([A-Z][^\s()a-z]*\s*\([A-Z]|\(\s*\([A-Z]")
ROW = re.compile(  # a word alone, with its tag, or in columns
    r"\S+|\S+ +[^\sa-z]+|.*\t.*|(\S+ +){1,2}[0-9]+|[0-9]+( +\S+){1,2} +[^\sa-z]+"
)
ANNOTATION = re.compile(r"(?<=\w)[/_|][A-Z]{2,5}\b|\w\(\S+-[0-9]+, ?\S+-[0-9]+\)")


class Tokeniser(NamedTuple):
    """The functions that split text into sentences of tokens, and a token into words."""

    sentences: Callable[[str], Iterable[list[rules.Span]]] = rules.sentences
    words: Callable[[str], list[str]] = lambda token: [token]
    wraps: bool = False  # whether a sentence may continue on the next line


RULES, AT_SPACES = Tokeniser(), Tokeniser(rules.at_spaces)


def tokenise(text: str) -> list[Sentence]:
    """Split a string of plain text into a list of sentences, with words but no tags or heads.

    It uses fixed rules, for languages that put spaces between words. A line end always ends a
    sentence.
    """
    return list(read(text.splitlines()))


def read(
    lines: Iterable[str], file: str | None = None, tokeniser: Tokeniser = RULES
) -> Iterator[Sentence]:
    """Yield the sentences of plain text, with CoNLL-U's comments, ranges and SpaceAfter=No.

    If `file` is given, each sentence records its line, and there is a warning if the file does not
    look like plain text.
    """
    if file:
        first = list(islice(rest := iter(lines), 1))
        first += islice(rest, SAMPLE_LINES if sum(map(len, first)) < WINDOW else 0)
        _warn_unless_prose([line.strip()[:WINDOW] for line in first if line.strip()], file)
        lines = chain(first, rest)
    numbers, line, held, due = count(1), 1, "", WINDOW
    for piece, is_last in _pieces(lines, tokeniser.wraps):
        held += piece
        if not is_last and len(held) < due:
            continue
        line += held[: len(held) - len(held.lstrip())].count("\n")
        held = re.sub(
            r"\s{2,}|[^\S \n]", lambda gap: "\n" if "\n" in gap[0] else " ", held.lstrip()
        )
        text, done = held.replace("\n", " ").rstrip(), 0
        for spans in tokeniser.sentences(text) if text else ():
            line, done = line + held.count("\n", done, spans[0][0]), spans[0][0]
            place = Place(file, line) if file else None
            limits.WORDS.check(len(spans), place)
            if not is_last and spans[-1][1] > len(text) - MARGIN:
                break
            yield _sentence(text, spans, tokeniser, next(numbers), place)
        else:
            line, done = line + held.count("\n", done), len(held)
        held = held[done:]
        limits.LINE_BYTES.check(len(held), Place(file, line) if file else None)
        due = 2 * len(held) + WINDOW


def _pieces(lines: Iterable[str], wraps: bool) -> Iterator[tuple[str, bool]]:
    """Yield pairs of a piece of the text, and whether a sentence must end after that piece.

    Each line end is a piece of its own. If `wraps` is false, every line end also ends a sentence.
    """
    width = 0
    for line, following in pairwise(chain(lines, [""])):
        for start in range(0, len(line), WINDOW):
            yield line[start : start + WINDOW], False
        if not isinstance(line, Part):
            yield "\n", not (wraps and _continues(line, following, max(width, len(following))))
        width = len(line)
    yield "", True


def _continues(line: str, following: str, width: int) -> bool:
    """Return whether the sentence in `line` may continue in the `following` line.

    It may if that line starts with a lower-case letter, or if its first word would not have fitted
    in `width` characters. Otherwise the line was ended on purpose, like a heading.
    """
    word = "".join(following[:WINDOW].split()[:1])
    return bool(line.strip() and word) and (word[0].islower() or len(line) + len(word) >= width)


def _sentence(
    text: str, spans: list[rules.Span], tokeniser: Tokeniser, number: int, place: Place | None
) -> Sentence:
    """Make a sentence from the spans of its tokens in `text`. `number` becomes its sent_id."""
    words: list[Word] = []
    extras = [(0, f"{SENT_ID}{number}"), (0, TEXT + text[spans[0][0] : spans[-1][1]])]
    for start, end in spans:
        token, misc = text[start:end], NO_SPACE if text[end : end + 1].strip() else BLANK
        if len(forms := tokeniser.words(token)) == 1 or " " in token:
            words.append(Word(token, misc=misc))
        else:
            id = f"{len(words) + 1}-{len(words) + len(forms)}"
            extras.append((len(words), "\t".join([id, token, *[BLANK] * 7, misc])))
            words += map(Word, forms)
    return Sentence(tuple(words), tuple(extras), "text", place=place)


def _warn_unless_prose(lines: list[str], file_name: str) -> None:
    """Warn if lines that are being read as plain text look like a treebank or tagged text.

    Any file can be read as plain text, so an unrecognised treebank would otherwise go unnoticed.
    """
    text = " ".join(lines)[:2000]
    if TAGGED_BRACKET.match(text):
        looks_like = "phrase-structure brackets; `malt-ref convert --head-rules` reads those"
    elif len(lines) > 2 and all(map(ROW.fullmatch, lines)):
        looks_like = (
            "a word on each line; name the columns, as in --columns form,upos, or else put "
            "a sentence on each line, with spaces between its words"
        )
    elif 3 * len(ANNOTATION.findall(text)) > len(text.split()) > 2:
        looks_like = (
            "words with tags or relations; remove those, or give --from tagged or --from typed"
        )
    else:
        return
    message = f"{file_name} is read as plain text, but it looks like {looks_like}"
    warnings.warn(message, MaltWarning, stacklevel=3)
