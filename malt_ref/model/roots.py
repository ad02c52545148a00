"""What a treebank does at its roots, so that parses can do the same.

A deterministic parser may end with several words headless or hanging from node 0. If nearly all
training sentences have one root, the others are attached to the likeliest of them. Subtrees of
node 0 lie side by side in a projective tree, so that crosses no arcs.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from malt_ref.graph import ROOT, Sentence, subtree

NEARLY_ALL = 0.95
SHAPES = ("single", "forest")  # what a user may ask for, whatever the treebank does


class Roots(NamedTuple):
    single: bool  # whether a sentence has just one root
    labels: list[str | None]  # those that a root may have, the commonest first
    reserved: list[str | None]  # those of them that no other word may have
    by_tag: dict[str, str | None]  # for a stray word: the commonest other label of its tag
    otherwise: str | None  # and for one with an unknown tag

    @classmethod
    def learn(cls, trees: Sequence[Sentence], shape: str | None = None) -> Roots:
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
        strays = {tag: commonest(counts, otherwise) for tag, counts in by_tag.items()}
        return cls(shape == "single" if shape else single, labels, reserved, strays, otherwise)

    def repair(self, tree: Sentence) -> Sentence:
        """The tree, with its roots and their labels as the treebank would have them."""
        heads, labels = list(tree.heads), list(tree.labels)
        if self.single and heads.count(ROOT) > 1:
            main = max(tree.dependents[ROOT], key=lambda node: self._claim(tree, node))
            heads = [main if h == ROOT and node != main else h for node, h in enumerate(heads)]
        for node, head in enumerate(heads):
            label = labels[node]
            if head == ROOT and label not in self.labels:
                labels[node] = self.labels[0]
            elif head and (label is None or label in self.reserved):
                labels[node] = self.by_tag.get(tree.tags[node], self.otherwise)
        unchanged = (tuple(heads), tuple(labels)) == (tree.heads, tree.labels)
        return tree if unchanged else tree.with_arcs(heads, labels)

    def _claim(self, tree: Sentence, root: int) -> tuple[bool, int]:
        """A word that the parser called a root comes first, and then the larger subtree."""
        return tree.labels[root] in self.labels, len(subtree(tree.dependents, root))
