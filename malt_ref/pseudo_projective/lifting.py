"""Making a tree projective (Nivre and Nilsson 2005).

While some arc h → d is non-projective, LIFT it: replace it by g → d, where g is the head of h. An
arc from node 0 is always projective, so this ends. The choice of arc, and the treatment of covered
roots, are MaltParser's.

A *covered root* is a dependent of node 0 whose whole subtree lies under an arc between two words.
Treebanks that hang punctuation from node 0 are full of them, and each would lift that arc all the
way to node 0, so it can be better to move the root.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from malt_ref.graph import ROOT, Sentence
from malt_ref.support.errors import unknown
from malt_ref.wellformed import require_tree

COVERED_ROOTS = ("none", "ignore", "left", "right", "head")
ORDERS = ("shortest", "deepest")


class Lift(NamedTuple):
    """One change of head. If the old head is node 0, a covered root is being moved down."""

    dependent: int
    old_head: int
    new_head: int


def lifts(
    sentence: Sentence, *, covered_roots: str = "none", order: str = "shortest"
) -> list[Lift]:
    """The steps that make a tree projective, in order. An arc may be lifted several times.

    Under "ignore", covered roots are moved only to spare the arcs above them, and the lifted tree
    has them on node 0 again.
    """
    check_options(covered_roots, order)
    require_tree(sentence)
    tree = _Tree(sentence)
    if covered_roots in ("left", "right", "head"):
        for node in tree.words:
            head = tree.heads[node]
            end = {"left": min(head, node), "right": max(head, node), "head": head}[covered_roots]
            for root in tree.covered_by(node):
                tree.move(root, end)

    agenda = _Agenda(tree, order)
    while agenda:
        node, depth = agenda.pop()
        head = tree.heads[node]
        if covered_roots == "ignore" and (roots := list(tree.covered_by(node))):
            for root in roots:
                tree.move(root, head)
            agenda = _Agenda(tree, order)
            continue
        tree.move(node, tree.heads[head])
        # Only `head` has lost any descendants, so only these arcs can have become non-projective.
        agenda.consider(node, depth - 1)
        for sibling in tree.dependents[head]:
            agenda.consider(sibling, depth)
    return tree.moves


def check_options(covered_roots: str, order: str) -> None:
    if covered_roots not in COVERED_ROOTS:
        raise unknown("treatment of covered roots", covered_roots, COVERED_ROOTS)
    if order not in ORDERS:
        raise unknown("lifting order", order, ORDERS)


class _Tree:
    """A tree whose arcs can move. A set of nodes is an int, with a bit for each."""

    def __init__(self, sentence: Sentence) -> None:
        self.words = range(1, len(sentence) + 1)
        self.heads = [head or ROOT for head in sentence.heads]
        self.lengths = [abs(head - node) for node, head in enumerate(self.heads)]  # as at the start
        self.dependents = [set(nodes) for nodes in sentence.dependents]
        self.subtree = [1 << node for node in range(len(self.heads))]
        for node in reversed(self.depths()):
            self.subtree[self.heads[node]] |= self.subtree[node]
        self.moves: list[Lift] = []
        self.moved: set[int] = set()

    def depths(self) -> dict[int, int]:
        """The depth of each node, heads before their dependents."""
        depths, level = {ROOT: 0}, [ROOT]
        while level := [node for head in level for node in self.dependents[head]]:
            depths.update({node: depths[self.heads[node]] + 1 for node in level})
        return depths

    def under(self, node: int) -> int:
        """The words strictly between a word and its head."""
        left, right = sorted((node, self.heads[node]))
        return (1 << right) - (2 << left)

    def is_projective(self, node: int) -> bool:
        """Whether the head of a word dominates every word between the two."""
        return self.under(node) & ~self.subtree[self.heads[node]] == 0

    def covered_by(self, node: int) -> Iterator[int]:
        """The roots that the arc into a word covers. Words lifted to node 0 do not count."""
        if self.heads[node] != ROOT:
            roots = sorted(self.dependents[ROOT] - self.moved)
            yield from (root for root in roots if self.subtree[root] & ~self.under(node) == 0)

    def move(self, node: int, new_head: int) -> None:
        old_head = self.heads[node]
        self.moves.append(Lift(node, old_head, new_head))
        self.moved.add(node)
        self.heads[node] = new_head
        self.dependents[old_head].remove(node)
        self.dependents[new_head].add(node)
        # One head dominates the other. The nodes from the lower to just below the upper lose the
        # subtree, or gain it.
        ancestor, upper = (new_head, ROOT) if old_head == ROOT else (old_head, new_head)
        while ancestor != upper:
            self.subtree[ancestor] ^= self.subtree[node]
            ancestor = self.heads[ancestor]


class _Agenda:
    """The words whose arcs are non-projective, next to be lifted first; ties go to the leftmost.

    A rank never goes stale. Lengths are those of the original arcs; and a lift changes depths only
    inside the lifted subtree, where nothing waits if the deepest went first.
    """

    def __init__(self, tree: _Tree, order: str) -> None:
        self.tree, self.order = tree, order
        self.heap: list[tuple[int, int]] = []
        self.waiting: dict[int, int] = {}  # each word in the heap, with its depth
        for node, depth in tree.depths().items():
            if node != ROOT:
                self.consider(node, depth)

    def __bool__(self) -> bool:
        return bool(self.heap)

    def consider(self, node: int, depth: int) -> None:
        if node not in self.waiting and not self.tree.is_projective(node):
            rank = self.tree.lengths[node] if self.order == "shortest" else -depth
            heappush(self.heap, (rank, node))
            self.waiting[node] = depth

    def pop(self) -> tuple[int, int]:
        _, node = heappop(self.heap)
        return node, self.waiting.pop(node)
