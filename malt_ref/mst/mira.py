"""Averaged single-best MIRA (Crammer and Singer 2003; McDonald, Crammer and Pereira 2005).

After each example, the weights change as little as they can while putting the right answer ahead
of one rival by a margin as large as the rival's loss:

    minimise ‖w' - w‖   subject to   w' · f(right) - w' · f(rival) ≥ loss

One constraint has a closed form, so the papers' k best rivals and their solver are left out.
"""

from collections import Counter
from collections.abc import Iterable

# A feature has two halves, and weights are filed under one and then the other, so that features
# with a half in common are found together: those of one head, or the labels of one context.
Feature = tuple[str, str]
Weights = dict[str, dict[str, int]]

# The margin for a loss of 1. Weights are whole numbers on this scale, because their sums are then
# exact: no order of addition, machine or version of Python can change a model or break a tie.
UNIT = 100_000


def dot(weights: Weights, features: Iterable[Feature]) -> int:
    """w · f, where f counts the features."""
    return sum(weights[a].get(b, 0) for a, b in features if a in weights)


class Mira:
    """Weights in training.

    >>> mira = Mira()
    >>> mira.learn(right=[("the", "det")], rival=[("the", "obj")], loss=1)
    >>> mira.weights
    {'the': {'det': 50000, 'obj': -50000}}
    """

    def __init__(self) -> None:
        self.weights: Weights = {}
        self._examples = 0
        self._missed: Weights = {}  # Σ change × the examples that came before it

    def learn(self, right: list[Feature], rival: list[Feature], loss: int) -> None:
        """Take one example: w += τΔ, where Δ = f(right) - f(rival), τ = (loss - w · Δ) / ‖Δ‖²."""
        delta = Counter(right)
        delta.subtract(rival)
        shortfall = loss * UNIT - (dot(self.weights, right) - dot(self.weights, rival))
        norm = sum(count * count for count in delta.values())
        if shortfall > 0 and norm > 0:
            tau = -(-shortfall // norm)  # rounded up, so that the margin is met
            for feature, count in delta.items():
                if count:
                    _add(self.weights, feature, tau * count)
                    _add(self._missed, feature, tau * count * self._examples)
        self._examples += 1

    def averaged(self) -> Weights:
        """The mean of the weights after each example, which overfits less than the last do."""
        mean: Weights = {}
        for a, row in self.weights.items():
            for b, last in row.items():
                if weight := last - round(self._missed[a][b] / self._examples):
                    _add(mean, (a, b), weight)
        return mean


def _add(weights: Weights, feature: Feature, change: int) -> None:
    a, b = feature
    row = weights.setdefault(a, {})
    row[b] = row.get(b, 0) + change
