"""A model's data format: the columns of its input, and where each goes in a `Word`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from malt_ref.formats.tables import reader
from malt_ref.formats.tables.layouts import CONLL, MALT_TAB, PASSED, WORD, Layout, meaning
from malt_ref.formats.xml_elements import read_document
from malt_ref.graph import BLANK, Sentence
from malt_ref.model.columns import Columns
from malt_ref.support import spared, textio
from malt_ref.support.errors import MaltError

TEXTS = ("form", "xpos", "upos", "lemma", "feats", "misc", "deps")  # the fields that hold input
ARCS = {"HEAD": "head", "DEPENDENCY_EDGE_LABEL": "deprel"}


class Column(NamedTuple):
    name: str
    category: str
    type: str
    default: str  # what is written, if the column is ignored
    role: str = PASSED  # as in --columns


class DataFormat(NamedTuple):
    columns: list[Column]
    known: str | None  # conllx, conllu or malttab, if it is laid out as one of those

    @classmethod
    def read(cls, lines: list[str], file: str) -> DataFormat:
        [described] = read_document(lines, file).only("dataformat")
        columns = [
            Column(
                e.attribute("name"),
                e.attribute("category").upper(),
                e.attribute("type").upper(),
                e.attributes.get("default", ""),
            )
            for e in described.children
            if e.name == "column"
        ]
        others = [c for c in columns if c.category not in ("INPUT", "IGNORE") and c.type != "ECHO"]
        if sorted(c.category for c in others) != sorted(ARCS):
            raise MaltError(
                "this model's format has more than heads and one label, as for phrase structure, "
                "which malt-ref does not implement; use the Java tool"
            )
        roles = _roles(columns)
        if roles == [*CONLL[:8], PASSED, PASSED]:
            known = "conllu" if columns[3].name == "UPOSTAG" else "conllx"
        else:
            known = "malttab" if tuple(roles) == MALT_TAB else ""
        return cls([c._replace(role=role) for c, role in zip(columns, roles)], known or None)

    @property
    def tags(self) -> str:
        """The field of a `Word` that is *the* part of speech."""
        has_xpos = any(column.role == "xpos" for column in self.columns)
        return "xpos" if has_xpos and self.known != "conllu" else "upos"

    def sentences(
        self, path: textio.Source, encoding: str | None, arcs: bool
    ) -> Iterator[Sentence]:
        """Input that is to be parsed may stop short of the heads."""
        roles = (c.role if arcs or c.category not in ARCS else PASSED for c in self.columns)
        lines, layout = textio.lines(path, encoding, spared.READ_TREES), Layout(tuple(roles))
        file = textio.name_of(path)
        try:
            yield from reader.read(lines, file, layout._replace(format="conllx"), self.tags, arcs)
        except MaltError as error:
            names = " ".join(column.name for column in self.columns)
            cause = f"{error.cause} (the model reads the columns {names}, unless given --from)"
            raise MaltError(cause, error.place) from None

    def texts(self, trees: Iterable[Sentence]) -> Iterator[str]:
        for tree in trees:
            lines = []
            for node, word in enumerate(tree, 1):
                cells = {"id": node, **dict(zip(WORD, word)), "deprel": word.label or BLANK}
                lines.append("\t".join(str(cells.get(c.role, c.default)) for c in self.columns))
            for before, line in reversed(tree.extras):
                lines.insert(before, line)
            yield "\n".join(lines) + "\n\n"


class ByPosition(Columns):
    """In a CoNLL file the Java tool reads its own column, whatever the other holds."""

    def aligned(self, sentence: Sentence) -> Sentence:
        if sentence.format not in ("conllu", "conllx"):
            return super().aligned(sentence)
        same = sentence.tag_column == self.tag_column
        return sentence if same else replace(sentence, tag_column=self.tag_column)


def _roles(columns: list[Column]) -> list[str]:
    """By position in a format like CoNLL's; otherwise by name, and then wherever there is room."""
    roles = [ARCS.get(c.category, "" if c.category == "INPUT" else PASSED) for c in columns]
    if roles[6:8] == list(CONLL[6:8]) and len(roles) <= len(CONLL) and columns[0].name == "ID":
        return [role or usual for role, usual in zip(roles, CONLL)]
    for k, column in enumerate(columns):
        meant = meaning(column.name)
        if not roles[k] and meant in ("id", *TEXTS) and meant not in roles:
            roles[k] = meant
    free = [role for role in TEXTS if role not in roles]
    if roles.count("") > len(free) or not (roles.count("") or "form" in roles):
        raise MaltError(
            f"this model's format must have 1 to {len(TEXTS)} input columns besides ID, to be read "
            "by malt-ref; use the Java tool"
        )
    return [role or free.pop(0) for role in roles]
