"""Helpers that the tagger and the tokeniser share: word shapes, and training a perceptron."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import Protocol, TypeVar
from unicodedata import category

from malt_ref.learners.base import Instance
from malt_ref.learners.linear import Linear
from malt_ref.learners.linear.perceptron import Perceptron
from malt_ref.support.dispatcher import fast_or_plain

T = TypeVar("T")
Known = TypeVar("Known")

EDGE = "␃"  # the padding before the start and after the end of a sentence or text
FOLDS = 10


class TextClassifier(Protocol):
    """The part of a `Linear` classifier's interface that the tagger and the tokeniser use."""

    classes: list[str]

    def sums(self, instance: Instance) -> dict[str, float]: ...

    def best(self, instance: Instance) -> tuple[str, float]: ...


def learnt(examples: Iterable[tuple[Instance, str]], perceptron: Perceptron) -> Linear:
    """Train a classifier on (instance, class) pairs, with the settings of `perceptron`.

    The feature values are interned to save memory, since most of them occur many times.
    """
    instances, classes = [], []
    for instance, name in examples:
        instances.append(tuple(map(sys.intern, instance)))  # type: ignore[arg-type]
        classes.append(name)
    return fast_or_plain(Perceptron)(**vars(perceptron)).fit(instances, classes)


def held_out(items: Sequence[T], learn: Callable[[list[T]], Known]) -> Iterator[tuple[T, Known]]:
    """Split the items into folds. Yield each item with what `learn` returns for the other folds.

    This is used to build lexicons for training. A lexicon made from the whole treebank would
    contain every training word, so the perceptron would never learn what to do with unknown words.
    """
    size = len(items) // FOLDS + 1
    for start in range(0, len(items), size):
        known = learn([*items[:start], *items[start + size :]])
        yield from ((item, known) for item in items[start : start + size])


@lru_cache(maxsize=20_000)
def shape(text: str) -> str:
    """Return a word's shape: the `kind_of` each character, with repeats merged, up to 8 long.

    >>> shape("McCoy's"), shape("3.50"), shape("猫。")
    ("AaAa'a", '9.9', 'x。')
    """
    return "".join(kind for kind, _ in groupby(map(kind_of, text)))[:8]


@lru_cache(maxsize=20_000)
def kind_of(character: str) -> str:
    """Return "A" for a capital, "a" for a lower-case letter, and "9" for a digit.

    A letter without case or a combining mark is "x". Any other character is returned unchanged.
    """
    kinds = {"Lu": "A", "Lt": "A", "Ll": "a", "Lo": "x", "Nd": "9", "Mn": "x", "Mc": "x"}
    return kinds.get(category(character), character)
