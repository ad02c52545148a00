"""The linear learners' twins: all the weights of a symbol are lanes of one integer.

Each class has a lane, so one `+` adds a symbol's weights to the scores of all classes, and one
`sum` scores an instance. The commonest classes have the lowest lanes, which keeps most integers
short. The perceptron's arithmetic is in whole numbers, so its weights are the plain ones.

Each feature has its own table. On a real treebank the time goes on cache misses, and this keeps
the small, busy tables of tags apart from the large ones of words.
"""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress, count
from math import inf
from operator import getitem
from struct import Struct, calcsize

from malt_ref.fast import Twin
from malt_ref.fast.learners import lanes
from malt_ref.learners.base import Instance, Value, symbols
from malt_ref.learners.linear import Linear, packed
from malt_ref.learners.linear.ascent import Sparse
from malt_ref.learners.linear.perceptron import SCALE, Averaged, Perceptron, commonest_first, mean
from malt_ref.support.stored import State, from_bytes

# An instance as keys, which are any strings that stand for symbols: one for each feature, or None
# where it has a set; and then the members of the sets, each with the index of its feature.
Keys = tuple[Sequence[str | None], Sequence[tuple[int, str]]]
Tables = list[dict[str | None, int]]  # for each feature, the vector of each key
WEIGHT_BITS = 32

WIDTH = 8
UNIT = 2.0**-32


class Packed:
    """The twin of `Linear`. A lane has 32 bits, where scores stay in the thousands."""

    LANE = "i"  # as `struct` spells it

    def __init__(self, classes: list[str], tables: Tables, sees: Sequence[bool] = ()) -> None:
        self.classes, self.tables = classes, tables
        self.sees = sees or [bool(table) for table in tables]
        self.seen = list(compress(tables, self.sees))
        self.layout, self.bits = (
            Struct("<" + self.LANE * len(classes)),
            8 * calcsize(f"<{self.LANE}"),
        )
        lowest = [-1 << (8 * calcsize(f"<{code}") - 1) for code in self.LANE] * len(classes)
        self.signs = int.from_bytes(self.layout.pack(*lowest), "little")  # each number's top bit

    def scores(self, keys: Keys) -> tuple[int, ...]:
        """The sum of each class, in their order."""
        (single, members), tables = keys, self.tables
        vector: int = sum(filter(None, map(dict.get, self.seen, compress(single, self.sees))))
        for feature, key in members:
            vector += tables[feature].get(key, 0)
        return self.elements(vector)

    def elements(self, vector: int) -> tuple[int, ...]:
        """The `+` repays what lanes have borrowed, and the `^` leaves two's complement in each."""
        layout, signs = self.layout, self.signs
        return layout.unpack(((vector + signs) ^ signs).to_bytes(layout.size, "little"))

    def sums(self, keys: Keys) -> dict[str, int]:
        return dict(zip(self.classes, self.scores(keys)))

    def best(self, keys: Keys) -> tuple[str, int]:
        if len(self.classes) == 1:  # a class with no rival has never been updated
            return self.classes[0], 0
        scores = self.scores(keys)
        top = max(scores)
        return self.classes[scores.index(top)], top

    def change(self, keys: Keys, changes: Mapping[str, int], times: int = 1) -> None:
        """Add to the weights of an instance's symbols, for some classes."""
        (single, members), tables = keys, self.tables
        lane = self.classes.index
        vector = times * sum(n << (self.bits * lane(name)) for name, n in changes.items())
        for table, key in zip(self.seen, compress(single, self.sees)):
            if key is not None:
                table[key] = table[key] + vector if key in table else vector
        for feature, key in members:
            if self.sees[feature]:
                tables[feature][key] = tables[feature].get(key, 0) + vector


class Flat:
    """The twin of stored weights, for instances that hold no sets."""

    def __init__(self, saved: State) -> None:
        self.classes: list[str] = saved["classes"]
        self.packed = Packed(self.classes, packed.tables(saved, len(saved["keys"])))

    def sums(self, instance: Sequence[str]) -> dict[str, int]:
        return self.packed.sums((instance, ()))

    def best(self, instance: Sequence[str]) -> tuple[str, int]:
        return self.packed.best((instance, ()))


class PackedAveraged(Packed):
    """The twin of `Averaged`. A total lies just above its weight, so one look-up updates both."""

    LANE = "iq"

    def __init__(self, classes: list[str], sees: Sequence[bool]) -> None:
        super().__init__(classes, [{} for _ in sees], sees)

    def scores(self, keys: Keys) -> tuple[int, ...]:
        return Packed.scores(self, keys)[::2]

    def add(self, keys: Keys, changes: Mapping[str, int], rounds_left: int) -> None:
        self.change(keys, changes, 1 + (rounds_left << WEIGHT_BITS))

    def teach(self, keys: Keys, right: str, margin: int, rounds_left: int) -> float:
        scores: list[float] = list(self.scores(keys))
        k = self.classes.index(right)
        score, scores[k] = scores[k], -inf
        lead = score - (top := max(scores))
        if lead <= margin:
            self.add(keys, {right: +1, self.classes[scores.index(top)]: -1}, rounds_left)
        return lead

    def average(self, rounds: int, lightest: int) -> Packed:
        """This ends the training: it empties the tables as it goes, to save memory."""
        least = -(-max(lightest, 1) * rounds // SCALE)
        shifts = range(0, WEIGHT_BITS * len(self.classes), WEIGHT_BITS)
        means: Tables = [{} for _ in self.tables]
        for table, sums in zip(means, self.tables):
            for key, vector in sums.items():
                totals = self.elements(vector)[1::2]
                if max(totals) >= least or min(totals) <= -least:
                    table[key] = sum([mean(t, rounds) << s for t, s in zip(totals, shifts) if t])
            sums.clear()
        return Packed(self.classes, means)


class Totals(Packed):
    LANE = "q"


class FastPerceptron(Perceptron, Twin):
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
                lasting = (rounds_left << 8 * WIDTH * y) - (rounds_left << 8 * WIDTH * rival)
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
        self.signs = lanes.filled(1 << (8 * WIDTH - 1), classes, WIDTH)

    def scores(self, x: list[int]) -> list[float]:
        # Lifting every lane repays the borrows, and flipping its top bit leaves two's complement.
        total = sum(map(self.rows.__getitem__, x), self.signs) ^ self.signs
        return [UNIT * lane for lane in from_bytes("q", total.to_bytes(self.size, "little"))]

    def add(self, x: list[int], change: Sparse) -> None:
        vector = sum(round(amount / UNIT) << (8 * WIDTH * k) for k, amount in change.items())
        for dimension in x:
            self.rows[dimension] += vector
