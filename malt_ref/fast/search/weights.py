"""The parser's weights as packed integers, for parsing and for training.

They score *rows*: strings that encode configurations (see `fast.features`). The arithmetic is that
of `fast.learners.linear`, in whole numbers, so the scores equal the plain ones.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from math import inf
from struct import Struct
from typing import Any

from malt_ref.fast.features import Layout
from malt_ref.fast.features.codes import Memo
from malt_ref.fast.learners.linear import TOTAL_BITS, WEIGHT_BITS, Column, Packed, column
from malt_ref.learners.linear.packed import Tables
from malt_ref.learners.linear.perceptron import SCALE, mean


class RowWeights(Packed):
    """A fast linear classifier that chooses the kind of a move, or its label.

    It scores configurations that are encoded as strings, called rows. `sees` has a true value for
    each feature to use. By default, those that have weights are used.
    """

    def __init__(
        self, layout: Layout, classes: list[str], tables: Tables, sees: Sequence[object] = ()
    ) -> None:
        super().__init__(classes, tables)
        sees = sees or tables
        single = [k for k, seen in enumerate(sees) if seen and k not in layout.sets]
        self.layout, self.single = layout, [tables[k] for k in single]
        self.places = [layout.places[k] for k in single]
        self.keys = layout.form.keys_of_row(self.places)
        self.sets = [(tables[k], *each) for k, each in layout.sets.items() if sees[k]]
        self.set_sums = [Memo(partial(_sum, table, members)) for table, _, members in self.sets]

    def vector(self, row: str) -> int:
        found = [*map(dict.get, self.single, self.keys(row))]
        for table, pick, members in self.sets:
            found += map(table.get, members[pick(row)])
        return sum(filter(None, found))

    def columns(self, rows: Sequence[str]) -> Iterable[Column]:
        yield from map(column, self.single, self.layout.form.keys_of_rows(rows, self.places))
        for (_, pick, _), sums in zip(self.sets, self.set_sums):
            yield [*map(sums.__getitem__, map(pick, rows))]


def _sum(table: dict[Any, int], members: Memo[list[Any]], codes: object) -> int:
    """Return the sum of the packed weights of all the members of a set-valued feature.

    `codes` is the feature's encoded value, and `members[codes]` lists its members' keys in `table`.
    """
    return sum(filter(None, map(table.get, members[codes])))


class RowAveraged(RowWeights):
    """The parser's perceptron weights during training, with their totals for averaging.

    It is the fast version of `Averaged`. A weight and its total are next to each other in one
    packed integer, so one addition updates both.
    """

    FIELD = "iq"

    def __init__(self, layout: Layout, classes: list[str], sees: Sequence[bool]) -> None:
        super().__init__(layout, classes, [{} for _ in sees], sees)
        self.shift = {name: (WEIGHT_BITS + TOTAL_BITS) * k for k, name in enumerate(classes)}
        # This reads the weights, and skips the totals.
        self.unpack = Struct("<" + "i8x" * len(classes)).unpack

    def add(self, row: str, changes: Mapping[str, int], rounds_left: int) -> None:
        vector = sum([change << self.shift[name] for name, change in changes.items()])
        vector *= 1 + (rounds_left << WEIGHT_BITS)
        for table, key in zip(self.single, self.keys(row)):
            table[key] = table[key] + vector if key in table else vector
        for table, pick, members in self.sets:
            for key in members[pick(row)]:
                table[key] = table.get(key, 0) + vector

    def teach(self, row: str, right: str, margin: int, rounds_left: int) -> float:
        scores: list[float] = list(self.scores(row))
        k = self.classes.index(right)
        score, scores[k] = scores[k], -inf
        achieved = score - (top := max(scores))
        if achieved <= margin:
            self.add(row, {right: +1, self.classes[scores.index(top)]: -1}, rounds_left)
        return achieved

    def average(self, rounds: int, prune_below: int) -> Packed:
        """Return a classifier whose weights are the means over `rounds` rounds, times `SCALE`.

        A feature value is dropped if all its weights are nearer to 0 than `prune_below`. The
        training tables are emptied to save memory, so training cannot continue afterwards.
        """
        least = -(-max(prune_below, 1) * rounds // SCALE)
        shifts = range(0, WEIGHT_BITS * len(self.classes), WEIGHT_BITS)
        self.unpack = Struct("<" + "4xq" * len(self.classes)).unpack

        def averaged(vector: int) -> int | None:
            totals = self.elements(vector)
            if max(totals) < least and min(totals) > -least:
                return None
            return sum([mean(t, rounds) << s for t, s in zip(totals, shifts) if t])

        means, tables = Memo(averaged), []  # the keys of a rare word often share their totals
        for table in self.tables:
            pairs = zip(table, map(means.__getitem__, table.values()))
            tables.append({key: vector for key, vector in pairs if vector is not None})
            table.clear()
        return Packed(self.classes, tables)
