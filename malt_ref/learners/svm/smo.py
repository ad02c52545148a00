"""The two-class SVM, trained by sequential minimal optimisation as in LIBSVM.

Given points x with classes y = ±1, the dual problem is

    minimise    ½ Σs Σt αs αt ys yt K(xs, xt) − Σt αt
    subject to  0 ≤ αt ≤ Ct  and  Σt yt αt = 0.

We work with the signed coefficients β = yα, whose sum must stay 0. So the smallest possible step
raises one, βi, and lowers another, βj, by as much. The objective falls as βt rises at the rate

    vt = yt − Σs βs K(xs, xt),

so a step lowers the objective whenever vi > vj. When no such pair is left, the KKT conditions hold
and β is optimal. The pair is chosen with second-order information (Fan, Chen and Lin 2005).

This version recomputes each kernel value, so it is fast enough only for a few hundred points.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.support.errors import MaltWarning

TAU = 1e-12  # replaces a curvature that is not positive, as between two equal points


@dataclass(frozen=True, eq=False)
class Side:
    """The training points of one class of a two-class SVM, and their penalty C for errors."""

    points: Sequence[Point]
    C: float


class Machine(NamedTuple):
    """A trained two-class SVM: its support vectors, their coefficients β, and the threshold ρ."""

    vectors: Sequence[Point]
    β: Sequence[float]
    ρ: float

    def f(self, K: Kernel, x: Point) -> float:
        """Return the decision value of x, which is above 0 if x is in the positive class."""
        return sum(βs * K(xs, x) for xs, βs in zip(self.vectors, self.β)) - self.ρ


def solve(positive: Side, negative: Side, K: Kernel, ε: float) -> Machine:
    """Train an SVM on two classes of points. Stop when the KKT conditions hold to within ε.

    >>> solve(Side([Point({0})], C=5), Side([Point({1})], C=5), Kernel("linear"), ε=0.001)
    Machine(vectors=[frozenset({0}), frozenset({1})], β=[1.0, -1.0], ρ=-0.0)
    """
    x = [*positive.points, *negative.points]
    y = [+1.0] * len(positive.points) + [-1.0] * len(negative.points)
    lower = [0.0 if yt > 0 else -negative.C for yt in y]
    upper = [positive.C if yt > 0 else 0.0 for yt in y]
    T = range(len(x))

    def curvature(i: int, j: int) -> float:
        """Return the objective's second derivative, as coefficient β[i] rises and β[j] falls."""
        a = K(x[i], x[i]) + K(x[j], x[j]) - 2 * K(x[i], x[j])
        return a if a > 0 else TAU

    def gain(i: int, j: int) -> float:
        """Return twice the most that an unbounded step on points i and j lowers the objective."""
        return (v[i] - v[j]) ** 2 / curvature(i, j)

    β, v = [0.0 for _ in T], y
    for _ in range(step_limit(len(x))):
        up = [t for t in T if β[t] < upper[t]]  # I_up: these have room to rise
        low = [t for t in T if β[t] > lower[t]]  # I_low: these have room to fall
        top, i = max((v[t], t) for t in up)
        bottom = min(v[t] for t in low)
        if top - bottom < ε:  # the KKT conditions hold
            break
        _, j = max((gain(i, t), t) for t in low if v[t] < v[i])

        # The best step is Newton's, unless it would take βi or βj past its bound.
        δ = min((v[i] - v[j]) / curvature(i, j), upper[i] - β[i], β[j] - lower[j])
        β[i], β[j] = toward(upper[i], β[i], δ), toward(lower[j], β[j], δ)
        v = [v[t] - δ * (K(x[i], x[t]) - K(x[j], x[t])) for t in T]
    else:
        warn_of_step_limit()

    # A point between its bounds lies on the margin, where f(xt) = yt, and so ρ = −vt.
    free = [v[t] for t in T if lower[t] < β[t] < upper[t]]
    ρ = -math.fsum(free) / len(free) if free else -(top + bottom) / 2
    return Machine([x[t] for t in T if β[t]], [β[t] for t in T if β[t]], ρ)


def toward(bound: float, β: float, δ: float) -> float:
    """Return β moved by δ toward a bound. If it reaches the bound, return exactly the bound."""
    if δ >= abs(bound - β) * (1 - 1e-12):
        return bound
    return β + δ if bound > β else β - δ


def step_limit(points: int) -> int:
    return max(10_000_000, 100 * points)


def warn_of_step_limit() -> None:
    warnings.warn(
        "SMO stopped at its step limit, before it reached the optimum; raise -e or lower -c",
        MaltWarning,
        stacklevel=3,
    )
