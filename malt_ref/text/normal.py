r"""Map text to its normal form: the form that a model looks up, in training and in parsing.

Text can look the same and still have different code points. The normal form has composed accents
(Unicode's NFC), straight quotation marks, and no invisible characters. Only the tokeniser, the
tagger and the parser see it. The output has the characters that the user wrote.

>>> NORMAL.text("don’t \u200bcafe\u0301") == "don't café"
True
"""

from __future__ import annotations

import re
import unicodedata
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from malt_ref.graph import BLANK, Sentence
from malt_ref.text.characters import joins

SINGLE_QUOTES, DOUBLE_QUOTES = "'’‘‚‛", '"”“„‟'  # the straight one comes first
MOST_MARKS = 32  # a letter with more accents is composed in parts, as the time would be quadratic

# Zero-width spaces, the soft hyphen, and marks for the direction of writing.
_NO_MEANING = "[\xad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]"
# In emoji and in these scripts, such as Arabic and Devanagari, a joiner changes what is seen.
_SCRIPT = "[\u0590-\u10ff\u1700-\u1cff\ua800-\uabff\ufb50-\ufdff\ufe70-\ufefc\U00010000-\U0001efff]"
_EMOJI = "[\u2190-\u2bff\ufe0f\U0001f000-\U0001faff]"
INVISIBLE = re.compile(
    rf"{_NO_MEANING}|\u200c(?!(?<=\S.){_SCRIPT})|\u200d(?<!{_SCRIPT}.)(?!(?<={_EMOJI}.){_EMOJI})"
)


class Normaliser(NamedTuple):
    """Converts text to its normal form. Each model has its own normaliser.

    `accents` is "NFC" for composed accents, or "NFD" for separate ones. Each quotation mark in
    `quotes` is replaced by the one at the same index in `replacements`.
    """

    accents: Any = "NFC"
    quotes: str = SINGLE_QUOTES[1:] + DOUBLE_QUOTES[1:]
    replacements: str = "'" * 4 + '"' * 4

    @classmethod
    def for_vocabulary(cls, vocabulary: Iterable[str]) -> Normaliser:
        """Return a normaliser for a model that was trained without one, and knows these strings.

        It is the usual normaliser, unless the model knows mostly separate accents or curly quotes.
        """
        known = [x for x in vocabulary if not x.isascii() or "'" in x or '"' in x]
        composed, separate = (
            sum(not unicodedata.is_normalized(other, x) for x in known) for other in ("NFD", "NFC")
        )
        words = [x for x in known if x.lower() != x.upper() or len(x) == 1]
        pairs: dict[str, str] = {}
        for marks in SINGLE_QUOTES, DOUBLE_QUOTES:
            counts = {mark: sum(mark in word for word in words) for mark in marks}
            straight, commonest = marks[0], max(marks, key=counts.__getitem__)
            if 2 * counts[straight] >= counts[commonest]:
                pairs |= dict.fromkeys(marks[1:], straight)
            else:
                pairs |= {m: commonest for m in marks if m == straight or not counts[m]}
        return cls("NFD" if separate > composed else "NFC", "".join(pairs), "".join(pairs.values()))

    def text(self, written: str) -> str:
        """Return the normal form of a text."""
        if self.keeps_length(written):
            return self._with_quotes(written)
        return "".join(normal for _, normal in self.characters(written))

    def keeps_length(self, written: str) -> bool:
        """Return whether the normal form differs from the text at most in its quotation marks."""
        return written.isascii() or (
            not INVISIBLE.search(written) and unicodedata.is_normalized(self.accents, written)
        )

    def characters(self, written: str) -> Iterator[tuple[str, str]]:
        """Yield each character that a reader sees: as it is written, and in its normal form.

        One such character can have several code points, such as a letter and its accent. The
        written form includes any invisible characters that come after it.
        """
        hidden = {match.start() for match in INVISIBLE.finditer(written)}
        places = [k for k in range(len(written)) if k not in hidden]
        visible = "".join(written[k] for k in places)
        inner, places = joins(visible), [*places, len(written)]
        starts = [k for k in range(len(places)) if k not in inner]
        yield written[: places[0]], ""
        for start, end in pairwise(starts):
            parts = (visible[k : min(k + MOST_MARKS, end)] for k in range(start, end, MOST_MARKS))
            normal = "".join(unicodedata.normalize(self.accents, part) for part in parts)
            yield written[places[start] : places[end]], self._with_quotes(normal)

    def sentence(self, written: Sentence) -> Sentence:
        """Return the sentence with its forms and lemmas in normal form.

        If they are in normal form already, the result is the same object, and not a copy.
        """
        cells = [word.form + "\t" + word.lemma for word in written.words]
        ranges = [line for _, line in written.extras if not line.startswith("#")]
        if self.keeps_length(text := "\t".join(cells + ranges)) and self._with_quotes(text) == text:
            return written

        def normal(cell: str) -> str:
            return self.text(cell).strip(" ") or cell  # a word of a treebank cannot be left out

        words = (w._replace(form=normal(w.form), lemma=normal(w.lemma)) for w in written)
        extras = ((k, "\t".join(map(normal, line.split("\t")))) for k, line in written.extras)
        return replace(written, words=tuple(words), extras=tuple(extras))

    def _with_quotes(self, text: str) -> str:
        return text.translate(_table(self.quotes, self.replacements))


@cache
def _table(quotes: str, replacements: str) -> dict[int, int]:
    return str.maketrans(quotes, replacements)


NORMAL = Normaliser()


def as_written(result: Sentence, normal: Sentence, written: Sentence) -> Sentence:
    """Return `result`, which was made from `normal`, with the forms and lemmas of `written`."""
    if normal is written:
        return result
    words = (
        new._replace(form=old.form, lemma=new.lemma if old.lemma == BLANK else old.lemma)
        for new, old in zip(result, written)
    )
    return replace(result, words=tuple(words), extras=written.extras)


class Original:
    """Remembers how a text was written, while its normal form is being tokenised.

    An invisible character becomes part of the character next to it.
    """

    def __init__(self, normaliser: Normaliser) -> None:
        self.normaliser = normaliser
        self.waiting: deque[str] = deque()  # what was written for each code point but white space
        self.invisible = ""  # those that have no visible neighbour yet

    def normalised(self, line: str) -> str:
        """Return the normal form of the next line of the text, and remember the line."""
        if self.normaliser.keeps_length(line) and not self.invisible:
            self.waiting.extend("".join(line.split()))
            return self.normaliser.text(line)
        characters = list(self.normaliser.characters(line))
        for written, normal in [*characters, (" ", " ")]:
            if normal.strip():
                self.waiting += [self.invisible + written, *[""] * (len(normal) - 1)]
                self.invisible = ""
                continue
            if normal and self.invisible and self.waiting:
                self.waiting[-1] += self.invisible
                self.invisible = ""
            self.invisible += "".join(written.split())
        return "".join(normal for _, normal in characters)

    def take(self, normal: str) -> list[str]:
        """Return how the next part of the text was written, and forget that part.

        `normal` is that part in normal form. The result has one string for each of its code points.
        """
        return [" " if c == " " else self.waiting.popleft() for c in normal]
