"""Atoms, the terms that `&` joins, and the records that hold those of one word."""

from collections.abc import Iterable
from functools import partial

from malt_ref.fast.features.codes import Codes, Memo
from malt_ref.features.functions import FUNCTIONS, VALUE, Nulls, compile_term
from malt_ref.features.terms import AND, Term, term
from malt_ref.graph import Sentence, Word
from malt_ref.systems import Config

# What the twin knows about the feature functions. Any other is run as the plain code runs it.
OF_A_WORD = {"p", "w", "p2", "lemma", "upos", "xpos", "morph", "feats", "feat"}
ONE_SYMBOL = OF_A_WORD - {"feats"} | {"d", "lval", "rval", "llabels", "rlabels", "mark", "ahead"}
ONE_SYMBOL |= {"dist", "punct", "agree", "suffix", "prefix", "lower", "shape", "case"}

HERE = term("stack", 0)


def atoms_of(feature: Term) -> list[Term]:
    return (
        [a for a in feature.arguments if isinstance(a, Term)] if feature.name == AND else [feature]
    )


def may_be_set(feature: Term) -> bool:
    names = {part.name for part in feature.subterms()} - {AND} - ONE_SYMBOL
    return any(FUNCTIONS[name].result == VALUE for name in names)


def divide(atom: Term) -> tuple[Term, Term] | None:
    """If an atom reads nothing but one word: that word's address, and the atom moved to `HERE`.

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
    """A word's record has a code for each thing that any atom reads of a word.

    The plain functions work it out, once for each distinct word.
    """

    def __init__(self, atoms: Iterable[Term], nulls: Nulls, codes: Codes) -> None:
        self.fields = list(dict.fromkeys(parts[1] for parts in map(divide, atoms) if parts))
        self.functions = [compile_term(field, nulls) for field in self.fields]
        self.codes = codes
        self.absent = codes[nulls.no_node] * len(self.fields)
        self.root = codes[nulls.root] * len(self.fields)
        self.memos = {column: Memo(partial(self._record, column)) for column in ("upos", "xpos")}

    def of(self, sentence: Sentence) -> list[str]:
        """The record of each node."""
        memo = self.memos[sentence.tag_column]
        return [self.root, *[memo[word[:5]] for word in sentence.words]]

    def _record(self, tag_column: str, columns: tuple[str, str, str, str, str]) -> str:
        c = Config(Sentence((Word(*columns),), tag_column=tag_column), (1,), (), (), (), ())
        return "".join([self.codes[function(c)] for function in self.functions])
