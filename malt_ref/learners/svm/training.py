"""From instances to an SVM classifier: binarise the symbols, then train a machine for each duel."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, combinations
from random import Random

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.svm import smo
from malt_ref.learners.svm.classifier import REST, ClassPair, SVMClassifier
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.options import Options
from malt_ref.learners.svm.probability import held_out_values, platt
from malt_ref.learners.svm.smo import Machine, Side
from malt_ref.support import progress
from malt_ref.support.errors import MaltError, MaltWarning

LARGEST_KERNEL_VALUE = 1e100  # leaves room to square and sum within a float


@dataclass(frozen=True)
class SVM:
    options: Options
    seed: int = 1  # draws the folds for probabilities

    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> SVMClassifier:
        if not instances:
            raise MaltError("the SVM has no training instances; give at least one")
        counts = Counter(chain.from_iterable(map(symbols, instances)))
        dimensions = {symbol: d for d, (symbol, _) in enumerate(counts.most_common())}
        points = [Point(map(dimensions.__getitem__, symbols(one))) for one in instances]
        K = self.kernel(len(dimensions), max(map(len, points)))
        sides = self.sides(points, classes)

        machines, sigmoids, random = {}, {}, Random(self.seed)
        for a, b in progress.track(self.duels(len(sides)), "training the SVM's machines"):
            positive, negative = self.opposed(list(sides.values()), a, b)
            machines[a, b] = self.solve(positive, negative, K)
            if self.options.probability:
                train = partial(self.decision_function, K=K)
                sigmoids[a, b] = platt(held_out_values(positive, negative, train, random))
        return SVMClassifier(K, dimensions, list(sides), machines, sigmoids)

    def solve(self, positive: Side, negative: Side, K: Kernel) -> Machine:
        return smo.solve(positive, negative, K, self.options.ε)

    def decision_function(
        self, positive: Side, negative: Side, K: Kernel
    ) -> Callable[[Point], float]:
        return partial(self.solve(positive, negative, K).f, K)

    def kernel(self, dimensions: int, most_ones: int) -> Kernel:
        options = self.options
        K = Kernel(options.kernel, options.γ or 1 / max(dimensions, 1), options.r, options.d)
        try:
            peak = max(abs(K.of(uv, most_ones, most_ones)) for uv in (0, most_ones))
        except OverflowError:
            peak = LARGEST_KERNEL_VALUE
        if peak >= LARGEST_KERNEL_VALUE:
            raise MaltError("the kernel's values are too large to work with; lower -d, -g or -r")
        return K

    def sides(self, points: Sequence[Point], classes: Sequence[str]) -> dict[str, Side]:
        """Each class's points and penalty, by first appearance, but as in LIBSVM +1 before −1."""
        members = defaultdict(list)
        for x, label in zip(points, classes, strict=True):
            members[label].append(x)
        labels = list(members)
        if labels in (["-1", "1"], ["-1", "+1"]):
            labels.reverse()
        C, weights = self.options.C, self.options.weights
        for label in sorted(weights.keys() - members.keys()):
            warnings.warn(f"-w{label} weights a class that no instance has", MaltWarning, 3)
        return {label: Side(members[label], C * weights.get(label, 1)) for label in labels}

    def duels(self, k: int) -> list[ClassPair]:
        if self.options.one_versus_all and k > 1:
            return [(a, REST) for a in range(k)]
        return list(combinations(range(k), 2))

    def opposed(self, sides: list[Side], a: int, b: int) -> tuple[Side, Side]:
        if b != REST:
            return sides[a], sides[b]
        rest = [x for side in sides if side is not sides[a] for x in side.points]
        return sides[a], Side(rest, self.options.C)
