"""Assigns a *code*, which is one character, to each value that a feature can have."""

import sys
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from malt_ref.learners.base import Value
from malt_ref.search.packed import RESERVED
from malt_ref.support.errors import MaltError

V = TypeVar("V")

SEPARATOR, UNKNOWN = "\0", "\1"
UNUSABLE = 0xFFFE  # never used as a code, since `charmap_decode` reads it as "undefined"
ALL = sys.maxunicode + 1
MEMO_SIZE = 40_000  # the most entries in one `Memo`, so that long input cannot fill the memory


class OutOfCodes(MaltError):
    """Raised when there are too many distinct feature values to encode each as one character."""


class Memo(dict[Any, V]):
    """A dictionary that caches a function: `memo[x]` is `function(x)`, computed on first use.

    Reading a cached value runs no Python code. The cache is emptied when it is full.
    """

    def __init__(self, function: Callable[[Any], V]) -> None:
        self.function = function

    def __missing__(self, key: Any) -> V:
        if len(self) >= MEMO_SIZE:
            self.clear()
        value = self[key] = self.function(key)
        return value


class Codes(dict[Value, str]):
    """A dictionary from each feature value to its code: the one character that represents it.

    A new value gets the next free code, up to a limit of `most` codes. If `closed` is true, as it
    is in parsing, all new strings share the code `UNKNOWN`. Only a value that is a set of strings
    then gets a new code.

    >>> codes = Codes(["DET", "NOUN"], closed=True)
    >>> codes["NOUN"], codes["VERB"], codes.members(codes["NOUN", "VERB"])
    ('\\x03', '\\x01', '\\x03')
    """

    def __init__(
        self, symbols: Iterable[str | None] = (), closed: bool = False, most: int = ALL
    ) -> None:
        self.known: list[Any] = [None] * RESERVED + list(symbols)  # the values, by code
        self.closed, self.most = closed, most
        self.most_symbols = len(self.known) if closed else most  # any higher code is that of a set
        self.update(zip(self.known, map(chr, range(len(self.known)))))

    def __missing__(self, value: Value) -> str:
        if self.closed and isinstance(value, str):
            return UNKNOWN
        if self.closed and not all(member in self for member in value):
            return self[tuple(member for member in value if member in self)]
        if len(self.known) == UNUSABLE:
            self.known.append(None)
        if len(self.known) >= self.most:
            raise OutOfCodes(
                "the features have over a million distinct values; use less data or fewer features"
            )
        code = self[value] = chr(len(self.known))
        self.known.append(value)
        return code

    def members(self, code: str) -> str:
        """Return the characters that encode a set's members, given the set's own character.

        If `code` encodes a single value and not a set, return it unchanged.
        """
        value = self.known[ord(code)]
        return "".join([self[member] for member in value]) if isinstance(value, tuple) else code

    def symbols(self) -> list[str | None]:
        """Return the feature values in the order of their character codes, for a model file.

        A value that is a set is saved as None. Only its members have weights, so its own code is
        not needed.
        """
        symbols = [value if isinstance(value, str) else None for value in self.known[RESERVED:]]
        while symbols and symbols[-1] is None:
            symbols.pop()
        return symbols
