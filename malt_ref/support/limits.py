"""How large an input may be. An environment variable raises each limit.

Input beyond a limit is nearly always a mistake, such as a file that has lost its line ends, and
would cost hours or all the memory before anything else went wrong.
"""

import os
from typing import NamedTuple

from malt_ref.support.errors import MaltError, Place


def whole_number(text: str) -> int | None:
    """The value of some digits. Past all reach it is just very large, since C would overflow.

    >>> whole_number("007"), whole_number("-7"), whole_number("9" * 5000)
    (7, None, 1000000000000000)
    """
    if not (text.isascii() and text.isdigit()):
        return None
    return min(int(text.lstrip("0")[:17] or 0), 10**15)


class Limit(NamedTuple):
    variable: str
    default: int
    excess: str  # what is wrong, with {} for the limit

    @property
    def value(self) -> int:
        text = os.environ.get(self.variable) or str(self.default)
        if not (number := whole_number(text)):
            raise MaltError(f"{self.variable} must be a whole number from 1 up, not {text[:40]!r}")
        return number

    def error(self, place: Place | None) -> MaltError:
        remedy = f"if that is meant, raise the limit with the environment variable {self.variable}"
        return MaltError(f"{self.excess.format(f'{self.value:,}')}; {remedy}", place)

    def check(self, size: int, place: Place | None) -> None:
        if size > self.value:
            raise self.error(place)


WORDS = Limit(
    "MALT_REF_MAX_WORDS", 2_000, "this sentence has over {} words, so breaks may be missing"
)
LINE_BYTES = Limit("MALT_REF_MAX_LINE_BYTES", 1_000_000, "this line is over {} bytes long")
MODEL_BYTES = Limit("MALT_REF_MAX_MODEL_BYTES", 1_000_000_000, "the model unpacks to over {} bytes")
