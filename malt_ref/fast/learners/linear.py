"""The fast versions of the linear learners, which pack all of a symbol's weights into one integer.

Each class has a field in the integer (see `packed_integers`). So one `+` adds a symbol's weights to
the scores of all the classes, and one `sum` scores an instance. The most frequent classes have the
lowest fields, which keeps most of the integers short. The perceptron uses only whole numbers, so it
learns exactly the same weights as the plain version.

Each feature has a separate table. On a real treebank most of the time is spent on cache misses, and
this keeps the small, often used tables of tags apart from the large tables of words.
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
FEW = 40  # a batch with fewer instances than this is faster to score one by one
AT_A_TIME = 12  # this many features are added up together, while their weights are in the cache

WIDTH = 8  # the bytes in a field of `PackedWeights`
UNIT = 2.0**-32  # its weights are whole multiples of this

Column = list[int | None]  # one feature's packed weights in each instance, or None if it has none


class Packed:
    """A fast linear classifier that packs a feature value's class weights into one integer.

    It is the fast version of `Linear`. No value of an instance may be a set. Each score must fit in
    32 bits; real scores are only in the thousands.
    """

    FIELD = "i"  # the `struct` format of one class's field

    def __init__(self, classes: list[str], tables: packed.Tables) -> None:
        self.classes, self.tables = classes, tables
        fields = Struct("<" + self.FIELD * len(classes))
        self.unpack, self.size = fields.unpack, fields.size
        lowest = [-1 << (8 * calcsize(f"<{code}") - 1) for code in self.FIELD] * len(classes)
        self.signs = int.from_bytes(fields.pack(*lowest), "little")  # each number's top bit

    def vector(self, instance: Any) -> int:
        """Return the scores of all the classes for an instance, side by side in one integer."""
        return sum(filter(None, map(dict.get, self.tables, instance)))

    def columns(self, instances: Sequence[Any]) -> Iterable[Column]:
        """Return, for each feature, a list of the weights of its value in each of the instances.

        An item is one integer with the weights for all the classes, or None if there are none.
        """
        return map(column, self.tables, zip(*instances))

    def elements(self, vector: int) -> Scores:
        """Unpack an integer that holds one signed number for each class, and return the numbers."""
        # Adding `signs` makes every field non-negative, which undoes any borrowing between fields.
        # The `^` then leaves each field in two's complement, which `struct` can read.
        signs = self.signs
        return self.unpack(((vector + signs) ^ signs).to_bytes(self.size, "little"))

    def scores(self, instance: Any) -> Scores:
        return self.elements(self.vector(instance))

    def answers(self, instances: Sequence[Any]) -> Iterable[Scores]:
        """Return the scores of all the classes for each instance in a batch.

        The result is the same as from calling `scores` on each. It is faster, because built-in
        functions do the loops over the instances.
        """
        if len(instances) < FEW:
            return map(self.scores, instances)
        columns, partial_sums = iter(self.columns(instances)), [self.signs] * len(instances)
        while some := [*islice(columns, AT_A_TIME)]:
            partial_sums = [*map(sum, map(filter, repeat(None), zip(*some, partial_sums)))]
        vectors, to_bytes = map(xor, partial_sums, repeat(self.signs)), cast(Any, int.to_bytes)
        return map(self.unpack, map(to_bytes, vectors, repeat(self.size), repeat("little")))

    def sums(self, instance: Any) -> dict[str, int]:
        return dict(zip(self.classes, self.scores(instance)))

    def best(self, instance: Any) -> tuple[str, int]:
        if len(self.classes) == 1:  # with only one class, training never changes a weight
            return self.classes[0], 0
        scores = self.scores(instance)
        top = max(scores)
        return self.classes[scores.index(top)], top


def column(table: dict[Any, int], keys: Iterable[Any]) -> Column:
    return [*map(table.get, keys)]


def restore(saved: State) -> Packed:
    """Return the perceptron classifier that was saved in a model file, with its weights packed."""
    return Packed(saved["classes"], packed.tables(saved, len(saved["keys"])))


class Totals(Packed):
    """The sums of a perceptron's weights, for averaging, packed with 64 bits for each class."""

    FIELD = "q"


class FastPerceptron(Perceptron, FastVersion):
    """The fast version of the `Perceptron` learner. It trains on weights packed into integers.

    Every epoch uses the same instances, so their feature values are replaced by numbers once, at
    the start.
    """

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
                best_wrong = scores.index(top)
                change = (1 << WEIGHT_BITS * y) - (1 << WEIGHT_BITS * best_wrong)
                total_change = (rounds_left << TOTAL_BITS * y) - (
                    rounds_left << TOTAL_BITS * best_wrong
                )
                for number in x:
                    weights[number] += change
                    totals[number] += total_change
        del xs, weights
        summed, elements = Averaged(names, []), Totals(names, []).elements
        means = Linear("perceptron", names)
        for feature, table in enumerate(numbers):  # one at a time, since most get pruned
            summed.totals = {
                (feature, str(symbol)): {c: t for c, t in zip(names, elements(totals[number])) if t}
                for symbol, number in table.items()
                if totals[number]
            }
            means.weights |= summed.average(schedule.averaged, self.prune_below).weights
            table.clear()
        return means


def _numbered(instance: Instance, numbers: list[dict[Value, int]]) -> Iterable[int]:
    if set(map(type, instance)) == {str}:
        return map(getitem, numbers, instance)
    return (numbers[feature][symbol] for feature, symbol in symbols(instance))


class PackedWeights:
    """A matrix of weights in which each row, with a weight for each class, is one integer.

    It is the fast version of `DenseWeights`. The weights are fixed-point numbers. Each change is
    rounded to a multiple of 2⁻³², so the scores agree with the plain ones to about 10⁻⁶. A score
    can be as large as 2³¹.
    """

    def __init__(self, dimensions: int, classes: int) -> None:
        self.rows = [0] * dimensions
        self.size = classes * WIDTH
        self.signs = packed_integers.filled(1 << (8 * WIDTH - 1), classes, WIDTH)

    def scores(self, x: list[int]) -> list[float]:
        # `Packed.elements` explains why the signs are added and then flipped.
        total = sum(map(self.rows.__getitem__, x), self.signs) ^ self.signs
        return [UNIT * field for field in from_bytes("q", total.to_bytes(self.size, "little"))]

    def add(self, x: list[int], change: Sparse) -> None:
        vector = sum(round(amount / UNIT) << (8 * WIDTH * k) for k, amount in change.items())
        for dimension in x:
            self.rows[dimension] += vector
