"""The fast version of IB1. It bounds all the distances at once, and measures only the near rows.

A row is a stored training instance. For each feature, `bounds` gives every row a small whole number
of *steps*, which is an upper bound on the row's similarity to the query. `bit_slices` adds up these
numbers for all the rows together, which gives a lower bound on each row's distance. The rows are
then measured exactly, from the lowest bound up, until the bound is greater than the k-th distance
found so far. Bounds, distances between values, and whole rankings are cached.

The answers cannot change. A row that is skipped is further away than the k-th distance. For a row
that is measured, the same terms are added in the same order as in `IB1.distance`. The voting is
done by the plain code.
"""

from __future__ import annotations

from array import array
from functools import lru_cache
from itertools import starmap
from math import floor, inf, prod
from operator import getitem

from malt_ref.fast import FastVersion
from malt_ref.fast.learners.bit_slices import Vector, add_all, descending, members
from malt_ref.fast.learners.knn.bounds import MOST_STEPS, Similarity
from malt_ref.learners.base import Instance
from malt_ref.learners.knn.explanation import ExplainedIB1
from malt_ref.learners.knn.ib1 import Neighbours, Query, nearest_groups
from malt_ref.learners.knn.memory import Memory
from malt_ref.learners.knn.metrics import WeightedFeature
from malt_ref.learners.knn.options import Options
from malt_ref.support.floats import EPSILON, total

CACHE_BYTES = 400_000_000  # for the bounds of recent values, which take about a byte a row
CACHED_BOUNDS = 4096
COMBINATIONS = 2500  # the most combinations of values that a bundle of features may have
CACHED_RANKINGS = 2**15  # with few features, the same instances come again and again
SLACK = 0.001  # in steps; this is far larger than any floating-point error


class Distances(dict[int, float]):
    """A cache of the weighted distances from one value x of a feature to each other value y."""

    def __init__(self, term: WeightedFeature, x: int) -> None:
        self.term, self.x = term, x

    def __missing__(self, y: int) -> float:
        self[y] = distance = self.term.weight * self.term.delta(self.x, y)
        return distance


class FastIB1(ExplainedIB1, FastVersion):
    """The fast version of the k-NN classifier. It skips instances too far to be neighbours."""

    def __init__(self, memory: Memory, options: Options) -> None:
        super().__init__(memory, options)
        self.step = (max(term.weight for term in self.terms) or 1.0) / MOST_STEPS
        # Rounding a weight down keeps the bounds valid. The 1e-9 stops a floating-point error from
        # taking one step away from the largest weight.
        self.similarities = [
            Similarity(term, floor(term.weight / self.step + 1e-9), len(memory.class_names))
            for term in self.terms
        ]
        self.all_steps = sum(similarity.steps for similarity in self.similarities)
        self.all_rows = (1 << len(memory.rows)) - 1
        # The values are copied in row order. Reading a row from the columns would cause a cache
        # miss for each feature.
        self.values = array("I", [0]) * (len(memory.rows) * len(self.terms))
        for i, term in enumerate(self.terms):
            self.values[i :: len(self.terms)] = array("I", term.feature.column)
        self.bundles = bundles_of(self.terms)
        self.bound = lru_cache(min(CACHED_BOUNDS, CACHE_BYTES // len(memory.rows)))(self._bound)
        self.distances = lru_cache(CACHED_BOUNDS)(lambda i, x: Distances(self.terms[i], x))
        self.ranked = lru_cache(CACHED_RANKINGS)(super().rank)

    def __reduce__(self) -> tuple[type[FastIB1], tuple[Memory, Options]]:
        """Leave out the caches when the classifier is sent to a worker process."""
        return type(self), (self.memory, self.options)

    def rank(self, instance: Instance) -> list[str]:
        return list(self.ranked(tuple(instance)))

    def _bound(self, *given: tuple[int, int]) -> Vector:
        """Return an upper bound on each stored instance's similarity to the instance to classify.

        Only the `given` features count. Each is (its index in `terms`, the number of its value in
        the instance to classify).
        """
        if len(given) > 1:
            return add_all(map(self.bound, given))
        [(i, value)] = given
        return self.similarities[i].bound(value)

    def nearest(self, query: Query, k: int) -> list[Neighbours]:
        given = [(i, query[term.position]) for i, term in enumerate(self.terms)]
        bounds = [self.bound(*[given[i] for i in bundle]) for bundle in self.bundles]
        distances = list(starmap(self.distances, given))
        n = len(self.terms)
        near: list[tuple[float, int]] = []  # the (distance, row) pairs found within the radius
        groups: list[Neighbours] = []
        radius = inf  # no row further than this can be in one of the k groups
        for rows, steps in descending(add_all(bounds), self.all_rows):
            if (self.all_steps - steps - SLACK) * self.step > radius:
                break
            found = []
            for row in members(rows):
                distance = total(map(getitem, distances, self.values[row * n : (row + 1) * n]))
                if distance <= radius:
                    found.append((distance, row))
            if found:
                near = sorted(near + found)
                groups = nearest_groups(near, k)
                if len(groups) == k:
                    radius = groups[-1].distance + SLACK * self.step + 2 * EPSILON
        return groups


def bundles_of(terms: list[WeightedFeature]) -> list[list[int]]:
    """Divide the features into groups, called bundles. Return each bundle's feature indexes.

    The features of a bundle have few combinations of values. So k-NN can cache one similarity bound
    for each combination, instead of adding up a bound for each feature.
    """
    sizes = [len(term.feature.values) for term in terms]
    bundles: list[list[int]] = []
    for i in sorted(range(len(terms)), key=sizes.__getitem__):
        if not bundles or prod(sizes[j] for j in bundles[-1]) * sizes[i] > COMBINATIONS:
            bundles.append([])
        bundles[-1].append(i)
    return bundles
