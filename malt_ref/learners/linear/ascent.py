"""Dual coordinate ascent (Keerthi and others 2008; Shalev-Shwartz and Zhang 2013).

It trains the linear SVM and maximum entropy, which minimise ½‖w‖² + C Σ loss(xᵢ, yᵢ). In the dual
of both, each instance has a distribution βᵢ over the classes, and w_k = C Σ ([k = yᵢ] − βᵢₖ) xᵢ. So
an instance whose β is all on its own class adds nothing to the weights. They differ only in how one
β is improved while the others stand still.
"""

import random
import warnings
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import fsum

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.linear import Dimension, Linear
from malt_ref.support.errors import MaltError, MaltWarning
from malt_ref.support.progress import track

Sparse = dict[int, float]  # by the number of the class; what is left out is 0
BIAS = (-1, "")  # a dimension on which every instance is 1

# From β, the scores w·x, the true class and C‖x‖²: a better β, and how far the old was from right.
Improve = Callable[[Sparse, list[float], int, float], tuple[Sparse, float]]


class Weights:
    """A weight for each dimension and class. An instance x lists the dimensions where it is 1."""

    def __init__(self, dimensions: int, classes: int) -> None:
        self.rows = [[0.0] * classes for _ in range(dimensions)]

    def scores(self, x: list[int]) -> list[float]:
        return [fsum(column) for column in zip(*(self.rows[dimension] for dimension in x))]

    def add(self, x: list[int], change: Sparse) -> None:
        for dimension in x:
            for k, amount in change.items():
                self.rows[dimension][k] += amount


@dataclass
class Ascent:
    kind: str
    improve: Improve
    classifier: type[Linear]
    c: float
    tolerance: float
    bias: bool
    passes: int = 1000
    seed: int = 1
    weights: type[Weights] = Weights

    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> Linear:
        if not instances:
            raise MaltError(f"{self.kind} has no training instances; give at least one")
        names = [name for name, _ in Counter(classes).most_common()]
        numbers: dict[Dimension, int] = {}
        extra = [BIAS] if self.bias else []
        xs = [
            [numbers.setdefault(d, len(numbers)) for d in (*symbols(i), *extra)] for i in instances
        ]
        ys = [names.index(name) for name in classes]
        betas = self.solve(xs, ys, self.weights(len(numbers), len(names)))

        rows: list[dict[str, float]] = [{} for _ in numbers]
        for x, y, beta in zip(xs, ys, betas):
            for k, amount in self.change({y: 1.0}, beta).items():
                for row in map(rows.__getitem__, x):
                    row[names[k]] = row.get(names[k], 0.0) + amount
        weights = {dimension: row for dimension, row in zip(numbers, rows) if row}
        bias = weights.pop(BIAS, {})
        return self.classifier(self.kind, names, weights, bias)

    def solve(self, xs: list[list[int]], ys: list[int], w: Weights) -> list[Sparse]:
        """Improve one β at a time until they are, on average, within the tolerance of right.

        Most are soon right and stay so. They are set aside until the others have settled.
        """
        betas: list[Sparse] = [{y: 1.0} for y in ys]
        everything = active = [i for i, x in enumerate(xs) if x]
        shuffle = random.Random(self.seed).shuffle
        for number in range(1, self.passes + 1):
            shuffle(active)
            faults = {}
            for i in track(active, f"{self.kind}, pass {number}"):
                beta, faults[i] = self.improve(
                    betas[i], w.scores(xs[i]), ys[i], self.c * len(xs[i])
                )
                if beta != betas[i]:
                    w.add(xs[i], self.change(betas[i], beta))
                    betas[i] = beta
            if fsum(faults.values()) > self.tolerance * len(everything):
                active = [i for i in active if faults[i] > self.tolerance / 10]
            elif active is everything:
                return betas
            else:
                active = everything
        said = (
            f"{self.kind} stopped at its limit of {self.passes} passes; raise -i or -e, or lower -c"
        )
        warnings.warn(said, MaltWarning, stacklevel=3)
        return betas

    def change(self, old: Sparse, new: Sparse) -> Sparse:
        """What a change of β adds to the weights on each of its instance's dimensions."""
        amounts = {k: self.c * (old.get(k, 0.0) - new.get(k, 0.0)) for k in old | new}
        return {k: amount for k, amount in amounts.items() if amount}
