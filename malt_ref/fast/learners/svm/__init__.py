"""The SVM's fast twin, for every kernel.

Training solves the same dual problem to the same tolerance ε:

- Here, equal points of one class are merged into one whose C is the sum of theirs. Only the sum
  of their α enters a decision value, so the optimum is the same.
- `rows`: a row of the kernel matrix has only a dozen distinct values, and is kept as their masks.
- `smo`: the plain steps on the vectors of `slices`. It allows for its rounding. A long run goes on
  among the few points still in play, and then checks them all.
- `sweeps`: cheaper steps, for a duel of some hundreds of points.

So both twins meet the KKT conditions within ε, by paths that may differ. The tests hold their
decision values to within 10 ε of each other at ε = 0.001, where the optimum is unique.

Prediction gives a machine's decision values to within rounding, 10⁻⁹ in the tests. `classifier`
holds only the duels that can change the ranking, and evaluates the machines of a class together.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from weakref import WeakKeyDictionary

from malt_ref.fast import FastVersion
from malt_ref.fast.learners.svm import sweeps
from malt_ref.fast.learners.svm.classifier import FastSVMClassifier, panel
from malt_ref.fast.learners.svm.rows import Index
from malt_ref.fast.learners.svm.smo import Dual, solve
from malt_ref.learners.base import Instance
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.smo import Machine, Side
from malt_ref.learners.svm.training import SVM

# A class takes part in many duels and is indexed once. The entry goes when its side does.
_merged: WeakKeyDictionary[Side, tuple[Index, list[float]]] = WeakKeyDictionary()


class FastSVM(SVM, FastVersion):
    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> FastSVMClassifier:
        return FastSVMClassifier(**vars(super().fit(instances, classes)))

    def solve(self, positive: Side, negative: Side, K: Kernel) -> Machine:
        (plus, C_plus), (minus, C_minus) = _merge(positive), _merge(negative)
        problem = plus, minus, C_plus + C_minus, K
        return sweeps.solve(*problem, self.options.ε) or solve(Dual(*problem, self.options))

    def decision_function(
        self, positive: Side, negative: Side, K: Kernel
    ) -> Callable[[Point], float]:
        values = panel([self.solve(positive, negative, K)], K)
        return lambda x: next(iter(values(x)))


def _merge(side: Side) -> tuple[Index, list[float]]:
    """The distinct points of a side, each with the sum of the penalties of its copies."""
    if side not in _merged:
        copies = Counter(side.points)
        _merged[side] = Index(list(copies)), [side.C * count for count in copies.values()]
    return _merged[side]
