"""Feature models, which say what the classifier sees of a configuration.

A feature file has one feature on each line, in fspec columns or in functional notation. The
built-in, named models are such files, in the folder `models`. MaltParser's XML feature models can
also be read.
"""

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from malt_ref.features import fspec, xml_model
from malt_ref.features.feature_model import Feature, FeatureModel
from malt_ref.features.functions import NULLS
from malt_ref.features.notation import read_feature
from malt_ref.support import textio
from malt_ref.support.errors import MaltError, Place, unknown

__all__ = ["FeatureModel", "Features", "get_features", "named_models", "read_features"]

Features = FeatureModel | str | os.PathLike[str] | Iterable[Feature | str]


def named_models() -> dict[str, Path]:
    """Map the name of each built-in feature model, such as "phi5", to its file."""
    return {path.stem: path for path in sorted(Path(__file__).with_name("models").glob("*.fspec"))}


def get_features(features: Features, encoding: str | None = None) -> FeatureModel:
    """Return a `FeatureModel`, given a built-in model's name, a file, or a list of features."""
    if isinstance(features, FeatureModel):
        return features
    if not isinstance(features, str | os.PathLike):
        return FeatureModel(features if isinstance(features, Iterable) else [features])
    named, title = named_models(), os.path.basename(features)
    if isinstance(features, str) and features in named:
        features, encoding = named[features], None
    elif features != "-" and not os.path.exists(features):
        raise MaltError(
            f"{os.fspath(features)!r} is neither a file nor a named feature model; "
            f"those are {', '.join(named)}"
        )
    model = read_features(textio.lines(features, encoding), textio.name_of(features))
    model.title = title
    return model


def read_features(
    lines: Iterable[str], file: str, structures: Mapping[str, str] | None = None
) -> FeatureModel:
    """Parse the lines of a feature file, in any of its formats, and return the feature model.

    `file` is the name to show in errors. `structures` is used only for XML files. It maps
    MaltParser's names, such as "Stack", to ours, such as "stack".
    """
    lines = list(lines)
    if xml_model.is_xml(lines):
        return FeatureModel(xml_model.read(lines, file, structures))
    features, nulls = [], "one"
    for number, line in enumerate(lines, 1):
        place, text = Place(file, number), line.partition("#")[0].strip()
        if not text or text.startswith("--"):
            continue
        if setting := re.fullmatch(r"nulls\s*=\s*(.*)", text):
            if (nulls := setting[1]) not in NULLS:
                raise unknown("setting for nulls", nulls, NULLS, place)
        elif "(" in text or "[" in text:
            features.append(read_feature(line, place))
        else:
            features.append(fspec.read_line(line, place))
    if not features:
        cause = "this file holds no features; add a line such as `POS INPUT 0`"
        raise MaltError(cause, Place(file))
    return FeatureModel(features, nulls)
