"""Dual coordinate ascent (Keerthi and others 2008; Shalev-Shwartz and Zhang 2013).

This optimiser trains the linear SVM and maximum entropy. Both minimise ½‖w‖² + C Σ loss(xᵢ, yᵢ). In
the dual form of both problems, each instance has a distribution βᵢ over the classes, and the
weights of class k are

    w_k = C Σᵢ ([k = yᵢ] − βᵢₖ) xᵢ.

So an instance adds nothing to the weights if its β is 1 for its true class. The optimiser improves
one βᵢ at a time, and keeps the others fixed. The two learners differ only in that step, `improve`.
"""

import random
import warnings
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import fsum
from typing import ClassVar

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.linear import DEFAULTS, Dimension, Linear
from malt_ref.support.errors import MaltError, MaltWarning
from malt_ref.support.progress import track
from malt_ref.support.stored import State

Sparse = dict[int, float]  # a number for each class, by its index; a missing one is 0
BIAS = (-1, "")  # a dimension on which every instance is 1

# The step for one instance. It takes β, the scores w·x, the true class and q = C‖x‖². It returns a
# better β, and the violation: a measure of how far the old β was from optimal.
Improve = Callable[[Sparse, list[float], int, float], tuple[Sparse, float]]


class DenseWeights:
    """A matrix of weights, with a row for each dimension and a column for each class.

    An instance x is given as the list of the dimensions on which it is 1.
    """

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
    """A learner that trains a linear classifier by dual coordinate ascent."""

    kind: str
    improve: Improve
    classifier: type[Linear]
    c: float
    tolerance: float
    bias: bool
    passes: int = 1000
    seed: int = 1
    weights: type[DenseWeights] = DenseWeights

    defaults: ClassVar[Mapping[str, str]] = DEFAULTS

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

    def restore(self, state: State) -> Linear:
        return self.classifier.from_state(state)

    def solve(self, xs: list[list[int]], ys: list[int], w: DenseWeights) -> list[Sparse]:
        """Train the weights `w` on instances xs with classes ys. Return each instance's β.

        β (the dual variables) is a distribution over the classes. One β is improved at a time,
        until the mean distance from optimality is within the tolerance. Most instances soon become
        optimal and stay so. They are skipped until the others have converged.
        """
        betas: list[Sparse] = [{y: 1.0} for y in ys]
        everything = active = [i for i, x in enumerate(xs) if x]
        shuffle = random.Random(self.seed).shuffle
        for number in range(1, self.passes + 1):
            shuffle(active)
            violations = {}
            for i in track(active, f"{self.kind}, pass {number}"):
                beta, violations[i] = self.improve(
                    betas[i], w.scores(xs[i]), ys[i], self.c * len(xs[i])
                )
                if beta != betas[i]:
                    w.add(xs[i], self.change(betas[i], beta))
                    betas[i] = beta
            if fsum(violations.values()) > self.tolerance * len(everything):
                active = [i for i in active if violations[i] > self.tolerance / 10]
            elif active is everything:
                return betas
            else:
                active = everything
        message = (
            f"{self.kind} stopped at its limit of {self.passes} passes, before it converged; "
            "in the learner options, raise -i (passes) or -e (tolerance), or lower -c"
        )
        warnings.warn(message, MaltWarning, stacklevel=3)
        return betas

    def change(self, old: Sparse, new: Sparse) -> Sparse:
        """Return the change in each class's weights when one instance's dual variables β change.

        `old` and `new` are the two values of β. The same amount is to be added to the weight of
        every binary feature that the instance has.
        """
        amounts = {k: self.c * (old.get(k, 0.0) - new.get(k, 0.0)) for k in old | new}
        return {k: amount for k, amount in amounts.items() if amount}
