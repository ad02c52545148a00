"""Packed integers: a vector of numbers stored in one Python `int`. Many fast versions use this.

Each element has a *field* of a fixed width within one big integer, with element 0 in the lowest
bits. One `+` then adds two whole vectors at the speed of C, and one `*` scales a vector. The result
is exact as long as no field overflows into the next, so code that uses this must choose fields that
are wide enough.

Negative elements need no special care in a sum. A negative field borrows 1 from the field above it.
Before `signed` reads the fields, it adds a large constant to each, which undoes the borrowing.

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
    """Return the `length` unsigned numbers that are packed in an integer, `width` bytes each."""
    return from_bytes(UNSIGNED[width], vector.to_bytes(length * width, "little"))


def filled(element: int, length: int, width: int) -> int:
    """Return a packed integer that holds `length` copies of a number, in `width` bytes each."""
    return int.from_bytes(element.to_bytes(width, "little") * length, "little")


def signed(vector: int, length: int, width: int) -> list[int]:
    """Return the `length` signed numbers that are packed in an integer, `width` bytes each."""
    half = 1 << (8 * width - 1)
    shifted = vector + filled(half, length, width)
    return [element - half for element in unpack(shifted, length, width)]
