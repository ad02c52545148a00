"""A configuration's features, as keys to tables of weights.

Every value is one character, so a configuration's atoms make one short string, its *row*, and a
conjunction is a few of those characters. Distinct values have distinct characters, so `keys` and
the plain code's symbols match one to one.
"""

from collections.abc import Mapping
from itertools import product
from operator import itemgetter

from malt_ref.fast.features.atoms import atoms_of, may_be_set
from malt_ref.fast.features.codes import Codes, Memo
from malt_ref.fast.features.keys import Key, Narrow, Wide
from malt_ref.features.functions import Nulls
from malt_ref.features.terms import Term


class Layout:
    """Where each feature lies in a row, and the form of its keys."""

    def __init__(
        self, features: list[Term], slots: Mapping[Term, int], nulls: Nulls, codes: Codes
    ) -> None:
        self.codes = codes
        self.places = [[slots[atom] for atom in atoms_of(feature)] for feature in features]
        narrow = codes.most_symbols <= Narrow.CODES and max(map(len, self.places)) <= Narrow.ATOMS
        self.form = Narrow() if narrow else Wide()
        # A feature that may be a set has a key for each member. They are found once for each set.
        self.sets = {
            index: (itemgetter(*self.places[index]), Memo(self._members))
            for index, feature in enumerate(features)
            if may_be_set(feature) or () in nulls
        }

    def _members(self, codes: str | tuple[str, ...]) -> list[Key]:
        return [self.form.key("".join(text)) for text in product(*map(self.codes.members, codes))]
