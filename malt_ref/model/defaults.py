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
# The system for which a paper's feature model was written.
WRITTEN_FOR = {**dict.fromkeys(PAPERS_FEATURES, "arc-eager"), "chen-manning": "arc-standard-stack"}

# A learner can ask for a type of features, and then gets the model of that type for its system.
# "basic" has a few simple features. "rich" has many, most of them combined with &. "dense" has
# about twenty simple ones, with suffixes and morphology, for a learner that uses embeddings.
TYPES = ("basic", "rich", "dense")
FEATURES = {  # system: (basic, rich, dense)
    "arc-eager": ("phi5", "arc-eager", "dense-buffer"),
    "arc-standard": ("basic-standard", "arc-standard", "dense-buffer"),
    "yamada-matsumoto": ("basic-standard", "arc-standard", "dense-buffer"),
    "covington-projective": ("basic-covington", "covington", "dense-buffer"),
    "covington-nonprojective": ("basic-covington", "covington", "dense-buffer"),
    "arc-standard-stack": ("basic-stack", "arc-standard-stack", "dense-stack"),
    "swap": ("basic-stack", "arc-standard-stack", "dense-stack"),
    "swap-eager": ("basic-stack", "arc-standard-stack", "dense-stack"),
    "planar": ("basic-planar", "planar", "dense-buffer"),
    "2planar": ("basic-planar", "planar", "dense-buffer"),
    "arc-hybrid": ("basic-stack", "arc-hybrid", "dense-hybrid"),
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

    A paper's feature model gets the system for which it was written, unless the learner declares
    both that feature model and another system.
    """
    written_for = WRITTEN_FOR.get(_base_name(features))
    if written_for and features != declared.get("features"):
        return written_for
    return declared.get("system", written_for or SYSTEM)


def features_for(system: str, wanted: Any = "basic") -> Any:
    """Return the name of a system's features of one of the `TYPES`. Any other `wanted` is returned.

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
    is_rich = declared.get("features") == "rich" and _base_name(features) not in PAPERS_FEATURES
    return str(declared.get("tagger", "perceptron" if is_rich else "hmm"))


def _base_name(features: object) -> str:
    """Return the name of a feature model, without any features that were added to it, or ""."""
    name = features.title.partition(" + ")[0] if isinstance(features, FeatureModel) else features
    return name if isinstance(name, str) else ""
