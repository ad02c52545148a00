"""Converts an SVM's decision values to probabilities, as LIBSVM's option -b 1 does.

There are two steps. Platt scaling fits a sigmoid to each two-class machine, by Newton's method
(Lin, Lin and Weng 2007). Pairwise coupling then finds the distribution over all the classes that
agrees best with the machines' pairwise probabilities (Wu, Lin and Weng 2004, their second method).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from random import Random
from typing import NamedTuple

from malt_ref.learners.svm.kernel import Point
from malt_ref.learners.svm.smo import Side

FOLDS = 5
MIN_PROBABILITY = 1e-7  # no pairwise probability comes nearer than this to 0 or 1
ROUNDS = 100

# A function that trains on the points of two classes, and returns the decision function.
Train = Callable[[Side, Side], Callable[[Point], float]]


class Sigmoid(NamedTuple):
    """Converts a decision value f to a probability: P(y = +1 | f) = 1 / (1 + exp(Af + B))."""

    A: float
    B: float

    def __call__(self, f: float) -> float:
        return math.exp(-_softplus(self.A * f + self.B))


def held_out_values(
    positive: Side, negative: Side, train: Train, random: Random
) -> list[tuple[float, int]]:
    """Return (decision value f, class y) for each training point, by cross-validation.

    Each f comes from an SVM that was trained without that point. An SVM's values on its own
    training points are often exactly ±1, so probabilities fitted to those would be too confident.
    """
    examples = [(x, +1) for x in positive.points] + [(x, -1) for x in negative.points]
    random.shuffle(examples)
    values = []
    for fold in range(FOLDS):
        start, end = fold * len(examples) // FOLDS, (fold + 1) * len(examples) // FOLDS
        held_out, rest = examples[start:end], examples[:start] + examples[end:]
        plus, minus = [x for x, y in rest if y > 0], [x for x, y in rest if y < 0]
        if plus and minus:
            f = train(Side(plus, positive.C), Side(minus, negative.C))
            values += [(f(x), y) for x, y in held_out]
        else:
            values += [(1.0 if plus else -1.0, y) for _, y in held_out]
    return values


def platt(values: Sequence[tuple[float, int]]) -> Sigmoid:
    """Fit a sigmoid to pairs of a decision value f and a class y = ±1, by maximum likelihood.

    As in Platt's method, the targets are a little below 1 and a little above 0, to avoid
    overfitting.
    """
    plus = sum(y > 0 for _, y in values)
    minus = len(values) - plus
    targets = [(f, (plus + 1) / (plus + 2) if y > 0 else 1 / (minus + 2)) for f, y in values]

    def loss(s: Sigmoid) -> float:
        return math.fsum(_softplus(s.A * f + s.B) - (1 - t) * (s.A * f + s.B) for f, t in targets)

    s = Sigmoid(0.0, math.log((minus + 1) / (plus + 1)))
    for _ in range(ROUNDS):
        gA = gB = hAB = 0.0  # the gradient g and the Hessian h, which is kept invertible
        hAA = hBB = 1e-12
        for f, t in targets:
            p = s(f)
            gA, gB = gA + f * (t - p), gB + (t - p)
            hAA, hAB, hBB = hAA + f * f * p * (1 - p), hAB + f * p * (1 - p), hBB + p * (1 - p)
        determinant = hAA * hBB - hAB * hAB
        if max(abs(gA), abs(gB)) < 1e-5 or determinant <= 0:
            break
        dA, dB = (hAB * gB - hBB * gA) / determinant, (hAB * gA - hAA * gB) / determinant
        before, slope = loss(s), gA * dA + gB * dB
        for step in (0.5**halvings for halvings in range(34)):
            moved = Sigmoid(s.A + step * dA, s.B + step * dB)
            if loss(moved) < before + 1e-4 * step * slope:
                s = moved
                break
        else:
            break  # no step helps any more
    return s


def couple(pairwise: dict[tuple[int, int], float], k: int) -> list[float]:
    """Return one probability for each of k classes, from the probabilities for pairs of classes.

    `pairwise[i, j]` is rij = P(i | i or j), for i < j. The result is the p that minimises
    Σi Σj (rji pi − rij pj)², with Σ p = 1.

    >>> [round(p, 2) for p in couple({(0, 1): 2 / 3, (0, 2): 6 / 7, (1, 2): 3 / 4}, k=3)]
    [0.6, 0.3, 0.1]
    """
    classes = range(k)
    r = [[0.0] * k for _ in classes]
    for (i, j), rij in pairwise.items():
        r[i][j] = min(max(rij, MIN_PROBABILITY), 1 - MIN_PROBABILITY)
        r[j][i] = 1 - r[i][j]
    if k == 2:
        return [r[0][1], r[1][0]]

    # The objective is 2 pᵀQp, and at its minimum every (Qp)t equals pᵀQp.
    Q = [[-r[j][t] * r[t][j] for j in classes] for t in classes]
    for t in classes:
        Q[t][t] = sum(r[j][t] ** 2 for j in classes)
    p = [1 / k] * k
    for _ in range(max(ROUNDS, k)):
        Qp = [_dot(row, p) for row in Q]
        pQp = _dot(p, Qp)
        if all(abs(Qpt - pQp) < 0.005 / k for Qpt in Qp):
            break
        for t in classes:
            change = (_dot(p, Qp) - Qp[t]) / Q[t][t]
            p[t] += change
            p = [pj / (1 + change) for pj in p]
            Qp = [(Qpj + change * Qtj) / (1 + change) for Qpj, Qtj in zip(Qp, Q[t])]
    return p


def normalise(against_the_rest: Sequence[float]) -> list[float]:
    """Scale the one-versus-all probabilities of the classes so that they sum to 1."""
    p = [max(pi, MIN_PROBABILITY) for pi in against_the_rest]
    return [pi / sum(p) for pi in p]


def _dot(u: Sequence[float], v: Sequence[float]) -> float:
    return sum(ui * vi for ui, vi in zip(u, v))


def _softplus(z: float) -> float:
    """Return log(1 + exp z), computed in a way that cannot overflow."""
    return max(z, 0.0) + math.log1p(math.exp(-abs(z)))
