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
from collections.abc import Callable, Iterable, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from typing import Any, Final, NamedTuple, TypeVar

from malt_ref.learners import optional, saving
from malt_ref.learners.base import Classifier, Instance, Learner, Value, value_text
from malt_ref.learners.comparison import Comparison, compare
from malt_ref.learners.optional import FeatureList, method
from malt_ref.support import parallel, progress
from malt_ref.support.errors import MaltError, MaltWarning
from malt_ref.support.stored import State
from malt_ref.support.table import Table

T = TypeVar("T")

POOL: Final = None  # the key of the part that all the rare values share


class Part(NamedTuple):
    """The training data of one classifier."""

    instances: list[Instance]
    classes: list[str]
    indices: list[int]  # of these instances in all the training data
    features: FeatureList | None


@dataclass(frozen=True)
class Split:
    """A learner that trains one classifier for each value of the feature at index `feature`.

    The values with no more than `threshold` instances share one classifier.
    """

    learner: Learner
    feature: int
    threshold: int
    jobs: int = 1
    features: FeatureList | None = None

    def for_features(self, features: FeatureList) -> Split:
        return replace(self, features=features)

    def divide(
        self, instances: Sequence[Instance], classes: Sequence[str]
    ) -> dict[Value | None, Part]:
        """Return the training data for each value of the split feature, the most frequent first.

        The data of all the rare values is under the key `POOL`.
        """
        counts = Counter(instance[self.feature] for instance in instances)
        keys = (value if count > self.threshold else POOL for value, count in counts.most_common())
        parts = {key: Part([], [], [], _seen(self.features, self.feature, key)) for key in keys}
        for index, (instance, label) in enumerate(zip(instances, classes, strict=True)):
            value = instance[self.feature]
            part = parts[value if value in parts else POOL]
            part.instances.append(_without(instance, self.feature) if value in parts else instance)
            part.classes.append(label)
            part.indices.append(index)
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

    def first_occurrences(
        self, instances: Sequence[Instance], classes: Sequence[str]
    ) -> list[list[int]]:
        """Return, for each classifier, the index in `instances` of each instance that it stores.

        The result is empty if the learner stores no instances.
        """
        if not (find := method(self.learner, "first_occurrences")):
            return []
        parts = self.divide(instances, classes).values()
        return [
            [p.indices[k] for k in rows] for p in parts for rows in find(p.instances, p.classes)
        ]


@dataclass(frozen=True)
class SplitClassifier:
    """A classifier that passes each instance to one of several others, by one feature's value.

    It has `rank_batch` and `log_probabilities` only if all those classifiers do.
    """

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

    @property
    def rank_batch(self) -> Any:
        return self._rank_batch if self._all_have("rank_batch") else None

    @property
    def log_probabilities(self) -> Any:
        return self._log_probabilities if self._all_have("log_probabilities") else None

    def _all_have(self, name: str) -> bool:
        return all(method(part, name) for part in self.parts.values())

    def _rank_batch(self, instances: Sequence[Instance]) -> list[Iterable[str]]:
        routes = list(map(self.route, instances))
        batches = defaultdict(list)
        for value, seen in routes:
            batches[value].append(seen)
        rankings = {v: iter(optional.rank_batch(self.parts[v], xs)) for v, xs in batches.items()}
        return [next(rankings[value]) for value, _ in routes]

    def _log_probabilities(self, instance: Instance) -> Any:
        value, seen = self.route(instance)
        return method(self.parts[value], "log_probabilities")(seen)

    def scores(self, instance: Instance) -> dict[str, float]:
        value, seen = self.route(instance)
        if scores := method(self.parts[value], "scores"):
            return dict(scores(seen))
        return {label: -place for place, label in enumerate(self.parts[value].rank(seen))}

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        chosen = self.choose_part(instance, names)
        row = (names[self.feature], value_text(instance[self.feature]), _name(chosen.value))
        choice = Table("Split", ("feature", "value", "classifier"), (row,))
        explain = method(chosen.classifier, "explain")
        return [choice, *(explain(chosen.instance, chosen.names) if explain else [])]

    def compare_classes(
        self, instance: Instance, names: Sequence[str], chosen: str, runner_up: str
    ) -> list[Comparison]:
        part = self.choose_part(instance, names)
        return [part.why, *compare(part.classifier, part.instance, part.names, chosen, runner_up)]

    def choose_part(self, instance: Instance, names: Sequence[str]) -> ChosenPart:
        """Return the classifier that handles an instance, with what is needed to explain it."""
        value, seen = self.route(instance)
        which = "the rare values" if value is POOL else value_text(value)
        fact = f"{names[self.feature]} is {value_text(instance[self.feature])}"
        why = Comparison("split", f"{fact}, so the classifier for {which} decides")
        seen_names = names if value is POOL else _without(names, self.feature)
        number = list(self.parts).index(value)
        return ChosenPart(value, number, self.parts[value], seen, seen_names, why)

    def state(self) -> State:
        parts = [[value, saving.state(part)] for value, part in self.parts.items()]
        return {"kind": "split", "feature": self.feature, "parts": parts}


class ChosenPart(NamedTuple):
    """The classifier that a `SplitClassifier` chose, with the instance and names to give it."""

    value: Value | None  # its key in `parts`
    number: int  # its position in `parts`
    classifier: Classifier
    instance: Instance
    names: Sequence[str]
    why: Comparison


def restore(
    saved: State,
    features: FeatureList | None,
    restore_part: Callable[[State, FeatureList | None], Classifier],
) -> SplitClassifier:
    """Rebuild a `SplitClassifier` from its saved data. `restore_part` rebuilds each classifier."""
    parts = {}
    for value, part in saved["parts"]:
        key = tuple(value) if isinstance(value, list) else value
        parts[key] = restore_part(part, _seen(features, saved["feature"], key))
    return SplitClassifier(saved["feature"], parts)


def _seen(features: FeatureList | None, index: int, key: Value | None) -> FeatureList | None:
    """Return the features of the classifier for the value `key` of the feature at `index`."""
    return features if features is None or key is POOL else FeatureList(_without(features, index))


def _fit(learner: Learner, part: Part) -> tuple[Classifier, list[str]]:
    """Train a classifier on one part of the data. Return it with the warnings from training.

    The warnings are returned because those of a worker process would not reach the user. The
    learner is copied, because a user's `fit` may store what it learns in the learner itself.
    """
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", MaltWarning)
        classifier = optional.fit(deepcopy(learner), part.features, part.instances, part.classes)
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
