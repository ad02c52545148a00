"""Compute a Java model's features exactly as MaltParser does, including its bugs.

The values must be the same symbols as those in the model's symbol tables.

The features are compiled into one list of *parts*. A part is a function that finds a word, reads a
column or merges values, and it may use the values of earlier parts. So each part is computed only
once, even if many features share it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Mapping
from operator import itemgetter
from typing import Any, NamedTuple

from malt_ref.compat.mco.columns import DataFormat
from malt_ref.compat.mco.labels import Labels
from malt_ref.features import FeatureModel, maltparser, xml_model
from malt_ref.features.functions import FUNCTIONS, NULLS
from malt_ref.features.terms import STRUCTURES, Term, term
from malt_ref.formats.conll import WORD
from malt_ref.formats.tables.layouts import SKIPPED
from malt_ref.graph import ROOT
from malt_ref.learners.base import Instance, Value
from malt_ref.support.errors import MaltError
from malt_ref.systems import Config

Part = Callable[[Config, list[Any]], Any]  # the list holds the values of the earlier parts

NULL = "#null#"
NULL_CODES = {NULL: 0, "#rootnode#": 1, "#novalue#": 2}
NUMBER = 1  # the code of every value that is a number
FUNCTION_NAMES = (*xml_model.FEATURES, "InputTable", "OutputTable")


class Feature(NamedTuple):
    """One feature of a Java model: which function computes it, and how its values are encoded.

    `part` and `addresses` are indices into `Reader.parts`, the list of functions that all the
    features share.
    """

    part: int  # the index of the part that computes its value
    addresses: tuple[int, ...]  # the indices of the parts that find its words
    table: str  # the name of its symbol table; empty if its values are numbers
    inactive: tuple[str, ...] = ()  # values that activate no dimension of the classifier
    kind: str = "symbol"  # or "set", "number" or "truth"


class JavaFeatures(FeatureModel):
    """The feature model of a Java model. `names` are the features in MaltParser's notation.

    `hides_root` is true if the system has no root node, so the features must add one to the stack.
    """

    def __init__(self, names: list[str], reader: Reader, hides_root: bool) -> None:
        self.names, self.nulls, self.hides_root = tuple(names), reader.setting, hides_root
        self.described = [reader.read(name) for name in names]
        self.features = tuple(self._alone(k) for k in range(len(names)))
        self.parts, self.affixes_seen = reader.parts, reader.affixes_seen
        self.chosen = [feature.part for feature in self.described]
        self.seen: dict[Hashable, Instance] | None = None

    def __call__(self, c: Config) -> Instance:
        if self.seen is None:
            return tuple(map(self._values(c).__getitem__, self.chosen))
        # Suffix and Prefix change as they are used. The cache lets a later call, such as that of
        # the debugger's `why`, return the values that the parser saw.
        if (key := (c.sentence.words, c.stack, c.buffer, c.context, c.labels)) not in self.seen:
            self.seen[key] = tuple(map(self._values(c).__getitem__, self.chosen))
        return self.seen[key]

    def addressed(self, c: Config) -> list[list[int | None]]:
        """Return the nodes that each feature reads in a configuration; None for a missing node."""
        values = self._values(c)
        return [[values[k] for k in feature.addresses] for feature in self.described]

    def _values(self, c: Config) -> list[Any]:
        """Call each function of `self.parts` on a configuration, and return the list of results."""
        if self.hides_root:  # MaltParser always has node 0, even if it may not be a head
            c = c.but(stack=(ROOT, *c.stack))
            c = c if type(c) is Config else c.but(context=(ROOT, *c.context))
        values: list[Any] = []
        for part in self.parts:
            values.append(part(c, values))
        return values

    def _alone(self, k: int) -> Callable[[Config], Value]:
        """Return a function that computes the value of feature `k` in a configuration."""
        return lambda c: self(c)[k]


class Reader(xml_model.Reader):
    """Parses features in MaltParser's notation, and makes the functions that compute them.

    The functions are collected in the list `parts`. Each does one step, such as finding a word or
    reading a column, and features that need the same step share one function.
    """

    def __init__(
        self, structures: Mapping[str, str], format: DataFormat, labels: Labels, nulls: str
    ) -> None:
        self.structures, self.format, self.labels, self.setting = structures, format, labels, nulls
        self.nulls = NULLS["one" if nulls == "none" else nulls]
        self.parts: list[Part] = []
        self.numbers: dict[Hashable, int] = {}
        self.tables: dict[int, str] = {}  # the table that OutputTable reads at each address
        self.affixes_seen: list[dict[str, None]] = []  # for each Suffix and Prefix, in this run

    def read(self, text: str) -> Feature:
        """Compile one feature, such as `InputColumn(FORM,Stack[0])`, and return its `Feature`."""
        try:
            # A MaltParser bug: all OutputTables with one address read the table of the last one.
            for later in text.split("OutputTable")[:0:-1]:
                super().__init__(later, self.structures)
                table = self.one_of("output column", self.labels.fields)
                self.tables.setdefault(self.nodes(1)[0], table)
            super().__init__(text, self.structures)
            feature = self.described(0)
            if self.words:
                raise MaltError("it has too many arguments")
        except MaltError as error:
            cause = error.cause.partition(";")[0]
            message = f"malt-ref does not implement this model's feature {text[:200]!r}: {cause}"
            raise MaltError(f"{message}; use the Java MaltParser") from None
        return feature

    def described(self, depth: int) -> Feature:
        """Read the next feature function and its arguments. `depth` is how deeply it is nested."""
        xml_model.limit(depth)
        name = self.one_of("feature function", FUNCTION_NAMES)
        if name.startswith("Merge"):
            return self.merge([self.described(depth + 1) for _ in range(2 + (name == "Merge3"))])
        if name in ("Split", "Suffix", "Prefix"):
            if not (whole := self.described(depth + 1)).table or whole.kind != "symbol":
                raise MaltError(f"the argument of {name} is a set or a number")
            return self.split(whole) if name == "Split" else self.affix(name, whole)
        if name.startswith("InputArc"):  # a MaltParser bug: these are always null
            table = f"{name.removeprefix('Input').upper()}_{self.word('a column')}"
            return self.of_nodes(self.nodes(1 if "Dir" in name else 2), table, lambda *_: None)
        if name == "OutputArc":
            table = f"ARC_{self.word('a column')}"
            return self.of_nodes(self.nodes(2), table, maltparser.outputarc)
        if name in ("Distance", "NumOf"):
            return self.binned(name)
        if name == "Exists":
            [at] = nodes = self.nodes(1)
            part = self.part((name, at), lambda c, v: "false" if v[at] is None else "true")
            return Feature(part, nodes, "", ("false",), "truth")
        return self.input(name) if name.startswith("Input") else self.output(name)

    def input(self, function: str) -> Feature:
        """Parse the arguments of an InputColumn or InputTable feature, and return the feature."""
        columns = {c.name: c for c in self.format.columns if c.category == "INPUT"}
        name, _, type, _, role = columns[self.one_of("input column", columns)]
        [at], (no_node, root, _) = self.nodes(1), self.nulls
        k = WORD.index(role) if role not in ("id", SKIPPED) else 0

        def tag(c: Config, v: list[Any]) -> Value:
            return c.sentence.tags[node] if (node := v[at]) else no_node if node is None else root

        def cell(c: Config, v: list[Any]) -> Any:
            if node := v[at]:
                return str(node) if role == "id" else c.sentence.words[node - 1][k]
            return no_node if node is None else root

        part = self.part((name, at), tag if role == self.format.tags else cell)
        if type == "STRING" or function == "InputTable":
            return Feature(part, (at,), name, self.inactive)
        number = self.part((type, part), lambda c, v: _number(v[part], type, c, v[at]))
        return Feature(number, (at,), "", (*self.inactive, "0"), "number")

    def output(self, function: str) -> Feature:
        """Parse the arguments of an OutputColumn or OutputTable feature, and return the feature."""
        fields = self.labels.fields if function == "OutputTable" else ["DEPREL"]
        name = self.one_of("output column", fields)
        [at], (no_node, root, no_value) = self.nodes(1), self.nulls
        name, field = self.tables[at] if function == "OutputTable" else name, self.labels.field

        def label(c: Config, v: list[Any]) -> Value:
            if node := v[at]:
                return no_value if c.heads[node] is None else field(c.labels[node], name)
            return no_node if node is None else root

        return Feature(self.part((name, at), label), (at,), name, self.inactive)

    def merge(self, features: list[Feature]) -> Feature:
        """Return a feature that joins the values of several features with `~` (Merge or Merge3)."""
        if any(feature.kind != "symbol" for feature in features):
            raise MaltError("it merges sets or numbers")
        parts = [feature.part for feature in features]
        get, all_null = itemgetter(*parts), frozenset(NULL_CODES).issuperset

        def merged(c: Config, v: list[Any]) -> Any:
            symbols = get(v)
            return symbols[0] if all_null(symbols) else "~".join(symbols)

        table = "_".join([f"MERGE{len(parts)}", *(feature.table for feature in features)])
        nodes = tuple(dict.fromkeys(at for feature in features for at in feature.addresses))
        return Feature(self.part(tuple(parts), merged), nodes, table, tuple(NULL_CODES))

    def split(self, whole: Feature) -> Feature:
        """Parse the separator argument of Split, and return the feature.

        Its value is the set of pieces of the value of the feature `whole`.
        """
        maltparser.check(term("split", separator := self.word("a separator")))
        at, cut = whole.part, re.compile(separator, re.ASCII).split

        def pieces(c: Config, v: list[Any]) -> Value:
            return v[at] if v[at] in NULL_CODES else tuple(dict.fromkeys(filter(None, cut(v[at]))))

        part = self.part((separator, at), pieces)
        return whole._replace(part=part, table=f"SPLIT_{whole.table}", kind="set")

    def affix(self, name: str, whole: Feature) -> Feature:
        """Parse the length argument of Suffix or Prefix, and return the feature.

        It takes a suffix or prefix of the value of the feature `whole`. This copies a bug in
        MaltParser: the result is the set of all the suffixes or prefixes seen so far, because that
        set is never emptied.
        """
        at, size = whole.part, self.number()
        units = slice(-2 * size, None) if name == "Suffix" else slice(2 * size)
        seen: dict[str, None] = {}
        self.affixes_seen.append(seen)

        def all_seen(c: Config, v: list[Any]) -> Value:
            if v[at] in NULL_CODES:
                seen[v[at]] = None
                return () if self.setting == "none" else tuple(seen)
            # Java counts an emoji as two characters.
            seen[v[at].encode("utf-16-le", "replace")[units].decode("utf-16-le", "replace")] = None
            return tuple(seen)

        part, table = self.part((name, size, at), all_seen), f"{name.upper()}_{size}_{whole.table}"
        return Feature(part, whole.addresses, table, kind="set")

    def binned(self, name: str) -> Feature:
        """Parse the arguments of Distance or NumOf, and return a feature with values like `>=2`."""
        nodes = self.nodes(2 if name == "Distance" else 1)
        texts = [self.word("an argument") for _ in range(3 - len(nodes))]
        maltparser.check(term(name.lower(), *texts))
        body = FUNCTIONS[name.lower()].body

        def bin_name(c: Config, *found: int) -> str | None:
            return None if len(found) == 2 and ROOT in found else f">={body(c, *found, *texts)}"

        table = ("DISTANCE_" if name == "Distance" else "NUMOF") + texts[-1]
        return self.of_nodes(nodes, table, bin_name, texts[0])

    def of_nodes(
        self, nodes: tuple[int, ...], table: str, body: Callable[..., str | None], more: str = ""
    ) -> Feature:
        """Return a feature whose value is `body` called on the configuration and some of its nodes.

        `nodes` has the indices in `self.parts` of the functions that find those nodes. The value is
        #null# if a node is missing or `body` returns None, whatever -nv says. `table` names the
        feature's symbol table, and `more` tells apart features with the same table and nodes.
        """

        def value(c: Config, v: list[Any]) -> str:
            found = [v[at] for at in nodes]
            return NULL if None in found else body(c, *found) or NULL

        return Feature(self.part((table, more, nodes), value), nodes, table, self.inactive)

    def nodes(self, count: int) -> tuple[int, ...]:
        """Parse the next `count` addresses, such as `Stack[0]`, in the text of the feature.

        Return, for each, the index in `self.parts` of the function that finds its node.
        """
        return tuple(self.finder(self.address(0)) for _ in range(count))

    def finder(self, address: Term) -> int:
        """Return the index in `self.parts` of the function that finds the node at an address.

        The function is added if it is not there yet.
        """
        body: Any = FUNCTIONS[address.name].body
        inner: Any = address.arguments[0]
        if address.name in STRUCTURES:
            return self.part(address, lambda c, v: body(c, inner))
        at = self.finder(inner)
        return self.part(address, lambda c, v: None if v[at] is None else body(c, v[at]))

    def part(self, name: Hashable, part: Part) -> int:
        """Return the index of the function `name` in `self.parts`. If it is new, append `part`."""
        if self.numbers.setdefault(name, len(self.parts)) == len(self.parts):
            self.parts.append(part)
        return self.numbers[name]

    @property
    def inactive(self) -> tuple[str, ...]:
        """The feature values that the classifier ignores: only #null#, and only with `-nv none`."""
        return (NULL,) if self.setting == "none" else ()


def _number(cell: str, type: str, c: Config, node: int | None) -> str:
    """Return a word's value in a numeric or Boolean column as the text of a number.

    `type` is the column's type, such as "REAL". If `node` is the root or None, `cell` is a null
    value such as #null#, and is returned unchanged.
    """
    if not node:
        return cell
    whole = {"true": "1", "#true#": "1", "false": "0"}.get(cell, cell.partition(".")[0])
    try:
        return repr(float(cell if type == "REAL" else whole)).removesuffix(".0")
    except ValueError:
        cause = (
            f"the model expects a number in one column of this word, but found {cell[:40]!r}; "
            "check that the file has the columns that the model was trained on"
        )
        raise MaltError(cause, c.sentence.place_of(node)) from None
