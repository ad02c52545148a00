"""Computes rows of the kernel matrix, and stores each row as a few bit masks (see `bit_slices`).

For points of zeros and ones, K(u, v) depends only on their sizes and on the number of dimensions
that they share. A point's *size* is its number of ones. A dimension's *column* is the mask of the
points that have that dimension. Adding up the columns of u's dimensions gives u·v for every point v
at once. A row has only about a dozen distinct values, so each value is stored once, with the mask
of the points that have it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from malt_ref.fast.learners import bit_slices
from malt_ref.fast.learners.bit_slices import Mask
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.smo import TAU

RARE = 4  # to save memory, a column with no more points than this is not stored


class Row(NamedTuple):
    """Row i of the kernel matrix: each distinct value, with a bit mask of where it occurs."""

    values: dict[float, Mask]  # for K(xi, xt)
    curvatures: list[tuple[float, Mask]]  # for Kii + Ktt − 2 Kit, the largest first


class Index:
    """An index of points, which finds those that have a given dimension or number of dimensions.

    The index of a class is built once, and used for every pair that includes the class.
    """

    def __init__(self, points: Sequence[Point]) -> None:
        self.points = points
        self.having: dict[int, list[int]] = defaultdict(list)
        sized = defaultdict(list)
        for t, x in enumerate(points):
            sized[len(x)].append(t)
            for dimension in x:
                self.having[dimension].append(t)
        self.kept: dict[Point, bytes] = {}
        self.sizes = {size: bit_slices.mask_of(positions) for size, positions in sized.items()}
        self.columns = {
            d: bit_slices.mask_of(ts) for d, ts in self.having.items() if len(ts) > RARE
        }

    def column(self, dimension: int) -> Mask:
        """Return a bit mask of the points that are 1 on this dimension."""
        if dimension not in self.having:
            return 0
        return self.columns.get(dimension) or sum([1 << t for t in self.having[dimension]])

    @cached_property
    def packed_columns(self) -> dict[int, int]:
        """For each dimension, an integer with one byte per point: 1 if the point is 1 there."""
        return {d: sum([1 << 8 * t for t in ts]) for d, ts in self.having.items()}

    def shared(self, u: Point, keep: bool) -> bytes:
        """Return the dot product u·v for each indexed point v, as one byte each.

        Every product must be below 256. If `keep` is true, the result is cached for later calls.
        """
        if not (found := self.kept.get(u)):
            found = sum(filter(None, map(self.packed_columns.get, u))).to_bytes(
                len(self.points), "little"
            )
            if keep:
                self.kept[u] = found
        return found


def kernel_rows(first: Index, second: Index, K: Kernel, megabytes: float) -> Callable[[Point], Row]:
    """Return a function that computes a point's row of the kernel matrix.

    The row covers the points of `first`, and then those of `second`. The function's caches take
    about `megabytes` of memory.
    """
    shift = len(first.points)
    sizes = {
        size: first.sizes.get(size, 0) | second.sizes.get(size, 0) << shift
        for size in sorted({*first.sizes, *second.sizes})
    }
    # Columns and rows get half of the memory each. An int holds 7.5 bits to the byte, and
    # takes some 100 bytes more in a cache.
    masks = int(megabytes * 2**19 / ((shift + len(second.points)) / 7.5 + 100))

    @lru_cache(maxsize=masks)
    def column(dimension: int) -> Mask:
        return first.column(dimension) | second.column(dimension) << shift

    @lru_cache(maxsize=masks // ((max(sizes) + 1) * len(sizes)))
    def row(u: Point) -> Row:
        shared = bit_slices.count(map(column, u))
        values: dict[float, Mask] = {}
        curvatures = []
        for size, sized in sizes.items():
            for mask, uv in bit_slices.groups(shared, sized):
                value, curvature = _entry(K, uv, len(u), size)
                values[value] = values[value] | mask if value in values else mask
                curvatures.append((curvature, mask))
        return Row(values, sorted(curvatures, reverse=True))

    return row


@lru_cache(maxsize=2**14)
def _entry(K: Kernel, uv: int, uu: int, vv: int) -> tuple[float, float]:
    """Return K(u, v) and the curvature K(u, u) + K(v, v) − 2 K(u, v), from the dot products."""
    a = K.of(uu, uu, uu) + K.of(vv, vv, vv) - 2 * K.of(uv, uu, vv)
    return K.of(uv, uu, vv), a if a > 0 else TAU
