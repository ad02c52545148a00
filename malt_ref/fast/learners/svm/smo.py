"""The fast version of SMO. It takes the same steps, but stores v as a bit-sliced vector.

The names β, v, `up` and `low` are those of the plain `learners.svm.smo`. Here `up` and `low` are
bit masks (see `bit_slices`). Finding the largest v among them takes one `&` for each plane, and a
step adds two vectors that each have about a dozen distinct elements. So a step costs hundreds of
operations on integers with one bit for each point, and no Python loop runs over the points.

v is stored in fixed point, as whole numbers of a small unit. Each term βs K(xs, xt) is rounded
once, from the current βs, so errors do not accumulate over the steps. With n points, the error in
an element of v is at most n/2 units. So we make the tolerance n units smaller than ε, and then the
KKT conditions hold within ε for the true v. The unit is so small that n units are at most ε/32.
"""

import math
from bisect import bisect_left

from malt_ref.fast.learners import bit_slices
from malt_ref.fast.learners.bit_slices import Mask
from malt_ref.fast.learners.svm.rows import Index, Row, kernel_rows
from malt_ref.learners.svm.kernel import Kernel
from malt_ref.learners.svm.options import Options
from malt_ref.learners.svm.smo import Machine, step_limit, toward, warn_of_step_limit

PERIOD = 1000  # steps between attempts to shrink
SAVING = 8000  # shrink only if it removes this many points, since a step has a high fixed cost


class Dual:
    """The dual problem of a two-class SVM, with the current state of its solution by SMO."""

    def __init__(
        self, positive: Index, negative: Index, C: list[float], K: Kernel, options: Options
    ) -> None:
        self.x = [*positive.points, *negative.points]
        self.positives, n = len(positive.points), len(self.x)
        self.C, self.K, self.options = C, K, options
        self.row = kernel_rows(positive, negative, K, options.megabytes)
        self.one = 2.0 ** math.ceil(math.log2(max(32 * n / options.ε, 2**16)))  # 1, in units
        self.tolerance = options.ε * self.one - n

        self.β: dict[
            int, float
        ] = {}  # only for the points whose β has been changed; the rest are 0
        self.up = (1 << self.positives) - 1
        self.low = (1 << n) - 1 - self.up
        # Planes hold natural numbers, so the true vt is (the element at t + offset) / one.
        self.v = bit_slices.spread([(self.up, 2 * int(self.one))])
        self.offset = -int(self.one)

    def lower(self, t: int) -> float:
        return 0.0 if t < self.positives else -self.C[t]

    def upper(self, t: int) -> float:
        return self.C[t] if t < self.positives else 0.0

    def step(self) -> bool:
        """Take one step of SMO, which changes two coefficients β. Return False if β is optimal."""
        top, highest = bit_slices.largest(self.v, self.up)
        bottom, lowest = bit_slices.smallest(self.v, self.low)
        if top - bottom < self.tolerance:
            return False
        i = bit_slices.last(highest)
        j, δ = self.partner(self.row(self.x[i]), top, bottom, lowest)
        βi, βj = self.β.get(i, 0.0), self.β.get(j, 0.0)
        δ = min(δ, self.upper(i) - βi, βj - self.lower(j))
        self.move(i, toward(self.upper(i), βi, δ))
        self.move(j, toward(self.lower(j), βj, δ))
        return True

    def partner(self, row: Row, top: int, bottom: int, lowest: Mask) -> tuple[int, float]:
        """Choose the second point j of an SMO step. Return j and the best step size without bounds.

        v is the negative gradient of the objective. `row` is the kernel row of the first point i,
        and `top` is its v. `bottom` is the smallest v among the points whose coefficient may fall,
        and `lowest` is a bit mask of the points that have that v.

        The best j has the greatest gain (vi − vj)² / a, where a is the curvature. A point can beat
        the one with the smallest v only if it has a smaller a. So we remove the points from the
        largest a down, and search for the smallest v again only when all the points that had it are
        removed.
        """
        best, left = (0.0, 0, 0.0), self.low
        for a, mask in row.curvatures:
            if found := lowest & mask:
                best = max(
                    best, ((top - bottom) ** 2 / a, bit_slices.last(found), (top - bottom) / a)
                )
                lowest ^= found
            left ^= left & mask
            if not lowest:
                bottom, lowest = bit_slices.smallest(self.v, left)
                if bottom >= top or not lowest:
                    break
        return best[1], best[2] / self.one

    def move(self, t: int, β: float) -> None:
        """Set the SVM's coefficient β for point t, and update the state of SMO to match.

        The state is the negative gradient v, and the sets `up` and `low` of points whose β may rise
        or fall.
        """
        old, new = self.β.get(t, 0.0) * self.one, β * self.one
        row = self.row(self.x[t]).values
        changes = [round(old * value) - round(new * value) for value in row]
        least = min(changes)
        added = bit_slices.spread([(mask, c - least) for mask, c in zip(row.values(), changes)])
        self.v = bit_slices.add(self.v, added)
        self.offset += least

        self.β[t], bit = β, 1 << t
        self.up = self.up | bit if β < self.upper(t) else (self.up | bit) ^ bit
        self.low = self.low | bit if β > self.lower(t) else (self.low | bit) ^ bit

    def machine(self) -> Machine:
        """Return the trained two-class SVM for the current β: its support vectors and threshold."""
        if free := self.up & self.low:
            total, count = bit_slices.total(self.v, free), free.bit_count()
        else:
            total = (
                bit_slices.largest(self.v, self.up)[0] + bit_slices.smallest(self.v, self.low)[0]
            )
            count = 2
        ρ = -(total + count * self.offset) / count / self.one
        support = sorted(t for t in self.β if self.β[t])
        return Machine([self.x[t] for t in support], [self.β[t] for t in support], ρ)


