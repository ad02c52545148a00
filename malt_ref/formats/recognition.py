"""Telling the formats apart by their first rows. A file's name plays no part.

Each test asks what most rows look like, so that one bad row gets an error about that row, and not
a wrong format for the whole file.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from malt_ref.formats import conll, malt_tab, rows
from malt_ref.graph import BLANK

SAMPLE_ROWS = 200

# Version 1 of Universal Dependencies had CONJ where version 2 has CCONJ.
UNIVERSAL_TAGS = re.compile(
    "ADJ|ADP|ADV|AUX|C?CONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|SCONJ|SYM|VERB|X"
)
# The older universal set (Petrov, Das and McDonald 2012) came in CoNLL-X, and differs by these.
PETROV_TAGS = {".", "PRT"}

_ID = re.compile("[0-9]+([-.][0-9]+)?")
_BRACKETS = re.compile(r"\s*\((\S|\s+\(\S)")
_XML = re.compile(r"\s*<(\?xml\s|!--|!DOCTYPE\s|(treebank|body|sentence)(\s|>|$))")


def sampled(lines: Iterator[str]) -> tuple[list[str], Iterator[str]]:
    """The first lines that are not blank, and all the lines again: a pipe cannot be rewound."""
    seen, count = [], 0
    for line in lines:
        seen.append(line)
        count += bool(line.strip()) and (not line.startswith("#") or "\t" in line)
        if count == SAMPLE_ROWS:
            break
    return [line for line in seen if line.strip()], chain(seen, lines)


def format_of(sample: list[str]) -> str | None:
    r"""The name of the treebank format that these lines are in, if any.

    >>> format_of(["1\tRun\t_\tVERB\tVB\t_\t0\troot\t_\t_"])
    'conllu'
    >>> format_of(["1\tRun\t_\tV\tVB\t_\t0\tROOT\t_\t_"])
    'conllx'
    >>> format_of(["Run\tVB"]), format_of(["Run home."])
    ('tab', None)
    """
    data = [line for line in sample if not _is_comment(line)]
    if _most(map(_is_conll_row, data)):
        table = [rows.cells(line) for line in data]
        return "conllu" if _is_conllu(table, has_comments=len(data) < len(sample)) else "conllx"
    if _is_malt_tab(sample):
        return "tab"
    return "xml" if _XML.match(sample[0]) else None


def tag_column_of(sample: list[str], format: str) -> str:
    """Where a CoNLL file has its part of speech: as its format says, unless that is empty."""
    table = [row for line in sample if not _is_comment(line) and len(row := rows.cells(line)) > 4]
    index = {"upos": 3, "xpos": 4}
    order = ["upos", "xpos"] if format == "conllu" else ["xpos", "upos"]
    used = (name for name in order if any(row[index[name]] not in ("", BLANK) for row in table))
    return next(used, order[0])


def _is_comment(line: str) -> bool:
    return line.lstrip(" ").startswith("#")


def _is_conll_row(line: str) -> bool:
    row = rows.cells(line)
    if not _ID.fullmatch(row[0]):
        return False
    if "\t" in line.strip():
        return len(row) > max(malt_tab.WIDTHS)
    # Running text may begin with a number too, but has no head or _ where these have.
    return len(row) in conll.WIDTHS and (BLANK in row or (len(row) > 6 and rows.is_head(row[6])))


def _is_conllu(table: list[list[str]], has_comments: bool) -> bool:
    """What only one of the two formats allows decides; failing that, the tags do."""
    if any(conll.RANGE_OR_EMPTY_NODE.fullmatch(row[0]) for row in table):
        return True
    full = [row for row in table if len(row) == 10]
    if 2 * len(full) < len(table) or any(row[8].isdigit() for row in full):  # a PHEAD
        return False
    if has_comments or any(":" in row[8] or "=" in row[9] for row in full):  # DEPS or MISC
        return True
    tags = [row[3] for row in full if row[3] != BLANK]
    if not tags:
        return all(row[4] == BLANK for row in full)
    if PETROV_TAGS.intersection(tags) and "PUNCT" not in tags:
        return False
    return _most(map(UNIVERSAL_TAGS.fullmatch, tags), share=0.75)  # early treebanks have strays


def _is_malt_tab(sample: list[str]) -> bool:
    table = [rows.cells(line) for line in sample]
    fits = [len(row) in malt_tab.WIDTHS and row[0] and " " not in row[1] for row in table]
    if not _most(fits):
        return False
    if len(table) > 2 and [row[0] for row in table[:3]] == ["1", "2", "3"]:
        # A column of IDs belongs to some other format, and must not be taken for the words.
        return not all(row[0].isdigit() for row in table)
    if _most(fit and "\t" in line.rstrip() for fit, line in zip(fits, sample)):
        return True
    # With spaces for tabs, the rows must be told from short lines of text, XML or brackets.
    if len(table) < 2 or _XML.match(sample[0]) or _BRACKETS.match(sample[0]):
        return False
    heads = [row[2] for row in table if len(row) > 2]
    if _most(len(row) > 2 for row in table):
        return _most(map(rows.is_head, heads)) and ("0" in heads or BLANK in heads)
    tags = [row[1] for row in table if len(row) > 1]
    return all(tag == tag.upper() for tag in tags) and _most(map(str.isupper, tags))


def _most(tests: Iterable[object], share: float = 0.5) -> bool:
    outcomes = [bool(test) for test in tests]
    return bool(outcomes) and sum(outcomes) >= share * len(outcomes)
