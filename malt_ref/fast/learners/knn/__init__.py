"""The fast twin of IB1: bound all the distances at once, and measure only the few that may count.

For each feature, `bounds` gives every row a small whole number that does not understate its
similarity to the query. `slices` adds these up for all the rows together, which gives each row a
lower bound on its distance. Rows are then measured from the lowest bound up, until the bound passes
the k-th distance found so far. Bounds, differences between values and whole rankings are cached.

Answers cannot change. A row that is skipped lies beyond the k-th distance; a row that is measured
gets the same terms, added in the same order, as in `IB1.distance`; and the voting is IB1's own.
"""

from __future__ import annotations

from array import array
from functools import lru_cache
from itertools import starmap
from math import floor, inf, prod
from operator import getitem

from malt_ref.fast import FastVersion
from malt_ref.fast.learners.knn.bounds import MOST_STEPS, Similarity
from malt_ref.fast.learners.slices import Vector, add_all, descending, members
from malt_ref.learners.base import Instance
from malt_ref.learners.knn.explanation import ExplainedIB1
from malt_ref.learners.knn.ib1 import Neighbours, Query, nearest_groups
from malt_ref.learners.knn.memory import Memory
from malt_ref.learners.knn.metrics import WeightedFeature
from malt_ref.learners.knn.options import Options
from malt_ref.support.floats import EPSILON, total

CACHE_BYTES = 400_000_000  # for the bounds of recent values, which take about a byte a row
CACHED_BOUNDS = 4096
COMBINATIONS = 2500  # of values in a bundle of features
CACHED_RANKINGS = 2**15  # with few features, the same instances come again and again
MARGIN = 0.001  # of a step; far more than floating point can be out by


class Distances(dict[int, float]):
    """w δ(x, y) for one value x, worked out for each y when it is first needed."""

    def __init__(self, term: WeightedFeature, x: int) -> None:
        self.term, self.x = term, x

    def __missing__(self, y: int) -> float:
        self[y] = distance = self.term.weight * self.term.delta(self.x, y)
        return distance


class FastIB1(ExplainedIB1, FastVersion):
    def __init__(self, memory: Memory, options: Options) -> None:
        super().__init__(memory, options)
        self.step = (max(term.weight for term in self.terms) or 1.0) / MOST_STEPS
        # Rounding a weight down keeps the bounds safe; 1e-9 saves the heaviest its last step.
        self.similarities = [
            Similarity(term, floor(term.weight / self.step + 1e-9), len(memory.class_names))
            for term in self.terms
        ]
        self.all_steps = sum(similarity.steps for similarity in self.similarities)
        self.all_rows = (1 << len(memory.rows)) - 1
        # Row after row, because fetching a row from the columns costs a cache miss for each.
        self.values = array("I", [0]) * (len(memory.rows) * len(self.terms))
        for i, term in enumerate(self.terms):
            self.values[i :: len(self.terms)] = array("I", term.feature.column)
        self.bundles = bundles_of(self.terms)
        self.bound = lru_cache(min(CACHED_BOUNDS, CACHE_BYTES // len(memory.rows)))(self._bound)
        self.distances = lru_cache(CACHED_BOUNDS)(lambda i, x: Distances(self.terms[i], x))
        self.ranked = lru_cache(CACHED_RANKINGS)(super().rank)

    def __reduce__(self) -> tuple[type[FastIB1], tuple[Memory, Options]]:
        """Go to another process without the caches."""
        return type(self), (self.memory, self.options)

    def rank(self, instance: Instance) -> list[str]:
        return list(self.ranked(tuple(instance)))

    def _bound(self, *given: tuple[int, int]) -> Vector:
        """The most steps that each row can score on some terms, each given with its value."""
        if len(given) > 1:
            return add_all(map(self.bound, given))
        [(i, value)] = given
        return self.similarities[i].bound(value)

    def nearest(self, query: Query, k: int) -> list[Neighbours]:
        given = [(i, query[term.position]) for i, term in enumerate(self.terms)]
        bounds = [self.bound(*[given[i] for i in bundle]) for bundle in self.bundles]
        distances = list(starmap(self.distances, given))
        n = len(self.terms)
        near: list[tuple[float, int]] = []  # the (distance, row) pairs that were within reach
        groups: list[Neighbours] = []
        reach = inf  # no row further than this can be in one of the k groups
        for rows, steps in descending(add_all(bounds), self.all_rows):
            if (self.all_steps - steps - MARGIN) * self.step > reach:
                break
            found = []
            for row in members(rows):
                distance = total(map(getitem, distances, self.values[row * n : (row + 1) * n]))
                if distance <= reach:
                    found.append((distance, row))
            if found:
                near = sorted(near + found)
                groups = nearest_groups(near, k)
                if len(groups) == k:
                    reach = groups[-1].distance + MARGIN * self.step + 2 * EPSILON
        return groups


def bundles_of(terms: list[WeightedFeature]) -> list[list[int]]:
    """Group terms with so few values between them that their sums are worth remembering."""
    sizes = [len(term.feature.values) for term in terms]
    bundles: list[list[int]] = []
    for i in sorted(range(len(terms)), key=sizes.__getitem__):
        if not bundles or prod(sizes[j] for j in bundles[-1]) * sizes[i] > COMBINATIONS:
            bundles.append([])
        bundles[-1].append(i)
    return bundles
