"""A Java model's features, with the very symbols that its tables hold, faults and all.

A feature is a row of *parts*: addresses, columns and merges, each worked out from earlier ones, and
each only once however many features share it.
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
from malt_ref.formats.tables.layouts import PASSED, WORD
from malt_ref.graph import ROOT
from malt_ref.learners.base import Instance, Value
from malt_ref.support.errors import MaltError
from malt_ref.systems import Config

Part = Callable[[Config, list[Any]], Any]  # is given the values of the earlier parts

NULL = "#null#"
NULL_CODES = {NULL: 0, "#rootnode#": 1, "#novalue#": 2}
NUMBER = 1  # the code of every value that is a number
FUNCTION_NAMES = (*xml_model.FEATURES, "InputTable", "OutputTable")


class Feature(NamedTuple):
    part: int
    addresses: tuple[int, ...]  # the parts that find its words
    table: str  # of its symbols; empty if its values are numbers
    idle: tuple[str, ...] = ()  # values that activate nothing
    kind: str = "symbol"  # or "set", "number" or "truth"


class JavaFeatures(FeatureModel):
    """`names` are the features as MaltParser spells them."""

    def __init__(self, names: list[str], reader: Reader, hides_root: bool) -> None:
        self.names, self.nulls, self.hides_root = tuple(names), reader.setting, hides_root
        self.described = [reader.read(name) for name in names]
        self.features = tuple(self._alone(k) for k in range(len(names)))
        self.parts, self.met = reader.parts, reader.met
        self.chosen = [feature.part for feature in self.described]
        self.seen: dict[Hashable, Instance] | None = None

    def __call__(self, c: Config) -> Instance:
        if self.seen is None:
            return tuple(map(self._values(c).__getitem__, self.chosen))
        # To ask again, as `why` does, must give what the parser saw, though more was met since.
        if (key := (c.sentence.words, c.stack, c.buffer, c.context, c.labels)) not in self.seen:
            self.seen[key] = tuple(map(self._values(c).__getitem__, self.chosen))
        return self.seen[key]

    def addressed(self, c: Config) -> list[list[int | None]]:
        values = self._values(c)
        return [[values[k] for k in feature.addresses] for feature in self.described]

    def _values(self, c: Config) -> list[Any]:
        if self.hides_root:  # MaltParser always has node 0, even where no arc may leave it
            c = c.but(stack=(ROOT, *c.stack))
            c = c if type(c) is Config else c.but(context=(ROOT, *c.context))
        values: list[Any] = []
        for part in self.parts:
            values.append(part(c, values))
        return values

    def _alone(self, k: int) -> Callable[[Config], Value]:
        return lambda c: self(c)[k]


class Reader(xml_model.Reader):
    def __init__(
        self, structures: Mapping[str, str], format: DataFormat, labels: Labels, nulls: str
    ) -> None:
        self.structures, self.format, self.labels, self.setting = structures, format, labels, nulls
        self.nulls = NULLS["one" if nulls == "none" else nulls]
        self.parts: list[Part] = []
        self.numbers: dict[Hashable, int] = {}
        self.tables: dict[int, str] = {}  # the one that OutputTable reads at each address
        self.met: list[dict[str, None]] = []  # by each Suffix and Prefix, since parsing began

    def read(self, text: str) -> Feature:
        try:
            # By a fault, OutputTables of one address are all the same: the last written.
            for later in text.split("OutputTable")[:0:-1]:
                super().__init__(later, self.structures)
                table = self.one_of("output column", self.labels.fields)
                self.tables.setdefault(self.nodes(1)[0], table)
            super().__init__(text, self.structures)
            feature = self.described(0)
            if self.words:
                raise MaltError("it has an argument too many")
        except MaltError as error:
            cause = error.cause.partition(";")[0]
            said = f"malt-ref does not implement this model's feature {text[:200]!r}: {cause}"
            raise MaltError(f"{said}; use the Java tool") from None
        return feature

    def described(self, depth: int) -> Feature:
        xml_model.limit(depth)
        name = self.one_of("feature function", FUNCTION_NAMES)
        if name.startswith("Merge"):
            return self.merge([self.described(depth + 1) for _ in range(2 + (name == "Merge3"))])
        if name in ("Split", "Suffix", "Prefix"):
            if not (whole := self.described(depth + 1)).table or whole.kind != "symbol":
                raise MaltError(f"{name} is given a set or a number")
            return self.split(whole) if name == "Split" else self.edge(name, whole)
        if name.startswith("InputArc"):  # a fault there makes both of these null everywhere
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
        columns = {c.name: c for c in self.format.columns if c.category == "INPUT"}
        name, _, type, _, role = columns[self.one_of("input column", columns)]
        [at], (no_node, root, _) = self.nodes(1), self.nulls
        k = WORD.index(role) if role not in ("id", PASSED) else 0

        def tag(c: Config, v: list[Any]) -> Value:
            return c.sentence.tags[node] if (node := v[at]) else no_node if node is None else root

        def cell(c: Config, v: list[Any]) -> Any:
            if node := v[at]:
                return str(node) if role == "id" else c.sentence.words[node - 1][k]
            return no_node if node is None else root

        part = self.part((name, at), tag if role == self.format.tags else cell)
        if type == "STRING" or function == "InputTable":
            return Feature(part, (at,), name, self.idle)
        number = self.part((type, part), lambda c, v: _number(v[part], type, c, v[at]))
        return Feature(number, (at,), "", (*self.idle, "0"), "number")

    def output(self, function: str) -> Feature:
        fields = self.labels.fields if function == "OutputTable" else ["DEPREL"]
        name = self.one_of("output column", fields)
        [at], (no_node, root, no_value) = self.nodes(1), self.nulls
        name, field = self.tables[at] if function == "OutputTable" else name, self.labels.field

        def label(c: Config, v: list[Any]) -> Value:
            if node := v[at]:
                return no_value if c.heads[node] is None else field(c.labels[node], name)
            return no_node if node is None else root

        return Feature(self.part((name, at), label), (at,), name, self.idle)

    def merge(self, features: list[Feature]) -> Feature:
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
        maltparser.check(term("split", separator := self.word("a separator")))
        at, cut = whole.part, re.compile(separator, re.ASCII).split

        def pieces(c: Config, v: list[Any]) -> Value:
            return v[at] if v[at] in NULL_CODES else tuple(dict.fromkeys(filter(None, cut(v[at]))))

        part = self.part((separator, at), pieces)
        return whole._replace(part=part, table=f"SPLIT_{whole.table}", kind="set")

    def edge(self, name: str, whole: Feature) -> Feature:
        """The fault that is kept: the set of values is never emptied."""
        at, size = whole.part, self.number()
        units = slice(-2 * size, None) if name == "Suffix" else slice(2 * size)
        met: dict[str, None] = {}
        self.met.append(met)

        def all_met(c: Config, v: list[Any]) -> Value:
            if v[at] in NULL_CODES:
                met[v[at]] = None
                return () if self.setting == "none" else tuple(met)
            # Java counts an emoji as two characters.
            met[v[at].encode("utf-16-le", "replace")[units].decode("utf-16-le", "replace")] = None
            return tuple(met)

        part, table = self.part((name, size, at), all_met), f"{name.upper()}_{size}_{whole.table}"
        return Feature(part, whole.addresses, table, kind="set")

    def binned(self, name: str) -> Feature:
        nodes = self.nodes(2 if name == "Distance" else 1)
        texts = [self.word("an argument") for _ in range(3 - len(nodes))]
        maltparser.check(term(name.lower(), *texts))
        body = FUNCTIONS[name.lower()].body

        def floor(c: Config, *found: int) -> str | None:
            return None if len(found) == 2 and ROOT in found else f">={body(c, *found, *texts)}"

        table = ("DISTANCE_" if name == "Distance" else "NUMOF") + texts[-1]
        return self.of_nodes(nodes, table, floor, texts[0])

    def of_nodes(
        self, nodes: tuple[int, ...], table: str, body: Callable[..., str | None], more: str = ""
    ) -> Feature:
        """These have only one null, whatever -nv says."""

        def value(c: Config, v: list[Any]) -> str:
            found = [v[at] for at in nodes]
            return NULL if None in found else body(c, *found) or NULL

        return Feature(self.part((table, more, nodes), value), nodes, table, self.idle)

    def nodes(self, count: int) -> tuple[int, ...]:
        return tuple(self.finder(self.address(0)) for _ in range(count))

    def finder(self, address: Term) -> int:
        body: Any = FUNCTIONS[address.name].body
        inner: Any = address.arguments[0]
        if address.name in STRUCTURES:
            return self.part(address, lambda c, v: body(c, inner))
        at = self.finder(inner)
        return self.part(address, lambda c, v: None if v[at] is None else body(c, v[at]))

    def part(self, name: Hashable, part: Part) -> int:
        """The number of the part with this name, which is added if it is new."""
        if self.numbers.setdefault(name, len(self.parts)) == len(self.parts):
            self.parts.append(part)
        return self.numbers[name]

    @property
    def idle(self) -> tuple[str, ...]:
        return (NULL,) if self.setting == "none" else ()


def _number(cell: str, type: str, c: Config, node: int | None) -> str:
    if not node:
        return cell
    whole = {"true": "1", "#true#": "1", "false": "0"}.get(cell, cell.partition(".")[0])
    try:
        return repr(float(cell if type == "REAL" else whole)).removesuffix(".0")
    except ValueError:
        cause = f"the model reads a number here, not {cell[:40]!r}; check the columns"
        raise MaltError(cause, c.sentence.place_of(node)) from None
