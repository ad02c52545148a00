"""The closing step, which turns the tree that the moves built into the parser's output.

It comes after the last move, and has two parts. First it lowers the lifted arcs, if the parser is
pseudo-projective. Then it repairs the roots: it joins several root words into one tree, and gives a
label to each word that has none. `Model.parse` and `Derivation.output` both call `Closer.close`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from malt_ref.formats.conll import without_other_syntax
from malt_ref.graph import BLANK, ROOT, Arc, Heads, Sentence
from malt_ref.pseudo_projective import Lifter, marks
from malt_ref.support.errors import MaltError


class RootRules(Protocol):
    """A model's rules for root words and missing labels. `model.roots.Roots` is the usual kind."""

    def repair(self, tree: Sentence) -> Sentence:
        """Return the tree with its root words and their labels changed to follow the rules."""

    def label_source(self, tree: Sentence, node: int) -> str:
        """Return a phrase that says where `repair` found the label that it gave to this word."""


class Change(NamedTuple):
    """A change that the closing step makes to the arc of one word.

    `before` is the arc that a move built, or None if no move gave the word a head. `after` is the
    word's arc in the output. `reason` says in plain English what changed and why.
    """

    before: Arc | None
    after: Arc
    reason: str

    def __str__(self) -> str:
        return self.reason


@dataclass(frozen=True)
class Closer:
    """Makes the closing step. With the default arguments, it changes nothing.

    `lifter` lowers the lifted arcs, and `roots` repairs the roots. If `clear_old_syntax` is true,
    DEPS, PHEAD, PDEPREL and empty nodes are removed, since they describe the input's old tree.
    """

    lifter: Lifter | None = None
    roots: RootRules | None = None
    clear_old_syntax: bool = False

    def close(self, tree: Sentence) -> Sentence:
        """Return the output for a tree that the moves built: lower arcs, then repair roots."""
        tree = self.lower(tree)
        if self.roots:
            tree = self.roots.repair(tree)
        return self.clear(tree)

    def clear(self, tree: Sentence) -> Sentence:
        """Return the tree without what describes the input's old tree, if `clear_old_syntax`."""
        return without_other_syntax(tree) if self.clear_old_syntax else tree

    def lower(self, tree: Sentence) -> Sentence:
        """Return the tree with each lifted arc moved back down, and with plain labels.

        A few transition systems can build a cycle. Then no arc moves, and only the labels change.
        """
        if not self.lifter:
            return tree
        try:
            return self.lifter.lower(tree)
        except MaltError:  # the arcs do not form a tree
            return tree.with_arcs(tree.heads, [x and marks.parse(x).label for x in tree.labels])

    def changes(self, tree: Sentence, built_heads: Heads) -> Iterator[Change]:
        """Yield a `Change` for each word whose head or label `close` changes, from left to right.

        `built_heads` are the heads in the last configuration, with None for a word that has none.
        """
        lowered, output = self.lower(tree), self.close(tree)
        for node in range(1, len(tree) + 1):
            first, middle, last = (_arc_into(t, node) for t in (tree, lowered, output))
            if first == last:
                continue
            has_head, reasons = built_heads[node] is not None, []
            if first != middle:
                reasons.append(_why_lowered(tree, first, middle))
            if middle != last and self.roots:
                source = self.roots.label_source(output, node)
                reasons.append(_why_repaired(tree, middle, last, has_head, source))
            yield Change(first if has_head else None, last, " ".join(reasons))


def _arc_into(tree: Sentence, node: int) -> Arc:
    return Arc(tree.heads[node] or ROOT, node, tree.labels[node])


def _why_lowered(tree: Sentence, old: Arc, new: Arc) -> str:
    """Return a sentence that says how lowering changed an arc, and why."""
    word, old_head, new_head = map(tree.name, (old.dependent, old.head, new.head))
    mark, label = marks.parse(old.label or BLANK), new.label or BLANK
    if new.head != old.head:
        if mark.covered_root:
            meaning = "marks a root word that was attached to another word for training"
        elif mark.head_label:
            meaning = f"marks an arc that was lifted from a head with the label {mark.head_label}"
        else:
            meaning = "marks an arc that was lifted along the arcs that have the mark %"
        change = f"The head of {word} changes from {old_head} to {new_head}"
        return f"{change}, and its label becomes {label}, because {old.label} {meaning}."
    change = f"The label of {word} changes from {old.label} to {label}"
    if mark.lifted:
        cause = f"the mark of a lifted arc leads to no word below {old_head}"
        return f"{change}, but its head stays, because {cause}."
    if mark.on_path or mark.covered_root:
        return f"{change}, because the mark was needed only to undo lifting."
    return f"{change}, because the parser had escaped a character that looks like a mark."


def _why_repaired(tree: Sentence, old: Arc, new: Arc, has_head: bool, source: str) -> str:
    """Return one or two sentences that say how repairing the roots changed an arc, and why.

    `has_head` says whether a move gave the word a head. `source` says where its new label is from.
    """
    word, head, label = tree.name(old.dependent), tree.name(new.head), new.label or BLANK
    gets = f" It gets the label {label}, {source}." if new.label != old.label else ""
    if new.head != old.head:
        state = "is one of several root words" if has_head else "has no head"
        rule = "this model allows only one root word"
        return f"The word {word} {state}, and {rule}, so it is attached to {head}.{gets}"
    if not has_head:
        return f"The word {word} has no head, so it becomes a root word.{gets}"
    if old.label is None:
        return f"The word {word} has no label.{gets}"
    rule = "is not for root words" if new.head == ROOT else "is only for root words"
    return f"The word {word} has the label {old.label}, which {rule}.{gets}"
