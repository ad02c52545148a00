"""Add and compare floating-point numbers exactly as TiMBL does.

In k-NN, k counts *distinct* distances, so the last bit of a sum can decide which neighbours vote.
"""

from collections.abc import Iterable
from functools import reduce
from operator import add

EPSILON = 2.0**-52  # distances or votes that differ by less are equal


def total(terms: Iterable[float]) -> float:
    """Return the sum of the numbers, added one by one from left to right.

    The built-in `sum` rounds differently from Python 3.12 on.

    >>> total([0.1] * 10)
    0.9999999999999999
    """
    return reduce(add, terms, 0.0)
