"""The one way to open a model: our own, one from `malt-ref malt`, or one of the Java tool's."""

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
    """Read a model. A file holds no code, so pass again any system or features of your own."""
    place = Place(sources.name_of(path))
    if path == toy.TOY and not os.path.exists(path):
        return toy.load(plain)
    if is_java(path):
        from malt_ref.compat import mco

        if system is not None or features is not None:
            raise MaltError("a Java model has its own system and features; leave those out", place)
        return mco.load(mco.Archive.of(path), plain)
    parts = archive.load(path)
    if archive.COMPAT not in parts:
        return restoring.from_parts(parts, place, system, features, plain)
    from malt_ref.compat import learnt

    return learnt.restore(parts, place, plain)
