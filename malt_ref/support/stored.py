"""Data as a model file holds it: JSON values, and arrays as bytes that suit any machine."""

from __future__ import annotations

import sys
from array import array
from typing import Any

State = dict[str, Any]  # `bytes` may stand wherever a string value may


def to_bytes(numbers: array[int] | array[float]) -> bytes:
    """The numbers in little-endian order."""
    if sys.byteorder == "big":
        numbers = numbers[:]
        numbers.byteswap()
    return numbers.tobytes()


def from_bytes(code: str, data: bytes) -> array[Any]:
    """The inverse of `to_bytes`, for an array of the given type code."""
    numbers = array(code, data)
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers
