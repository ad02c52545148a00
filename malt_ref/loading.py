"""Load any kind of model: from `malt-ref train`, `malt-ref malt` or the Java MaltParser."""

import os

from malt_ref.compat.java_file import is_java
from malt_ref.features import Features
from malt_ref.model import Model, restoring, toy
from malt_ref.model.storage import archive
from malt_ref.support import sources
from malt_ref.support.errors import MaltError, Place


def load(
    path: sources.Source,
    *,
    system: object = None,
    features: Features | None = None,
    plain: bool = False,
) -> Model:
    """Read a saved model, and return it as a `Model`.

    `path` is a file written by malt-ref, a `.mco` file of the Java MaltParser, or "sample:en.malt"
    for a small English model.

    A model file holds no code. So if you trained with your own transition system or your own
    feature functions, pass them again as `system` or `features`. With `plain`, the model runs the
    plain code instead of its fast versions.
    """
    place = Place(sources.name_of(path))
    if path == toy.TOY and not os.path.exists(path):
        return toy.load(plain)
    if is_java(path):
        from malt_ref.compat import mco

        if system is not None or features is not None:
            cause = "a model of the Java MaltParser has its own system and features"
            raise MaltError(f"{cause}; load it without giving a system or features", place)
        return mco.load(mco.Archive.of(path), plain)
    parts = archive.load(path)
    if archive.COMPAT not in parts:
        return restoring.from_parts(parts, place, system, features, plain)
    from malt_ref.compat import learnt

    return learnt.restore(parts, place, plain)
