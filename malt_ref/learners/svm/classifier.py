"""Many classes from two-class machines: one-versus-one voting, or one-versus-all.

Classes are numbered by first appearance in training. A duel (a, b) has a < b, and its machine
votes for a if its decision value is above 0, and otherwise for b. In one-versus-all each class a
has the one duel (a, REST). Among classes with equal scores the earliest wins, as in LIBSVM.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.svm.explanation import explain
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.probability import Sigmoid, couple, normalise
from malt_ref.learners.svm.smo import Machine
from malt_ref.support.table import Table

ClassPair = tuple[int, int]
REST = -1


@dataclass
class SVMClassifier:
    kernel: Kernel
    dimensions: dict[tuple[int, str], int]  # (feature, symbol) to 0, 1, 2…, the commonest first
    classes: list[str]
    machines: dict[ClassPair, Machine]
    sigmoids: dict[ClassPair, Sigmoid]  # empty unless probabilities were asked for

    @property
    def one_versus_all(self) -> bool:
        return (0, REST) in self.machines

    def point(self, instance: Instance) -> Point:
        """An instance, binarised. A symbol that training never saw activates nothing."""
        return Point(self.dimensions[s] for s in symbols(instance) if s in self.dimensions)

    def decision_values(self, x: Point) -> dict[ClassPair, float]:
        return {duel: machine.f(self.kernel, x) for duel, machine in self.machines.items()}

    def scores(self, instance: Instance) -> dict[str, float]:
        """For each class its probability; without sigmoids, its votes or its value against all."""
        f = self.decision_values(self.point(instance))
        r = {duel: sigmoid(f[duel]) for duel, sigmoid in self.sigmoids.items()}
        if self.one_versus_all:
            scores = normalise(list(r.values())) if r else list(f.values())
        else:
            scores = couple(r, len(self.classes)) if r else votes(f, len(self.classes))
        return dict(zip(self.classes, scores))

    def rank(self, instance: Instance) -> Iterable[str]:
        scores = self.scores(instance)
        return sorted(self.classes, key=lambda label: -scores[label])

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        return explain(self, instance, names)


def votes(f: dict[ClassPair, float], k: int) -> list[float]:
    """How many duels each of k classes wins.

    >>> votes({(0, 1): 0.7, (0, 2): -0.2, (1, 2): 0.0}, k=3)
    [1, 0, 2]
    """
    winners = [a if value > 0 else b for (a, b), value in f.items()]
    return [winners.count(c) for c in range(k)]
