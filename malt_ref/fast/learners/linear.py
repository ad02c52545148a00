"""The linear learners' twins: all the weights of a symbol are lanes of one integer.

Each class has a lane, so one `+` adds a symbol's weights to the scores of all classes, and one
`sum` scores an instance. The commonest classes have the lowest lanes, which keeps most integers
short. The perceptron's arithmetic is in whole numbers, so its weights are the plain ones.

Each feature has its own table. On a real treebank the time goes on cache misses, and this keeps
the small, busy tables of tags apart from the large ones of words.
"""

from __future__ import annotations

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import count, islice, repeat
from math import inf
from operator import getitem, xor
from struct import Struct, calcsize
from typing import Any, cast

from malt_ref.fast import FastVersion
from malt_ref.fast.batching import Scores
from malt_ref.fast.learners import packed_integers
from malt_ref.learners.base import Instance, Value, symbols
from malt_ref.learners.linear import Linear, packed
from malt_ref.learners.linear.ascent import Sparse
from malt_ref.learners.linear.perceptron import Averaged, Perceptron, commonest_first
from malt_ref.support.stored import State, from_bytes

WEIGHT_BITS, TOTAL_BITS = 32, 64
FEW = 40  # questions, which are sooner answered one by one
AT_A_TIME = 12  # columns, which are added up while their vectors are still in the cache

WIDTH = 8
UNIT = 2.0**-32

Column = list[int | None]


class Packed:
    """The twin of `Linear`, for instances that hold no sets. Scores stay in the thousands."""

    FIELD = "i"  # as `struct` spells it

    def __init__(self, classes: list[str], tables: packed.Tables) -> None:
        self.classes, self.tables = classes, tables
        fields = Struct("<" + self.FIELD * len(classes))
        self.unpack, self.size = fields.unpack, fields.size
        lowest = [-1 << (8 * calcsize(f"<{code}") - 1) for code in self.FIELD] * len(classes)
        self.signs = int.from_bytes(fields.pack(*lowest), "little")  # each number's top bit

    def vector(self, instance: Any) -> int:
        return sum(filter(None, map(dict.get, self.tables, instance)))

    def columns(self, instances: Sequence[Any]) -> Iterable[Column]:
        """For each feature, its vector in each instance."""
        return map(column, self.tables, zip(*instances))

    def elements(self, vector: int) -> Scores:
        """The `+` repays what lanes have borrowed, and the `^` leaves two's complement in each."""
        signs = self.signs
        return self.unpack(((vector + signs) ^ signs).to_bytes(self.size, "little"))

    def scores(self, instance: Any) -> Scores:
        return self.elements(self.vector(instance))

    def answers(self, instances: Sequence[Any]) -> Iterable[Scores]:
        """The `scores` of each, with all the loops in C."""
        if len(instances) < FEW:
            return map(self.scores, instances)
        columns, lifted = iter(self.columns(instances)), [self.signs] * len(instances)
        while some := [*islice(columns, AT_A_TIME)]:
            lifted = [*map(sum, map(filter, repeat(None), zip(*some, lifted)))]
        vectors, to_bytes = map(xor, lifted, repeat(self.signs)), cast(Any, int.to_bytes)
        return map(self.unpack, map(to_bytes, vectors, repeat(self.size), repeat("little")))

    def sums(self, instance: Any) -> dict[str, int]:
        return dict(zip(self.classes, self.scores(instance)))

    def best(self, instance: Any) -> tuple[str, int]:
        if len(self.classes) == 1:  # a class with no rival has never been updated
            return self.classes[0], 0
        scores = self.scores(instance)
        top = max(scores)
        return self.classes[scores.index(top)], top


def column(table: dict[Any, int], keys: Iterable[Any]) -> Column:
    return [*map(table.get, keys)]


def restore(saved: State) -> Packed:
    return Packed(saved["classes"], packed.tables(saved, len(saved["keys"])))


class Totals(Packed):
    FIELD = "q"


class FastPerceptron(Perceptron, FastVersion):
    """The instances come again and again, so each symbol is looked up once and given a number."""

    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> Linear:
        names, numbering = commonest_first(Counter(classes)), count()
        features = range(max(map(len, instances), default=0))
        numbers: list[dict[Value, int]] = [defaultdict(numbering.__next__) for _ in features]
        xs = [array("I", _numbered(instance, numbers)) for instance in instances]
        ys = list(map({name: k for k, name in enumerate(names)}.__getitem__, classes))
        weights = [0] * next(numbering)
        totals, elements = weights[:], Packed(names, []).elements
        schedule = self.schedule(len(instances))
        for _, k, rounds_left in schedule:
            x, y = xs[k], ys[k]
            scores: list[float] = list(elements(sum(filter(None, map(weights.__getitem__, x)))))
            score, scores[y] = scores[y], -inf
            if score - (top := max(scores)) <= self.margin:
                rival = scores.index(top)
                change = (1 << WEIGHT_BITS * y) - (1 << WEIGHT_BITS * rival)
                lasting = (rounds_left << TOTAL_BITS * y) - (rounds_left << TOTAL_BITS * rival)
                for number in x:
                    weights[number] += change
                    totals[number] += lasting
        del xs, weights
        summed, elements = Averaged(names, []), Totals(names, []).elements
        means = Linear("perceptron", names)
        for feature, table in enumerate(numbers):  # one at a time, since most rows are dropped
            summed.totals = {
                (feature, str(symbol)): {c: t for c, t in zip(names, elements(totals[number])) if t}
                for symbol, number in table.items()
                if totals[number]
            }
            means.weights |= summed.average(schedule.averaged, self.lightest).weights
            table.clear()
        return means


def _numbered(instance: Instance, numbers: list[dict[Value, int]]) -> Iterable[int]:
    if set(map(type, instance)) == {str}:
        return map(getitem, numbers, instance)
    return (numbers[feature][symbol] for feature, symbol in symbols(instance))


class PackedWeights:
    """The twin of the `Weights` of dual ascent, in fixed point.

    A change is rounded to 2⁻³², so scores agree with the plain ones to about 10⁻⁶, up to 2³¹.
    """

    def __init__(self, dimensions: int, classes: int) -> None:
        self.rows = [0] * dimensions
        self.size = classes * WIDTH
        self.signs = packed_integers.filled(1 << (8 * WIDTH - 1), classes, WIDTH)

    def scores(self, x: list[int]) -> list[float]:
        # Lifting every lane repays the borrows, and flipping its top bit leaves two's complement.
        total = sum(map(self.rows.__getitem__, x), self.signs) ^ self.signs
        return [UNIT * lane for lane in from_bytes("q", total.to_bytes(self.size, "little"))]

    def add(self, x: list[int], change: Sparse) -> None:
        vector = sum(round(amount / UNIT) << (8 * WIDTH * k) for k, amount in change.items())
        for dimension in x:
            self.rows[dimension] += vector
