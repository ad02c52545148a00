"""Read typed dependencies as Stanford's parser prints them: `det(dog-2, The-1)`, one on each line.

A blank line ends a sentence, and so does the bracket that ends a list such as `[a(…), b(…)]`. The
format often leaves out punctuation, so the remaining words are renumbered without gaps.
"""

import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain

from malt_ref.formats.tables.evidence import most
from malt_ref.graph import ROOT, Sentence, Word
from malt_ref.support import limits
from malt_ref.support.errors import MaltError, MaltWarning, Place

_WORD = r"(\S.{0,99}?)-([0-9]{1,9}'*)"
_RELATION = re.compile(rf"[\s\[]*([^\s()\[]{{1,99}}) ?\( *{_WORD} *, *{_WORD} *\)[\s,.\]]*")
_BASIC = "make this file again with Stanford's basic dependencies, which form a tree"


def is_typed(sample: list[str]) -> bool:
    """Return whether at least half of the lines begin with a relation like `det(dog-2, The-1)`."""
    return most(_RELATION.match(line) for line in sample if not line.startswith("#"))


def read(lines: Iterable[str], file: str) -> Iterator[Sentence]:
    """Yield the sentences of a file of typed dependencies."""
    forms: dict[int, str] = {}
    arcs: dict[int, tuple[int, str]] = {}
    first, warned = Place(file), False
    for number, line in enumerate(chain(lines, [""]), 1):
        place = Place(file, number)
        first = first if arcs else place
        if not line.startswith("#"):
            _add(line.strip(), forms, arcs, place)
            limits.WORDS.check(len(forms), first)
        if arcs and (not line.strip() or line.rstrip().endswith("]")):
            if max(forms) > len(forms) and not warned:
                warned, missing = True, min({*range(1, len(forms) + 1)} - forms.keys())
                cause = f"{first}: word {missing} is in no relation, so it is left out"
                warnings.warn(f"{cause}, like any other such word", MaltWarning, stacklevel=2)
            yield Sentence(_words(forms, arcs), format="typed", place=first)
            forms, arcs = {}, {}


def _add(line: str, forms: dict[int, str], arcs: dict[int, tuple[int, str]], place: Place) -> None:
    """Parse the relations on one line, and add their words to `forms` and their arcs to `arcs`.

    Both are keyed by word number. `arcs` holds each dependent's head and label.
    """
    at = 0
    while at < len(line):
        if not (match := _RELATION.match(line, at)):
            raise MaltError("this is not a relation; write one as det(dog-2, The-1)", place)
        label, head_form, head, form, node = match.groups()
        if "'" in head + node:
            cause = "a word with ' after its number is a copy of another word, which is not allowed"
            raise MaltError(f"{cause}; {_BASIC}", place)
        if int(node) == ROOT:
            raise MaltError(
                "node 0 (the root) cannot be a dependent; write the head first, "
                "as in root(ROOT-0, barked-3)",
                place,
            )
        for k, word in (int(head), head_form), (int(node), form):
            if k != ROOT and forms.setdefault(k, word) != word:
                cause = f"word {k} is both {forms[k]!r} and {word!r}"
                raise MaltError(f"{cause}; put a blank line between sentences", place)
        if int(node) in arcs:
            raise MaltError(f"{form}-{node} has a head already; {_BASIC}", place)
        arcs[int(node)], at = (int(head), label), match.end()


def _words(forms: dict[int, str], arcs: dict[int, tuple[int, str]]) -> tuple[Word, ...]:
    """Return a sentence's words, renumbered without gaps. A word with no arc gets the head 0.

    Older versions of Stanford's parser print no relation for the root.
    """
    nodes = {old: new for new, old in enumerate([ROOT, *sorted(forms)])}
    found = ((forms[old], *arcs.get(old, (ROOT, "root"))) for old in sorted(forms))
    return tuple(Word(form, head=nodes[head], label=label) for form, head, label in found)
