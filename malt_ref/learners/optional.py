"""The optional methods of a learner and a classifier. Each one makes something more possible.

You need not inherit from these protocols: it is enough to write the method. The rest of the package
asks which methods a learner has, and never which learner it is. Some built-in learners have a few
more methods, for online training and for their explanations in the debugger.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from malt_ref.learners.base import Classifier, Instance, Learner
from malt_ref.support.errors import MaltError, counted
from malt_ref.support.table import Table


class HasState(Protocol):
    """A classifier that can be saved in a model file."""

    def state(self) -> Any:
        """Return all that the classifier has learnt, as JSON data. A value may also be `bytes`."""


class RanksBatches(Protocol):
    """A classifier that is faster when it ranks many instances in one call."""

    def rank_batch(self, instances: Sequence[Instance]) -> Iterable[Iterable[str]]:
        """Return what `rank` would return for each of the instances, in the same order."""


class GivesProbabilities(Protocol):
    """A classifier that can be used in beam search."""

    def log_probabilities(self, instance: Instance) -> Mapping[str, float]:
        """Return log P(class | instance) for each class. A class with P = 0 may be left out."""


class Explains(Protocol):
    """A classifier that can show the reasons for its decisions. It may have just one method."""

    def scores(self, instance: Instance) -> dict[str, float]:
        """Return the votes, score or probability of each class. Higher is better."""

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        """Return tables of the evidence for one decision. `names` are the features' names."""


class Restores(Protocol):
    """A learner whose classifiers can be loaded from a model file."""

    def restore(self, state: Any) -> Classifier:
        """Rebuild a classifier from the data that its method `state` returned, and return it."""


class UsesFeatures(Protocol):
    """A learner that needs to know what each value of an instance means."""

    def for_features(self, features: FeatureList) -> Learner:
        """Return the learner to use with these features. It is called before `fit` or `restore`."""


class HasDefaults(Protocol):
    """A learner that says which settings of a parser suit it."""

    @property
    def defaults(self) -> Mapping[str, Any]:
        """Values for any of "system", "features", "tagger" and "split", as `train` takes them."""


class FeatureInfo(NamedTuple):
    """A feature's name, such as "p(stack[0])", and the kind of its values, such as "tag"."""

    name: str
    kind: str


class FeatureList(tuple[FeatureInfo, ...]):
    """A `FeatureInfo` for each value of an instance, in the same order."""

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(feature.name for feature in self)

    @property
    def kinds(self) -> tuple[str, ...]:
        return tuple(feature.kind for feature in self)


NEEDED = {  # for each method that can be asked for: its parameters, and what it makes possible
    "fit": ("(instances, classes)", "be trained"),
    "state": ("()", "be saved"),
    "restore": ("(state)", "load a saved model"),
    "log_probabilities": ("(instance)", "be used with a beam"),
    "explain": ("(instance, names)", "explain its decisions"),
}


def method(part: object, name: str) -> Any:
    """Return the named method of a learner or a classifier, or None if it has no such method."""
    found = getattr(part, name, None)
    return found if callable(found) else None


def required(part: object, name: str, owner: str = "") -> Any:
    """Return the named method of a learner or a classifier. Raise an error if it has none.

    `owner` is what the error calls `part`. The default is the name of its class.
    """
    if found := method(part, name):
        return found
    raise lacks(owner or type(part).__name__, name)


def lacks(owner: str, name: str) -> MaltError:
    """Return the error for a learner or a classifier, called `owner`, that lacks a method."""
    parameters, purpose = NEEDED[name]
    example = "maxent, or svm with the option -b 1" if name == "log_probabilities" else "knn"
    return MaltError(
        f"{owner} cannot {purpose}, because it lacks {name}{parameters}; add that method, or use a "
        f"learner that has it, such as {example}"
    )


def for_features(learner: Learner, features: FeatureList | None) -> Learner:
    """Return the learner to use with these features. Most learners are returned unchanged."""
    if features is None or not (adapt := method(learner, "for_features")):
        return learner
    adapted: Learner = adapt(features)
    if not method(adapted, "fit"):
        raise _wrong_result(learner, "for_features", "a learner with a fit method", adapted)
    return adapted


def fit(
    learner: Learner,
    features: FeatureList | None,
    instances: Sequence[Instance],
    classes: Sequence[str],
) -> Classifier:
    """Tell a learner about the features, train it, and return its classifier."""
    learner = for_features(learner, features)
    return checked_classifier(learner.fit(instances, classes), learner, "fit")


def rank_batch(classifier: Any, instances: Sequence[Instance]) -> list[Iterable[str]]:
    """Call a classifier's `rank_batch`, and check that there is a ranking for each instance."""
    rankings = list(classifier.rank_batch(instances)) if instances else []
    if len(rankings) != len(instances):
        raise MaltError(
            f"{type(classifier).__name__}.rank_batch returned {counted(len(rankings), 'ranking')} "
            f"for {counted(len(instances), 'instance')}; return one list of classes for each"
        )
    return rankings


def checked_classifier(result: Any, learner: object, name: str) -> Classifier:
    """Return `result`, which the learner's method `name` returned, if it is a classifier."""
    if not method(result, "rank"):
        raise _wrong_result(learner, name, "a classifier with a rank method", result)
    classifier: Classifier = result
    return classifier


def _wrong_result(learner: object, name: str, wanted: str, result: object) -> MaltError:
    got = "None" if result is None else f"a {type(result).__name__}"
    return MaltError(
        f"{type(learner).__name__}.{name} must return {wanted}, not {got}; if the learner itself "
        "has that method, end with `return self`"
    )
