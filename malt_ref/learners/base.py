"""The interfaces of a learner and a classifier (Hall and Nivre 2006, section 3.3).

A learner is given instances, which are tuples of feature values, and their classes. It does not
depend on parsing. Any object with a `fit` method is a learner, and any object with a `rank` method
is a classifier. `optional` describes the methods that they may have besides.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

# A feature's value is one symbol, or a sorted tuple of symbols for a set such as a word's
# morphology. The SVM and the linear learners make each member of a set a separate binary
# feature. k-NN compares the set as a whole.
Value = str | tuple[str, ...]
Instance = tuple[Value, ...]


class Classifier(Protocol):
    def rank(self, instance: Instance) -> Iterable[str]:
        """Return the classes for an instance, best first. The first is the prediction.

        The parser stops at the first class that is a legal move, so the rest may be computed
        lazily. A class may be left out if there is no evidence for it.
        """


class Learner(Protocol):
    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> Classifier:
        """Train a classifier on the instances and the class of each, and return it."""


def symbols(instance: Instance) -> Iterator[tuple[int, str]]:
    """Yield a (feature index, symbol) pair for each symbol in an instance.

    A symbol is a feature's value, or one member of the value if that is a set. Each pair is a
    binary feature (a dimension) that is 1 for this instance.

    >>> list(symbols(("NOUN", ("Def", "Sing"))))
    [(0, 'NOUN'), (1, 'Def'), (1, 'Sing')]
    """
    for feature, value in enumerate(instance):
        for symbol in (value,) if isinstance(value, str) else value:
            yield feature, symbol


def value_text(value: Value) -> str:
    """Format a feature's value as one string. The members of a set are joined by "|"."""
    return value if isinstance(value, str) else "|".join(value) or "_"