def solve(dual: Dual) -> Machine:
    """Run SMO until the solution is optimal, and return the trained two-class SVM.

    It uses shrinking (Joachims 1999; LIBSVM's -h). Late in a long run, most points have β at a
    bound and are far from violating the KKT conditions. We then solve a smaller problem with only
    the other points, copy its β back, and continue with all the points. The loop ends only when the
    whole problem is solved. So leaving out the wrong point costs time, but cannot make the solution
    wrong.
    """
    steps = iter(range(1, step_limit(len(dual.x)) + 1))
    for step in steps:
        if not dual.step():
            break
        # Copying back takes a row for each β, so wait until the steps mostly revisit points.
        if dual.options.shrinking and step % PERIOD == 0 and step > len(dual.β):
            active = active_points(dual)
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


def active_points(dual: Dual) -> list[int]:
    """Return the indexes of the points whose coefficient β an SMO step could now improve."""
    top, _ = bit_slices.largest(dual.v, dual.up)
    bottom, _ = bit_slices.smallest(dual.v, dual.low)
    if top <= bottom:
        return []
    could_rise = dual.up & bit_slices.above(dual.v, bottom)
    could_fall = dual.low & ~bit_slices.above(dual.v, top - 1)
    return bit_slices.positions_of(could_rise | could_fall)


def restricted(dual: Dual, active: list[int]) -> Dual:
    """Return a smaller SVM problem with only the `active` points, keeping their coefficients β."""
    x, positives = [dual.x[t] for t in active], bisect_left(active, dual.positives)
    C = [dual.C[t] for t in active]
    small = Dual(Index(x[:positives]), Index(x[positives:]), C, dual.K, dual.options)
    small.one, small.tolerance, small.offset = dual.one, dual.tolerance, dual.offset
    small.β = {s: dual.β[t] for s, t in enumerate(active) if t in dual.β}
    small.v = [bit_slices.select(plane, active) for plane in dual.v]
    small.up, small.low = bit_slices.select(dual.up, active), bit_slices.select(dual.low, active)
    return small
