"""Limits on the size of inputs. Each limit can be raised with an environment variable.

Input beyond a limit is nearly always a mistake, such as a file that has lost its line ends. Without
the limit, it could take hours or use all the memory before any error appeared.
"""

import os
from typing import NamedTuple

from malt_ref.support.errors import MaltError, Place


def whole_number(text: str) -> int | None:
    """Convert a string of digits to an int, or return None if it has any other character.

    The result is at most 10**15, since larger numbers would overflow in Python's C functions.

    >>> whole_number("007"), whole_number("-7"), whole_number("9" * 5000)
    (7, None, 1000000000000000)
    """
    if not (text.isascii() and text.isdigit()):
        return None
    return min(int(text.lstrip("0")[:17] or 0), 10**15)


def probability(text: str) -> float | None:
    """Convert text to a number between 0 and 1, or return None. 0 and 1 themselves give None.

    >>> probability("0.05"), probability("1"), probability("five")
    (0.05, None, None)
    """
    try:
        return float(text) if 0 < float(text) < 1 else None
    except ValueError:
        return None


class Limit(NamedTuple):
    """A limit on the size of an input: its environment variable, default and error message."""

    variable: str
    default: int
    excess: str  # the message for an input that is too large, with {} for the limit

    @property
    def value(self) -> int:
        """The current limit: the value of the environment variable, or else the default."""
        text = os.environ.get(self.variable) or str(self.default)
        if not (number := whole_number(text)):
            raise MaltError(f"{self.variable} must be a whole number from 1 up, not {text[:40]!r}")
        return number

    def error(self, place: Place | None) -> MaltError:
        remedy = f"to allow this, raise the limit with the environment variable {self.variable}"
        return MaltError(f"{self.excess.format(f'{self.value:,}')}; {remedy}", place)

    def check(self, size: int, place: Place | None) -> None:
        if size > self.value:
            raise self.error(place)


WORDS = Limit(
    "MALT_REF_MAX_WORDS",
    2_000,
    "this sentence has over {} words, so sentence breaks may be missing",
)
LINE_BYTES = Limit("MALT_REF_MAX_LINE_BYTES", 1_000_000, "this line is over {} bytes long")
MODEL_BYTES = Limit("MALT_REF_MAX_MODEL_BYTES", 1_000_000_000, "the model unpacks to over {} bytes")
PAGE_SENTENCES = Limit(
    "MALT_REF_MAX_PAGE_SENTENCES", 500, "this page has only the first {} sentences"
)
SLIDE_STEPS = Limit("MALT_REF_MAX_SLIDE_STEPS", 300, "these slides would have over {} steps")
