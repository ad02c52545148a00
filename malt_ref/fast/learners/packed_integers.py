"""A Python `int` as a vector: the trick behind the fast twins.

Give each element of a vector a lane of fixed width within one big integer, element 0 lowest. One
`+` then adds two whole vectors at the speed of C, and `*` scales one. The sum is exact as long as
no lane overflows into its neighbour, so each user says why its lanes are wide enough.

Signed elements need nothing special while adding: a negative lane borrows from the next, and the
debt is repaid when `signed` lifts every lane above zero before reading them.

>>> list(unpack(0x03_02_01 + 0x06_05_04, length=3, width=1))
[5, 7, 9]
>>> signed(0x03_02_01 - 0x04_00_05, length=3, width=1)
[-4, 2, -1]
"""

from __future__ import annotations

from array import array

from malt_ref.support.stored import from_bytes

UNSIGNED = {1: "B", 2: "H", 4: "I", 8: "Q"}  # array type codes, by width in bytes


def unpack(vector: int, length: int, width: int) -> array[int]:
    """The elements of a vector whose lanes are all non-negative."""
    return from_bytes(UNSIGNED[width], vector.to_bytes(length * width, "little"))


def filled(element: int, length: int, width: int) -> int:
    """The vector with the same element in every lane."""
    return int.from_bytes(element.to_bytes(width, "little") * length, "little")


def signed(vector: int, length: int, width: int) -> list[int]:
    """The elements of a vector whose lanes may be negative."""
    half = 1 << (8 * width - 1)
    lifted = vector + filled(half, length, width)
    return [element - half for element in unpack(lifted, length, width)]
