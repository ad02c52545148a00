"""Load the user's own code, which --system, --features or --learner names as FILE.py:NAME.

This is the only code that chooses a file to run as a part of a parser. It is in `cli` so that only
a command line can name code to run. A model file or an experiment plan never can.
"""

import argparse
import os
from collections.abc import Callable
from copy import copy
from typing import Any, NamedTuple

from malt_ref.features import FeatureModel, get_features
from malt_ref.graph import Sentence, Word
from malt_ref.support import overwrites, user_files
from malt_ref.support.errors import MaltError, Place
from malt_ref.systems import Config, Move, TransitionSystem, get_system


def run_with_own_code(args: argparse.Namespace) -> int:
    """Load the user's own parts, run the command, and return its exit status.

    Each value of the form FILE.py:NAME in `args` is replaced by the object that it names.
    `args.typed` keeps the values as they were typed. An unexpected exception in the command is
    reported as an error in the user's code.
    """
    args.typed = {flag: value for flag in PARTS if (value := getattr(args, flag, None))}
    try:
        for flag, value in args.typed.items():
            many = isinstance(value, list)
            setattr(args, flag, [named(flag, v) for v in value] if many else named(flag, value))
        return _run(args)
    finally:
        user_files.forget()


def _run(args: argparse.Namespace) -> int:
    try:
        return int(args.run(args))
    except (MemoryError, BrokenPipeError):
        raise
    except (Exception, SystemExit) as error:
        if found := user_files.located(error):
            raise found from None
        if isinstance(error, MaltError | OSError) or not user_files.files:
            raise
        flags = [flag for flag, value in args.typed.items() if ".py:" in str(value)]
        raise _with_advice(error, flags, next(iter(user_files.files.values())).typed) from None


def named(flag: str, text: str) -> Any:
    """Load and return the user's own part if `text` is FILE.py:NAME. Otherwise return `text`.

    `flag` is "system", "features" or "learner".
    """
    file, _, name = text.rpartition(":")
    part = PARTS[flag]
    if text.endswith(".py"):
        example = f"--{flag} {text}:{part.example}"
        raise MaltError(f"name the {part.noun} too: write it after the file, as in {example}")
    if not file.endswith(".py"):
        return text
    if not os.path.isfile(file):
        raise MaltError("there is no such file; check its name and its folder", Place(file))
    overwrites.use(os.path.abspath(file), overwrites.READ)
    members = vars(module := user_files.run(file))
    if name not in members:
        own = [n for n, v in members.items() if _is_defined_in(module.__name__, n, v)]
        cause = f"there is no {part.noun} {name!r}; this file defines {', '.join(own) or 'none'}"
        raise MaltError(cause, Place(file))
    try:
        return part.load(members[name], name)
    except Exception as error:
        raise user_files.located(error) or _with_advice(error, [flag], file) from None


def _is_defined_in(module: str, name: str, value: object) -> bool:
    """Return whether a module's member is worth naming: it is not private, and not imported."""
    if name.startswith("_") or isinstance(value, type(os)):
        return False
    return value.__module__ == module if hasattr(value, "__qualname__") else True


def _with_advice(error: BaseException, flags: list[str], file: str) -> MaltError:
    """Return an error in the user's file that has no known line, with advice on where to look."""
    advice = "; ".join(PARTS[flag].advice for flag in flags)
    return MaltError(f"{user_files.describe(error)}; {advice}", Place(file))


def _system(found: Any, name: str) -> TransitionSystem:
    """Return the user's transition system. Raise an error if it returns values of the wrong types.

    It is tried on a two-word sentence, since such a mistake would cause a confusing error later.
    """
    system = get_system(found)
    if "name" not in getattr(found, "__dict__", {}):  # do not inherit the parent's name
        vars(system)["name"] = name
    if isinstance(system.kinds, str) or not system.kinds:
        raise MaltError(
            "the system's class must set `kinds` to a tuple of its kinds of move, such as ('SH', "
            "'LA', 'RA')"
        )
    agenda = [system.initial(Sentence((Word("word"),) * 2))]
    for c in agenda:
        if not isinstance(c, Config):
            raise MaltError(f"`initial` and `effect` must return a Config, not {c!r}")
        if not isinstance(c.stack, tuple) or not isinstance(c.buffer, tuple):
            raise MaltError("the stack and the buffer of a Config must be tuples")
        if len(agenda) < 100:
            agenda += (system.effect(c, Move(kind)) for kind in system.legal(c))
    return system


def _features(found: Any, name: str) -> FeatureModel:
    """Return the feature model for the user's `FeatureModel`, list of features or one function."""
    features = copy(get_features(found() if isinstance(found, type) else found))
    features.title = features.title or name
    return features


def _learner(found: Any, name: str) -> object:
    from malt_ref.model.own_parts import own_learner

    return own_learner(found)


class Part(NamedTuple):
    """How to load one kind of own part, and the words that errors use for it."""

    load: Callable[[Any, str], object]  # takes the member of the user's file, and its name
    noun: str
    example: str
    advice: str


PARTS = {
    "system": Part(
        _system, "class", "MySystem", "docs/systems.md says what a transition system must define"
    ),
    "features": Part(
        _features, "list or function", "features", "docs/own-parts.md says how to write features"
    ),
    "learner": Part(
        _learner, "class", "MyLearner", "in Python, malt_ref.check_learner tests a learner"
    ),
}
