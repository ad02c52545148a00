"""Makes the keys with which features look up their weights. A key is a string or an integer.

A key is made from the codes of a feature's atoms. The string of those codes is the key's *text*.
The package's docstring defines codes, atoms and rows.

Keys are made in two ways: for all the features of one row, or for one feature of many rows. Both
take only a few calls to C, however many keys there are.
"""

import sys
from array import array
from codecs import charmap_decode, utf_16_le_encode
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import itemgetter
from struct import Struct

from malt_ref.fast.features.codes import SEPARATOR

Key = int | str
Places = Sequence[int]  # the positions of a feature's atoms in a row; position 0 is the separator


class Wide:
    """Makes the keys with which features look up their weights, as strings.

    A key has one character for each value that the feature joins with `&`. This works for any
    feature, and for any number of distinct values.
    """

    def key(self, text: str) -> Key:
        return text

    def text(self, key: Key) -> str:
        return str(key)

    def keys_of_row(self, features: Sequence[Places]) -> Callable[[str], Sequence[Key]]:
        """Return a function that takes a row (an encoded configuration) and returns all its keys.

        There is one key for each feature. `features` has each feature's positions in the row.
        """
        pick = _picker([k for places in features for k in (0, *places)])
        return lambda row: pick(row).split(SEPARATOR)[1:]

    def keys_of_rows(
        self, rows: Sequence[str], features: Sequence[Places]
    ) -> Iterator[Iterable[Key]]:
        """Yield, for each feature, the keys that look up its weights in many configurations.

        Each of the `rows` is a configuration encoded as a string. `features` has each feature's
        positions in such a string.
        """
        return (map("".join, map(itemgetter(*places), rows)) for places in features)

    def stored(self, texts: str, atoms: int) -> Iterable[Key]:
        """Return the keys of one feature's table of weights, from their text in a model file.

        `atoms` is the number of values that the feature joins with `&`.
        """
        return texts.split(SEPARATOR)


class Narrow(Wide):
    """Makes the keys with which features look up their weights, as integers.

    A key holds up to four feature values, each encoded in 16 bits. An integer is faster to make and
    to look up than a string.
    """

    CODES, ATOMS = 0xD800, 4  # the limits; UTF-16 cannot encode the characters that begin at 0xD800

    def key(self, text: str) -> Key:
        return int.from_bytes(utf_16_le_encode(text)[0].ljust(8, b"\0"), sys.byteorder)

    def text(self, key: Key) -> str:
        return int(key).to_bytes(8, sys.byteorder).decode("utf-16-le").rstrip(SEPARATOR)

    def keys_of_row(self, features: Sequence[Places]) -> Callable[[str], Sequence[Key]]:
        pick = _picker([k for places in features for k in (*places, 0, 0, 0)[: self.ATOMS]])
        unpack = Struct(f"={len(features)}Q").unpack
        return lambda row: unpack(utf_16_le_encode(pick(row))[0])

    def keys_of_rows(
        self, rows: Sequence[str], features: Sequence[Places]
    ) -> Iterator[Iterable[Key]]:
        return self._interleaved("".join(rows), len(rows[0]), features)

    def stored(self, texts: str, atoms: int) -> Iterable[Key]:
        if (texts + SEPARATOR)[atoms :: atoms + 1] != SEPARATOR * (texts.count(SEPARATOR) + 1):
            raise ValueError("a saved key has the wrong length for its feature")
        return next(self._interleaved(texts + SEPARATOR, atoms + 1, [range(atoms)]))

    def _interleaved(
        self, rows: str, width: int, features: Sequence[Places]
    ) -> Iterator[Iterable[Key]]:
        """Yield, for each feature, the integer keys of its weights in many configurations.

        `rows` is the encoded configurations, joined into one string with `width` characters for
        each. `features` has each feature's positions in one configuration.
        """
        # The code of a set may need more than 16 bits, but it is never part of a key.
        halves = array("H", rows.encode("utf-32-le", "surrogatepass"))
        # A slice with a step takes the same position from every row. A feature's slices are then
        # interleaved to form its keys.
        columns = {k: halves[2 * k :: 2 * width] for k in set().union(*features)}
        size = 8 * (len(rows) // width)
        for places in features:
            keys = array("H", bytes(size))
            for k, place in enumerate(places):
                keys[k :: self.ATOMS] = columns[place]
            yield array("Q", keys.tobytes())


def _picker(places: Places) -> Callable[[str], str]:
    """Return a function that takes a string and returns its characters at these positions.

    `charmap_decode` does this in one call, if the positions are the bytes to decode and the string
    is the character map.
    """
    if max(places, default=0) > 255:
        return lambda row: "".join([row[k] for k in places])
    pattern = bytes(places)
    return lambda row: charmap_decode(pattern, "strict", row)[0]
