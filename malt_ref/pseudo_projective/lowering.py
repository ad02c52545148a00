"""Move lifted arcs back down, using the marks in their labels (Nivre and Nilsson 2005).

A lifted word's original head is somewhere below its current head, so we search there, breadth
first. Depending on the scheme, we look for a word with the recorded label, for the end of the
marked path, or for both. The search never enters the word's own subtree, so the result is always a
tree.

The order of the search is MaltParser's. MaltParser retries a failed search twice at every level of
the tree, which takes exponential time. We retry only as long as some other word has moved.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence

from malt_ref.graph import ROOT, Heads
from malt_ref.pseudo_projective.marks import Marked


def lowered(heads: Heads, marks: Sequence[Marked], scheme: str) -> tuple[list[int], list[int]]:
    """Move each lifted arc back to its original head, where the marks in the labels lead to one.

    Return the head of each node, and the lifted words for which no original head was found.
    """
    tree = Tree(heads, marks)
    for node, mark in enumerate(marks):
        if mark.covered_root:
            tree.move(node, ROOT)
    waiting = [node for node in tree.preorder() if marks[node].lifted]
    while waiting and scheme != "baseline":
        failed = []
        for node in waiting:
            if (head := next(tree.candidates(node, scheme), None)) is not None:
                tree.move(node, head)
            else:
                failed.append(node)
        if failed == waiting:
            break
        waiting = failed
    return tree.heads, waiting


class Tree:
    """A tree whose heads can be changed, with the pseudo-projective marks of each node."""

    def __init__(self, heads: Heads, marks: Sequence[Marked]) -> None:
        self.heads = [head or ROOT for head in heads]
        self.marks = marks
        self.dependents: list[set[int]] = [set() for _ in heads]
        for node in range(1, len(heads)):
            self.dependents[self.heads[node]].add(node)

    def move(self, node: int, head: int) -> None:
        self.dependents[self.heads[node]].remove(node)
        self.dependents[head].add(node)
        self.heads[node] = head

    def preorder(self) -> Iterator[int]:
        """Yield the nodes depth first, with each head before its dependents.

        The left dependents come before the right ones, and on each side the farthest comes first.
        """
        stack = [ROOT]
        while stack:
            head = stack.pop()
            yield head
            dependents = sorted(self.dependents[head])
            stack += [node for node in dependents if node > head]
            stack += [node for node in reversed(dependents) if node < head]

    def candidates(self, lifted: int, scheme: str) -> Iterator[int]:
        """Yield the words that may be the original head of a lifted word, the most likely first."""

        def has_label(node: int) -> bool:
            return self.marks[node].label == self.marks[lifted].head_label

        def ends_path(node: int) -> bool:
            return not any(self.marks[child].on_path for child in self.dependents[node])

        if scheme == "head":
            yield from filter(has_label, self.below(lifted, along_path=False))
        elif scheme == "path":
            yield from filter(ends_path, self.below(lifted, along_path=True))
        else:
            labelled = list(filter(has_label, self.below(lifted, along_path=True)))
            yield from filter(ends_path, labelled)
            yield from labelled  # another lift's path may continue below the original head

    def below(self, lifted: int, along_path: bool) -> Iterator[int]:
        """Yield the nodes below the head of the word `lifted`, breadth first.

        The word and its descendants are skipped. Among siblings, the nearest to the word comes
        first. With `along_path`, the search follows only arcs marked as on the path of a lift.
        """
        queue = deque([self.heads[lifted]])
        while queue:
            children = self.dependents[queue.popleft()] - {lifted}
            for node in sorted(children, key=lambda node: (abs(node - lifted), node)):
                if self.marks[node].on_path or not along_path:
                    yield node
                    queue.append(node)
