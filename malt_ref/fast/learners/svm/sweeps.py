"""SMO for small problems, where a step on bit slices has far too high a fixed cost.

Here v is one integer with a lane for each point, and so is a row of the kernel matrix. A step is
then a subtraction and a multiplication. To find the best pair would cost more than that, so a
*sweep* ranks the points once and steps on several pairs: the highest that may rise with the lowest
that may fall, then the second of each, and so on.

β and K are rounded to whole units, and v is exact for those. The rounding of K moves no element of
v by ε/64, and we stop ε/16 inside ε.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

from malt_ref.fast.features.codes import Memo
from malt_ref.fast.learners import packed_integers
from malt_ref.fast.learners.svm.rows import Index
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.smo import Machine, step_limit, warn_of_step_limit

SMALL = 1500  # points
TIGHT = 0.01  # at a looser ε the path decides the answer, so that should be the plain one
PAIRS = 10  # of a sweep, at most
K_BITS, β_BITS = 30, 31  # of the largest K and of the sum of all C; so v fits in a lane
FIELD, MIDDLE = 2**64 - 1, 2**63


class Units(NamedTuple):
    """How many units make 1."""

    K: float
    β: float


def _units(x: list[Point], C: list[float], K: Kernel, ε: float) -> Units | None:
    """Units that are fine enough, and of which each C is a whole number, if the problem suits."""
    size = len(x[0])
    if ε > TIGHT or len(x) > SMALL or size > 255 or set(map(len, x)) != {size} or min(C) <= 0:
        return None
    largest = max(map(abs, _values(K, size)))
    if not 1 / 2 <= sum(C) * largest < 2**K_BITS * ε / 32:
        return None
    β = 2.0 ** math.floor(β_BITS - math.log2(sum(C) / min(C))) / min(C)
    whole = all(math.isclose(c * β, round(c * β), abs_tol=1e-5, rel_tol=0) for c in set(C))
    return Units(2**K_BITS / largest, β) if whole else None


def solve(plus: Index, minus: Index, C: list[float], K: Kernel, ε: float) -> Machine | None:
    """The machine, unless the problem has no `_units`."""
    x, positives = [*plus.points, *minus.points], len(plus.points)
    if not (unit := _units(x, C, K, ε)):
        return None
    n, one = len(x), round(unit.K * unit.β)
    digits, curvatures = _rounded(K, len(x[0]), unit.K)

    def row(t: int) -> tuple[int, bytes]:
        """K(xt, ·), and the dimensions that xt shares with each point."""
        shared = plus.shared(x[t], keep=t < positives) + minus.shared(x[t], keep=t >= positives)
        wide = bytearray(8 * n)
        wide[0::8], wide[1::8], wide[2::8], wide[3::8] = map(shared.translate, digits)
        return int.from_bytes(wide, "little"), shared

    rows, β, bounds = Memo(row), [0] * n, [round(c * unit.β) for c in C]
    ceiling = bounds[:positives] + [0] * (n - positives)
    floor = [0] * positives + [-c for c in bounds[positives:]]
    up, low = set(range(positives)), set(range(positives, n))
    vector = packed_integers.filled(MIDDLE - one, n, 8) + packed_integers.filled(
        2 * one, positives, 8
    )
    tolerance = goal = ε * one * 15 / 16
    active: set[int] = set()  # while there are any, only these are ranked
    for _ in range(step_limit(n)):
        v = packed_integers.unpack(vector, n, 8)
        rising = sorted(up & active if active else up, key=v.__getitem__, reverse=True)
        falling = sorted(low & active if active else low, key=v.__getitem__)
        top, bottom = (v[rising[0]], v[falling[0]]) if rising and falling else (0, 0)
        if active and top - bottom < goal:
            active = set()
            continue
        if top - bottom < tolerance:
            break
        if not active and n > 4 * PAIRS and top - bottom < 1.9 * one:
            active = {t for t in rising if v[t] > bottom} | {t for t in falling if v[t] < top}
            goal = max(tolerance, (top - bottom) / 10)

        worthwhile = max(top - bottom, tolerance) * 0.4
        for i, j in zip(rising[:PAIRS], falling):
            if v[i] - v[j] < worthwhile:
                break
            if (gap := (vector >> 64 * i & FIELD) - (vector >> 64 * j & FIELD)) < worthwhile / 2:
                continue  # the earlier steps of this sweep have done its work
            Ki, shared = rows[i]
            δ = min(gap // curvatures[shared[j]], ceiling[i] - β[i], β[j] - floor[j])
            vector -= δ * (Ki - rows[j][0])
            β[i], β[j] = β[i] + δ, β[j] - δ
            for t in i, j:
                (up.add if β[t] < ceiling[t] else up.discard)(t)
                (low.add if β[t] > floor[t] else low.discard)(t)
    else:
        warn_of_step_limit()

    free = up & low
    level = sum(map(v.__getitem__, free)) / len(free) if free else (top + bottom) / 2
    support = [t for t in range(n) if β[t]]
    found = [C[t] * (β[t] / bounds[t]) for t in support]  # so that a bound is met exactly
    return Machine([x[t] for t in support], found, (MIDDLE - level) / one)


@lru_cache(maxsize=64)
def _values(K: Kernel, size: int) -> list[float]:
    """K for two points of this size, by the number of dimensions that they share."""
    return [K.of(shared, size, size) for shared in range(size + 1)]


@lru_cache(maxsize=64)
def _rounded(K: Kernel, size: int, unit: float) -> tuple[list[bytes], list[int]]:
    """Those values in units, a table for each of their four bytes; and the curvatures.

    They are raised to 0 and above. That changes no v, since the sum of β is 0.
    """
    values = [round(value * unit) for value in _values(K, size)]
    raised = [value - min(values) for value in values]
    digits = [bytes(k >> shift & 255 for k in raised).ljust(256) for shift in (0, 8, 16, 24)]
    return digits, [max(2 * (values[size] - value), 1) for value in values]
