"""SMO for small problems, where the fixed cost of a step on bit-sliced vectors is too high.

Here v is a packed integer with a field for each point (see `packed_integers`), and so is a row of
the kernel matrix. A step then takes only subtraction and multiplication of integers. Finding the
best pair would cost more than the step. So a *sweep* sorts the points by v once, and takes steps on
several pairs. The first pair is the highest point whose β may rise and the lowest point whose β may
fall. The next pair is the second of each, and so on.

β and K are rounded to whole numbers of small units, and v is exact for the rounded values. Rounding
K changes each element of v by less than ε/64. To allow for this, the tolerance is 15/16 of ε.
So the KKT conditions hold within ε for the true K.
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

SMALL = 1500  # the most points that a problem may have
TIGHT = 0.01  # the largest ε; above it the answer depends on the steps, so take the plain steps
PAIRS = 10  # the most pairs in one sweep
K_BITS, β_BITS = 30, 31  # the bits for the largest K and for the sum of all C; so v fits in 64
FIELD, MIDDLE = 2**64 - 1, 2**63


class Units(NamedTuple):
    """The factors that turn an SVM's kernel values K and coefficients β into whole numbers."""

    K: float
    β: float


def _units(x: list[Point], C: list[float], K: Kernel, ε: float) -> Units | None:
    """Return the factors that turn an SVM's kernel values and coefficients into whole numbers.

    Return None if the solver for small problems cannot be used. It needs few points x, all with the
    same number of ones, and a small tolerance ε. The factors must be precise enough for ε, and must
    turn each penalty C into a whole number.
    """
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
    """Train a two-class SVM on the points `plus` and `minus`, by a method for small problems.

    `C` has each point's penalty, and ε is the tolerance. Return None if the method cannot be used,
    for example because there are too many points.
    """
    x, positives = [*plus.points, *minus.points], len(plus.points)
    if not (unit := _units(x, C, K, ε)):
        return None
    n, one = len(x), round(unit.K * unit.β)
    digits, curvatures = _rounded(K, len(x[0]), unit.K)

    def row(t: int) -> tuple[int, bytes]:
        """Return row t of the kernel matrix, packed in one integer, and point t's dot products.

        There is one dot product, of one byte, for each training point.
        """
        shared = plus.shared(x[t], keep=t < positives) + minus.shared(x[t], keep=t >= positives)
        wide = bytearray(8 * n)
        wide[0::8], wide[1::8], wide[2::8], wide[3::8] = map(shared.translate, digits)
        return int.from_bytes(wide, "little"), shared

    rows, β, bounds = Memo(row), [0] * n, [round(c * unit.β) for c in C]
    upper = bounds[:positives] + [0] * (n - positives)
    lower = [0] * positives + [-c for c in bounds[positives:]]
    up, low = set(range(positives)), set(range(positives, n))
    vector = packed_integers.filled(MIDDLE - one, n, 8) + packed_integers.filled(
        2 * one, positives, 8
    )
    tolerance = goal = ε * one * 15 / 16
    active: set[int] = set()  # shrinking: if this is not empty, only these points are sorted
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
                continue  # the earlier steps of this sweep have already improved this pair
            Ki, shared = rows[i]
            δ = min(gap // curvatures[shared[j]], upper[i] - β[i], β[j] - lower[j])
            vector -= δ * (Ki - rows[j][0])
            β[i], β[j] = β[i] + δ, β[j] - δ
            for t in i, j:
                (up.add if β[t] < upper[t] else up.discard)(t)
                (low.add if β[t] > lower[t] else low.discard)(t)
    else:
        warn_of_step_limit()

    free = up & low
    level = sum(map(v.__getitem__, free)) / len(free) if free else (top + bottom) / 2
    support = [t for t in range(n) if β[t]]
    found = [C[t] * (β[t] / bounds[t]) for t in support]  # so that a bound is met exactly
    return Machine([x[t] for t in support], found, (MIDDLE - level) / one)


@lru_cache(maxsize=64)
def _values(K: Kernel, size: int) -> list[float]:
    """Return the kernel's value for two points that share 0, 1, 2, … of their `size` ones."""
    return [K.of(shared, size, size) for shared in range(size + 1)]


@lru_cache(maxsize=64)
def _rounded(K: Kernel, size: int, unit: float) -> tuple[list[bytes], list[int]]:
    """Return tables of the kernel's values and of SMO's curvatures, scaled to whole numbers.

    The values are multiplied by `unit`. Each table is indexed by the number of ones that two points
    share, where each point has `size` ones. The kernel has four tables, one for each byte of its
    values.
    """
    values = [round(value * unit) for value in _values(K, size)]
    # This makes every value non-negative. It does not change v, since the sum of β is 0.
    raised = [value - min(values) for value in values]
    digits = [bytes(k >> shift & 255 for k in raised).ljust(256) for shift in (0, 8, 16, 24)]
    return digits, [max(2 * (values[size] - value), 1) for value in values]
