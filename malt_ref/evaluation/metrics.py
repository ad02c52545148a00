"""The evaluation metrics (Nivre and Scholz 2004, section 4; Hall, Nivre and Nilsson 2006, 4.4).

A metric turns a parsed sentence into *trials*, such as one for each word. Each trial is right or
wrong, and the score is the percentage that are right. The significance tests compare the same
trials, so they work for every metric.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from malt_ref.evaluation.verdicts import Judged
from malt_ref.graph import ROOT


class Metric(NamedTuple):
    """An evaluation metric, such as LAS: its abbreviation, its full name and its definition.

    `trials` is a function of one parsed sentence. It returns True (right) or False (wrong) for each
    word that the metric counts, or for the whole sentence.
    """

    short: str
    name: str
    trials: Callable[[Judged], list[bool]]


METRICS = {
    "uas": Metric("UAS", "unlabelled attachment", lambda s: [w.head_right for w in s.words]),
    "las": Metric("LAS", "labelled attachment", lambda s: [w.both_right for w in s.words]),
    "la": Metric("LA", "label accuracy", lambda s: [w.label_right for w in s.words]),
    "uem": Metric("UEM", "unlabelled exact match", lambda s: [all(w.head_right for w in s.words)]),
    "lem": Metric("LEM", "labelled exact match", lambda s: [all(w.both_right for w in s.words)]),
    "da": Metric(
        "DA",
        "dependency accuracy",
        lambda s: [w.head_right for w in s.words if w.gold_head != ROOT],
    ),
    "ra": Metric(
        "RA", "root accuracy", lambda s: [w.head_right for w in s.words if w.gold_head == ROOT]
    ),
    # Punctuation always counts here, as in Nivre and Hall (2005).
    "ta": Metric("TA", "tagging accuracy", lambda s: s.tags_right),
}


def percent(part: float, whole: int) -> float:
    """Return `part` as a percentage of `whole`, or NaN if `whole` is 0."""
    return 100 * part / whole if whole else math.nan


def f_score(right: int, parsed: int, found: int, gold: int) -> float:
    """Return the harmonic mean of precision (right / parsed) and recall (found / gold), in %."""
    return percent(2 * found * right, found * parsed + right * gold or gold + parsed)


def for_json(row: Mapping[str, Any]) -> dict[str, Any]:
    """Return the row with None in place of NaN, which JSON lacks. A tuple becomes a list.

    >>> for_json({"ra": math.nan, "interval": (1.5, math.nan)})
    {'ra': None, 'interval': [1.5, None]}
    """

    def converted(value: Any) -> Any:
        if isinstance(value, tuple):
            return list(map(converted, value))
        return None if isinstance(value, float) and math.isnan(value) else value

    return {key: converted(value) for key, value in row.items()}


class Figure(float):
    """A float for a table, which always prints with the number of decimals that it was given.

    NaN prints as "-", `star` puts "*" before the number, and `note` is printed after it.

    >>> f"{Figure(82.349):.4f} {Figure(82.349, 1, star=True)} {Figure(math.nan)}"
    '82.35 *82.3 -'
    """

    text: str

    def __new__(cls, value: float, decimals: int = 2, star: bool = False, note: str = "") -> Figure:
        figure = super().__new__(cls, value)
        text = f"{'*' if star else ''}{value:.{decimals}f}{note}"
        figure.text = "-" if math.isnan(value) else text
        return figure

    def __str__(self) -> str:
        return self.text

    def __format__(self, specification: str) -> str:
        return self.text
