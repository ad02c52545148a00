"""The multi-class SVM, which combines two-class SVMs by one-versus-one voting or one-versus-all.

Classes are numbered by first appearance in training. One-versus-one has a pairwise classifier (a
`Machine`) for each pair of classes (a, b) with a < b. It votes for a if its decision value is above
0, and otherwise for b. One-versus-all has one machine for each class a, under the key (a, REST).

If several classes have the same score, the earliest wins, as in LIBSVM.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from math import log

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.comparison import Comparison
from malt_ref.learners.svm import storage
from malt_ref.learners.svm.explanation import REST as REST
from malt_ref.learners.svm.explanation import by_support_vectors, explain
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.probability import Sigmoid, couple, normalise
from malt_ref.learners.svm.smo import Machine
from malt_ref.support.stored import State
from malt_ref.support.table import Table

ClassPair = tuple[int, int]


@dataclass
class SVMClassifier:
    """A trained multi-class SVM, made of several two-class SVMs."""

    kernel: Kernel
    dimensions: dict[tuple[int, str], int]  # the number of each (feature, symbol), commonest first
    classes: list[str]
    machines: dict[ClassPair, Machine]
    sigmoids: dict[ClassPair, Sigmoid]  # empty unless probabilities were asked for

    @property
    def one_versus_all(self) -> bool:
        return (0, REST) in self.machines

    def point(self, instance: Instance) -> Point:
        """Return the numbers of the binary features (dimensions) that are 1 for an instance.

        Values that did not occur in training are ignored.
        """
        return Point(self.dimensions[s] for s in symbols(instance) if s in self.dimensions)

    def decision_values(self, x: Point) -> dict[ClassPair, float]:
        """Return the decision value at point x of each two-class SVM, by its pair of classes."""
        return {pair: machine.f(self.kernel, x) for pair, machine in self.machines.items()}

    def scores(self, instance: Instance) -> dict[str, float]:
        """Return the score of each class.

        It is a probability if the SVM was trained with -b 1. Otherwise it is the number of votes
        (one-versus-one) or the decision value (one-versus-all).
        """
        f = self.decision_values(self.point(instance))
        r = {pair: sigmoid(f[pair]) for pair, sigmoid in self.sigmoids.items()}
        if self.one_versus_all:
            scores = normalise(list(r.values())) if r else list(f.values())
        else:
            scores = couple(r, len(self.classes)) if r else votes(f, len(self.classes))
        return dict(zip(self.classes, scores))

    def rank(self, instance: Instance) -> Iterable[str]:
        scores = self.scores(instance)
        return sorted(self.classes, key=lambda label: -scores[label])

    @property
    def log_probabilities(self) -> Callable[[Instance], dict[str, float]] | None:
        """The method of that name, or None if the SVM was not trained with the option -b 1."""
        return self._log_probabilities if self.sigmoids or not self.machines else None

    def _log_probabilities(self, instance: Instance) -> dict[str, float]:
        scores = self.scores(instance) if self.machines else {self.classes[0]: 1.0}
        return {label: log(p) for label, p in scores.items() if p > 0}

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        return explain(self, instance, names)

    def compare_classes(
        self, instance: Instance, names: Sequence[str], chosen: str, runner_up: str
    ) -> list[Comparison]:
        return by_support_vectors(self, instance, names, chosen, runner_up)

    def state(self) -> State:
        return storage.state(self)


def votes(f: dict[ClassPair, float], k: int) -> list[float]:
    """Return the number of votes for each of k classes, from the pairwise decision values f.

    >>> votes({(0, 1): 0.7, (0, 2): -0.2, (1, 2): 0.0}, k=3)
    [1, 0, 2]
    """
    winners = [a if value > 0 else b for (a, b), value in f.items()]
    return [winners.count(c) for c in range(k)]
