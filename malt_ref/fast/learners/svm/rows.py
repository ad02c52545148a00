"""Rows of the kernel matrix, as a few masks each.

On binarised symbols K(u, v) depends only on the number of dimensions that u and v share, and on
their sizes. A dimension's *column* is the mask of the points that have it, so counting the columns
of u gives u·v for every v at once. A row then has only a dozen distinct values, each with its mask.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from malt_ref.fast.learners import slices
from malt_ref.fast.learners.slices import Mask
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.smo import TAU

RARE = 4  # the column of a dimension with no more points than this is not worth its memory


class Row(NamedTuple):
    values: dict[float, Mask]  # K(xi, xt), and the t that have it
    curvatures: list[tuple[float, Mask]]  # the same for Kii + Ktt − 2 Kit, the largest first


class Index:
    """Some points by dimension and by size. That of a class serves all its duels."""

    def __init__(self, points: Sequence[Point]) -> None:
        self.points = points
        self.having: dict[int, list[int]] = defaultdict(list)
        sized = defaultdict(list)
        for t, x in enumerate(points):
            sized[len(x)].append(t)
            for dimension in x:
                self.having[dimension].append(t)
        self.kept: dict[Point, bytes] = {}
        self.sizes = {size: slices.mask_of(positions) for size, positions in sized.items()}
        self.columns = {d: slices.mask_of(ts) for d, ts in self.having.items() if len(ts) > RARE}

    def column(self, dimension: int) -> Mask:
        if dimension not in self.having:
            return 0
        return self.columns.get(dimension) or sum([1 << t for t in self.having[dimension]])

    @cached_property
    def lanes(self) -> dict[int, int]:
        """The columns again, with a byte for each point."""
        return {d: sum([1 << 8 * t for t in ts]) for d, ts in self.having.items()}

    def shared(self, u: Point, keep: bool) -> bytes:
        """u·v for each point v, if that fits in a byte."""
        if not (found := self.kept.get(u)):
            found = sum(filter(None, map(self.lanes.get, u))).to_bytes(len(self.points), "little")
            if keep:
                self.kept[u] = found
        return found


def kernel_rows(first: Index, second: Index, K: Kernel, megabytes: float) -> Callable[[Point], Row]:
    """The function from a point to its row over the points of `first` and then `second`."""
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
        shared = slices.count(map(column, u))
        values: dict[float, Mask] = {}
        curvatures = []
        for size, sized in sizes.items():
            for mask, uv in slices.groups(shared, sized):
                value, curvature = _entry(K, uv, len(u), size)
                values[value] = values[value] | mask if value in values else mask
                curvatures.append((curvature, mask))
        return Row(values, sorted(curvatures, reverse=True))

    return row


@lru_cache(maxsize=2**14)
def _entry(K: Kernel, uv: int, uu: int, vv: int) -> tuple[float, float]:
    """K(u, v), and the curvature between u and v."""
    a = K.of(uu, uu, uu) + K.of(vv, vv, vv) - 2 * K.of(uv, uu, vv)
    return K.of(uv, uu, vv), a if a > 0 else TAU
