"""Learns to turn a word's signals into the probability that its head and label are right.

The method is logistic regression, as in Platt (1999): P = 1 / (1 + exp(−w · x)). Here x is the
signals, after a constant 1. The weights w are fitted on sentences that the parser was not trained
on, because it is much more accurate on its training sentences than on new text.
"""

from collections.abc import Sequence
from math import exp, fsum
from operator import mul
from typing import NamedTuple

from malt_ref.confidence.signals import Assessment, Signals
from malt_ref.graph import Sentence

PENALTY = 0.1  # the L2 penalty, which keeps the weights finite even if the parser makes no mistake
STEPS = 8  # the number of steps of Newton's method


class Calibration(NamedTuple):
    """The weights of the logistic regression, for the two kinds of input.

    A parse is less often right if the tags come from the model's tagger, so that case has its own
    weights.
    """

    given_tags: list[float]
    predicted_tags: list[float]

    def chances(self, parse: Assessment) -> list[float]:
        """Return, for each word, the estimated probability that its head and label are right."""
        weights = self.predicted_tags if parse.has_predicted_tags else self.given_tags
        return [probability(weights, signals) for signals in parse.signals]


def probability(weights: Sequence[float], signals: Signals) -> float:
    """Return the probability that a word is right, given its signals and the fitted weights.

    `weights[0]` is the constant term, and the other weights belong to the signals.
    """
    score = weights[0] + fsum(map(mul, weights[1:], signals))
    return 1 / (1 + exp(min(-score, 30)))


def fit(parses: Sequence[Assessment], golds: Sequence[Sentence]) -> list[float]:
    """Return the weights that best predict which words of these parses are right.

    Each step of Newton's method solves H d = g, and adds d to the weights. g is the gradient of the
    penalised log-likelihood, and −H is its matrix of second derivatives.
    """
    rows = [signals for parse in parses for signals in parse.signals]
    is_right = [
        (word.head, word.label) == (wanted.head, wanted.label)
        for parse, gold in zip(parses, golds)
        for word, wanted in zip(parse.tree, gold)
    ]
    columns = [(1.0,) * len(rows), *zip(*rows)]
    weights = [0.0] * len(columns)
    for _ in range(STEPS):
        chances = [probability(weights, signals) for signals in rows]
        errors = [right - p for right, p in zip(is_right, chances)]
        variances = [p * (1 - p) for p in chances]
        g = [_dot(column, errors) - PENALTY * w for column, w in zip(columns, weights)]
        scaled = [list(map(mul, column, variances)) for column in columns]
        H = [[_dot(a, b) for a in columns] for b in scaled]
        for k, row in enumerate(H):
            row[k] += PENALTY
        weights = [w + d for w, d in zip(weights, solve(H, g))]
    return [round(w, 6) for w in weights]


def solve(matrix: list[list[float]], right_side: list[float]) -> list[float]:
    """Return the x for which matrix · x = right_side, by Gauss-Jordan elimination.

    The matrix must be positive definite, so that no rows need to be exchanged.

    >>> solve([[2, 1], [1, 3]], [4, 7])
    [1.0, 2.0]
    """
    rows = [[*row, value] for row, value in zip(matrix, right_side)]
    for k in range(len(rows)):
        pivot = [value / rows[k][k] for value in rows[k]]
        rows = [[a - row[k] * b for a, b in zip(row, pivot)] for row in rows]
        rows[k] = pivot
    return [row[-1] for row in rows]


def _dot(a: Sequence[float], b: Sequence[float]) -> float:
    return fsum(map(mul, a, b))
