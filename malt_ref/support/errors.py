"""The errors and warnings that malt-ref raises on purpose."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple


class Place(NamedTuple):
    """A position in a file. It prints as FILE, FILE:LINE or FILE:LINE:COLUMN."""

    file: str
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        return ":".join(str(part) for part in self if part is not None)


class MaltError(Exception):
    """The error for bad input or bad usage. It prints as `FILE:LINE: cause`.

    `cause` says what is wrong and how to fix it. `place` is the position in a file, or None if the
    error is not about a file.
    """

    def __init__(self, cause: str, place: Place | None = None) -> None:
        super().__init__(cause, place)
        self.cause = cause
        self.place = place

    def __str__(self) -> str:
        from malt_ref.support.direction import isolated  # its patterns are slow to compile

        return (f"{self.place}: " if self.place else "") + isolated(self.cause)


class IllegalMove(MaltError):
    """The error for a move whose preconditions do not hold in the configuration."""


class Underivable(MaltError):
    """The error for a gold tree that the transition system cannot build."""


class MaltWarning(UserWarning):
    """A warning about a possible problem that does not stop the work."""


class MaltNote(MaltWarning):
    """A notice that a choice was made for the user, who may overrule it. Nothing is wrong."""


def warn(message: str) -> None:
    """Give a `MaltWarning`. The command line prints it, and a Python program can filter it."""
    warnings.warn(message, MaltWarning, stacklevel=3)


def unknown(what: str, name: str, known: Iterable[str], place: Place | None = None) -> MaltError:
    """Return the error for a name that is not among `known`. `what` is a noun, such as "format"."""
    return MaltError(f"unknown {what} {name!r}; choose from {', '.join(known)}", place)


def counted(number: int, noun: str) -> str:
    """Return a number followed by a noun, which gets a plural -s unless the number is 1.

    >>> counted(1, "arc"), counted(2_000, "arc")
    ('1 arc', '2,000 arcs')
    """
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
