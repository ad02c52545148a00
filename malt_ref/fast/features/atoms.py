"""Finds the atoms of features, and encodes in advance the atoms that depend on only one word.

An atom is one of the terms that `&` joins. Many atoms, such as lower(w(stack[0])), read only the
columns of one word, which do not change during a parse. So their values are computed once for each
word, by the plain feature functions, and kept in a string: the word's *record*.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from itertools import repeat
from typing import Any

from malt_ref.fast.features.codes import Codes, Memo
from malt_ref.features.functions import FUNCTIONS, VALUE, Nulls, compile_term
from malt_ref.features.terms import AND, Term, term
from malt_ref.graph import Sentence, Word
from malt_ref.learners.base import Value
from malt_ref.systems import Config

# `OF_A_WORD` has the feature functions that read one column of a word, each with its column.
# `ONE_SYMBOL` has those that never return a set. Any other function is run as in the plain code.
OF_A_WORD = {"w": "form", "p": "tag", "p2": "other tag"}
OF_A_WORD |= {name: name for name in ("lemma", "upos", "xpos")}
OF_A_WORD |= dict.fromkeys(("morph", "feats", "feat"), "feats")
ONE_SYMBOL = {*OF_A_WORD, "d", "lval", "rval", "llabels", "rlabels", "mark", "ahead"} - {"feats"}
ONE_SYMBOL |= {"dist", "punct", "agree", "suffix", "prefix", "lower", "shape", "case"}

HERE = term("stack", 0)  # a placeholder for the address of any word

Columns = dict[str, tuple[str, ...]]


def atoms_of(feature: Term) -> list[Term]:
    """Return the terms that `&` joins in a feature, or only the feature itself if it has no `&`."""
    return (
        [a for a in feature.arguments if isinstance(a, Term)] if feature.name == AND else [feature]
    )


def may_be_set(feature: Term) -> bool:
    """Return whether a feature's value might be a set of strings, and not just one string."""
    names = {part.name for part in feature.subterms()} - {AND} - ONE_SYMBOL
    return any(FUNCTIONS[name].result == VALUE for name in names)


def divide(atom: Term) -> tuple[Term, Term] | None:
    """Split a feature term into the address of a word, and the attribute that it reads there.

    The attribute is returned as a term whose address is the placeholder stack[0]. Return None if
    the term depends on anything but the columns of one word.

    >>> print(*divide(term("lower", term("w", term("lc", term("input", 0))))))
    lc(input[0]) lower(w(stack[0]))
    """
    first, *rest = atom.arguments
    if atom.name == AND or not isinstance(first, Term):
        return None
    if atom.name in OF_A_WORD:
        return first, term(atom.name, HERE, *rest)
    inner = divide(first) if FUNCTIONS[atom.name].parameters[0] == VALUE else None
    return inner and (inner[0], term(atom.name, inner[1], *rest))


class Records:
    """Encodes each word as a *record*: a string with one character for each attribute in use.

    The attributes, such as the tag or a suffix, are listed in `fields`. The plain feature functions
    compute them, once for each distinct value of a column.
    """

    def __init__(self, atoms: Iterable[Term], nulls: Nulls, codes: Codes) -> None:
        by_column: dict[str, list[Term]] = defaultdict(list)
        for field in dict.fromkeys(parts[1] for parts in map(divide, atoms) if parts):
            [reader] = (part.name for part in field.subterms() if part.name in OF_A_WORD)
            by_column[OF_A_WORD[reader]].append(field)
        self.fields = [field for fields in by_column.values() for field in fields]
        self.codes = codes
        self.absent = codes[nulls.no_node] * len(self.fields)
        self.root = codes[nulls.root] * len(self.fields)
        self.memos = {
            column: Memo(partial(self._read, [_reader(field, nulls) for field in fields]))
            for column, fields in by_column.items()
        }

    def of(self, columns: Columns) -> list[str]:
        """Return a string of encoded attributes for each node of a sentence, the root first."""
        parts = [map(memo.__getitem__, columns[name]) for name, memo in self.memos.items()]
        return [self.root, *map("".join, zip([""] * len(columns["form"]), *parts))]

    def _read(self, readers: list[Callable[[str], Value]], cell: str) -> str:
        return "".join([self.codes[read(cell)] for read in readers])


def _reader(field: Term, nulls: Nulls) -> Callable[[str], Value]:
    """Return a function that computes a word's attribute from the text in one of its columns.

    `field` is the attribute, such as a suffix of the form. Most attributes are computed directly.
    The others need a dummy configuration, which is slow to make.
    """
    first, *rest = field.arguments
    if field.name in OF_A_WORD and field.name not in ("feats", "feat"):
        return str
    if field.name not in OF_A_WORD and isinstance(first, Term) and not may_be_set(field):
        inner, body = _reader(first, nulls), FUNCTIONS[field.name].body
        return lambda cell: value if (value := inner(cell)) in nulls else body(value, *rest)
    function = compile_term(field, nulls)

    def read(cell: str) -> Any:
        sentence = Sentence((Word(cell, cell, cell, cell, cell),))
        return function(Config(sentence, (1,), (), (), (), ()))

    return read


def columns_of(sentence: Sentence) -> Columns:
    """Return a sentence's columns by name, with "tag" and "other tag" for its two tag columns."""
    columns = dict(zip(Word._fields, [*zip(*sentence.words)] or repeat(())))
    other = "xpos" if sentence.tag_column == "upos" else "upos"
    return columns | {"tag": columns[sentence.tag_column], "other tag": columns[other]}
