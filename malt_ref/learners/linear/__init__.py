"""The linear classifier, which all three learners in this folder train.

Each pair of a feature and a symbol is a dimension, which is 1 if the instance has that symbol and 0
if not. So the score of a class, w·x + b, is a sum of weights, one for each symbol present.

`perceptron` learns the weights from its mistakes. `maxent` and `crammer_singer` both learn them
with the optimiser in `ascent`.

>>> weights = {(0, "DET"): {"LA": 3}, (1, "NOUN"): {"LA": 1, "SH": 2}}
>>> linear = Linear("perceptron", ["SH", "LA"], weights)
>>> linear.scores(("DET", "NOUN")), linear.rank(("ADJ", "NOUN"))
({'SH': 2, 'LA': 4}, ['SH', 'LA'])
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.comparison import Comparison
from malt_ref.learners.linear import storage
from malt_ref.learners.linear.explanation import by_weights, weights_table
from malt_ref.support.stored import State as State
from malt_ref.support.table import Table

Dimension = tuple[int, str]  # the index of a feature, and one of its symbols
Weights = dict[Dimension, dict[str, float]]  # the weight for each class; a missing one is 0

# A linear classifier cannot combine features, so it needs many that are already combined with &.
DEFAULTS = {"features": "rich"}


@dataclass(repr=False)
class Linear:
    """A linear classifier: a class's score is its bias plus a weight for each feature value."""

    kind: str  # the name of the learner
    classes: list[str]  # if two have the same score, the earlier one wins
    weights: Weights = field(default_factory=dict)
    bias: dict[str, float] = field(default_factory=dict)

    def sums(self, instance: Instance) -> dict[str, float]:
        """Return the score w·x + b of each class."""
        sums = dict.fromkeys(self.classes, 0) | self.bias
        for dimension in symbols(instance):
            for name, weight in self.weights.get(dimension, {}).items():
                sums[name] += weight
        return sums

    def scores(self, instance: Instance) -> dict[str, float]:
        """Return the score of each class. A subclass may return probabilities instead."""
        return self.sums(instance)

    def rank(self, instance: Instance) -> list[str]:
        sums = self.sums(instance)
        return sorted(sums, key=sums.__getitem__, reverse=True)

    def best(self, instance: Instance) -> tuple[str, float]:
        """Return the class with the highest score w·x + b, and that score."""
        sums = self.sums(instance)
        name = max(sums, key=sums.__getitem__)
        return name, sums[name]

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        return [weights_table(self.weights, self.bias, instance, names, self.rank(instance)[:2])]

    def compare_classes(
        self, instance: Instance, names: Sequence[str], chosen: str, runner_up: str
    ) -> list[Comparison]:
        return [by_weights(self, instance, names, chosen, runner_up)]

    def state(self) -> State:
        return storage.state(self)

    @classmethod
    def from_state(cls, state: State) -> Linear:
        """Return the classifier whose classes and weights were saved by the method `state`."""
        return cls(*storage.read(state))
