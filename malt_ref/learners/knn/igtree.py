"""IGTree (Daelemans, Van den Bosch and Weijters 1997): the memory as a decision tree.

Test the features in order of weight, follow the matching values as far as they go, and answer with
the majority there. It is much faster than IB1 and less accurate, because a mismatch on one feature
hides every match on those below it. TiMBL builds the whole tree and prunes it; here a node grows
its children when a query first passes through, which gives the same answers.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from malt_ref.learners.base import Instance, value_text
from malt_ref.learners.knn.explanation import WithTables
from malt_ref.learners.knn.ib1 import ranking
from malt_ref.learners.knn.memory import Counts, Feature, Memory
from malt_ref.learners.knn.metrics import weighted_features
from malt_ref.learners.knn.options import Options
from malt_ref.support.table import Table


@dataclass
class Node:
    """The rows that match on all the features tested so far."""

    rows: Sequence[int]
    counts: Counts
    children: dict[int, Node] | None = None  # by the value of the next feature


class IGTree(WithTables):
    def __init__(self, memory: Memory, options: Options) -> None:
        self.memory, self.options = memory, options
        self.terms = sorted(weighted_features(memory, options), key=lambda term: -term.weight)
        self.root = Node(memory.rows, memory.class_counts)

    def path(self, instance: Instance) -> list[Node]:
        """From the root down to a mismatch, or to a node with only one class."""
        query = self.memory.numbered(instance)
        path = [node := self.root]
        for term in self.terms:
            if len(node.counts) == 1:
                break
            if node.children is None:
                node.children = self.divide(node.rows, term.feature)
            if query[term.position] not in node.children:
                break
            path.append(node := node.children[query[term.position]])
        return path

    def divide(self, rows: Sequence[int], feature: Feature) -> dict[int, Node]:
        parts = defaultdict(list)
        for row in rows:
            parts[feature.column[row]].append(row)
        return {value: Node(part, self.memory.count(part)) for value, part in parts.items()}

    def rank(self, instance: Instance) -> Iterator[str]:
        """The classes of the deepest node, then the other classes of each node above it."""
        given: set[int] = set()
        for node in reversed(self.path(instance)):
            for class_ in ranking(node.counts, self.memory):
                if class_ not in given:
                    given.add(class_)
                    yield self.memory.class_names[class_]

    def scores(self, instance: Instance) -> dict[str, float]:
        """How often each class occurs at the deepest node, best first."""
        counts = self.path(instance)[-1].counts
        return {self.memory.class_names[c]: counts[c] for c in ranking(counts, self.memory)}

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        tests = [(names[term.position], value_text(instance[term.position])) for term in self.terms]
        steps = tuple(
            (
                *test,
                sum(node.counts.values()),
                self.memory.class_names[ranking(node.counts, self.memory)[0]],
            )
            for test, node in zip([("(root)", ""), *tests], self.path(instance))
        )
        return [
            Table("Path through the tree", ("feature", "value", "instances", "majority"), steps),
            Table("Votes", ("class", "votes"), tuple(self.scores(instance).items())),
        ]
