"""The default system, learner, features and tagger of `train`.

A setting that the user leaves out comes from the learner's attribute `defaults`, if it is there.
Otherwise it comes from the rules below.
"""

import warnings
from collections.abc import Mapping
from typing import Any

from malt_ref.features import FeatureModel
from malt_ref.support.errors import MaltWarning

SYSTEM = "arc-hybrid"
LEARNER = "perceptron"
SPLIT_THRESHOLD = 1000  # as in Hall, Nivre and Nilsson (2006)

SETTINGS = ("system", "features", "tagger", "split")  # those that a learner can declare
PAPERS_FEATURES = ("phi1", "phi2", "phi3", "phi4", "phi5", "scholz1", "scholz2")

# A learner can ask for a type of features, and then gets the model of that type for its system.
# "basic" has a few simple features. "rich" has many, most of them combined with &.
TYPES = ("basic", "rich")
FEATURES = {  # system: (basic, rich)
    "arc-eager": ("phi5", "arc-eager"),
    "arc-standard": ("basic-standard", "arc-standard"),
    "yamada-matsumoto": ("basic-standard", "arc-standard"),
    "covington-projective": ("basic-covington", "covington"),
    "covington-nonprojective": ("basic-covington", "covington"),
    "arc-standard-stack": ("basic-stack", "arc-standard-stack"),
    "swap": ("basic-stack", "arc-standard-stack"),
    "swap-eager": ("basic-stack", "arc-standard-stack"),
    "planar": ("basic-planar", "planar"),
    "2planar": ("basic-planar", "planar"),
    "arc-hybrid": ("basic-stack", "arc-hybrid"),
}


def declared_by(learner: object) -> dict[str, Any]:
    """Return the settings in a learner's `defaults`. Warn about anything there that is not used."""
    declared = getattr(learner, "defaults", None) or {}
    declared = declared() if callable(declared) else declared
    owner, known = f"{type(learner).__name__}.defaults", ", ".join(SETTINGS)
    if not isinstance(declared, Mapping):
        message = f"{owner} is ignored; it must be a dictionary with some of the keys {known}"
        warnings.warn(message, MaltWarning, stacklevel=3)
        return {}
    for name in [name for name in declared if name not in SETTINGS]:
        message = f"the key {name!r} in {owner} is ignored; the possible keys are {known}"
        warnings.warn(message, MaltWarning, stacklevel=3)
    return {name: declared[name] for name in SETTINGS if declared.get(name) is not None}


def system_for(features: object, declared: Mapping[str, Any]) -> Any:
    """Return the default transition system. `declared` holds the learner's own defaults.

    A feature model from the MaltParser papers gets arc-eager, for which it was written.
    """
    return declared.get("system", "arc-eager" if _is_from_papers(features) else SYSTEM)


def features_for(system: str, wanted: Any = "basic") -> Any:
    """Return the name of a system's "basic" or "rich" features. Any other `wanted` is returned.

    An unknown system gets the features of arc-hybrid, which read both the stack and the buffer.
    """
    if not isinstance(wanted, str) or wanted not in TYPES:
        return wanted
    return FEATURES.get(system, FEATURES["arc-hybrid"])[TYPES.index(wanted)]


def tagger_for(features: object, declared: Mapping[str, Any]) -> str:
    """Return the name of the default tagger. `declared` holds the learner's own defaults.

    The rich features read lemmas and morphology, which only the perceptron tagger predicts. So a
    learner that asks for them gets that tagger, unless it is given the papers' features.
    """
    is_rich = declared.get("features") == "rich" and not _is_from_papers(features)
    return str(declared.get("tagger", "perceptron" if is_rich else "hmm"))


def _is_from_papers(features: object) -> bool:
    """Return whether these are features of the MaltParser papers, perhaps with some added."""
    name = features.title.partition(" + ")[0] if isinstance(features, FeatureModel) else features
    return name in PAPERS_FEATURES
