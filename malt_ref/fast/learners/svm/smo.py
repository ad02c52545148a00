"""The plain SMO's steps, on a bit-sliced v.

`up` and `low` are masks, the largest v among them takes one `&` a plane, and a step adds two
vectors that each have a dozen distinct elements. So a step costs some hundreds of operations on
integers of one bit a point, and no Python loop ever runs over the points.

v is held in fixed point. Each term βs K(xs, xt) is rounded once, from the present βs, so errors do
not build up with the steps: with n points, an element of v is off by at most n/2 units. We stop n
units inside ε, which leaves the true gap below ε. A unit is so small that this costs under ε/32.
"""

import math
from bisect import bisect_left

from malt_ref.fast.learners import slices
from malt_ref.fast.learners.slices import Mask
from malt_ref.fast.learners.svm.rows import Index, Row, kernel_rows
from malt_ref.learners.svm.kernel import Kernel
from malt_ref.learners.svm.options import Options
from malt_ref.learners.svm.smo import Machine, step_limit, toward, warn_of_step_limit

PERIOD = 1000  # steps between attempts to shrink
SAVING = 8000  # a step's fixed cost is so high that setting fewer points aside gains nothing


class Dual:
    """The dual problem over the points of two indexes, and how far its solution has come."""

    def __init__(
        self, positive: Index, negative: Index, C: list[float], K: Kernel, options: Options
    ) -> None:
        self.x = [*positive.points, *negative.points]
        self.positives, n = len(positive.points), len(self.x)
        self.C, self.K, self.options = C, K, options
        self.row = kernel_rows(positive, negative, K, options.megabytes)
        self.one = 2.0 ** math.ceil(math.log2(max(32 * n / options.ε, 2**16)))  # 1, in units
        self.tolerance = options.ε * self.one - n

        self.β: dict[int, float] = {}  # only where it has moved from 0
        self.up = (1 << self.positives) - 1
        self.low = (1 << n) - 1 - self.up
        # Planes hold natural numbers, so the true vt is (the element at t + offset) / one.
        self.v = slices.spread([(self.up, 2 * int(self.one))])
        self.offset = -int(self.one)

    def floor(self, t: int) -> float:
        return 0.0 if t < self.positives else -self.C[t]

    def ceiling(self, t: int) -> float:
        return self.C[t] if t < self.positives else 0.0

    def step(self) -> bool:
        """Improve one pair, unless β is optimal."""
        top, highest = slices.largest(self.v, self.up)
        bottom, lowest = slices.smallest(self.v, self.low)
        if top - bottom < self.tolerance:
            return False
        i = slices.last(highest)
        j, δ = self.partner(self.row(self.x[i]), top, bottom, lowest)
        βi, βj = self.β.get(i, 0.0), self.β.get(j, 0.0)
        δ = min(δ, self.ceiling(i) - βi, βj - self.floor(j))
        self.move(i, toward(self.ceiling(i), βi, δ))
        self.move(j, toward(self.floor(j), βj, δ))
        return True

    def partner(self, row: Row, top: int, bottom: int, lowest: Mask) -> tuple[int, float]:
        """The j of greatest gain (vi − vj)² / a, and the best step for it if no bound interferes.

        Only a point with a smaller curvature a can beat the one with the smallest v. So we drop
        the points from the largest a down, and look for the smallest v again only once it is gone.
        """
        best, left = (0.0, 0, 0.0), self.low
        for a, mask in row.curvatures:
            if found := lowest & mask:
                best = max(best, ((top - bottom) ** 2 / a, slices.last(found), (top - bottom) / a))
                lowest ^= found
            left ^= left & mask
            if not lowest:
                bottom, lowest = slices.smallest(self.v, left)
                if bottom >= top or not lowest:
                    break
        return best[1], best[2] / self.one

    def move(self, t: int, β: float) -> None:
        """Set βt, and keep v, `up` and `low` in step with it."""
        old, new = self.β.get(t, 0.0) * self.one, β * self.one
        row = self.row(self.x[t]).values
        changes = [round(old * value) - round(new * value) for value in row]
        least = min(changes)
        added = slices.spread([(mask, c - least) for mask, c in zip(row.values(), changes)])
        self.v = slices.add(self.v, added)
        self.offset += least

        self.β[t], bit = β, 1 << t
        self.up = self.up | bit if β < self.ceiling(t) else (self.up | bit) ^ bit
        self.low = self.low | bit if β > self.floor(t) else (self.low | bit) ^ bit

    def machine(self) -> Machine:
        if free := self.up & self.low:
            total, count = slices.total(self.v, free), free.bit_count()
        else:
            total = slices.largest(self.v, self.up)[0] + slices.smallest(self.v, self.low)[0]
            count = 2
        ρ = -(total + count * self.offset) / count / self.one
        support = sorted(t for t in self.β if self.β[t])
        return Machine([self.x[t] for t in support], [self.β[t] for t in support], ρ)


def solve(dual: Dual) -> Machine:
    """The outer loop, with shrinking (Joachims 1999; LIBSVM's -h).

    Late in a long run most points rest at a bound, far from violating anything. We then solve the
    smaller problem of the others, copy its β back, and go on with all the points. Only the whole
    problem can end the loop, so a point that was wrongly set aside costs time and nothing else.
    """
    steps = iter(range(1, step_limit(len(dual.x)) + 1))
    for step in steps:
        if not dual.step():
            break
        # Copying back takes a row for each β, so wait until the steps mostly revisit points.
        if dual.options.shrinking and step % PERIOD == 0 and step > len(dual.β):
            active = in_play(dual)
            if active and len(dual.x) - len(active) >= max(SAVING, len(active)):
                small = restricted(dual, active)
                for _ in steps:
                    if not small.step():
                        break
                for s, β in small.β.items():
                    if β != dual.β.get(active[s], 0.0):
                        dual.move(active[s], β)
    else:
        warn_of_step_limit()
    return dual.machine()


def in_play(dual: Dual) -> list[int]:
    """The points that some step could now improve."""
    top, _ = slices.largest(dual.v, dual.up)
    bottom, _ = slices.smallest(dual.v, dual.low)
    if top <= bottom:
        return []
    could_rise = dual.up & slices.above(dual.v, bottom)
    could_fall = dual.low & ~slices.above(dual.v, top - 1)
    return slices.positions_of(could_rise | could_fall)


def restricted(dual: Dual, active: list[int]) -> Dual:
    """The problem in which only the active points may move, from where they now stand."""
    x, positives = [dual.x[t] for t in active], bisect_left(active, dual.positives)
    C = [dual.C[t] for t in active]
    small = Dual(Index(x[:positives]), Index(x[positives:]), C, dual.K, dual.options)
    small.one, small.tolerance, small.offset = dual.one, dual.tolerance, dual.offset
    small.β = {s: dual.β[t] for s, t in enumerate(active) if t in dual.β}
    small.v = [slices.select(plane, active) for plane in dual.v]
    small.up, small.low = slices.select(dual.up, active), slices.select(dual.low, active)
    return small
