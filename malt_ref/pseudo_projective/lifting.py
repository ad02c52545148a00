"""Making a tree projective (Nivre and Nilsson 2005).

While some arc h → d is non-projective, LIFT it: replace it by g → d, where g is the head of h. An
arc from node 0 is always projective, so the loop always ends. We follow MaltParser in which arc to
lift next, and in how to treat covered roots.

A *covered root* is a dependent of node 0 whose whole subtree lies under an arc between two words.
They are common in treebanks that attach punctuation to node 0. The arc above a covered root would
have to be lifted all the way to node 0, so it can be better to move the covered root instead.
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
    """One change of a word's head while a tree is made projective.

    Usually the word moves up to its head's head. The exception is a covered root: a dependent of
    node 0 that lies under an arc between two words. It moves down to one end of that arc.
    """

    dependent: int
    old_head: int
    new_head: int


def lifts(
    sentence: Sentence, *, covered_roots: str = "none", order: str = "shortest"
) -> list[Lift]:
    """Return the changes of head that make a tree projective, in order.

    Each is a `Lift(dependent, old_head, new_head)`. A word may be lifted several times. `order`
    says which arc is lifted first: the "shortest" or the "deepest".

    `covered_roots` says what to do with a dependent of node 0 that lies under an arc between two
    words. "none" lifts that arc. "left", "right" and "head" attach the root word to that end of the
    arc. With "ignore", the list moves the root word too, but only so that the arc is not lifted:
    `projectivize` leaves the word on node 0.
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
    """A tree whose heads can be changed. It records each change in `moves`.

    A set of nodes, such as `subtree[node]`, is stored as an int with one bit for each node.
    """

    def __init__(self, sentence: Sentence) -> None:
        self.words = range(1, len(sentence) + 1)
        self.heads = [head or ROOT for head in sentence.heads]
        self.lengths = [abs(head - node) for node, head in enumerate(self.heads)]  # before any lift
        self.dependents = [set(nodes) for nodes in sentence.dependents]
        self.subtree = [1 << node for node in range(len(self.heads))]
        for node in reversed(self.depths()):
            self.subtree[self.heads[node]] |= self.subtree[node]
        self.moves: list[Lift] = []
        self.moved: set[int] = set()

    def depths(self) -> dict[int, int]:
        """Map each node to its depth in the tree. Heads come before their dependents."""
        depths, level = {ROOT: 0}, [ROOT]
        while level := [node for head in level for node in self.dependents[head]]:
            depths.update({node: depths[self.heads[node]] + 1 for node in level})
        return depths

    def under(self, node: int) -> int:
        """Return the words strictly between a word and its head, as an int: bit k is word k."""
        left, right = sorted((node, self.heads[node]))
        return (1 << right) - (2 << left)

    def is_projective(self, node: int) -> bool:
        """Return whether a word's arc is projective: its head dominates the words between."""
        return self.under(node) & ~self.subtree[self.heads[node]] == 0

    def covered_by(self, node: int) -> Iterator[int]:
        """Yield the dependents of node 0 whose whole subtree lies under the arc into this word.

        Words that were lifted to node 0 do not count.
        """
        if self.heads[node] != ROOT:
            roots = sorted(self.dependents[ROOT] - self.moved)
            yield from (root for root in roots if self.subtree[root] & ~self.under(node) == 0)

    def move(self, node: int, new_head: int) -> None:
        """Give a word a new head, record the change, and update the subtrees."""
        old_head = self.heads[node]
        self.moves.append(Lift(node, old_head, new_head))
        self.moved.add(node)
        self.heads[node] = new_head
        self.dependents[old_head].remove(node)
        self.dependents[new_head].add(node)
        # One of the two heads is an ancestor of the other. Each node from the lower head up to, but
        # not including, the upper head loses the word's subtree (in a lift) or gains it.
        ancestor, upper = (new_head, ROOT) if old_head == ROOT else (old_head, new_head)
        while ancestor != upper:
            self.subtree[ancestor] ^= self.subtree[node]
            ancestor = self.heads[ancestor]


class _Agenda:
    """A priority queue of the words whose arcs are non-projective, in the order to lift them.

    The shortest or the deepest arc comes first, and ties go to the leftmost word.
    """

    # Priorities never need updating. Lengths are those of the original arcs. A lift changes depths
    # only inside the lifted subtree, and if the deepest arcs go first, no word in that subtree is
    # still in the queue.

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
        """Add a word to the queue if its arc is non-projective and it is not there already."""
        if node not in self.waiting and not self.tree.is_projective(node):
            rank = self.tree.lengths[node] if self.order == "shortest" else -depth
            heappush(self.heap, (rank, node))
            self.waiting[node] = depth

    def pop(self) -> tuple[int, int]:
        """Remove the next word to lift from the queue, and return it with its depth."""
        _, node = heappop(self.heap)
        return node, self.waiting.pop(node)
