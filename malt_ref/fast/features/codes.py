"""One character for each value that a feature can have."""

import sys
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from malt_ref.learners.base import Value
from malt_ref.search.packed import RESERVED
from malt_ref.support.errors import MaltError

V = TypeVar("V")

SEPARATOR, UNKNOWN = "\0", "\1"
UNUSABLE = 0xFFFE  # a character map takes this one to mean "undefined"
ALL = sys.maxunicode + 1
REMEMBERED = 40_000  # by one memo, so that memory stays flat however long the input is


class OutOfCodes(MaltError):
    pass


class Memo(dict[Any, V]):
    """A function with a cache. A hit costs one look-up and runs no Python code."""

    def __init__(self, function: Callable[[Any], V]) -> None:
        self.function = function

    def __missing__(self, key: Any) -> V:
        if len(self) >= REMEMBERED:
            self.clear()
        value = self[key] = self.function(key)
        return value


class Codes(dict[Value, str]):
    """The code of each value. A closed set of codes, as in parsing, has one for all new symbols.

    >>> codes = Codes(["DET", "NOUN"], closed=True)
    >>> codes["NOUN"], codes["VERB"], codes.members(codes["NOUN", "VERB"])
    ('\\x03', '\\x01', '\\x03')
    """

    def __init__(
        self, symbols: Iterable[str | None] = (), closed: bool = False, most: int = ALL
    ) -> None:
        self.known: list[Any] = [None] * RESERVED + list(symbols)  # the values, by code
        self.closed, self.most = closed, most
        self.most_symbols = len(self.known) if closed else most  # the rest would be sets
        self.update(zip(self.known, map(chr, range(len(self.known)))))

    def __missing__(self, value: Value) -> str:
        if self.closed and isinstance(value, str):
            return UNKNOWN
        if self.closed and not all(member in self for member in value):
            return self[tuple(member for member in value if member in self)]
        if len(self.known) == UNUSABLE:
            self.known.append(None)
        if len(self.known) >= self.most:
            raise OutOfCodes("the features have over a million values; use fewer words or features")
        code = self[value] = chr(len(self.known))
        self.known.append(value)
        return code

    def members(self, code: str) -> str:
        """The codes of a set's members. A symbol is its own only member."""
        value = self.known[ord(code)]
        return "".join([self[member] for member in value]) if isinstance(value, tuple) else code

    def symbols(self) -> list[str | None]:
        """What a model must keep. Weights belong to a set's members, so its own code can go."""
        symbols = [value if isinstance(value, str) else None for value in self.known[RESERVED:]]
        while symbols and symbols[-1] is None:
            symbols.pop()
        return symbols
