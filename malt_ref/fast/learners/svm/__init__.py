"""The fast version of the SVM, for every kernel.

Training solves the same dual problem as the plain version, to the same tolerance ε:

- This module merges the equal points of a class into one point, whose C is the sum of theirs. A
  decision value depends only on the sum of their α, so the optimum is the same.
- `rows` stores a row of the kernel matrix compactly. A row has only about a dozen distinct values,
  so it is stored as a bit mask of the points for each value.
- `smo` takes the same steps as the plain version, on bit-sliced vectors (see `bit_slices`), and
  allows for its rounding errors. In a long run it also uses shrinking.
- `sweeps` takes cheaper steps, for a two-class problem with some hundreds of points.

So both versions meet the KKT conditions within ε, but their steps may differ. The tests check that
their decision values differ by at most 10 ε, at ε = 0.001 on problems with a unique optimum.

In prediction, a machine's decision values are the plain ones except for rounding (10⁻⁹ in the
tests). `classifier` evaluates only the pairwise classifiers that can change the ranking, and it
evaluates all those of one class together.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from weakref import WeakKeyDictionary

from malt_ref.fast import FastVersion
from malt_ref.fast.learners.svm import sweeps
from malt_ref.fast.learners.svm.classifier import FastSVMClassifier, evaluator_for
from malt_ref.fast.learners.svm.rows import Index
from malt_ref.fast.learners.svm.smo import Dual, solve
from malt_ref.learners.base import Instance
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.smo import Machine, Side
from malt_ref.learners.svm.training import SVM

# A cache for `_merge`, since each class is in many pairs. An entry is freed with its `Side`.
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
        values = evaluator_for([self.solve(positive, negative, K)], K)
        return lambda x: next(iter(values(x)))


def _merge(side: Side) -> tuple[Index, list[float]]:
    """Merge the equal training points of one class. Return an `Index` of them, and their C.

    C is the SVM's penalty. For a merged point, it is the sum of the penalties of its copies.
    """
    if side not in _merged:
        copies = Counter(side.points)
        _merged[side] = Index(list(copies)), [side.C * count for count in copies.values()]
    return _merged[side]
