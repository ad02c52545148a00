"""The user's own system, features and learner, which a model file can name but cannot hold.

A model that was trained with such parts can be loaded only if the user gives them again. This
module checks that they are the same ones.
"""

import inspect
from collections.abc import Mapping
from typing import Any, NamedTuple

from malt_ref.features import FeatureModel, Features, get_features
from malt_ref.features.notation import read_feature
from malt_ref.features.terms import Term
from malt_ref.learners import Setting, get_learner, optional, saving
from malt_ref.learners.base import Learner
from malt_ref.model import defaults
from malt_ref.support.dispatcher import fast_or_plain
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.stored import State
from malt_ref.systems import get_system


class OwnParts(NamedTuple):
    """The parts that the user gives to `load`. Each is None if it is not given."""

    system: object = None
    features: Features | None = None
    learner: Any = None


class NeedsOwnParts(MaltError):
    """The error for loading a model without the user's own code that it was trained with.

    `needed` maps each missing part ("system", "features" or "learner") to its name.
    """

    def __init__(self, needed: Mapping[str, str], place: Place | None) -> None:
        self.needed = needed
        self.parts = " and ".join(f"the {part} {name}" for part, name in needed.items())
        flags = (f"--{p} FILE.py:{'NAME' if p == 'features' else 'CLASS'}" for p in needed)
        keywords = ", ".join(f"{part}=…" for part in needed)
        super().__init__(
            f"this model needs code of your own, which a model file cannot hold: {self.parts}; "
            f"give {' '.join(flags)}, or in Python, use load(path, {keywords})",
            place,
        )
        self.args = needed, place  # another process rebuilds an exception from these


def named_learner(choice: Any, options: str, setting: Setting) -> tuple[Learner, str]:
    """Return a learner and its name, given None, a built-in learner's name, or a user's own."""
    if choice is None or isinstance(choice, str):
        name = defaults.LEARNER if choice is None else choice
        return get_learner(name, options, setting), name
    if options:
        raise MaltError(
            "learner options are only for the built-in learners; leave them out, and set the "
            "options in the code of your own learner"
        )
    learner = own_learner(choice)
    fast_or_plain(type(learner))  # print the note if it is a subclass of a built-in learner
    return learner, type(learner).__name__


def own_learner(choice: Any) -> Learner:
    """Check a user's learner, and return it. If it is a class, return a new object of it."""
    if isinstance(choice, type):
        optional.required(choice, "fit", choice.__name__)
        try:
            inspect.signature(choice).bind()
        except TypeError:
            raise MaltError(
                f"the class {choice.__name__} needs arguments; make an object of it, as in "
                f"`learner = {choice.__name__}(…)`, and give that object instead"
            ) from None
        choice = choice()
    optional.required(choice, "fit", getattr(choice, "__name__", ""))
    learner: Learner = choice
    return learner


def matched(given: OwnParts, settings: Mapping[str, Any], saved: State, place: Place) -> OwnParts:
    """Check the parts that the user gave against a saved parser, and return the parts to use.

    `settings` are those of the model, and `place` is its file. Raise an error if a part differs
    from the one that was used in training, or if a part is needed and missing.
    """
    system, features, learner = given
    if learner is not None and not isinstance(learner, str):
        learner = own_learner(learner)
    if learner is not None:
        name = learner if isinstance(learner, str) else type(learner).__name__
        _require_same("learner", name, settings.get("learner", "built in"))
    if system is not None:
        _require_same("system", get_system(system).name, settings["system"])
    if saved["kind"] == "graph":
        return given
    declared, needed = defaults.declared_by(learner), {}
    if saved["options"] is None and system is None:
        system = declared.get("system")
        if system is None or get_system(system).name != saved["system"]:
            needed["system"] = saved["system"]
    if saved["own_features"] and features is None:
        features = declared.get("features")
        if features is None or isinstance(features, str):
            needed["features"] = ", ".join(_function_names(saved["features"]))
    if "classifier" in saved and saving.has_own(saved["classifier"]) and learner is None:
        needed["learner"] = settings["learner"]
    if needed:
        raise NeedsOwnParts(needed, place)
    return OwnParts(system, features, learner)


def feature_model(saved: State, own: Features | None) -> FeatureModel:
    """Return the feature model of a saved parser. `own` is the user's own features, or None.

    They must be either the features that were given in training, or only the Python functions among
    them. If training added a feature for `--split`, it is added again.
    """
    names, nulls = saved["features"], saved["nulls"]
    if own is None:
        return FeatureModel(names, nulls)
    given, wanted = get_features(own), _function_names(names)
    functions = [name for name, f in zip(given.names, given) if not isinstance(f, Term)]
    if functions == wanted and list(given.names) == names[: len(given)]:
        return given.extended(names[len(given) :], nulls)
    if list(given.names) == wanted:
        rest = iter(given)
        return FeatureModel([next(rest) if name in wanted else name for name in names], nulls)
    ours, theirs = [*names, "missing"], [*given.names, "missing"]
    k = next((k for k, (a, b) in enumerate(zip(ours, theirs)) if a != b), len(names) - 1)
    raise MaltError(
        f"the given features are not the model's features: number {k + 1} is {ours[k]} in the "
        f"model, but {theirs[k]} here; give the features that it was trained with, in that order"
    )


def _require_same(part: str, given: str, trained: str) -> None:
    if given != trained:
        raise MaltError(
            f"{given} is not the model's {part}, which is {trained}; "
            f"give the {part} that the model was trained with"
        )


def _function_names(names: list[str]) -> list[str]:
    """Return those names of features that are not in the notation, and so name Python functions."""

    def is_notation(name: str) -> bool:
        try:
            return bool(read_feature(name))
        except MaltError:
            return False

    return [name for name in names if not is_notation(name)]
