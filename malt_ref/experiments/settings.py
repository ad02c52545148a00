"""Read the syntax of a plan file: `[sections]` of `name = value` lines, and each setting's value.

The settings have the same names as the flags of `train`, `convert` and `eval`. A value that names a
file becomes a `Path`. That tells the store to identify it by its content.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from malt_ref import formats, learners
from malt_ref.evaluation.verdicts import PUNCT, SUBTYPES
from malt_ref.experiments import own_parts
from malt_ref.experiments.own_parts import OwnPart
from malt_ref.features import named_models
from malt_ref.formats import head_rules
from malt_ref.model.preprocessor import TAGGERS
from malt_ref.model.roots import SHAPES
from malt_ref.pseudo_projective.marks import SCHEMES
from malt_ref.support import resources
from malt_ref.support.errors import MaltError, Place, unknown
from malt_ref.support.resources import locate
from malt_ref.systems import GRAPH_BASED, SYSTEMS
from malt_ref.systems.base import ROOTS


class Entry(NamedTuple):
    """The text of a value in a plan file, with its file and line."""

    text: str
    place: Place

    def split(self) -> list[Entry]:
        """Split this value from a plan file at its commas, and return an `Entry` for each item."""
        return [Entry(item.strip(), self.place) for item in self.text.split(",")]


class Section(NamedTuple):
    """One `[section]` of a plan file: its values by setting name, and where its heading is."""

    entries: dict[str, Entry]
    place: Place


class Folders(NamedTuple):
    """Where to find the files that an experiment names: beside its plan, or with the treebanks.

    `own` holds the user's own parts, which the command line has already loaded.
    """

    plan: Path
    treebanks: Path
    own: Sequence[OwnPart] = ()


Reader = Callable[[str, Folders], Any]


def _text(text: str, _: Folders) -> str:
    return text


def _one_of(names: Collection[str]) -> Reader:
    """Return a function that reads a setting whose value must be one of the names."""

    def read(text: str, _: Folders) -> str:
        if text not in names:
            raise unknown("value", text, names)
        return text

    return read


def _whole(least: int) -> Reader:
    """Return a function that reads a setting as a whole number, which must be `least` or more."""

    def read(text: str, _: Folders) -> int:
        if not re.fullmatch("[0-9]{1,18}", text) or int(text) < least:
            raise MaltError(f"needs a whole number from {least} up, not {text!r}")
        return int(text)

    return read


def _yes_or_no(text: str, folders: Folders) -> bool:
    return bool(_one_of(("yes", "no"))(text, folders) == "yes")


def _fold_numbers(text: str, _: Folders) -> list[int]:
    """Read fold numbers and ranges, such as `1-3 5`, and return the sorted numbers."""
    spans = [re.fullmatch("([0-9]{1,4})(?:-([0-9]{1,4}))?", part) for part in text.split()]
    ranges = [range(int(span[1]), int(span[2] or span[1]) + 1) if span else () for span in spans]
    if not all(ranges):
        raise MaltError(f"needs the numbers of folds, such as `0`, `1-9` or `1 3 5`, not {text!r}")
    return sorted(set().union(*ranges))


def _size(text: str, _: Folders) -> str:
    """Check that a training size is a number of sentences or a percentage, and return it."""
    size = re.fullmatch(r"([0-9]{1,18})|([0-9]+(?:\.[0-9]+)?)%", text)
    if not size or not (int(size[1]) if size[1] else 0 < float(size[2]) <= 100):
        raise MaltError(f"needs a number of sentences, or a share up to 100%, not {text!r}")
    return text


def _treebank(text: str, folders: Folders) -> Path:
    """Return the path of a treebank: a `sample:` file, or a file in the folder of treebanks."""
    if text.startswith("sample:"):
        return resources.sample(text.removeprefix("sample:"))
    return folders.treebanks / text


def _features(text: str, folders: Folders) -> str | Path:
    """Return the name of a built-in feature model, or the path of a feature file."""
    if text in named_models():
        return text
    if not (folders.plan / text).is_file():
        remedy = f"name a feature file, or one of {', '.join(named_models())}"
        raise MaltError(f"{text!r} is not a file or a built-in feature model; {remedy}")
    return folders.plan / text


def _or_own(setting: str, built_in: Collection[str], read: Reader) -> Reader:
    """Return a function that reads a setting like `read`, but also accepts the user's own parts."""
    return lambda text, folders: (
        own_parts.find(setting, text, folders.own, built_in) or read(text, folders)
    )


