"""Write CoNLL-X (Buchholz and Marsi 2006), and CoNLL-U, its successor in Universal Dependencies.

    CoNLL-X   ID FORM LEMMA CPOSTAG POSTAG FEATS HEAD DEPREL PHEAD PDEPREL
    CoNLL-U   ID FORM LEMMA UPOS    XPOS   FEATS HEAD DEPREL DEPS  MISC

The two have the same layout, so they share a writer. CoNLL-U adds lines that are not words:
comments, multiword ranges (4-5) and empty nodes (5.1). `tables` reads both formats.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from malt_ref.formats import certainty, rows
from malt_ref.graph import BLANK, Sentence, Word

SENT_ID, TEXT, NEWPAR = "# sent_id = ", "# text = ", "# newpar"

# The names of the columns, in the order of a `Word`'s fields.
WORD = ("form", "lemma", "upos", "xpos", "feats", "head", "deprel", "deps", "misc")
CONLL = ("id", *WORD)
CONLLX_NAMES = {"upos": "cpostag", "xpos": "postag", "deps": "phead", "misc": "pdeprel"}

_EMPTY_NODE = re.compile("[0-9]+[.]")


def write(sentences: Iterable[Sentence]) -> Iterator[str]:
    """Yield the CoNLL text of each sentence, in ten columns and with a blank line after it."""
    return ("\n".join(lines(sentence)) + "\n\n" for sentence in sentences)


def lines(sentence: Sentence) -> list[str]:
    """Return a sentence's CoNLL lines: words, comments, multiword ranges and empty nodes."""
    table = [_row(node, word) for node, word in enumerate(sentence.words, 1)]
    found = rows.joined(table, sentence, "CoNLL")
    for before, line in reversed(sentence.extras):
        found.insert(before, line)
    return found


def without_other_syntax(sentence: Sentence) -> Sentence:
    """Return the sentence without its DEPS, empty nodes, PHEAD, PDEPREL, confidences and votes.

    These describe the input's old tree. Beside a new parse, they would look like the parser's
    output.
    """
    extras = tuple(extra for extra in sentence.extras if not _EMPTY_NODE.match(extra[1]))
    words = sentence.words
    if sentence.format == "conllx":
        words = tuple(word._replace(deps=BLANK, misc=BLANK) for word in words)
    elif any(word.deps != BLANK for word in words):
        words = tuple(Word._make((*word[:7], BLANK, word.misc)) for word in words)
    return certainty.without_certainty(replace(sentence, words=words, extras=extras))


def _row(node: int, word: Word) -> tuple[str, ...]:
    form, lemma, upos, xpos, feats, head, label, deps, misc = word
    head_cell = BLANK if head is None else str(head)
    return str(node), form, lemma, upos, xpos, feats, head_cell, label or BLANK, deps, misc
