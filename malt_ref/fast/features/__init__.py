"""Computes the features of a configuration quickly, as keys to tables of weights.

The trick is to write each value as one character, so that string operations in C do most of the
work. The fast parser uses these terms:

- An *atom* is one of the terms that `&` joins in a feature, such as p(stack[0]). A feature with no
  `&` is one atom.
- A *code* is the character that represents a value, such as "NOUN". See `codes`.
- A *record* is a string with the codes of everything that the atoms read from one word. See
  `atoms`.
- A *row* is a string with the codes of all the atoms in one configuration.
- A *key* is made from the codes of one feature's atoms, and is used to look up weights. See `keys`.

Different values have different codes, so each key corresponds to exactly one symbol of the plain
version, and finds the same weights.
"""

from collections.abc import Iterable, Mapping
from itertools import product
from operator import itemgetter

from malt_ref.fast.features.atoms import atoms_of, may_be_set
from malt_ref.fast.features.codes import Codes, Memo
from malt_ref.fast.features.keys import Key, Narrow, Wide
from malt_ref.features import FeatureModel
from malt_ref.features.functions import Nulls
from malt_ref.features.terms import Term


class Layout:
    """The positions of each feature's values in the string that encodes a configuration.

    `places` has the positions for each feature. `form` is the object that turns the characters at
    those positions into a key for the feature's table of weights. `slots` gives the position of
    each atom, and `own_slots` that of each feature that is a Python function, in order.
    """

    def __init__(
        self,
        features: FeatureModel,
        slots: Mapping[Term, int],
        own_slots: Iterable[int],
        nulls: Nulls,
        codes: Codes,
    ) -> None:
        self.codes, own = codes, iter(own_slots)
        self.places = [
            [slots[atom] for atom in atoms_of(f)] if isinstance(f, Term) else [next(own)]
            for f in features
        ]
        narrow = codes.most_symbols <= Narrow.CODES and max(map(len, self.places)) <= Narrow.ATOMS
        self.form = Narrow() if narrow else Wide()
        # A feature whose value may be a set has one key for each member. These keys are cached.
        self.sets = {
            index: (itemgetter(*self.places[index]), Memo(self._members))
            for index, feature in enumerate(features)
            if not isinstance(feature, Term) or may_be_set(feature) or () in nulls
        }

    def _members(self, codes: str | tuple[str, ...]) -> list[Key]:
        """Return the keys of all the weights that a set-valued feature uses in one configuration.

        `codes` has a character for each value that the feature joins with `&`. There is one key for
        each way of choosing one member from each value.
        """
        return [self.form.key("".join(text)) for text in product(*map(self.codes.members, codes))]
