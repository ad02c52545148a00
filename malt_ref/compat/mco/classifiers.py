"""A Java model's LIBLINEAR and LIBSVM classifiers.

Numbers are added in the same order as in Java, so that even ties are broken in the same way. To
explain a decision, the relevant weights or support vectors are copied into one of our classifiers.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, chain, combinations, compress, islice
from operator import add
from typing import Any, NamedTuple

from malt_ref.compat.mco.features import NULL_CODES, NUMBER, Feature
from malt_ref.compat.mco.java import EXTRA, Numbers
from malt_ref.compat.mco.labels import selection_sort
from malt_ref.learners.base import Instance, Value
from malt_ref.learners.comparison import Comparison
from malt_ref.learners.linear import Linear
from malt_ref.learners.svm.classifier import SVMClassifier, votes
from malt_ref.learners.svm.kernel import KINDS, Kernel, Point
from malt_ref.learners.svm.smo import Machine
from malt_ref.support.dispatcher import fast_or_plain
from malt_ref.support.errors import MaltError

POSITION = 48  # a key in a .map file is (feature's position << POSITION) | symbol's code
HUGE = 1e30  # larger than any number in a real SVM

Active = tuple[int, float, int, str]  # a dimension, its value, its feature's index, and its symbol
Ranking = Callable[[Instance], Iterator[int]]


class Dimensions:
    """Maps each symbol of each feature to a dimension of the input vector, from a .map file."""

    def __init__(
        self, saved: Any, features: Sequence[Feature], table: Callable[[str], Mapping[str, int]]
    ) -> None:
        pairs = saved["map"][EXTRA]
        if not set(map(type, pairs)) <= {int}:
            raise ValueError("its keys are not numbers")
        self.of_key: dict[int, int] = dict(zip(pairs[::2], pairs[1::2], strict=True))
        self.numeric = any(feature.kind == "number" for feature in features)
        self.features = [
            (k + 1 << POSITION, table(f.table) if f.table else None, f.inactive)
            for k, f in enumerate(features)
        ]

    def active(self, values: Iterable[tuple[int, Value]]) -> list[Active]:
        """Return the non-zero dimensions of the input vector for some feature values, in order.

        `values` has pairs of a feature's index and its value. A value that was not seen in training
        is skipped.
        """
        found, of_key = [], self.of_key.get
        for k, value in values:
            position, codes, inactive = self.features[k]
            for symbol in (value,) if type(value) is str else value:
                if symbol in inactive:
                    continue
                code, amount = NULL_CODES.get(symbol), 1.0
                if code is None and codes is None:
                    code, amount = NUMBER, 1.0 if symbol == "true" else float(symbol)
                elif code is None and codes:
                    code = codes.get(symbol)
                if code is not None and (dimension := of_key(position | code)):
                    found.append((dimension, amount, k, symbol))
        found.sort()
        return found


class Setting(NamedTuple):
    """What a Java classifier needs besides the file of its weights (.moo)."""

    dimensions: Dimensions
    names: Mapping[int, str]  # the name of each class, by its code
    most: int  # -k: the largest number of classes to offer to the parser, or -1 for no limit


class _Classifier:
    """The base class of `LibLinear` and `LibSvm`. It lists their classes and explains choices."""

    def __init__(self, codes: Numbers, count: int, setting: Setting) -> None:
        if not 0 < count <= min(codes.size, len(setting.names)):
            raise ValueError("its classes do not match the symbol tables")
        self.dimensions = setting.dimensions
        self.classes = [setting.names[code] for code in codes._replace(size=count).unpacked()]
        # How many classes `rank` yields. Because of a bug in MaltParser, it never yields the last.
        self.most = setting.most if 0 <= setting.most < count else count - 1

    def explainer(self, instance: Instance) -> Linear | SVMClassifier:
        """Return a malt-ref classifier that gives this instance the same scores, for explaining."""
        raise NotImplementedError

    def compare_classes(
        self, x: Instance, names: Sequence[str], chosen: str, runner_up: str
    ) -> list[Comparison]:
        """Return the evidence for why the classifier preferred the move `chosen` to `runner_up`.

        `x` is the instance, and `names` are the names of its features.
        """
        known = {chosen, runner_up}.issubset(self.classes)
        return self.explainer(x).compare_classes(x, names, chosen, runner_up) if known else []


class LibLinear(_Classifier):
    """A linear classifier that MaltParser trained with LIBLINEAR."""

    def __init__(self, saved: Any, setting: Setting) -> None:
        super().__init__(saved["labels"], saved["nr_class"], setting)
        self.rows = saved["w"]
        used = self.dimensions.of_key.values()
        if not 0 < min(used, default=1) <= max(used, default=1) <= max(len(self.rows), not used):
            raise ValueError("a feature has no weights")
        if any(row.size > len(self.classes) for row in self.rows if row is not None):
            raise ValueError("a feature has too many weights")
        sizes = len(self.dimensions.features), len(self.classes)
        self.ranking = fast_or_plain(ranker)(self.exact, self.of_value, *sizes)

    def weights(self, dimension: int, amount: float) -> Sequence[float]:
        """Return what a dimension with the value `amount` adds to the score of each class.

        The result may be shorter than the list of classes: the file leaves out zeros at the end.
        """
        row = self.rows[dimension - 1].unpacked() if self.rows[dimension - 1] else ()
        return row if amount == 1 else [weight * amount for weight in row]

    def sums(self, active: Iterable[Active]) -> list[float]:
        """Return the score of each class: the sum of its weights for the active dimensions."""
        sums = [0.0] * len(self.classes)
        for dimension, amount, _, _ in active:
            row = self.weights(dimension, amount)
            sums[: len(row)] = map(add, sums, row)
        return sums

    def exact(self, instance: Instance) -> Iterator[int]:
        """Yield the indices of the classes, best first, using the exact scores."""
        return selection_sort(self.sums(self.dimensions.active(enumerate(instance))))

    def of_value(self, k: int, value: Value) -> Sequence[float]:
        """Return what feature `k` adds to the score of each class when it has this value."""
        if len(active := self.dimensions.active([(k, value)])) == 1:
            return self.weights(*active[0][:2])
        return self.sums(active) if active else ()

    def rank(self, instance: Instance) -> Iterator[str]:
        return map(self.classes.__getitem__, islice(self.ranking(instance), self.most))

    def explainer(self, instance: Instance) -> Linear:
        weights = {
            (k, symbol): {c: w for c, w in zip(self.classes, self.weights(dimension, amount)) if w}
            for dimension, amount, k, symbol in self.dimensions.active(enumerate(instance))
        }
        return Linear("linear-svm", self.classes, weights)


def ranker(exact: Ranking, *_: Any) -> Ranking:
    """Return the function that ranks an instance's classes. This plain version returns `exact`.

    `exact` ranks them by their exact scores. Only the fast version needs the other arguments: it
    ranks with rounded weights, and seldom calls `exact`.
    """
    return exact


class LibSvm(_Classifier):
    """A support vector machine that MaltParser trained with LIBSVM."""

    def __init__(self, saved: Any, setting: Setting) -> None:
        super().__init__(saved["label"], saved["nr_class"], setting)
        param = saved["param"]
        if self.dimensions.numeric or param["kernel_type"] >= len(KINDS):
            raise MaltError(
                "malt-ref does not implement LIBSVM models with numeric features or a precomputed "
                "kernel; use the Java MaltParser"
            )
        kind = KINDS[param["kernel_type"]]
        self.kernel = Kernel(kind, param["gamma"], param["coef0"], int(param["degree"]))
        vectors, size = saved["SV"], len(saved["rho"].data)
        # A damaged file could refer to one long array many times, and so use too much memory.
        if sum(map(len, vectors)) + sum(row.size for row in saved["sv_coef"]) > size:
            raise ValueError("its arrays overlap")
        counts = Counter(index for vector in vectors for index, _ in vector)
        self.numbers = {index: n for n, (index, _) in enumerate(counts.most_common())}
        self.vectors = [Point(self.numbers[index] for index, _ in vector) for vector in vectors]
        machines = self._machines(saved)
        extremes = (self.kernel.of(m, 10**4, 10**4) for m in (0, 1, 2, 10**4))
        figures = chain(extremes, *([ρ, *β] for _, β, ρ in machines.values()))
        if not all(abs(figure) < HUGE for figure in figures) or self.kernel.d < 0:
            raise ValueError("a number in it is far too large or too small")
        self.svm = fast_or_plain(SVMClassifier)(self.kernel, {}, self.classes, machines, {})

    def _machines(self, saved: Any) -> dict[tuple[int, int], Machine]:
        """Return the pairwise classifier for each pair of classes (a, b), from LIBSVM's arrays.

        `saved` holds the fields of LIBSVM's model. In its array `sv_coef`, row b - 1 has the
        coefficients of the support vectors of class a, and row a has those of class b.
        """
        k, ρ = len(self.classes), saved["rho"].unpacked()
        ends = [0, *accumulate(saved["nSV"].unpacked())]
        if len(ρ) != math.comb(k, 2) or ends != sorted(ends) or ends[k:] != [len(self.vectors)]:
            raise ValueError("the sizes of its arrays do not match")
        rows, machines = [row.unpacked() for row in saved["sv_coef"]], {}
        for (a, b), threshold in zip(combinations(range(k), 2), ρ):
            ours, theirs = slice(ends[a], ends[a + 1]), slice(ends[b], ends[b + 1])
            β = rows[b - 1][ours] + rows[a][theirs]
            vectors = compress(self.vectors[ours] + self.vectors[theirs], β)
            machines[a, b] = Machine(list(vectors), list(filter(None, β)), threshold)
        return machines

    def points(self, instance: Instance) -> dict[tuple[int, str], int]:
        """Return a map from each (feature index, value) of an instance to its dimension in the SVM.

        Values that activate no dimension are left out. A dimension that no support vector has gets
        a new number, because it still counts in the distance of an RBF kernel.
        """
        active, beyond = self.dimensions.active(enumerate(instance)), len(self.numbers)
        return {(k, symbol): self.numbers.get(d, beyond + abs(d)) for d, _, k, symbol in active}

    def rank(self, instance: Instance) -> Iterator[str]:
        x = Point(self.points(instance).values())
        # The fast version can often find the winner without counting all the votes.
        winner = self.svm.unbeaten(x) if hasattr(self.svm, "unbeaten") and self.most else None
        if winner is not None:
            yield self.classes[winner]
        ranked = islice(selection_sort(self.votes(x)), self.most)
        yield from (self.classes[c] for c in ranked if c != winner)

    def votes(self, x: Point) -> list[float]:
        """Return the number of votes that each class gets from the pairwise classifiers."""
        K = {vector: self.kernel(vector, x) for vector in self.vectors}
        f = {}
        for pair, (vectors, βs, ρ) in self.svm.machines.items():
            total = 0.0  # not `sum`, which rounds differently from Java in Python 3.12 and later
            for vector, β in zip(vectors, βs):
                total += β * K[vector]
            f[pair] = total - ρ
        return votes(f, len(self.classes))

    def explainer(self, instance: Instance) -> SVMClassifier:
        dimensions = self.points(instance)
        return SVMClassifier(self.kernel, dimensions, self.classes, self.svm.machines, {})
