"""Fitting sentences to a format other than their own, and saying what does not fit.

CoNLL has two columns for tags, and the Malt formats have one. Between the two CoNLLs both are
kept, and an empty one is filled from the other, so that a tool finds a tag in whichever it reads.
The Malt formats get the sentence's part of speech.
"""

import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace

from malt_ref.formats import conll, strictness
from malt_ref.formats.tables.layouts import CONLLX_NAMES, WORD
from malt_ref.graph import BLANK, ROOT, Sentence, Word
from malt_ref.support.errors import MaltError, MaltWarning
from malt_ref.text import tokens

TITLES = {"conllu": "CoNLL-U", "conllx": "CoNLL-X", "tab": "Malt-TAB", "xml": "Malt-XML"}

# The last two columns never carry over, since the two CoNLLs mean different things by them.
_LACKS = {
    "conllu": ("deps", "misc"),
    "conllx": ("deps", "misc"),
    "tab": ("lemma", "feats", "deps", "misc"),
    "xml": ("feats", "deps", "misc"),
}
_ONE_TAG = ("tab", "xml")


def fitted(sentences: Iterable[Sentence], format: str) -> Iterator[Sentence]:
    """The sentences as `format` can hold them. One warning at the end names all that was lost."""
    lost: set[str] = set()
    forests = []
    doubts: set[str] = set()
    for number, sentence in enumerate(sentences, 1):
        if not sentence.words:
            raise MaltError("a sentence with no words cannot be written", sentence.place)
        foreign = format not in ("csv", _source(sentence))
        # A tagger may have filled other columns of a sentence from a Malt format. They are no loss.
        fit = sentence
        if foreign or format in _ONE_TAG:
            fit = _converted(sentence, format, lost if foreign else set())
        if format == "conllu":
            if sentence.format != "conllu":
                fit = _standard(fit, number, doubts)
                forests += [sentence.place] * (sentence.heads.count(ROOT) > 1)
            _doubt(strictness.text_fault(str(fit)), sentence, doubts)
        yield fit
    if lost:
        said = f"{TITLES[format]} has no place for these, so they are left out"
        warnings.warn(f"{said}: {', '.join(sorted(lost))}", MaltWarning, stacklevel=2)
    if forests:
        said = f"CoNLL-U tools expect one root, but {len(forests):,} of the sentences have several"
        where = f" (first at {forests[0]})" if forests[0] else ""
        warnings.warn(f"{said}{where}; they are written as they are", MaltWarning, stacklevel=2)


def _source(sentence: Sentence) -> str:
    """Sentences from tables, plain text or brackets use their columns as CoNLL-U does."""
    return sentence.format if sentence.format in TITLES else "conllu"


def _converted(sentence: Sentence, format: str, lost: set[str]) -> Sentence:
    """Adds to `lost` the names of what the sentence has and the format has not."""
    columns = dict(zip(Word._fields, zip(*sentence.words)))
    names = CONLLX_NAMES if sentence.format == "conllx" else {}
    blanks = (BLANK,) * len(sentence)

    for name in _LACKS[format]:
        if columns[name] != blanks:
            lost.add(names.get(name, name).upper())
        columns[name] = blanks

    upos, xpos = _or(columns["upos"], columns["xpos"]), _or(columns["xpos"], columns["upos"])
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


def _standard(sentence: Sentence, number: int, doubts: set[str]) -> Sentence:
    """New CoNLL-U passes the official validator's first level, and has a sent_id and a text."""
    words = tuple(map(_spaced_rightly, sentence))
    if words != sentence.words:
        _doubt("CoNLL-U allows no space here, so it is changed or dropped", sentence, doubts)
    comments = [line for _, line in sentence.extras if line.startswith("#")]
    others = [(before, line) for before, line in sentence.extras if not line.startswith("#")]
    sentence = replace(sentence, words=words, extras=tuple(others))
    for _, said in strictness.faults([*conll.lines(sentence), ""], 1) if others else []:
        if not said.startswith("the text"):
            raise MaltError(f"{said}; mend this sentence, or remove that row", sentence.place)
    for start, value in (conll.SENT_ID, number), (conll.TEXT, tokens.text_of(sentence)):
        if not any(re.match(start.replace(" ", r"\s*"), line) for line in comments):
            comments.append(f"{start}{value}")
    return replace(sentence, extras=(*((0, line) for line in comments), *others))


def _spaced_rightly(word: Word) -> Word:
    if not re.search(r"\s", "".join(map(str, word))):
        return word
    pairs = zip(word, WORD)
    return Word._make(
        strictness.spaced_rightly(x, c) if isinstance(x, str) else x for x, c in pairs
    )


def _doubt(said: str | None, sentence: Sentence, doubts: set[str]) -> None:
    """Each doubt is told once, with the first sentence that raised it."""
    if said and said not in doubts:
        doubts.add(said)
        where = f"{sentence.place}: " if sentence.place else ""
        warnings.warn(where + said, MaltWarning, stacklevel=3)


def _or(tags: tuple[str, ...], others: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(other if tag == BLANK else tag for tag, other in zip(tags, others))


def _kind(line: str) -> str:
    if line.startswith("#"):
        return "comments"
    return "multiword ranges" if "-" in line.partition("\t")[0] else "empty nodes"
