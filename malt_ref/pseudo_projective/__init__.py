"""Pseudo-projective parsing (Nivre and Nilsson 2005).

A projective parser can learn crossing arcs if the training trees are first made projective by
`lifting`, with `marks` in their labels that record the lifts. The parser learns the marked labels
like any others. In its output, `lowering` uses the marks to move the arcs back.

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
    """Return the tree with its non-projective arcs lifted, and MaltParser's marks in its labels.

    `scheme` says what the marks record: "baseline" (nothing), "head" (the label of the original
    head), "path" (the arcs that the lift went along), or "head+path" (both).

    `covered_roots` says what to do with a dependent of node 0 that lies under an arc between two
    words. "none" lifts that arc. "left", "right" and "head" attach the root word to that end of the
    arc. "ignore" changes neither, so the result may still be non-projective.

    `order` says which arc is lifted first: the "shortest" or the "deepest".
    """
    [lifted] = Lifter(scheme, covered_roots, order).lift_for_file([given.sentence(sentence)])
    return lifted


def deprojectivize(sentence: Sentence, scheme: str = "head") -> Sentence:
    """Undo `projectivize`: return the tree with its lifted arcs lowered, and its marks removed.

    `scheme` must be the scheme that lifted the tree. If the marks lead to no head for a word, the
    word keeps its current head.
    """
    [plain] = Lifter(scheme).lower_from_file([given.sentence(sentence)])
    return plain


@dataclass
class Lifter:
    """Makes trees projective (`lift`) and restores them (`lower`), and counts the arcs it moves.

    The options are those of `projectivize`.
    """

    scheme: str = "head"
    covered_roots: str = "none"
    order: str = "shortest"
    lifted: int = field(default=0, init=False, compare=False)
    lowered: int = field(default=0, init=False, compare=False)
    not_lowered: int = field(default=0, init=False, compare=False)  # lifted arcs not lowered

    def __post_init__(self) -> None:
        if self.scheme not in SCHEMES:
            raise unknown("pseudo-projective scheme", self.scheme, SCHEMES)
        check_options(self.covered_roots, self.order)

    def lift(self, sentence: Sentence) -> Sentence:
        """Return the tree with its non-projective arcs lifted. Marks in the labels record how."""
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
        """Return the tree with its lifted arcs moved back where possible, and with plain labels.

        The pseudo-projective marks in the labels show which arcs were lifted.
        """
        if not _has_special(sentence):
            return sentence
        require_tree(sentence)
        labels = [marks.parse(label or BLANK) for label in sentence.labels]
        heads, not_lowered = lowered(sentence.heads, labels, self.scheme)
        self.lowered += sum(old != new for old, new in zip(sentence.heads[1:], heads[1:]))
        self.not_lowered += len(not_lowered)
        return sentence.with_arcs(heads, [_label(mark.label) for mark in labels])

    def lift_for_file(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Yield each tree with its non-projective arcs lifted, ready to be written to a file.

        A label that already looks like a pseudo-projective mark is escaped: | becomes &bar;. This
        gives one warning, because other tools, such as MaltParser, would not restore the label.
        """
        warned = False
        for sentence in sentences:
            lifted = self.lift(sentence)
            for node, label in enumerate(lifted.labels):
                if not warned and label and marks.is_escaped(label):
                    warned = True
                    message = (
                        "a label that looks like a pseudo-projective mark would make this file "
                        f"ambiguous, so it is escaped, as in {label!r}; `malt-ref deprojectivize` "
                        "restores such labels, and MaltParser does not"
                    )
                    _warn(message, sentence, node)
            yield lifted

    def lower_from_file(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """Yield each tree with its lifted arcs moved back to their original heads, where possible.

        Warn once if the labels show that a different pseudo-projective scheme lifted the trees.
        """
        warned = False
        for sentence in sentences:
            require_tree(sentence)
            for node, label in enumerate(sentence.labels):
                if not warned and label and not marks.parse(label).belongs_to(self.scheme):
                    warned = True
                    message = (
                        f"the label {label!r} has marks that the {self.scheme} scheme never adds"
                    )
                    _warn(f"{message}; use the scheme that lifted these trees", sentence, node)
            yield self.lower(sentence)


def _has_special(sentence: Sentence) -> bool:
    """Return whether any label contains a pseudo-projective mark (| or %) or an escape (&bar;)."""
    return marks.SPECIAL.search(" ".join(filter(None, sentence.labels))) is not None


def _label(text: str) -> str | None:
    return None if text in ("", BLANK) else text


def _warn(message: str, sentence: Sentence, node: int) -> None:
    place = sentence.place_of(node)
    warnings.warn(f"{place}: {message}" if place else message, MaltWarning, stacklevel=3)
