"""A Java model's data format: the columns of its input, and the field of `Word` that each fills."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from malt_ref.formats.conll import CONLL, WORD
from malt_ref.formats.tables import reader
from malt_ref.formats.tables.layouts import MALT_TAB, SKIPPED, Layout, meaning
from malt_ref.formats.xml_elements import read_document
from malt_ref.graph import BLANK, Sentence
from malt_ref.model.columns import Columns
from malt_ref.support import overwrites, textio
from malt_ref.support.errors import MaltError

TEXTS = ("form", "xpos", "upos", "lemma", "feats", "misc", "deps")  # the fields that hold input
ARCS = {"HEAD": "head", "DEPENDENCY_EDGE_LABEL": "deprel"}


class Column(NamedTuple):
    """One <column> of a MaltParser data format file."""

    name: str
    category: str
    type: str
    default: str  # the text that is written in the output if the column is ignored
    role: str = SKIPPED  # what the column holds, named as in --columns


class DataFormat(NamedTuple):
    """The columns of the files that a Java model reads and writes."""

    columns: list[Column]
    known: str | None  # conllx, conllu or malttab if the columns match that format, otherwise None

    @classmethod
    def read(cls, lines: list[str], file: str) -> DataFormat:
        """Read a data format from the lines of MaltParser's XML file for it."""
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
                "this model's data format does not have exactly one head column and one label "
                "column; malt-ref does not implement other formats, such as phrase structure, so "
                "use the Java MaltParser"
            )
        roles = _roles(columns)
        if roles == [*CONLL[:8], SKIPPED, SKIPPED]:
            known = "conllu" if columns[3].name == "UPOSTAG" else "conllx"
        else:
            known = "malttab" if tuple(roles) == MALT_TAB else ""
        return cls([c._replace(role=role) for c, role in zip(columns, roles)], known or None)

    @property
    def tags(self) -> str:
        """The field of `Word` that the model uses as the part of speech: "upos" or "xpos"."""
        has_xpos = any(column.role == "xpos" for column in self.columns)
        return "xpos" if has_xpos and self.known != "conllu" else "upos"

    def sentences(
        self, path: textio.Source, encoding: str | None, arcs: bool
    ) -> Iterator[Sentence]:
        """Yield the sentences of a file in this format.

        If `arcs` is false, the head and label columns are ignored, and the file may leave them out.
        """
        roles = (c.role if arcs or c.category not in ARCS else SKIPPED for c in self.columns)
        lines, layout = textio.lines(path, encoding, overwrites.READ_TREES), Layout(tuple(roles))
        file = textio.name_of(path)
        try:
            yield from reader.read(lines, file, layout._replace(format="conllx"), self.tags, arcs)
        except MaltError as error:
            names = " ".join(column.name for column in self.columns)
            cause = (
                f"{error.cause} (the model reads the columns {names}; for another format, give "
                "--from)"
            )
            raise MaltError(cause, error.place) from None

    def texts(self, trees: Iterable[Sentence]) -> Iterator[str]:
        """Yield each tree as text in this format, with a blank line after it."""
        for tree in trees:
            lines = []
            for node, word in enumerate(tree, 1):
                cells = {"id": node, **dict(zip(WORD, word)), "deprel": word.label or BLANK}
                lines.append("\t".join(str(cells.get(c.role, c.default)) for c in self.columns))
            for before, line in reversed(tree.extras):
                lines.insert(before, line)
            yield "\n".join(lines) + "\n\n"


class ByPosition(Columns):
    """The columns that a Java model reads. CoNLL tags always come from the model's tag column.

    That column is UPOS or XPOS. The Java tool reads it even if it is blank and the other is filled.
    """

    def aligned(self, sentence: Sentence) -> Sentence:
        if sentence.format not in ("conllu", "conllx"):
            return super().aligned(sentence)
        same = sentence.tag_column == self.tag_column
        return sentence if same else replace(sentence, tag_column=self.tag_column)


def _roles(columns: list[Column]) -> list[str]:
    """Return what each column holds, as a name such as "form", "xpos" or "head".

    If the head and label columns are where CoNLL has them, each column's position decides.
    Otherwise its name decides, and an input column with an unknown name gets a field of `Word` that
    no other column uses.
    """
    roles = [ARCS.get(c.category, "" if c.category == "INPUT" else SKIPPED) for c in columns]
    if roles[6:8] == list(CONLL[6:8]) and len(roles) <= len(CONLL) and columns[0].name == "ID":
        return [role or usual for role, usual in zip(roles, CONLL)]
    for k, column in enumerate(columns):
        named = meaning(column.name)
        if not roles[k] and named in ("id", *TEXTS) and named not in roles:
            roles[k] = named
    free = [role for role in TEXTS if role not in roles]
    if roles.count("") > len(free) or not (roles.count("") or "form" in roles):
        raise MaltError(
            f"malt-ref can read this model only if its data format has 1 to {len(TEXTS)} input "
            "columns besides ID; use the Java MaltParser"
        )
    return [role or free.pop(0) for role in roles]
