"""Read plain text, and split it into sentences and words.

The text is tokenised in windows of limited size, so a paragraph may have any length. The tokeniser
sees the text's normal form, and the sentences get the characters that were written.

>>> [[word.form for word in sentence] for sentence in tokenise("Dr. Li isn't in. Pay $3.50!")]
[['Dr.', 'Li', 'is', "n't", 'in', '.'], ['Pay', '$', '3.50', '!']]
"""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import accumulate, chain, islice, pairwise
from typing import NamedTuple

from malt_ref.formats.conll import NEWPAR, SENT_ID, TEXT
from malt_ref.graph import BLANK, Sentence, Word
from malt_ref.support import limits
from malt_ref.support.errors import MaltWarning, Place
from malt_ref.support.textio import Part, lines_of
from malt_ref.text import rules
from malt_ref.text.normal import NORMAL, Normaliser, Original
from malt_ref.text.tokens import NO_SPACE

# In characters. A sentence that ends in a window's last MARGIN is split again with the next window.
WINDOW, MARGIN = 10_000, 200
SAMPLE_LINES = 20
TAGGED_BRACKET = re.compile(r"\([A-Z][^\s()a-z]*\s*\([A-Z]|\(\s*\([A-Z]")
ROW = re.compile(  # a word alone, with its tag, or in columns
    r"\S+|\S+ +[^\sa-z]+|.*\t.*|(\S+ +){1,2}[0-9]+|[0-9]+( +\S+){1,2} +[^\sa-z]+"
)
UNFINISHED = re.compile(r"(?: \S+){3}(?<=[\w,])\s*$")  # several words, and no full stop
ANNOTATION = re.compile(r"(?<=\w)[/_|][A-Z]{2,5}\b|\w\(\S+-[0-9]+, ?\S+-[0-9]+\)")


class Tokeniser(NamedTuple):
    """The functions that split normalised text into sentences of tokens, and a token into words.

    `wraps` says whether a sentence may continue on the next line. With None it may not, but there
    is a warning if one seems to.
    """

    sentences: Callable[[str], Iterable[list[rules.Span]]] = rules.sentences
    words: Callable[[str], list[str]] = lambda token: [token]
    wraps: bool | None = None
    normaliser: Normaliser = NORMAL

    def by_lines(self) -> "Tokeniser":
        """Return a tokeniser that finds the same tokens, but makes one sentence from each line."""

        def one_sentence(line: str) -> list[list[rules.Span]]:
            return [list(chain.from_iterable(self.sentences(line)))]

        return self._replace(sentences=one_sentence, wraps=False)


RULES, AT_SPACES = Tokeniser(), Tokeniser(rules.at_spaces, wraps=False)


def tokenise(text: str) -> list[Sentence]:
    """Split a string of plain text into a list of sentences, with words but no tags or heads.

    It uses fixed rules, for languages that put spaces between words. A line end always ends a
    sentence.
    """
    return list(read(lines_of(text)))


def read(
    lines: Iterable[str], file: str | None = None, tokeniser: Tokeniser = RULES
) -> Iterator[Sentence]:
    """Yield the sentences of plain text, with CoNLL-U's comments, ranges and SpaceAfter=No.

    If `file` is given, each sentence records its line, and there is a warning if the file does not
    look like plain text.
    """
    original = Original(tokeniser.normaliser)
    lines = (type(line)(original.normalised(line)) for line in lines)  # a `Part` stays a `Part`
    if file:
        lines = _with_warnings(lines, file, tokeniser.wraps)
    for number, (text, spans, place, after_blank) in enumerate(_cut(lines, file, tokeniser), 1):
        start, end = spans[0][0], spans[-1][1]
        written = original.take(text[start:end])
        comments = [NEWPAR] if after_blank and number > 1 else []
        comments += [f"{SENT_ID}{number}", TEXT + "".join(written)]
        tokens = [(text[a:b], written[a - start : b - start], text[b : b + 1]) for a, b in spans]
        yield _sentence(tokens, comments, tokeniser, place)


