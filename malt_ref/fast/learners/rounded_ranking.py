"""Ranks by sums of floats, with ties as the exact sums have them, while seldom adding a float.

The weights of a feature's value are rounded into the lanes of one integer, and kept. One `sum` then
gives every class's score to within one unit a feature. A class that leads by twice that is
surely next. Only when none does are the exact sums asked for.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from operator import getitem
from struct import Struct

from malt_ref.fast.learners import packed_integers
from malt_ref.learners.base import Instance, Value

UNITS = 2.0**18  # to a weight of 1
KEPT = 1 << 16  # values of one feature, so that memory stays flat on endless input


def ranker(
    exact: Callable[[Instance], Iterator[int]],
    weights: Callable[[int, Value], Sequence[float]],
    features: int,
    classes: int,
) -> Callable[[Instance], Iterator[int]]:
    """`weights` gives what the value of a feature adds to the first so many classes."""
    layout, signs = Struct(f"<{classes}i"), packed_integers.filled(1 << 31, classes, 4)
    heaviest = 2**30 / UNITS / max(1, features)  # so that no lane can overflow

    def vector(k: int, value: Value) -> int:
        if not (row := weights(k, value)):
            return 0
        if not sum(map(abs, row)) < heaviest and not all(abs(w) < heaviest for w in row):
            raise OverflowError
        packed = layout.pack(*[int(w * UNITS) for w in row], *[0] * (classes - len(row)))
        return (int.from_bytes(packed, "little") ^ signs) - signs

    tables = [_Table(partial(vector, k)) for k in range(features)]

    def rank(instance: Instance) -> Iterator[int]:
        try:
            total = sum(filter(None, map(getitem, tables, instance)), signs)
        except OverflowError:
            yield from exact(instance)
            return
        scores = layout.unpack((total ^ signs).to_bytes(layout.size, "little"))
        ordered, sure = sorted(scores), 0
        while len(ordered) > 1 and (best := ordered.pop()) - ordered[-1] > 2 * features + 1:
            sure += 1
            yield scores.index(best)
        yield from islice(exact(instance), sure, None)

    return rank


class _Table(dict[Value, int]):
    def __init__(self, vector: Callable[[Value], int]) -> None:
        self.vector = vector

    def __missing__(self, value: Value) -> int:
        if len(self) >= KEPT or (type(value) is not str and len(value) > 30):
            self.clear()
        self[value] = found = self.vector(value)
        return found
