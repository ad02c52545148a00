"""The errors and warnings that malt-ref raises on purpose."""

from collections.abc import Iterable
from typing import NamedTuple


class Place(NamedTuple):
    """Where something stands in a file. Prints as FILE:LINE, or FILE:LINE:COLUMN."""

    file: str
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        return ":".join(str(part) for part in self if part is not None)


class MaltError(Exception):
    """Bad input or bad usage. The cause says what is wrong and how to mend it."""

    def __init__(self, cause: str, place: Place | None = None) -> None:
        super().__init__(cause, place)
        self.cause = cause
        self.place = place

    def __str__(self) -> str:
        from malt_ref.support.direction import isolated  # its patterns are slow to compile

        return f"{self.place}: " * bool(self.place) + isolated(self.cause)


class IllegalMove(MaltError):
    """A move broke one of its preconditions."""


class Underivable(MaltError):
    """An oracle was given a tree that its transition system cannot build."""


class MaltWarning(UserWarning):
    """The work goes on, but the user should know."""


class MaltNote(MaltWarning):
    """Nothing is wrong, but something was chosen for the user, who may want to overrule it."""


def unknown(what: str, name: str, known: Iterable[str], place: Place | None = None) -> MaltError:
    """The error for a name that is not one of a fixed set."""
    return MaltError(f"unknown {what} {name!r}; choose from {', '.join(known)}", place)


def counted(number: int, noun: str) -> str:
    """For messages.

    >>> counted(1, "arc"), counted(2_000, "arc")
    ('1 arc', '2,000 arcs')
    """
    return f"{number:,} {noun}{'s' * (number != 1)}"