def _cut(
    lines: Iterable[str], file: str | None, tokeniser: Tokeniser
) -> Iterator[tuple[str, list[rules.Span], Place | None, bool]]:
    """Split lines into sentences, one window of text at a time.

    For each sentence, yield the window's text, the spans of the tokens in it, the file and line,
    and whether a blank line comes before the sentence.
    """
    line, held, due, after_blank = 1, "", WINDOW, False
    for piece, is_last in _pieces(lines, bool(tokeniser.wraps)):
        held += piece
        if not is_last and len(held) < due:
            continue
        line += held[: len(held) - len(held.lstrip())].count("\n")
        held = re.sub(
            r"\s{2,}|[^\S \n]", lambda gap: "\n" if "\n" in gap[0] else " ", held.lstrip()
        )
        text, done = held.replace("\n", " ").rstrip(), 0
        after_blank = after_blank or not text
        for spans in tokeniser.sentences(text) if text else ():
            line, done = line + held.count("\n", done, spans[0][0]), spans[0][0]
            place = Place(file, line) if file else None
            limits.WORDS.check(len(spans), place)
            if not is_last and spans[-1][1] > len(text) - MARGIN:
                break
            yield text, spans, place, after_blank
            after_blank = False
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
    tokens: list[tuple[str, list[str], str]],
    comments: list[str],
    tokeniser: Tokeniser,
    place: Place | None,
) -> Sentence:
    """Make a sentence from its tokens and its comment lines.

    Each token is its normal form, what was written for each code point of that, and the character
    that follows it, if any.
    """
    words: list[Word] = []
    extras = [(0, comment) for comment in comments]
    for normal, written, following in tokens:
        token, misc = "".join(written), NO_SPACE if following.strip() else BLANK
        if len(forms := tokeniser.words(normal)) == 1 or " " in normal:
            words.append(Word(token, misc=misc))
            continue
        if "".join(forms) == normal:  # the words are parts of the token, so use the written parts
            ends = accumulate(map(len, forms), initial=0)
            forms = ["".join(written[a:b]) for a, b in pairwise(ends)]
        id = f"{len(words) + 1}-{len(words) + len(forms)}"
        extras.append((len(words), "\t".join([id, token, *[BLANK] * 7, misc])))
        words += map(Word, forms)
    return Sentence(tuple(words), tuple(extras), "text", place=place)


def _with_warnings(lines: Iterator[str], file: str, wraps: bool | None) -> Iterator[str]:
    """Yield the lines. Warn if they are not prose, or if `wraps` is None and they seem wrapped."""
    first = list(islice(lines, 1))
    first += islice(lines, SAMPLE_LINES if sum(map(len, first)) < WINDOW else 0)
    _warn_unless_prose([line.strip()[:WINDOW] for line in first if line.strip()], file)
    before, may_warn = "", wraps is None
    for number, line in enumerate(chain(first, lines)):
        if may_warn and line.lstrip()[:1].islower() and UNFINISHED.search(before[-200:]):
            message = (
                "a sentence seems to continue on the next line, but this model ends a sentence at "
                "every line end; give --wrapped if it does continue, or --lines if it does not"
            )
            warnings.warn(f"{Place(file, number)}: {message}", MaltWarning, stacklevel=2)
            may_warn = False
        before = "" if isinstance(line, Part) else line
        yield line


def _warn_unless_prose(lines: list[str], file_name: str) -> None:
    """Warn if lines that are being read as plain text look like a treebank or tagged text.

    Any file can be read as plain text, so an unrecognised treebank would otherwise go unnoticed.
    """
    text = " ".join(lines)[:2000]
    if TAGGED_BRACKET.match(text):
        looks_like = "phrase-structure brackets; `malt-ref convert --head-rules` reads those"
    elif len(lines) > 2 and all(map(ROW.fullmatch, lines)):
        looks_like = (
            "a word on each line; name the columns with --columns, or else put a sentence on each "
            "line, with spaces between its words"
        )
    elif 3 * len(ANNOTATION.findall(text)) > len(text.split()) > 2:
        looks_like = (
            "words with tags or relations; remove those, or give --from tagged or --from typed"
        )
    else:
        return
    message = f"{file_name} is read as plain text, but it looks like {looks_like}"
    warnings.warn(message, MaltWarning, stacklevel=3)
