"""The neural classifier of Chen and Manning (2014).

Read network.py first, and then training.py. This file gives the trained network the methods of a
classifier. The other files read options and word vectors, show progress, explain and save.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp

from malt_ref.learners.base import Instance
from malt_ref.learners.comparison import Comparison
from malt_ref.learners.neural import explanation, storage
from malt_ref.learners.neural.network import UNKNOWN, Network
from malt_ref.support.errors import MaltError, unknown
from malt_ref.support.stored import State
from malt_ref.support.table import Table


@dataclass(repr=False)
class NeuralClassifier:
    """A trained network, with the names of its classes."""

    network: Network
    classes: list[str]
    losses: list[float]  # the mean loss of each epoch of training

    def log_probabilities(self, instance: Instance) -> dict[str, float]:
        return dict(zip(self.classes, self.network.forward(instance).log_p))

    def scores(self, instance: Instance) -> dict[str, float]:
        """Return the probability of each class."""
        return {name: exp(log_p) for name, log_p in self.log_probabilities(instance).items()}

    def rank(self, instance: Instance) -> list[str]:
        log_p = self.log_probabilities(instance)
        return sorted(log_p, key=log_p.__getitem__, reverse=True)

    def nearest(self, kind: str, symbol: str, count: int = 5) -> list[tuple[str, float]]:
        """Return the symbols whose embeddings are most like this one's, each with its cosine.

        `kind` is a kind of feature, such as "word", "tag" or "label". Only the 1,000 most frequent
        symbols of that kind are searched.
        """
        if kind not in self.network.E:
            raise unknown("kind of feature", kind, self.network.E)
        if symbol not in self.network.E[kind]:
            cause = f"the {kind} {symbol!r} did not occur in training, so it has no embedding"
            raise MaltError(f"{cause}; check its case, or ask for {UNKNOWN!r}")
        return explanation.nearest(self.network, kind, symbol, count)

    def compare_classes(
        self, instance: Instance, names: Sequence[str], chosen: str, runner_up: str
    ) -> list[Comparison]:
        return explanation.compare(self.network, self.classes, instance, names, chosen, runner_up)

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        best, *others = self.rank(instance)
        found = self.compare_classes(instance, names, best, others[0]) if others else []
        return [comparison.table(explanation.MOST_ROWS) for comparison in found]

    def state(self) -> State:
        saved = storage.state(self.network)
        return {"kind": "neural", "classes": self.classes, "losses": self.losses, **saved}

    @classmethod
    def from_state(cls, state: State) -> NeuralClassifier:
        """Return the classifier that was saved by the method `state`."""
        return cls(storage.read(state), state["classes"], state["losses"])
