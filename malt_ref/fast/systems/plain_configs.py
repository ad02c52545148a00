"""Converts a fast configuration to a plain `Config`, for code that can read only plain ones.

That code is the static oracles, and the features that are Python functions.

A fast configuration keeps its arcs in a linked list: (head, dependent, label, the earlier arcs).
The plain heads, labels and children are kept from the last call, so a call usually has to add only
one arc.
"""

from typing import Any

from malt_ref.features.own import without_tree
from malt_ref.graph import Sentence
from malt_ref.systems import Config


class PlainConfigs:
    """Makes the plain configurations of one sentence. They do not have its gold tree."""

    def __init__(self, sentence: Sentence) -> None:
        nodes = len(sentence) + 1
        self.sentence = without_tree(sentence)
        self.no_arcs: Any = (None,) * nodes, (None,) * nodes, ((),) * nodes
        self.tables: Any = self.no_arcs  # the heads, labels and children for `self.arcs`
        self.arcs: Any = None

    def config(self, stack: tuple[int, ...], buffer: tuple[int, ...], arcs: Any) -> Config:
        """Return the configuration with this stack, this buffer and these arcs."""
        if arcs is not self.arcs:
            self._update(arcs)
        return tuple.__new__(Config, (self.sentence, stack, buffer, *self.tables, (), None))

    def _update(self, arcs: Any) -> None:
        """Compute the heads, labels and children for these arcs."""
        new, link = [], arcs
        while link and link is not self.arcs:
            new.append(link)
            link = link[3]
        heads, labels, children = map(list, self.tables if link else self.no_arcs)
        for head, dependent, label, _ in new:
            heads[dependent], labels[dependent] = head, label
            children[head] = tuple(sorted((*children[head], dependent)))
        self.arcs, self.tables = arcs, (tuple(heads), tuple(labels), tuple(children))
