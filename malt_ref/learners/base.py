"""What a learner is (Hall and Nivre 2006, section 3.3).

A learner sees instances, which are rows of symbols, and their classes. It knows nothing of
parsing. Any object with `fit` is a learner, and any object with `rank` is a classifier; to
explain itself is optional.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol, runtime_checkable

from malt_ref.support.table import Table

# A feature's value is one symbol, or a sorted tuple of symbols for a set such as a word's
# morphology. Learners that binarise give each member a dimension; k-NN compares the whole.
Value = str | tuple[str, ...]
Instance = tuple[Value, ...]


class Classifier(Protocol):
    def rank(self, instance: Instance) -> Iterable[str]:
        """Classes, best first. The first is the prediction.

        The parser reads on only while a class is an illegal move, so the rest may be worked out
        lazily, and classes with no support may be left out.
        """


class Learner(Protocol):
    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> Classifier:
        """Induce a classifier from instances and the class of each."""


@runtime_checkable
class Explains(Protocol):
    def scores(self, instance: Instance) -> dict[str, float]:
        """The votes, scores or probabilities behind `rank`; higher is better."""

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        """The evidence for one decision. `names` are those of the features."""


def symbols(instance: Instance) -> Iterator[tuple[int, str]]:
    """Binarise: the (feature, symbol) dimensions on which an instance is 1.

    >>> list(symbols(("NOUN", ("Def", "Sing"))))
    [(0, 'NOUN'), (1, 'Def'), (1, 'Sing')]
    """
    for feature, value in enumerate(instance):
        for symbol in (value,) if isinstance(value, str) else value:
            yield feature, symbol


def value_text(value: Value) -> str:
    """A value as one string, for people and for instance files."""
    return value if isinstance(value, str) else "|".join(value) or "_"
