"""Learn how a treebank uses root words, and repair parsed trees to match.

A greedy parser may end with several words that have no head or are attached to node 0. If nearly
all training sentences have one root word, we choose the most likely of these words and attach the
others to it. In a projective tree the subtrees of node 0 lie side by side, so the new arcs cross no
others.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from malt_ref.graph import ROOT, Sentence, subtree

NEARLY_ALL = 0.95
SHAPES = ("single", "forest")  # the values of --roots, which overrides what the treebank does


class Roots(NamedTuple):
    """A treebank's conventions for root words: whether there is only one, and their labels."""

    single: bool  # whether a sentence has just one root
    labels: list[str | None]  # the labels that a root word may have, the commonest first
    reserved: list[str | None]  # the labels that only a root word may have
    by_tag: dict[str, str | None]  # for each tag, its commonest label that is not reserved
    otherwise: str | None  # the label to use for a tag that is not in `by_tag`

    @classmethod
    def learn(cls, trees: Sequence[Sentence], shape: str | None = None) -> Roots:
        """Return the conventions for root words in these trees: their number and their labels.

        `shape` is "single" (one root word) or "forest" (several). If it is None, the trees decide.
        """
        at_root: Counter[str | None] = Counter()
        by_tag: dict[str, Counter[str | None]] = defaultdict(Counter)
        for tree in trees:
            for word, tag in zip(tree, tree.tags[1:]):
                (at_root if word.head == ROOT else by_tag[tag])[word.label] += 1
        elsewhere = sum(by_tag.values(), Counter())
        single = sum(tree.heads.count(ROOT) == 1 for tree in trees) >= NEARLY_ALL * len(trees)
        ranked = at_root.most_common()
        labels = [label for label, _ in ranked]
        if ranked[0][1] >= NEARLY_ALL * at_root.total():
            labels = labels[:1]
        reserved = [x for x in labels if at_root[x] >= NEARLY_ALL * (at_root[x] + elsewhere[x])]

        def commonest(counts: Counter[str | None], default: str | None) -> str | None:
            return next((x for x, _ in counts.most_common() if x not in reserved), default)

        otherwise = commonest(elsewhere, labels[0] and "dep")
        tag_labels = {tag: commonest(counts, otherwise) for tag, counts in by_tag.items()}
        return cls(shape == "single" if shape else single, labels, reserved, tag_labels, otherwise)

    def repair(self, tree: Sentence) -> Sentence:
        """Return the tree with its root words and their labels changed to follow the treebank.

        If only one root word is allowed, one is chosen and the others are attached to it. If
        another word has no label, or has a label that is only for roots, it gets the most common
        label for its tag.
        """
        heads, labels = list(tree.heads), list(tree.labels)
        if self.single and heads.count(ROOT) > 1:
            main = max(tree.dependents[ROOT], key=lambda node: self._root_priority(tree, node))
            heads = [main if h == ROOT and node != main else h for node, h in enumerate(heads)]
        for node, head in enumerate(heads):
            label = labels[node]
            if head == ROOT and label not in self.labels:
                labels[node] = self.labels[0]
            elif head and (label is None or label in self.reserved):
                labels[node] = self.by_tag.get(tree.tags[node], self.otherwise)
        unchanged = (tuple(heads), tuple(labels)) == (tree.heads, tree.labels)
        return tree if unchanged else tree.with_arcs(heads, labels)

    def label_source(self, tree: Sentence, node: int) -> str:
        """Return a phrase that says where `repair` found the label that it gave to this word."""
        if tree.heads[node] == ROOT:
            return "the model's label for root words"
        if (tag := tree.tags[node]) in self.by_tag:
            return f"the most common label for the tag {tag} in training"
        return "the model's default label"

    def _root_priority(self, tree: Sentence, root: int) -> tuple[bool, int]:
        """Return a sort key for choosing the main root among several. The largest key wins.

        A word that the parser gave a root label is preferred, and then the larger subtree.
        """
        return tree.labels[root] in self.labels, len(subtree(tree.dependents, root))
