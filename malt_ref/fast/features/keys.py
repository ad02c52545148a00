"""The two forms of a key. Each is made from the codes of a feature's atoms, its *text*.

Keys are needed for all the features of one row, and for one feature of many rows. Either takes a
few calls to C, however many keys there are.
"""

import sys
from array import array
from codecs import charmap_decode, utf_16_le_encode
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import itemgetter
from struct import Struct

from malt_ref.fast.features.codes import SEPARATOR

Key = int | str
Places = Sequence[int]  # of a feature's atoms in a row, where place 0 holds the separator


class Wide:
    """The key is the text itself. This serves any feature, with any number of codes."""

    def key(self, text: str) -> Key:
        return text

    def text(self, key: Key) -> str:
        return str(key)

    def across(self, features: Sequence[Places]) -> Callable[[str], Sequence[Key]]:
        """What gives the key of each feature in a row."""
        pick = _picker([k for places in features for k in (0, *places)])
        return lambda row: pick(row).split(SEPARATOR)[1:]

    def down(self, rows: Sequence[str], features: Sequence[Places]) -> Iterator[Iterable[Key]]:
        """For each feature, its key in each row."""
        return (map("".join, map(itemgetter(*places), rows)) for places in features)

    def stored(self, texts: str, atoms: int) -> Iterable[Key]:
        """The keys of a table in a model file."""
        return texts.split(SEPARATOR)


class Narrow(Wide):
    """The key is four codes of 16 bits, as one integer. That is quicker to make and to find."""

    CODES, ATOMS = 0xD800, 4  # UTF-16 has no two bytes for the next character

    def key(self, text: str) -> Key:
        return int.from_bytes(utf_16_le_encode(text)[0].ljust(8, b"\0"), sys.byteorder)

    def text(self, key: Key) -> str:
        return int(key).to_bytes(8, sys.byteorder).decode("utf-16-le").rstrip(SEPARATOR)

    def across(self, features: Sequence[Places]) -> Callable[[str], Sequence[Key]]:
        pick = _picker([k for places in features for k in (*places, 0, 0, 0)[: self.ATOMS]])
        unpack = Struct(f"={len(features)}Q").unpack
        return lambda row: unpack(utf_16_le_encode(pick(row))[0])

    def down(self, rows: Sequence[str], features: Sequence[Places]) -> Iterator[Iterable[Key]]:
        return self._dealt("".join(rows), len(rows[0]), features)

    def stored(self, texts: str, atoms: int) -> Iterable[Key]:
        if (texts + SEPARATOR)[atoms :: atoms + 1] != SEPARATOR * (texts.count(SEPARATOR) + 1):
            raise ValueError("the keys do not suit the feature")
        return next(self._dealt(texts + SEPARATOR, atoms + 1, [range(atoms)]))

    def _dealt(self, rows: str, width: int, features: Sequence[Places]) -> Iterator[Iterable[Key]]:
        """A slice with a stride is one atom's column, and the columns are dealt into the keys."""
        # The code of a set may need more than 16 bits, but it is never part of a key.
        halves = array("H", rows.encode("utf-32-le", "surrogatepass"))
        columns = {k: halves[2 * k :: 2 * width] for k in set().union(*features)}
        size = 8 * (len(rows) // width)
        for places in features:
            keys = array("H", bytes(size))
            for k, place in enumerate(places):
                keys[k :: self.ATOMS] = columns[place]
            yield array("Q", keys.tobytes())


def _picker(places: Places) -> Callable[[str], str]:
    """To decode the places, with a row as the character map, picks them all at once."""
    if max(places, default=0) > 255:
        return lambda row: "".join([row[k] for k in places])
    pattern = bytes(places)
    return lambda row: charmap_decode(pattern, "strict", row)[0]
