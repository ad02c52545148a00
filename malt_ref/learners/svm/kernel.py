"""LIBSVM's four kernels, for points whose coordinates are all 0 or 1.

Each (feature, symbol) pair is one dimension. A point is stored as the set of dimensions on which it
is 1. The dot product u·v is then the size of an intersection.
"""

import math
from typing import NamedTuple

Point = frozenset[int]

KINDS = ("linear", "polynomial", "rbf", "sigmoid")  # in the order of LIBSVM's -t


class Kernel(NamedTuple):
    """A kernel function K(u, v), which measures how similar two points are.

    >>> Kernel("polynomial", γ=0.5, r=1, d=2)(Point({1, 2, 3}), Point({2, 3, 4}))
    4.0
    """

    kind: str
    γ: float = 1.0
    r: float = 0.0
    d: int = 3

    def __call__(self, u: Point, v: Point) -> float:
        return self.of(len(u & v), len(u), len(v))

    def of(self, uv: int, uu: int, vv: int) -> float:
        """Return K(u, v), given the dot products u·v, u·u and v·v."""
        kind, γ, r, d = self
        match kind:
            case "linear":
                return uv
            case "polynomial":
                return (γ * uv + r) ** d
            case "rbf":
                return math.exp(-γ * (uu - 2 * uv + vv))  # exp(−γ‖u − v‖²)
            case _:
                return math.tanh(γ * uv + r)
