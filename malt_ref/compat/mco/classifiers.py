"""A Java model's LIBLINEAR and LIBSVM classifiers.

Sums are added in Java's order, so that even ties fall as they do there. To explain a decision, the
weights or vectors that bear on it are handed to a classifier of our own.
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
from malt_ref.learners.linear import Linear
from malt_ref.learners.svm.classifier import SVMClassifier, votes
from malt_ref.learners.svm.kernel import KINDS, Kernel, Point
from malt_ref.learners.svm.smo import Machine
from malt_ref.support.dispatcher import fast_or_plain
from malt_ref.support.errors import MaltError

POSITION = 48  # a key is a feature's position, so many bits up, and a symbol's code
HUGE = 1e30  # beyond any figure of a real SVM

Active = tuple[int, float, int, str]  # a dimension, its value, and the feature and symbol behind it
Ranking = Callable[[Instance], Iterator[int]]


class Dimensions:
    """The .map file: which dimension each symbol of each feature has."""

    def __init__(
        self, saved: Any, features: Sequence[Feature], table: Callable[[str], Mapping[str, int]]
    ) -> None:
        pairs = saved["map"][EXTRA]
        if not set(map(type, pairs)) <= {int}:
            raise ValueError("its keys are not numbers")
        self.of_key: dict[int, int] = dict(zip(pairs[::2], pairs[1::2], strict=True))
        self.numeric = any(feature.kind == "number" for feature in features)
        self.features = [
            (k + 1 << POSITION, table(f.table) if f.table else None, f.idle)
            for k, f in enumerate(features)
        ]

    def active(self, values: Iterable[tuple[int, Value]]) -> list[Active]:
        """Of some features' values, each with the number of its feature."""
        found, of_key = [], self.of_key.get
        for k, value in values:
            position, codes, idle = self.features[k]
            for symbol in (value,) if type(value) is str else value:
                if symbol in idle:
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
    dimensions: Dimensions
    names: Mapping[int, str]  # of the classes, by their codes
    most: int  # -k: how many are offered


class _Classifier:
    def __init__(self, codes: Numbers, count: int, setting: Setting) -> None:
        if not 0 < count <= min(codes.size, len(setting.names)):
            raise ValueError("its classes are not those of the symbol tables")
        self.dimensions = setting.dimensions
        self.classes = [setting.names[code] for code in codes._replace(size=count).unpacked()]
        # How many are offered to the parser. By a fault, the worst never is.
        self.most = setting.most if 0 <= setting.most < count else count - 1

    def explainer(self, instance: Instance) -> Linear | SVMClassifier:
        raise NotImplementedError

    def comparisons(self, x: Instance, names: Sequence[str], chosen: str, rival: str) -> list[Any]:
        from malt_ref.render.evidence import between

        known = {chosen, rival}.issubset(self.classes)
        return between(self.explainer(x), x, names, chosen, rival) if known else []


class LibLinear(_Classifier):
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
        """What a dimension adds to each class. The file leaves out the zeros at the end."""
        row = self.rows[dimension - 1].unpacked() if self.rows[dimension - 1] else ()
        return row if amount == 1 else [weight * amount for weight in row]

    def sums(self, active: Iterable[Active]) -> list[float]:
        sums = [0.0] * len(self.classes)
        for dimension, amount, _, _ in active:
            row = self.weights(dimension, amount)
            sums[: len(row)] = map(add, sums, row)
        return sums

    def exact(self, instance: Instance) -> Iterator[int]:
        return selection_sort(self.sums(self.dimensions.active(enumerate(instance))))

    def of_value(self, k: int, value: Value) -> Sequence[float]:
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
    """The fast twin is told more, and seldom needs the exact sums."""
    return exact


class LibSvm(_Classifier):
    def __init__(self, saved: Any, setting: Setting) -> None:
        super().__init__(saved["label"], saved["nr_class"], setting)
        param = saved["param"]
        if self.dimensions.numeric or param["kernel_type"] >= len(KINDS):
            raise MaltError(
                "malt-ref does not implement LIBSVM models with numeric features or a precomputed "
                "kernel; use the Java tool"
            )
        kind = KINDS[param["kernel_type"]]
        self.kernel = Kernel(kind, param["gamma"], param["coef0"], int(param["degree"]))
        vectors, size = saved["SV"], len(saved["rho"].data)
        # A stream can name one long array many times over.
        if sum(map(len, vectors)) + sum(row.size for row in saved["sv_coef"]) > size:
            raise ValueError("its arrays overlap")
        counts = Counter(index for vector in vectors for index, _ in vector)
        self.numbers = {index: n for n, (index, _) in enumerate(counts.most_common())}
        self.vectors = [Point(self.numbers[index] for index, _ in vector) for vector in vectors]
        machines = self._machines(saved)
        extremes = (self.kernel.of(m, 10**4, 10**4) for m in (0, 1, 2, 10**4))
        figures = chain(extremes, *([ρ, *β] for _, β, ρ in machines.values()))
        if not all(abs(figure) < HUGE for figure in figures) or self.kernel.d < 0:
            raise ValueError("a figure is out of all range")
        self.svm = fast_or_plain(SVMClassifier)(self.kernel, {}, self.classes, machines, {})

    def _machines(self, saved: Any) -> dict[tuple[int, int], Machine]:
        """In the duel of a and b, each class's vectors have their β in the row of the other."""
        k, ρ = len(self.classes), saved["rho"].unpacked()
        ends = [0, *accumulate(saved["nSV"].unpacked())]
        if len(ρ) != math.comb(k, 2) or ends != sorted(ends) or ends[k:] != [len(self.vectors)]:
            raise ValueError("its sizes disagree")
        rows, machines = [row.unpacked() for row in saved["sv_coef"]], {}
        for (a, b), threshold in zip(combinations(range(k), 2), ρ):
            ours, theirs = slice(ends[a], ends[a + 1]), slice(ends[b], ends[b + 1])
            β = rows[b - 1][ours] + rows[a][theirs]
            vectors = compress(self.vectors[ours] + self.vectors[theirs], β)
            machines[a, b] = Machine(list(vectors), list(filter(None, β)), threshold)
        return machines

    def points(self, instance: Instance) -> dict[tuple[int, str], int]:
        """A dimension that no support vector has still counts in the distance of an RBF kernel."""
        active, beyond = self.dimensions.active(enumerate(instance)), len(self.numbers)
        return {(k, symbol): self.numbers.get(d, beyond + abs(d)) for d, _, k, symbol in active}

    def rank(self, instance: Instance) -> Iterator[str]:
        x = Point(self.points(instance).values())
        # The fast twin can often name the winner without a full count.
        winner = self.svm.unbeaten(x) if hasattr(self.svm, "unbeaten") and self.most else None
        if winner is not None:
            yield self.classes[winner]
        ranked = islice(selection_sort(self.votes(x)), self.most)
        yield from (self.classes[c] for c in ranked if c != winner)

    def votes(self, x: Point) -> list[float]:
        K = {vector: self.kernel(vector, x) for vector in self.vectors}
        f = {}
        for duel, (vectors, βs, ρ) in self.svm.machines.items():
            total = 0.0  # `sum` rounds otherwise from Python 3.12 on
            for vector, β in zip(vectors, βs):
                total += β * K[vector]
            f[duel] = total - ρ
        return votes(f, len(self.classes))

    def explainer(self, instance: Instance) -> SVMClassifier:
        dimensions = self.points(instance)
        return SVMClassifier(self.kernel, dimensions, self.classes, self.svm.machines, {})
