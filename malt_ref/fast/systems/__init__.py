"""Encodes the configurations of a transition system as rows, for the fast parser.

A row is a string with one character for each atom of the features (see `fast.features`). Most of
the systems with one stack have fast versions, which build rows as they parse (see `base`). For any
other system, `AnySystem` builds them from the plain configurations, with the plain feature
functions. A feature that is a Python function is called on a plain configuration, and its value is
one more character at the end of the row.
"""

from collections.abc import Callable
from typing import Any

from malt_ref.fast.batching import LIVE
from malt_ref.fast.features import Layout
from malt_ref.fast.features.atoms import Records, atoms_of, columns_of, divide
from malt_ref.fast.features.codes import SEPARATOR, Codes
from malt_ref.features import FeatureModel
from malt_ref.features.functions import NULLS, Nulls, compile_term
from malt_ref.features.own import as_value, without_gold
from malt_ref.features.terms import Term
from malt_ref.graph import Sentence
from malt_ref.parser import tree_of
from malt_ref.support.dispatcher import fast_or_plain
from malt_ref.systems import Config, TransitionSystem


class Encoder:
    """A transition system with a function that encodes its configurations' features as strings.

    `system` is the fast version of the system if that supports the features, or else the plain one.
    `row(c)` encodes the configuration c, and replaces the feature model Φ. `tree(c)` returns the
    tree of a terminal configuration.
    """

    def __init__(self, system: TransitionSystem, features: FeatureModel, codes: Codes) -> None:
        terms, nulls = [f for f in features if isinstance(f, Term)], NULLS[features.nulls]
        atoms = list(dict.fromkeys(atom for feature in terms for atom in atoms_of(feature)))
        # If only the system's file was edited, the plain system runs with the other fast versions.
        fast: Any = fast_or_plain(type(system))
        self.has_fast_system = fast is not type(system) and fast.supports(system, atoms)
        rows = (fast if self.has_fast_system else AnySystem)(system, atoms, nulls, codes)
        self.system: Any = rows.system
        self.tree: Callable[[Any], Sentence] = rows.tree
        self.row: Callable[[Any], str] = rows.row
        functions = [f for f in features if not isinstance(f, Term)]
        if functions:
            own = _encoding(functions, codes)
            self.row = lambda c: rows.row(c) + own(rows.plain(c))
        own_slots = range(rows.width, rows.width + len(functions))
        self.layout = Layout(features, rows.slots, own_slots, nulls, codes)


def _encoding(functions: list[Any], codes: Codes) -> Callable[[Config], str]:
    """Return a function that calls the user's functions, and returns the codes of their values."""
    return lambda c: "".join([codes[as_value(function(c))] for function in functions])


class AnySystem:
    """Encodes the plain configurations of any transition system as strings, called rows.

    A row has the record (the encoded attributes) of each word that the features read. It ends with
    one character for each value that does not depend on just one word's columns.
    """

    def __init__(
        self, system: TransitionSystem, atoms: list[Term], nulls: Nulls, codes: Codes
    ) -> None:
        self.system, self.codes, self.records = system, codes, Records(atoms, nulls, codes)
        of_words = {atom: parts for atom in atoms if (parts := divide(atom))}
        addresses = list(dict.fromkeys(address for address, _ in of_words.values()))
        others = [atom for atom in atoms if atom not in of_words]
        self.addresses = [compile_term(address, nulls) for address in addresses]
        self.others = [compile_term(atom, nulls) for atom in others]

        fields = self.records.fields
        self.slots = {
            atom: 1 + addresses.index(address) * len(fields) + fields.index(field)
            for atom, (address, field) in of_words.items()
        }
        self.slots |= {atom: k for k, atom in enumerate(others, 1 + len(addresses) * len(fields))}
        self.width = 1 + len(addresses) * len(fields) + len(others)  # the length of a row
        # For each sentence in progress, by its `id`: the sentence, and the record of each node.
        self.live: dict[int, tuple[Sentence, dict[int | None, str]]] = {}

    def row(self, c: Config) -> str:
        if id(c.sentence) not in self.live:
            if len(self.live) > 2 * LIVE:
                self.live.clear()
            found: dict[int | None, str] = dict(enumerate(self.records.of(columns_of(c.sentence))))
            found[None] = self.records.absent
            self.live[id(c.sentence)] = c.sentence, found
        _, records = self.live[id(c.sentence)]
        words = [records[address(c)] for address in self.addresses]
        return "".join([SEPARATOR, *words, *[self.codes[atom(c)] for atom in self.others]])

    plain = staticmethod(without_gold)  # returns what a user's feature function is given
    tree = staticmethod(tree_of)
