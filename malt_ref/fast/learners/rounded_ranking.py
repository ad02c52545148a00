"""Ranks the classes of a linear model with rounded weights, and recomputes near-ties exactly.

The weights of a feature's value are rounded to whole units, packed into one integer (see
`packed_integers`), and cached. One `sum` then gives the score of every class, with an error of at
most one unit for each feature. If the best remaining class is ahead by more than twice the total
error, it is certainly next in the ranking. Otherwise the rest of the ranking comes from the exact
sums of floats. So the ranking is always the exact one, including ties.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from operator import getitem
from struct import Struct

from malt_ref.fast.learners import packed_integers
from malt_ref.learners.base import Instance, Value

UNITS = 2.0**18  # a weight of 1 is this many units
KEPT = 1 << 16  # the most values cached for one feature, so that long input cannot fill the memory


def ranker(
    exact: Callable[[Instance], Iterator[int]],
    weights: Callable[[int, Value], Sequence[float]],
    features: int,
    classes: int,
) -> Callable[[Instance], Iterator[int]]:
    """Return a function that ranks the classes as `exact` does, but usually faster.

    `weights(k, value)` returns what that value of feature k adds to the score of each class. It may
    leave out zeros at the end. `features` and `classes` are the numbers of each.
    """
    layout, signs = Struct(f"<{classes}i"), packed_integers.filled(1 << 31, classes, 4)
    heaviest = 2**30 / UNITS / max(1, features)  # so that no field can overflow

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
    """A cache from the values of one feature to their packed weights. It is emptied when full."""

    def __init__(self, vector: Callable[[Value], int]) -> None:
        self.vector = vector

    def __missing__(self, value: Value) -> int:
        if len(self) >= KEPT or (type(value) is not str and len(value) > 30):
            self.clear()
        self[value] = found = self.vector(value)
        return found
