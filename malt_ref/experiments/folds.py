"""Choose the training sentences and the test sentences of each run in an experiment.

With k folds, sentence i goes to fold i mod k, where i counts from 1. With k = 10 that is the
pseudo-randomised split of Hall, Nivre and Nilsson (2006, section 4.1).
"""

import math
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from malt_ref import formats
from malt_ref.evaluation.label_maps import read_label_map
from malt_ref.formats.head_rules import read_brackets
from malt_ref.graph import Sentence
from malt_ref.support.errors import MaltError, Place
from malt_ref.wellformed import require_tree

T = TypeVar("T")


def in_folds(items: Sequence[T], k: int, folds: Collection[int]) -> list[T]:
    """Divide the items into k folds, and return those in the given folds, in their original order.

    >>> in_folds("abcdefg", 3, [0]), in_folds("abcdefg", 3, [1, 2])
    (['c', 'f'], ['a', 'b', 'd', 'e', 'g'])
    """
    return [item for i, item in enumerate(items, 1) if i % k in folds]


def first(items: list[T], size: str) -> list[T]:
    """Return the first items of the list. `size` is a count such as "2", or a share such as "50%".

    This chooses the training sentences for one point on a learning curve.

    >>> first([1, 2, 3, 4, 5], "2"), first([1, 2, 3, 4, 5], "50%")
    ([1, 2], [1, 2, 3])
    """
    if size.endswith("%"):
        return items[: math.ceil(len(items) * Fraction(size[:-1]) / 100)]
    if int(size) > len(items):
        cause = f"size is {size}, but there are {len(items)} training sentences"
        raise MaltError(f"{cause}; use a smaller size, or 100%")
    return items[: int(size)]


def tested_folds(settings: Mapping[str, Any]) -> Sequence[int | None]:
    """Return the test fold of each run for these settings, or `[None]` if they use a test file."""
    return settings.get("test-folds", range(settings["folds"])) if "folds" in settings else [None]


def check_split(settings: Mapping[str, Any]) -> str | None:
    """Return an error message if the settings for training and test data are invalid, or None."""
    if "train" not in settings:
        return "there is nothing to learn from; add `train = FILE` to [grid]"
    if ("test" in settings) == ("folds" in settings):
        return "set either `test = FILE` or, to cross-validate, `folds = 10`, but not both"
    for name in "train-folds", "test-folds":
        if name in settings and max(settings[name]) >= settings.get("folds", 0):
            cause = f"{name} names fold {max(settings[name])}, which does not exist"
            return f"{cause}; folds are numbered from 0, so set `folds` above that number"
    if "head-rules" not in settings and ("labels" in settings or "relabel" in settings):
        return "`labels` and `relabel` apply only to bracketed trees; set `head-rules` too"
    return None


class Treebanks:
    """Reads the treebanks of an experiment. Each file is read once, however many runs use it."""

    def __init__(self) -> None:
        self._read = cache(_read)

    def split(
        self, settings: Mapping[str, Any], fold: int | None
    ) -> tuple[list[Sentence], list[Sentence]]:
        """Return the training sentences and the test sentences of one run.

        `fold` is the fold to test on, or None to use the test file.
        """
        how = [
            settings.get(k) for k in ("encoding", "tag-column", "head-rules", "labels", "relabel")
        ]
        train = self._read(settings["train"], *how)
        if fold is None:
            test = self._read(settings["test"], *how)
        else:
            k = settings["folds"]
            if k > len(train):
                cause = f"{len(train)} sentences cannot fill {k} folds; use fewer folds"
                raise MaltError(cause, Place(str(settings["train"])))
            rest = set(settings.get("train-folds", range(k))) - {fold}
            if not rest:
                cause = f"fold {fold} is held out for testing, so no fold is left for training"
                raise MaltError(f"{cause}; add another fold to `train-folds`")
            train, test = in_folds(train, k, rest), in_folds(train, k, [fold])
        return first(train, settings.get("size", "100%")), test


def _read(
    path: Path,
    encoding: str | None,
    tag_column: str | None,
    head_rules: Path | None,
    labels: str | None,
    relabel: Path | None,
) -> list[Sentence]:
    """Read a treebank, and raise `MaltError` if it is empty or a sentence is not a tree.

    If `head_rules` is given, the file holds bracketed trees, which are converted to dependencies.
    """
    if head_rules:
        label_map = read_label_map(relabel) if relabel else None
        sentences = list(
            read_brackets(
                path, head_rules, labels=labels or "b", label_map=label_map, encoding=encoding
            )
        )
    else:
        sentences = formats.read(path, encoding=encoding, tag_column=tag_column)
    if not sentences:
        raise MaltError("this file has no sentences; name a treebank", Place(str(path)))
    for sentence in sentences:
        require_tree(sentence)  # fail now, not after a long training
    return sentences
