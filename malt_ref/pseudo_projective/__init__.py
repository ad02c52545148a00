"""Pseudo-projective parsing (Nivre and Nilsson 2005).

A projective parser can learn crossing arcs if the training trees are first made projective by
`lifting`, with `marks` in their labels that say what was done. The parser learns the marks like
any other label, and `lowering` then follows them in its output.

>>> from malt_ref.graph import Word
>>> forms, heads = "A parcel came today that rattled".split(), [2, 3, 0, 3, 6, 2]
>>> labels = "det nsubj root obl nsubj acl".split()
>>> gold = Sentence([Word(f, head=h, label=d) for f, h, d in zip(forms, heads, labels)])
>>> lifts(gold)
[Lift(dependent=6, old_head=2, new_head=3)]
>>> projectivize(gold).labels[6]
'acl|nsubj'
>>> deprojectivize(projectivize(gold)) == gold
True
"""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from malt_ref.formats import given
from malt_ref.graph import BLANK, ROOT, Sentence
from malt_ref.pseudo_projective import marks
from malt_ref.pseudo_projective.lifting import COVERED_ROOTS, ORDERS, check_options, lifts
from malt_ref.pseudo_projective.lowering import lowered
from malt_ref.pseudo_projective.marks import SCHEMES
from malt_ref.support.errors import MaltWarning, unknown
from malt_ref.wellformed import require_tree

__all__ = [
    "COVERED_ROOTS", "ORDERS", "SCHEMES", "Lifter", "deprojectivize", "lifts", "projectivize",
]  # fmt: skip


def projectivize(
    sentence: Sentence,
    scheme: str = "head",
    *,
    covered_roots: str = "none",
    order: str = "shortest",
) -> Sentence:
    """The tree with its non-projective arcs lifted, and MaltParser's marks in its labels."""
    [lifted] = Lifter(scheme, covered_roots, order).lift_for_file([given.sentence(sentence)])
    return lifted


def deprojectivize(sentence: Sentence, scheme: str = "head") -> Sentence:
    """The tree with its marked arcs lowered where a head can be found, and with no marks."""
    [plain] = Lifter(scheme).lower_from_file([given.sentence(sentence)])
    return plain


@dataclass
class Lifter:
    """Lifts and lowers under one choice of options, and counts the arcs."""

    scheme: str = "head"
    covered_roots: str = "none"
    order: str = "shortest"
    lifted: int = field(default=0, init=False, compare=False)
    lowered: int = field(default=0, init=False, compare=False)
    stranded: int = field(default=0, init=False, compare=False)  # marked, but no head was found

    def __post_init__(self) -> None:
        if self.scheme not in SCHEMES:
            raise unknown("pseudo-projective scheme", self.scheme, SCHEMES)
        check_options(self.covered_roots, self.order)

    def lift(self, sentence: Sentence) -> Sentence:
        steps = lifts(sentence, covered_roots=self.covered_roots, order=self.order)
        if not steps and not _has_special(sentence):
            return sentence
        heads = list(sentence.heads)
        for node, _, head in steps:
            if self.covered_roots != "ignore" or sentence.heads[node] != ROOT:
                heads[node] = head
        self.lifted += sum(old != new for old, new in zip(sentence.heads, heads))
        labels = marks.marked(sentence, steps, self.scheme, self.covered_roots)
        return sentence.with_arcs(heads, [_label(str(label)) for label in labels])

    def lower(self, sentence: Sentence) -> Sentence:
        if not _has_special(sentence):
            return sentence
        require_tree(sentence)
        labels = [marks.parse(label or BLANK) for label in sentence.labels]
        heads, stranded = lowered(sentence.heads, labels, self.scheme)
        self.lowered += sum(old != new for old, new in zip(sentence.heads[1:], heads[1:]))
        self.stranded += len(stranded)
        return sentence.with_arcs(heads, [_label(mark.label) for mark in labels])

    def lift_for_file(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Lift trees that other tools may read, and warn of the first label they would misread."""
        warned = False
        for sentence in sentences:
            lifted = self.lift(sentence)
            for node, label in enumerate(lifted.labels):
                if not warned and label and marks.is_escaped(label):
                    warned = True
                    said = (
                        "a label that could pass for a mark would make this file ambiguous, so it "
                        f"is escaped, as in {label!r}; `malt-ref deprojectivize` restores such "
                        "labels, and MaltParser does not"
                    )
                    _warn(said, sentence, node)
            yield lifted

    def lower_from_file(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Lower trees from elsewhere, and warn of the first mark that is not this scheme's."""
        warned = False
        for sentence in sentences:
            require_tree(sentence)
            for node, label in enumerate(sentence.labels):
                if not warned and label and not marks.parse(label).belongs_to(self.scheme):
                    warned = True
                    said = f"the {self.scheme} scheme does not make the label {label!r}"
                    _warn(f"{said}; name the scheme that lifted these trees", sentence, node)
            yield self.lower(sentence)


def _has_special(sentence: Sentence) -> bool:
    """Whether any label has a mark or an escape, or something that could pass for one."""
    return marks.SPECIAL.search(" ".join(filter(None, sentence.labels))) is not None


def _label(text: str) -> str | None:
    return None if text in ("", BLANK) else text


def _warn(said: str, sentence: Sentence, node: int) -> None:
    place = sentence.place_of(node)
    warnings.warn(f"{place}: {said}" if place else said, MaltWarning, stacklevel=3)
