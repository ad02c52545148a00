"""The possible meanings of a table's columns, their names in headers, and the standard layouts."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from malt_ref.formats.conll import CONLL
from malt_ref.support.errors import MaltError, unknown

SKIPPED = "-"  # a column that is not read

MALT_TAB = ("form", "xpos", "head", "deprel")
CONLL_WIDTHS, MALT_TAB_WIDTHS = (10, 8, 6), (4, 3, 2)
CORENLP = ("id", "form", "lemma", "xpos", SKIPPED, "head", "deprel")

# Each gold column of CoNLL-2009 (Hajič and others 2009) is followed by a predicted one.
CONLL_2009 = ("id", "form", "lemma", "-", "xpos", "-", "feats", "-", "head", "-", "deprel", "-")

_SYNONYMS = {
    "id": "# n no nr num number index idx position wordid wordno wordnum wordnumber tokenid "
    "tokenno tokennum",
    "form": "word words token tokens wordform text orth surface dependent",
    "lemma": "base baseform stem",
    "upos": "upostag cpos cpostag coarsetag coarsepos universalpos",
    "xpos": "xpostag postag finetag finepos",
    "pos": "partofspeech wordclass category cat",  # like "tag", this may be UPOS or XPOS
    "tag": "tags",
    "feats": "feat features morph morphology",
    "head": "heads headid headno headindex headidx headnumber headtokenid "
    "parent parentid governor gov",
    "deprel": "label labels rel relation dep deplabel dependency dependencyrelation "
    "dependencylabel function role",
    "deps": "",
    "misc": "",
    "sentence": "sent sentid sentno sentnum sentenceid sentenceno sentencenum sentencenumber",
}
_MEANINGS = {name: role for role, names in _SYNONYMS.items() for name in [role, *names.split()]}


class Layout(NamedTuple):
    """How to read a table: the meaning of each column, the separator, and the lines to skip.

    `format` is the format that its sentences get: the name of a treebank format, or else "table".
    """

    columns: tuple[str, ...]
    separator: str = "\t"
    format: str = "table"
    skipped: int = 0  # the lines at the top that hold no words, such as a title and a header
    header: tuple[str, ...] = ()
    basis: str = ""  # how the layout was found, such as "its header"; empty if no note is needed
    comments: bool = False  # whether `# first` is a comment even if it could be a row

    def __str__(self) -> str:
        return ",".join(self.columns)


def meaning(name: str) -> str | None:
    """Return the standard name for a column heading, or None if the heading is not known.

    >>> meaning("No."), meaning("Part of speech"), meaning("dep_"), meaning("Notes")
    ('id', 'pos', 'deprel', None)
    """
    return _MEANINGS.get(name if name == "#" else re.sub(r"[\W_]", "", name.casefold()))


def named(names: str | Iterable[str]) -> tuple[str, ...]:
    """Parse the value of --columns, and return the standard name of each column."""
    given = re.split(r"\s*,\s*|\s+", names.strip()) if isinstance(names, str) else names
    columns = []
    for name in given:
        if not (role := SKIPPED if name in (SKIPPED, "_") else meaning(name)):
            raise unknown("column", name, [*CONLL, "sentence", "or - to skip a column"])
        if role not in (SKIPPED, "sentence") and role in columns:
            raise MaltError(f"--columns names {role} twice; write - for a column to skip")
        columns.append(role)
    if "form" not in columns:
        raise MaltError("--columns must say which column has the words; call it form")
    return tuple(columns)
