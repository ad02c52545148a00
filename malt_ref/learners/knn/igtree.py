"""IGTree (Daelemans, Van den Bosch and Weijters 1997): the training instances as a decision tree.

To classify an instance, test its features from the highest weight to the lowest. Go down the tree
for as long as the values match, and return the most frequent class at the last node. This is much
faster than IB1. It is less accurate, because after one mismatch all the remaining features are
ignored.

TiMBL builds the whole tree and prunes it. Here the children of a node are built when they are first
needed, which gives the same answers.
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
from malt_ref.learners.knn.voters import Neighbour, Voters
from malt_ref.support.table import Table


@dataclass
class Node:
    """A tree node: the training rows that match on the features so far, and their class counts."""

    rows: Sequence[int]
    counts: Counts
    children: dict[int, Node] | None = None  # by the value of the next feature


class IGTree(WithTables):
    """A decision tree classifier that tests the features in order of weight, highest first."""

    def __init__(self, memory: Memory, options: Options) -> None:
        self.memory, self.options = memory, options
        self.terms = sorted(weighted_features(memory, options), key=lambda term: -term.weight)
        self.root = Node(memory.rows, memory.class_counts)

    def path(self, instance: Instance) -> list[Node]:
        """Return the nodes that an instance visits, from the root down.

        The path ends when no child matches the next feature's value, or when a node has only one
        class.
        """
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
        """Group training instances by their value of a feature. Return a node for each value.

        `rows` are the numbers of the stored instances.
        """
        parts = defaultdict(list)
        for row in rows:
            parts[feature.column[row]].append(row)
        return {value: Node(part, self.memory.count(part)) for value, part in parts.items()}

    def rank(self, instance: Instance) -> Iterator[str]:
        """Yield the classes of the deepest matching node, best first, then those of nodes above."""
        given: set[int] = set()
        for node in reversed(self.path(instance)):
            for class_ in ranking(node.counts, self.memory):
                if class_ not in given:
                    given.add(class_)
                    yield self.memory.class_names[class_]

    def scores(self, instance: Instance) -> dict[str, float]:
        """Return how often each class occurs at the deepest matching node, best first."""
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

    def voting_instances(self, instance: Instance, names: Sequence[str], chosen: str) -> Voters:
        """Return the training instances at the deepest matching node that has the chosen class."""
        path = self.path(instance)
        while path[1:] and chosen not in (self.memory.class_names[c] for c in path[-1].counts):
            path.pop()
        members = [Neighbour.of(self.memory, row, None, 1) for row in path[-1].rows]
        tested = [term.position for term in self.terms[: len(path) - 1]]
        matched = ", ".join(f"{names[k]}={value_text(instance[k])}" for k in tested)
        which = f"the instances with {matched}" if tested else "all instances"
        return Voters(self.memory, self.terms, instance, names, members, path[-1].counts, which)
