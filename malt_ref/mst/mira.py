"""Averaged single-best MIRA (Crammer and Singer 2003; McDonald, Crammer and Pereira 2005).

For each example, MIRA compares the right answer with a single wrong answer. The *loss* is the
number of errors in the wrong answer. MIRA makes the smallest change to the weights that lets the
right answer win by at least the loss:

    minimise ‖w' - w‖   subject to   w' · f(right) - w' · f(wrong) ≥ loss

The papers compare with the k best answers, which needs a solver. We use only one answer, so a
simple formula gives the new weights.
"""

from collections import Counter
from collections.abc import Iterable

# A feature is a pair of strings (a, b), and its weight is weights[a][b]. So one lookup finds all
# the features with the same first half: those of one head, or all the labels of one context.
Feature = tuple[str, str]
Weights = dict[str, dict[str, int]]

# The margin for a loss of 1. Weights are whole numbers on this scale, because their sums are then
# exact: no order of addition, machine or version of Python can change a model or break a tie.
UNIT = 100_000


def dot(weights: Weights, features: Iterable[Feature]) -> int:
    """Return the dot product w · f: the sum of the weights of these features."""
    return sum(weights[a].get(b, 0) for a, b in features if a in weights)


class Mira:
    """The MIRA learner. It holds the current weights, and updates them after each example.

    >>> mira = Mira()
    >>> mira.learn(right=[("the", "det")], wrong=[("the", "obj")], loss=1)
    >>> mira.weights
    {'the': {'det': 50000, 'obj': -50000}}
    """

    def __init__(self) -> None:
        self.weights: Weights = {}
        self._examples = 0
        self._corrections: Weights = {}  # for the average: Σ change × number of earlier examples

    def learn(self, right: list[Feature], wrong: list[Feature], loss: int) -> None:
        """Update the weights so that the right answer beats the wrong one by at least `loss`.

        `right` and `wrong` are the features of the two answers. The update is w += τΔ, where Δ =
        f(right) - f(wrong) and τ = (loss - w · Δ) / ‖Δ‖².
        """
        delta = Counter(right)
        delta.subtract(wrong)
        shortfall = loss * UNIT - (dot(self.weights, right) - dot(self.weights, wrong))
        norm = sum(count * count for count in delta.values())
        if shortfall > 0 and norm > 0:
            tau = -(-shortfall // norm)  # rounded up, so that the margin is met
            for feature, count in delta.items():
                if count:
                    _add(self.weights, feature, tau * count)
                    _add(self._corrections, feature, tau * count * self._examples)
        self._examples += 1

    def averaged(self) -> Weights:
        """Return the mean of the weights after each example, which overfits less than the last."""
        mean: Weights = {}
        for a, row in self.weights.items():
            for b, last in row.items():
                if weight := last - round(self._corrections[a][b] / self._examples):
                    _add(mean, (a, b), weight)
        return mean


def _add(weights: Weights, feature: Feature, change: int) -> None:
    a, b = feature
    row = weights.setdefault(a, {})
    row[b] = row.get(b, 0) + change
