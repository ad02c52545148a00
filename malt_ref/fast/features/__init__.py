"""All the features of a configuration, in two calls to C.

Every value is one character, so a configuration's atoms make one short string, its *row*, and a
conjunction's key is a few of those characters. A fixed pattern lists the positions to take,
feature after feature, with the row's separator in between. Decoding that pattern with the row as
its character map picks them all at once, and `split` cuts them into keys.

Distinct values have distinct characters, so keys and the plain code's symbols match one to one.
"""

from codecs import charmap_decode
from collections.abc import Mapping
from functools import partial
from itertools import product
from typing import Any

from malt_ref.fast.features.atoms import atoms_of, may_be_set
from malt_ref.fast.features.codes import SEPARATOR, Codes, Memo
from malt_ref.fast.learners.linear import Keys
from malt_ref.features.functions import Nulls
from malt_ref.features.functions import conjoin as conjoin
from malt_ref.features.terms import Term


class KeyMaker:
    """`slots` gives each atom's position in a row. Position 0 holds the separator."""

    def __init__(
        self, features: list[Term], slots: Mapping[Term, int], nulls: Nulls, codes: Codes
    ) -> None:
        positions = [k for f in features for k in (0, *(slots[a] for a in atoms_of(f)))][1:]
        self.positions, self.codes = positions, codes
        self.pattern = bytes(positions) if max(positions) < 256 else None
        self.sets = [
            (index, Memo(partial(self._members, index)))
            for index, feature in enumerate(features)
            if may_be_set(feature) or () in nulls
        ]

    def keys(self, row: str) -> Keys:
        if self.pattern:
            text = charmap_decode(self.pattern, "strict", row)[0]
        else:  # a byte cannot reach all of a long row
            text = "".join([row[k] for k in self.positions])
        single: Any = text.split(SEPARATOR)
        members: list[tuple[int, str]] = []
        for index, memo in self.sets:
            members += memo[single[index]]
            single[index] = None
        return single, members

    def _members(self, index: int, key: str) -> list[tuple[int, str]]:
        return [(index, "".join(codes)) for codes in product(*map(self.codes.members, key))]
