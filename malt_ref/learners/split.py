"""Trains one classifier for each value of a feature (Hall, Nivre and Nilsson 2006, section 3.2).

Training an SVM takes more than linear time, so a dozen small problems are much faster to solve than
one large problem. As in MaltParser, a value with more than `threshold` instances gets its own
classifier, which is trained without the feature. The rarer values share one classifier, called the
pool, which is also used for values that did not occur in training. If no value is rare, there is no
pool. MaltParser then stops at an unseen value; we use the most frequent value's classifier.
"""

from __future__ import annotations

import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Final, NamedTuple, TypeVar

from malt_ref.learners.base import Classifier, Explains, Instance, Learner, Value, value_text
from malt_ref.support import parallel, progress
from malt_ref.support.errors import MaltError, MaltWarning
from malt_ref.support.table import Table

T = TypeVar("T")

POOL: Final = None  # the key of the part that all the rare values share


class Part(NamedTuple):
    """The training data of one classifier."""

    instances: list[Instance]
    classes: list[str]


@dataclass(frozen=True)
class Split:
    """A learner that trains one classifier for each value of the feature at index `feature`.

    The values with no more than `threshold` instances share one classifier.
    """

    learner: Learner
    feature: int
    threshold: int
    jobs: int = 1

    def divide(
        self, instances: Sequence[Instance], classes: Sequence[str]
    ) -> dict[Value | None, Part]:
        """Return the training data for each value of the split feature, the most frequent first.

        The data of all the rare values is under the key `POOL`.
        """
        counts = Counter(instance[self.feature] for instance in instances)
        parts: dict[Value | None, Part] = {
            value if count > self.threshold else POOL: Part([], [])
            for value, count in counts.most_common()
        }
        for instance, label in zip(instances, classes, strict=True):
            value = instance[self.feature]
            part = parts[value if value in parts else POOL]
            part.instances.append(_without(instance, self.feature) if value in parts else instance)
            part.classes.append(label)
        return parts

    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> SplitClassifier:
        if not instances:
            raise MaltError("there are no training instances to split; give at least one")
        if not 0 <= self.feature < len(instances[0]):
            raise MaltError(
                f"cannot split on the feature at index {self.feature}; "
                f"choose one from 0 to {len(instances[0]) - 1}"
            )
        parts = self.divide(instances, classes)
        jobs = min(self.jobs, len(parts))
        fitted = parallel.ordered_map(_fit, self.learner, parts.values(), jobs)
        results = list(progress.track(fitted, "training a classifier for each part", len(parts)))
        _warn_once({value: warned for value, (_, warned) in zip(parts, results)})
        classifiers = {value: classifier for value, (classifier, _) in zip(parts, results)}
        return SplitClassifier(self.feature, classifiers)


@dataclass(frozen=True)
class SplitClassifier:
    """A classifier that passes each instance to one of several others, by one feature's value."""

    feature: int
    parts: dict[Value | None, Classifier]  # by value, the most frequent first

    def route(self, instance: Instance) -> tuple[Value | None, Instance]:
        """Return the key in `parts` of the classifier for an instance, and the instance to give it.

        The feature that chose the classifier is removed from the instance. The exception is the
        classifier that all the rare values share, which needs that feature.
        """
        value: Value | None = instance[self.feature]
        if value not in self.parts:
            value = POOL if POOL in self.parts else next(iter(self.parts))
        return value, instance if value is POOL else _without(instance, self.feature)

    def rank(self, instance: Instance) -> Iterable[str]:
        value, seen = self.route(instance)
        return self.parts[value].rank(seen)

    def scores(self, instance: Instance) -> dict[str, float]:
        value, seen = self.route(instance)
        part = self.parts[value]
        if isinstance(part, Explains):
            return part.scores(seen)
        return {label: -place for place, label in enumerate(part.rank(seen))}

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        value, seen = self.route(instance)
        part = self.parts[value]
        row = (names[self.feature], value_text(instance[self.feature]), _name(value))
        choice = Table("Split", ("feature", "value", "classifier"), (row,))
        if not isinstance(part, Explains):
            return [choice]
        seen_names = names if value is POOL else _without(names, self.feature)
        return [choice, *part.explain(seen, seen_names)]


def _fit(learner: Learner, part: Part) -> tuple[Classifier, list[str]]:
    """Train a classifier on one part of the data. Return it with the warnings from training.

    The warnings are returned because those of a worker process would not reach the user.
    """
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MaltWarning)
        classifier = learner.fit(*part)
    return classifier, [str(warning.message) for warning in caught]


def _warn_once(warned: dict[Value | None, list[str]]) -> None:
    """Issue each distinct warning from training once, and name the classifiers that caused it.

    `warned` has each classifier's warnings, keyed by its value of the split feature.
    """
    places = defaultdict(list)
    for value, messages in warned.items():
        for message in dict.fromkeys(messages):
            places[message].append(_name(value))
    for message, names in places.items():
        where = f"in these parts of the split: {', '.join(names)}"
        warnings.warn(f"{message} ({where})", MaltWarning, stacklevel=3)


def _without(row: Sequence[T], index: int) -> tuple[T, ...]:
    """Return an instance's values, or the features' names, without the item at `index`.

    If there is only one item, it is kept, since a learner may need at least one feature.
    """
    return (*row[:index], *row[index + 1 :]) or (*row,)


def _name(value: Value | None) -> str:
    return "the pool" if value is POOL else value_text(value)
