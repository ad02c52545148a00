"""The learners: algorithms that train a classifier from instances and their classes.

A learner is never given a tree or a move. `base` and `optional` define the interfaces. `knn` and
`svm` are the two learners of the MaltParser papers, `linear` has three more, and `neural` has a
neural network. This file is the only one that finds a learner by its name.
"""

from collections.abc import Callable
from contextlib import nullcontext
from copy import deepcopy
from typing import NamedTuple

from malt_ref.learners.base import Classifier, Instance, Learner
from malt_ref.learners.optional import (
    Explains,
    FeatureList,
    GivesProbabilities,
    HasDefaults,
    HasState,
    RanksBatches,
    Restores,
    UsesFeatures,
)
from malt_ref.learners.options import Setting
from malt_ref.learners.saving import OWN, restore_own
from malt_ref.support import dispatcher
from malt_ref.support.errors import unknown
from malt_ref.support.stored import State
from malt_ref.support.table import Table

__all__ = [
    "NAMES", "Classifier", "Explains", "FeatureList", "GivesProbabilities", "HasDefaults",
    "HasState", "Instance", "Learner", "RanksBatches", "Restores", "Setting", "Table",
    "UsesFeatures", "get_learner",
]  # fmt: skip

NAMES = ("knn", "svm", "perceptron", "maxent", "linear-svm", "neural")


class BuiltIn(NamedTuple):
    """The functions that make a built-in learner from its options, and restore its classifier."""

    make: Callable[[str, Setting], Learner]
    restore: Callable[[State], Classifier]


def _built_in(name: str) -> BuiltIn:
    """Return the named learner's functions. Importing takes time, so no other one is imported."""
    if name not in NAMES:
        raise unknown("learner", name, NAMES)
    if name == "knn":
        from malt_ref.learners import knn

        return BuiltIn(knn.learner, knn.MemoryBasedLearner.restore)
    if name == "svm":
        from malt_ref.learners import svm

        return BuiltIn(svm.learner, svm.SVM.restore)
    if name == "neural":
        from malt_ref.learners.neural import NeuralClassifier, options

        return BuiltIn(options.learner, NeuralClassifier.from_state)
    from malt_ref.learners.linear.options import LEARNERS

    return BuiltIn(*LEARNERS[name])


def get_learner(
    name: str, options: str = "", setting: Setting | None = None, *, plain: bool = False
) -> Learner:
    """Return the learner with this name, such as "knn".

    `options` uses the syntax of the original tool (TiMBL, LIBSVM or LIBLINEAR), such as "-k 5".
    With `plain`, the plain version is used even if there is a fast version.
    """
    setting = setting or Setting()
    with dispatcher.requesting(dispatcher.PLAIN) if plain or setting.plain else nullcontext():
        return _built_in(name).make(options, setting)


def restore(
    saved: State, own: Learner | None = None, features: FeatureList | None = None
) -> Classifier:
    """Rebuild any classifier from the data that `saving.state` returned.

    A user's classifier is rebuilt by their learner, `own`, which is first told the `features`.
    """
    if saved["kind"] == OWN and own is not None:
        return restore_own(saved, own, features)
    if saved["kind"] == "split":
        from malt_ref.learners import split

        # As in training, each part gets its own copy of the learner.
        return split.restore(saved, features, lambda part, seen: restore(part, deepcopy(own), seen))
    return _built_in(saved["kind"]).restore(saved)
