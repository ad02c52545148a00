"""Saves any classifier as plain data, and restores one that a user's own learner made.

The data of a built-in classifier has a field `kind`, which names the learner that can restore it.
The data of a user's classifier has the kind "own", and only the user's learner can restore it.
"""

from typing import Any

from malt_ref.learners import optional
from malt_ref.learners.base import Classifier, Learner
from malt_ref.learners.optional import FeatureList
from malt_ref.support.stored import State

OWN = "own"


def state(classifier: Classifier) -> State:
    """Return a classifier as plain data. Raise an error if it has no method `state`."""
    if _is_built_in(type(classifier)):
        saved: State = optional.required(classifier, "state")()
        return saved
    # A subclass of a built-in classifier would be restored without the methods that it overrides.
    if _is_built_in(getattr(type(classifier), "state", None)):
        raise optional.lacks(type(classifier).__name__, "state")
    return {"kind": OWN, "state": optional.required(classifier, "state")()}


def has_own(saved: State) -> bool:
    """Return whether saved data holds a user's classifier, alone or as a part of a split one."""
    return saved["kind"] == OWN or any(has_own(part) for _, part in saved.get("parts", ()))


def restore_own(saved: State, learner: Learner, features: FeatureList | None) -> Classifier:
    """Load a user's saved classifier, by calling the method `restore` of the user's learner."""
    learner = optional.for_features(learner, features)
    restored = optional.required(learner, "restore")(saved["state"])
    return optional.checked_classifier(restored, learner, "restore")


def _is_built_in(code: Any) -> bool:
    """Return whether a class or a function is defined in this package."""
    return str(getattr(code, "__module__", "")).startswith("malt_ref.")
