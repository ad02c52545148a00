"""Reads and writes the notes in the MISC column that say how certain a word's arc is.

`Confidence=0.87` is the estimated chance that the word's head and label are right. `Votes=4/5` says
that four of a blend's five parsers chose that head and label.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import fsum

from malt_ref.graph import BLANK, Sentence, Word

CONFIDENCE = re.compile(r"(?:^|\|)Confidence=(0\.[0-9]+|1\.0+)(?=\||$)")
VOTES = re.compile(r"(?:^|\|)Votes=([0-9]{1,4})/([1-9][0-9]{0,3})(?=\||$)")
COMMENT = "# confidence = "


def confidence_of(word: Word) -> float | None:
    """Return the confidence in a word's MISC column, or None if there is none.

    >>> confidence_of(Word("dog", misc="SpaceAfter=No|Confidence=0.87"))
    0.87
    """
    found = CONFIDENCE.search(word.misc)
    return float(found[1]) if found else None


def votes_of(word: Word) -> tuple[int, int] | None:
    """Return the votes for a word's arc and the number of voters, or None if MISC has no votes."""
    found = VOTES.search(word.misc)
    return (int(found[1]), int(found[2])) if found else None


def with_confidence(tree: Sentence, chances: Sequence[float]) -> Sentence:
    """Return the tree with a confidence for each word, and their mean in a comment.

    No estimate is certain, so the values that are written run from 0.01 to 0.99.
    """
    shown = [min(max(chance, 0.01), 0.99) for chance in chances]
    tree = _with_notes(tree, (f"Confidence={chance:.2f}" for chance in shown))
    return with_comment(tree, f"{COMMENT}{fsum(shown) / len(shown):.2f}") if shown else tree


def with_votes(tree: Sentence, votes: Iterable[int], voters: int) -> Sentence:
    """Return the tree with each word's number of votes in its MISC column."""
    return _with_notes(tree, (f"Votes={count}/{voters}" for count in votes))


def with_comment(tree: Sentence, line: str) -> Sentence:
    """Return the tree with one more comment, after those that come before its first word."""
    extras = tree.extras
    k = sum(before == 0 and text.startswith("#") for before, text in extras)
    return replace(tree, extras=(*extras[:k], (0, line), *extras[k:]))


def without_certainty(tree: Sentence) -> Sentence:
    """Return the tree without any confidences and votes, for example those of an earlier parse."""
    column = "".join([word.misc for word in tree.words])
    if "Confidence=" not in column and "Votes=" not in column:
        return tree
    cells = (VOTES.sub("", CONFIDENCE.sub("", word.misc)).removeprefix("|") for word in tree)
    words = tuple(word._replace(misc=cell or BLANK) for word, cell in zip(tree, cells))
    extras = tuple(extra for extra in tree.extras if not extra[1].startswith(COMMENT))
    return replace(tree, words=words, extras=extras)


def _with_notes(tree: Sentence, notes: Iterable[str]) -> Sentence:
    """Return the tree with one more item in each word's MISC column."""
    words = [
        Word._make((*word[:8], note if word.misc == BLANK else f"{word.misc}|{note}"))
        for word, note in zip(tree, notes, strict=True)
    ]
    return replace(tree, words=tuple(words))