def _rules(suffix: str, what: str) -> Reader:
    """Return a function that finds a file of rules, given a built-in name or a path.

    `suffix` is the extension of the built-in files, and `what` describes such a file in errors.
    """
    return lambda text, folders: locate(text, suffix, what, folders.plan)


DATA: dict[str, Reader] = {
    "train": _treebank,
    "test": _treebank,
    "folds": _whole(2),
    "train-folds": _fold_numbers,
    "test-folds": _fold_numbers,
    "size": _size,
    "encoding": _text,
    "tag-column": _one_of(formats.TAG_COLUMNS),
    "head-rules": _rules(".heads", "head table"),
    "labels": _one_of(head_rules.SCHEMES),
    "relabel": _rules(".map", "label map"),
    "tags": _one_of(("gold", "predicted")),
}
_SYSTEMS = [*SYSTEMS, *GRAPH_BASED]
TRAINING: dict[str, Reader] = {  # the arguments of `model.train`
    "system": _or_own("system", _SYSTEMS, _one_of(_SYSTEMS)),
    "root": _one_of(ROOTS),
    "features": _or_own("features", named_models(), _features),
    "learner": _or_own("learner", learners.NAMES, _one_of(learners.NAMES)),
    "learner-options": _text,
    "split": _text,
    "split-threshold": _whole(0),
    "pseudo-projective": _one_of(["none", *SCHEMES]),
    "roots": _one_of(SHAPES),
    "tagger": _one_of(TAGGERS),
    "beam": _whole(1),
    "backwards": _yes_or_no,
    "blend": _whole(1),
    "seed": _whole(0),
}
SCORING: dict[str, Reader] = {  # these do not affect the parse, so changing one repeats no run
    "punct": _one_of(PUNCT),
    "subtypes": _one_of(SUBTYPES),
    "label-map": _rules(".map", "label map"),
}
SETTINGS = DATA | TRAINING | SCORING


def read_value(name: str, entry: Entry, folders: Folders) -> Any:
    """Check a setting from a plan file, and return its value. The text `default` gives None."""
    if name not in SETTINGS:
        raise unknown("setting", name, SETTINGS, entry.place)
    if not entry.text:
        raise MaltError(f"{name} lacks a value; write one, or `default`", entry.place)
    try:
        return None if entry.text == "default" else SETTINGS[name](entry.text, folders)
    except MaltError as error:
        raise MaltError(f"{name}: {error.cause}", entry.place) from None


def read_sections(lines: Iterable[str], file: str) -> dict[str, Section]:
    """Read the lines of a plan file, and return its sections by name.

    A `#` at the start of a line or after a space begins a comment. `configparser` reads the same
    syntax, but does not keep the line number of each value, which error messages need.
    """
    sections: dict[str, Section] = {}
    entries: dict[str, Entry] | None = None
    for number, raw in enumerate(lines, 1):
        line, place = re.split(r"(?:^|\s)#", raw)[0].strip(), Place(file, number)
        if not line:
            continue
        if line.startswith("[") and line.endswith("]"):
            name = " ".join(line[1:-1].split())
            if name in sections:
                raise MaltError(
                    f"the section [{name}] appears twice; merge them or rename one", place
                )
            entries = {}
            sections[name] = Section(entries, place)
            continue
        key, equals, value = map(str.strip, line.partition("="))
        if not equals:
            raise MaltError("a line of a plan must be `[section]` or `setting = value`", place)
        if entries is None:
            raise MaltError("this setting is in no section; put `[grid]` above it", place)
        if key in entries:
            raise MaltError(f"{key} is set twice; list its values on one line, with commas", place)
        entries[key] = Entry(value, place)
    return sections
