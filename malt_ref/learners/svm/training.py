"""Trains a multi-class SVM: binarises the instances, then trains each two-class machine."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, combinations
from random import Random
from typing import ClassVar

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.svm import smo, storage
from malt_ref.learners.svm.classifier import REST, ClassPair, SVMClassifier
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.options import Options
from malt_ref.learners.svm.probability import held_out_values, platt
from malt_ref.learners.svm.smo import Machine, Side
from malt_ref.support import progress
from malt_ref.support.dispatcher import fast_or_plain
from malt_ref.support.errors import MaltError, MaltWarning
from malt_ref.support.stored import State

LARGEST_KERNEL_VALUE = 1e100  # below this, sums of squares cannot overflow a float


@dataclass(frozen=True)
class SVM:
    """The SVM learner. Its `fit` returns an `SVMClassifier`."""

    options: Options
    seed: int = 1  # for the random cross-validation folds of the option -b 1

    # As in Hall, Nivre and Nilsson (2006). The kernel combines features, so basic ones are enough.
    defaults: ClassVar[Mapping[str, str]] = {
        "system": "arc-eager",
        "features": "basic",
        "tagger": "hmm",
        "split": "p(input[0])",
    }

    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> SVMClassifier:
        if not instances:
            raise MaltError("the SVM has no training instances; give at least one")
        counts = Counter(chain.from_iterable(map(symbols, instances)))
        dimensions = {symbol: d for d, (symbol, _) in enumerate(counts.most_common())}
        points = [Point(map(dimensions.__getitem__, symbols(one))) for one in instances]
        K = self.kernel(len(dimensions), max(map(len, points)))
        sides = self.sides(points, classes)

        machines, sigmoids, random = {}, {}, Random(self.seed)
        for a, b in progress.track(self.class_pairs(len(sides)), "training the SVM's machines"):
            positive, negative = self.sides_of_pair(list(sides.values()), a, b)
            machines[a, b] = self.solve(positive, negative, K)
            if self.options.probability:
                train = partial(self.decision_function, K=K)
                sigmoids[a, b] = platt(held_out_values(positive, negative, train, random))
        return SVMClassifier(K, dimensions, list(sides), machines, sigmoids)

    @staticmethod
    def restore(state: State) -> SVMClassifier:
        return fast_or_plain(SVMClassifier)(*storage.read(state))

    def solve(self, positive: Side, negative: Side, K: Kernel) -> Machine:
        """Train one two-class SVM with the kernel K, and return it."""
        return smo.solve(positive, negative, K, self.options.ε)

    def decision_function(
        self, positive: Side, negative: Side, K: Kernel
    ) -> Callable[[Point], float]:
        """Train one two-class SVM. Return a function that gives its decision value at a point."""
        return partial(self.solve(positive, negative, K).f, K)

    def kernel(self, dimensions: int, most_ones: int) -> Kernel:
        """Return the kernel that the options describe. Raise an error if its values could overflow.

        `most_ones` is the largest number of dimensions on which any one point is 1.
        """
        options = self.options
        K = Kernel(options.kernel, options.γ or 1 / max(dimensions, 1), options.r, options.d)
        try:
            peak = max(abs(K.of(uv, most_ones, most_ones)) for uv in (0, most_ones))
        except OverflowError:
            peak = LARGEST_KERNEL_VALUE
        if peak >= LARGEST_KERNEL_VALUE:
            raise MaltError(
                "the SVM's kernel values are too large; lower the learner option -d, -g or -r"
            )
        return K

    def sides(self, points: Sequence[Point], classes: Sequence[str]) -> dict[str, Side]:
        """Group the points by class, and return each class's points with its penalty C.

        The classes are in order of first appearance. The exception, as in LIBSVM, is that if the
        only two classes are +1 and −1, then +1 comes first.
        """
        members = defaultdict(list)
        for x, label in zip(points, classes, strict=True):
            members[label].append(x)
        labels = list(members)
        if labels in (["-1", "1"], ["-1", "+1"]):
            labels.reverse()
        C, weights = self.options.C, self.options.weights
        for label in sorted(weights.keys() - members.keys()):
            message = f"the svm option -w{label} is ignored, since no instance has that class"
            warnings.warn(message, MaltWarning, 3)
        return {label: Side(members[label], C * weights.get(label, 1)) for label in labels}

    def class_pairs(self, k: int) -> list[ClassPair]:
        """Return the pairs of classes that each need a two-class SVM, given k classes."""
        if self.options.one_versus_all and k > 1:
            return [(a, REST) for a in range(k)]
        return list(combinations(range(k), 2))

    def sides_of_pair(self, sides: list[Side], a: int, b: int) -> tuple[Side, Side]:
        """Return the training data of classes a and b. A b of `REST` means all classes but a."""
        if b != REST:
            return sides[a], sides[b]
        rest = [x for side in sides if side is not sides[a] for x in side.points]
        return sides[a], Side(rest, self.options.C)
