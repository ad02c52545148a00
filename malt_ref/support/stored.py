"""The data that a model file stores: JSON values, and arrays as machine-independent bytes."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Iterable
from typing import Any

State = dict[str, Any]  # JSON data, in which a value may also be `bytes`


def to_bytes(numbers: array[int] | array[float]) -> bytes:
    """Return the bytes of an array, in little-endian order on every machine."""
    if sys.byteorder == "big":
        numbers = numbers[:]
        numbers.byteswap()
    return numbers.tobytes()


def from_bytes(code: str, data: bytes) -> array[Any]:
    """Return an array with the given type code, from the bytes that `to_bytes` made."""
    numbers = array(code, data)
    if sys.byteorder == "big":
        numbers.byteswap()
    return numbers


def pack(numbers: Iterable[int]) -> bytes:
    """Return non-negative integers as bytes. `from_bytes("I", …)` reads them back."""
    return to_bytes(array("I", numbers))
