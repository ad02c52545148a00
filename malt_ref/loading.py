"""Load any kind of model: from `malt-ref train`, `malt-ref malt` or the Java MaltParser."""

import os

from malt_ref.compat.java_file import is_java
from malt_ref.features import Features, get_features
from malt_ref.model import Model, restoring, toy
from malt_ref.model.own_parts import OwnParts
from malt_ref.model.storage import archive
from malt_ref.support import sources
from malt_ref.support.errors import MaltError, Place


def load(
    path: sources.Source,
    *,
    system: object = None,
    features: Features | None = None,
    learner: object = None,
    plain: bool = False,
) -> Model:
    """Read a saved model, and return it as a `Model`.

    `path` is a file written by malt-ref, a `.mco` file of the Java MaltParser, or "sample:en.malt"
    for a small English model.

    A model file holds no code. So if you trained with your own transition system, feature
    functions or learner, pass them again as `system`, `features` or `learner`. With `plain`, the
    model runs the plain code instead of its fast versions.
    """
    place, own = Place(sources.name_of(path)), OwnParts(system, features, learner)
    if path == toy.TOY and not os.path.exists(path):
        if learner is not None or (features is not None and get_features(features).has_functions):
            raise MaltError("this model uses no code of your own; load it without any", place)
        return toy.load(plain)
    if is_java(path):
        from malt_ref.compat import mco

        if own != OwnParts():
            cause = "a model of the Java MaltParser has its own system, features and learner"
            raise MaltError(f"{cause}; load it without giving any of them", place)
        return mco.load(mco.Archive.of(path), plain)
    parts = archive.load(path)
    if archive.COMPAT not in parts:
        return restoring.from_parts(parts, place, own, plain)
    from malt_ref.compat import learnt

    return learnt.restore(parts, place, plain)
