"""What the tagger and the tokeniser both go by: how a word looks, and what a treebank says."""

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

EDGE = "␃"  # what lies beyond either end
FOLDS = 10


class Chooser(Protocol):
    """What is needed of a `Linear` classifier."""

    classes: list[str]

    def sums(self, instance: Instance) -> dict[str, float]: ...

    def best(self, instance: Instance) -> tuple[str, float]: ...


def learnt(examples: Iterable[tuple[Instance, str]], perceptron: Perceptron) -> Linear:
    """Most symbols recur, and are kept once."""
    instances, classes = [], []
    for instance, name in examples:
        instances.append(tuple(map(sys.intern, instance)))  # type: ignore[arg-type]
        classes.append(name)
    return fast_or_plain(Perceptron)(**vars(perceptron)).fit(instances, classes)


def held_out(items: Sequence[T], learn: Callable[[list[T]], Known]) -> Iterator[tuple[T, Known]]:
    """Each item, with what can be learnt from the parts of the treebank that it is not in.

    A lexicon knows every word of its own text, and a perceptron trained so would trust it blindly.
    """
    size = len(items) // FOLDS + 1
    for start in range(0, len(items), size):
        known = learn([*items[:start], *items[start + size :]])
        yield from ((item, known) for item in items[start : start + size])


@lru_cache(maxsize=20_000)
def shape(text: str) -> str:
    """
    >>> shape("McCoy's"), shape("3.50"), shape("猫。")
    ("AaAa'a", '9.9', 'x。')
    """
    return "".join(kind for kind, _ in groupby(map(kind_of, text)))[:8]


@lru_cache(maxsize=20_000)
def kind_of(character: str) -> str:
    kinds = {"Lu": "A", "Lt": "A", "Ll": "a", "Lo": "x", "Nd": "9", "Mn": "x", "Mc": "x"}
    return kinds.get(category(character), character)
