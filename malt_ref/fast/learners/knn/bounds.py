"""Upper bounds on the similarity between one value of a feature and the value in each stored row.

The similarity of two values is 1 − δ. It is counted in whole units called *steps*, and is always
rounded up. The number of steps for a similarity of 1 is proportional to the feature's weight. A
bound is a bit-sliced vector (see `bit_slices`), with a number of steps for each row.
"""

from __future__ import annotations

from array import array
from collections import defaultdict
from functools import cached_property
from math import ceil, floor

from malt_ref.fast.learners.bit_slices import Vector, add_all, at_most, mask_of, spread, vector_of
from malt_ref.learners.knn.metrics import Distribution, WeightedFeature

# 1 − δ is at most this many times Σ min(p, q). For MVDM the two are equal. For Jeffrey divergence,
# a shared class with p/q = r ≥ 1 adds q (1 + r − (r − 1) log₂ r) / 2, which peaks below 1.11 q.
SHARED = {"M": 1.0, "J": 1.11}

FINE_BITS = 2  # probabilities are counted in quarter steps, since each of them is rounded
MOST_STEPS = 57  # the largest number for which 4 × steps × 1.11 fits in a byte


class Similarity:
    """Computes upper bounds on the similarity between values of one feature, for fast k-NN.

    A similarity is a whole number, from 0 for completely different values to `steps` for equal
    values.
    """

    def __init__(self, term: WeightedFeature, steps: int, classes: int) -> None:
        self.term = term
        self.steps = steps
        self.classes = classes
        self.column = term.feature.column
        self.values = range(len(term.feature.values))
        self.by_class: dict[int, Vector] = {}

    def bound(self, value: int) -> Vector:
        """Return an upper bound on the similarity of this value to each stored instance's value."""
        if value not in self.term.distributions:  # overlap: it is similar only to itself
            return spread([(mask_of(self.index.get(value, ())), self.steps)])
        if len(self.values) <= 256:
            return self.value_by_value(value)
        return self.class_by_class(self.term.distributions[value])

    @cached_property
    def index(self) -> dict[int, array[int]]:
        """The numbers of the stored instances that have each value of the feature.

        It has only the values that are compared by overlap (equal or not equal).
        """
        index: dict[int, array[int]] = defaultdict(lambda: array("I"))
        trusted = self.term.distributions
        for row, value in enumerate(self.column):
            if value not in trusted:
                index[value].append(row)
        return index

    def value_by_value(self, x: int) -> Vector:
        """Return an upper bound on the similarity of the value x to each stored instance's value.

        It computes the distance from x to every value of the feature, so it is used for a feature
        with at most 256 values, such as a tag.
        """
        lost = (floor(self.steps * self.term.delta(x, y)) for y in self.values)
        table = bytes(max(0, self.steps - steps) for steps in lost)
        # One `translate` gives each row the bound of its value.
        return vector_of(self.column_bytes.translate(table.ljust(256)), self.steps.bit_length())

    @cached_property
    def column_bytes(self) -> bytes:
        return bytes(iter(self.column))

    def class_by_class(self, p: Distribution) -> Vector:
        """Return an upper bound on the similarity of a value to each stored instance's value.

        p is P(class | the given value). This method is for a feature with many values, such as a
        word. It adds up min(p, q) over the classes, where q is P(class | the stored value). p is
        rounded down, so its rarest classes can be skipped. The amount lost by rounding is added to
        every result, which is therefore still an upper bound.
        """
        rounded = {class_: floor(self.scale * p[class_]) for class_ in p}
        shares = [at_most(n, self.probabilities(class_)) for class_, n in rounded.items() if n]
        credit = ceil(self.scale) - sum(rounded.values())
        round_up = 2**FINE_BITS - 1
        all_rows = (1 << len(self.column)) - 1
        return add_all([*shares, spread([(all_rows, credit + round_up)])])[FINE_BITS:]

    @cached_property
    def scale(self) -> float:
        """The factor that converts a probability to similarity, on a scale of 0 to 4 × `steps`.

        For Jeffrey divergence it is a little larger, so that the result is still an upper bound.
        """
        return (self.steps << FINE_BITS) * SHARED[self.term.metric]

    def probabilities(self, class_: int) -> Vector:
        """Return P(class | value) for each stored instance's value, times `scale`, rounded up."""
        if class_ not in self.by_class:
            column = self.matrix[class_ :: self.classes]
            self.by_class[class_] = vector_of(column, ceil(self.scale).bit_length())
        return self.by_class[class_]

    @cached_property
    def matrix(self) -> bytes:
        """A table of P(class | value), for each stored instance's value of the feature.

        It has one byte for each instance and class: the probability times `scale`, rounded up.
        """
        records = [bytearray(self.classes) for _ in self.values]
        for value, q in self.term.distributions.items():
            for class_ in q:
                records[value][class_] = ceil(self.scale * q[class_])
        return b"".join(map(records.__getitem__, self.column))
