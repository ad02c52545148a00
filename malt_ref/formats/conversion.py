"""Convert sentences from one format to another, and warn about the information that is lost.

CoNLL has two columns for tags, and the Malt formats have one. Between CoNLL-U and CoNLL-X both
columns are kept, and an empty one is filled from the other, so that a tool finds a tag in either.
The Malt formats get the column that the sentence uses as its part of speech.
"""

import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace

from malt_ref.formats import conll, strictness
from malt_ref.formats.conll import CONLLX_NAMES, WORD
from malt_ref.graph import BLANK, ROOT, Sentence, Word
from malt_ref.support.errors import MaltError, MaltNote, MaltWarning
from malt_ref.text import tokens

TITLES = {"conllu": "CoNLL-U", "conllx": "CoNLL-X", "tab": "Malt-TAB", "xml": "Malt-XML"}

# The columns that are dropped when converting to each format. The last two are always dropped,
# since they have different meanings in CoNLL-U and CoNLL-X.
_LACKS = {
    "conllu": ("deps", "misc"),
    "conllx": ("deps", "misc"),
    "tab": ("lemma", "feats", "deps", "misc"),
    "xml": ("feats", "deps", "misc"),
}
_ONE_TAG = ("tab", "xml")
_NO_NOTES = "has no comments and no MISC column, so the sentences are converted to CoNLL-U"
_BAD_SPACE = (
    "a value in this sentence has a space that CoNLL-U forbids, so it is changed or dropped"
)


def fitted(sentences: Iterable[Sentence], format: str) -> Iterator[Sentence]:
    """Yield the sentences, converted so that they can be written in `format`.

    One warning at the end lists everything that had to be left out.
    """
    lost: set[str] = set()
    forests = []
    warned: set[str] = set()
    for number, sentence in enumerate(sentences, 1):
        if not sentence.words:
            raise MaltError("a sentence with no words cannot be written; remove it", sentence.place)
        foreign = format not in ("csv", _source(sentence))
        # A tagger may have filled more columns of a sentence that was read from a Malt format.
        # Dropping those needs no warning, since the input never had them.
        fit = sentence
        if foreign or format in _ONE_TAG:
            fit = _converted(sentence, format, lost if foreign else set())
        if format == "conllu":
            if sentence.format != "conllu":
                fit = _standard(fit, number, warned)
                if sentence.heads.count(ROOT) > 1:
                    forests.append(sentence.place)
            _warn_once(strictness.unicode_fault(str(fit)), sentence, warned)
        yield fit
    if lost:
        message = f"{TITLES[format]} has no place for these, so they are left out"
        warnings.warn(f"{message}: {', '.join(sorted(lost))}", MaltWarning, stacklevel=2)
    if forests:
        cause = f"CoNLL-U tools expect one root, but {len(forests):,} of the sentences have several"
        where = f" (first at {forests[0]})" if forests[0] else ""
        warnings.warn(f"{cause}{where}; they are written as they are", MaltWarning, stacklevel=2)


def with_misc_column(sentence: Sentence, number: int, warned: set[str]) -> Sentence:
    """Return the sentence as CoNLL-U if its own format has no MISC column, and else unchanged.

    `number` becomes its sent_id. `warned` collects the warnings, so that each is given only once.
    """
    if _source(sentence) == "conllu":
        return sentence
    if (message := f"{TITLES[sentence.format]} {_NO_NOTES}") not in warned:
        warned.add(message)
        warnings.warn(message, MaltNote, stacklevel=2)
    converted = _standard(_converted(sentence, "conllu", set()), number, warned)
    return replace(converted, format="conllu")


def _source(sentence: Sentence) -> str:
    """Return the name of the file format that a sentence was read from, such as "conllx".

    A sentence from a table, plain text or brackets counts as "conllu", since it uses those columns.
    """
    return sentence.format if sentence.format in TITLES else "conllu"


def _converted(sentence: Sentence, format: str, lost: set[str]) -> Sentence:
    """Return the sentence without the parts that `format` cannot hold.

    The names of those parts are added to `lost`.
    """
    columns = dict(zip(Word._fields, zip(*sentence.words)))
    names = CONLLX_NAMES if sentence.format == "conllx" else {}
    blanks = (BLANK,) * len(sentence)

    for name in _LACKS[format]:
        if columns[name] != blanks:
            lost.add(names.get(name, name).upper())
        columns[name] = blanks

    upos, xpos = (
        _blanks_filled(columns["upos"], columns["xpos"]),
        _blanks_filled(columns["xpos"], columns["upos"]),
    )
    if format not in _ONE_TAG:
        columns.update(upos=upos, xpos=xpos)
    else:
        if upos != xpos:
            other = "xpos" if sentence.tag_column == "upos" else "upos"
            lost.add(names.get(other, other).upper())
        columns.update(upos=blanks, xpos=upos if sentence.tag_column == "upos" else xpos)

    extras = []
    for before, line in sentence.extras:
        if format == "conllu" or (format == "xml" and line.startswith(conll.SENT_ID)):
            extras.append((before, line))
        else:
            lost.add(_kind(line))
    words = tuple(map(Word._make, zip(*columns.values())))
    return replace(sentence, words=words, extras=tuple(extras))


def _standard(sentence: Sentence, number: int, warned: set[str]) -> Sentence:
    """Return the sentence as standard CoNLL-U: with no illegal spaces, and a sent_id and a text.

    The result passes level 1 of the official validator. `number` is the sent_id, if it has none.
    """
    words = tuple(map(_with_legal_spaces, sentence))
    if words != sentence.words:
        _warn_once(_BAD_SPACE, sentence, warned)
    comments = [line for _, line in sentence.extras if line.startswith("#")]
    others = [(before, line) for before, line in sentence.extras if not line.startswith("#")]
    sentence = replace(sentence, words=words, extras=tuple(others))
    for _, message in strictness.faults([*conll.lines(sentence), ""], 1) if others else []:
        if not message.startswith("the text"):
            raise MaltError(f"{message}; fix this sentence, or remove that row", sentence.place)
    for start, value in (conll.SENT_ID, number), (conll.TEXT, tokens.text_of(sentence)):
        if not any(re.match(start.replace(" ", r"\s*"), line) for line in comments):
            comments.append(f"{start}{value}")
    return replace(sentence, extras=(*((0, line) for line in comments), *others))


def _with_legal_spaces(word: Word) -> Word:
    """Return the word with any spaces that CoNLL-U forbids removed or replaced."""
    if not re.search(r"\s", "".join(map(str, word))):
        return word
    pairs = zip(word, WORD)
    return Word._make(
        strictness.with_legal_spaces(x, c) if isinstance(x, str) else x for x, c in pairs
    )


def _warn_once(message: str | None, sentence: Sentence, warned: set[str]) -> None:
    """Give a warning with the sentence's file and line, and add the message to `warned`.

    Do nothing if the message is None, or is in `warned` already.
    """
    if message and message not in warned:
        warned.add(message)
        where = f"{sentence.place}: " if sentence.place else ""
        warnings.warn(where + message, MaltWarning, stacklevel=3)


def _blanks_filled(tags: tuple[str, ...], others: tuple[str, ...]) -> tuple[str, ...]:
    """Return `tags`, with each blank replaced by the tag at the same position in `others`."""
    return tuple(other if tag == BLANK else tag for tag, other in zip(tags, others))


def _kind(line: str) -> str:
    """Return what a line that is not a word holds: comments, multiword ranges or empty nodes."""
    if line.startswith("#"):
        return "comments"
    return "multiword ranges" if "-" in line.partition("\t")[0] else "empty nodes"
