"""Turns the scores of classes into log probabilities."""

from collections.abc import Mapping
from math import exp, fsum, log


def log_softmax(scores: Mapping[str, float]) -> dict[str, float]:
    """Return log P for each class, where P is proportional to exp(score).

    >>> {name: round(exp(x), 2) for name, x in log_softmax({"SH": 0, "RE": log(3)}).items()}
    {'SH': 0.25, 'RE': 0.75}
    """
    best = max(scores.values(), default=0)  # subtracting it keeps exp from overflowing
    log_total = best + log(fsum([exp(score - best) for score in scores.values()]) or 1)
    return {name: score - log_total for name, score in scores.items()}
