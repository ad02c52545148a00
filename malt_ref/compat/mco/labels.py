"""A Java model's labels, and the Java tool's method for lowering lifted arcs.

MaltParser keeps the pseudo-projective marks of a label in separate fields. We write them in the
label's text.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from malt_ref.graph import BLANK, ROOT, Sentence
from malt_ref.pseudo_projective import Lifter, marks
from malt_ref.pseudo_projective.lowering import Tree
from malt_ref.pseudo_projective.marks import Marked

TRUE, FALSE = "#true#", "#false#"


class Labels:
    """Converts between MaltParser's labels and ours.

    A MaltParser label has several fields, such as DEPREL and PPLIFTED (whether the arc was lifted).
    Ours is one string.
    """

    def __init__(self, fields: Sequence[str], lifting: bool) -> None:
        self.fields, self.lifting = fields, lifting
        self.known: dict[str | None, dict[str, str]] = {}

    def to_text(self, values: Sequence[str]) -> str:
        """Join the values of a MaltParser label's fields into our label string, and return it.

        The values are stored, so that `field` and `mark` can look them up by that string.
        """
        fields = dict(zip(self.fields, values, strict=True))
        mark = _marked(fields)
        # `str(mark)` would drop the other marks of a covered root, so "|null" is added here.
        label = str(mark._replace(covered_root=False)) + ("|null" if mark.covered_root else "")
        self.known[label := label if self.lifting else mark.label] = fields
        return label

    def field(self, label: str | None, name: str) -> str:
        """Return the value of one field of a label, such as DEPREL or PPLIFTED."""
        if label in self.known:
            return self.known[label][name]
        # The model does not have this label, so it comes from a move that the user made.
        return marks.parse(label or BLANK).label if name == "DEPREL" else FALSE

    def mark(self, label: str | None) -> Marked:
        """Split a label string into the plain label and its pseudo-projective marks.

        A string that `to_text` did not make comes from a move that the user made.
        """
        return _marked(self.known[label]) if label in self.known else marks.parse(label or "")


@dataclass
class JavaLifter(Lifter):
    """A `Lifter` that lowers arcs exactly as the Java tool does.

    It differs from `Lifter` in which of two equally near words it tries first, and in when it
    retries a failed search.
    """

    labels: Labels = field(default_factory=lambda: Labels((), True))

    def lower(self, sentence: Sentence) -> Sentence:
        found = [self.labels.mark(label) for label in sentence.labels]
        if any(mark.lifted or mark.covered_root for mark in found):
            heads = _JavaTree(sentence.heads, found).lowered(self.scheme)
        else:
            heads = [head or ROOT for head in sentence.heads]
        return sentence.with_arcs(heads, [mark.label or None for mark in found])


class _JavaTree(Tree):
    """A tree whose lifted words are lowered in the same order as in the Java tool."""

    def lowered(self, scheme: str) -> list[int]:
        """Lower all the lifted words, and return the new head of each node."""
        self.waiting = {node for node, mark in enumerate(self.marks) if mark.lifted}
        for node, mark in enumerate(self.marks):
            if mark.covered_root:
                self.move(node, ROOT)
        self.failures = 0
        visits = [self.visit(ROOT, scheme)]  # in place of recursion, since a tree may be deep
        while visits:
            if (child := next(visits[-1], None)) is None:
                visits.pop()
            else:
                visits.append(self.visit(child, scheme))
        return self.heads

    def visit(self, node: int, scheme: str) -> Iterator[int]:
        """Lower a node if it is lifted, and then yield its children, for the caller to visit.

        If no new head is found for some lifted word below the node, the children may be yielded a
        second time, so that the search is tried again.
        """
        failed = False
        if node in self.waiting:
            if (head := next(self.candidates(node, scheme), None)) is None:
                failed = True
            else:
                self.move(node, head)
                self.waiting.remove(node)
        failures = self.failures
        for _ in range(2):
            self.failures, waiting = failures, len(self.waiting)
            children = sorted(self.dependents[node])
            yield from (child for child in children if child < node)
            yield from (child for child in reversed(children) if child > node)
            # If no word moved, a retry would change nothing, and would take exponential time.
            if self.failures == failures or len(self.waiting) == waiting:
                break
        self.failures += failed

    def below(self, lifted: int, along_path: bool) -> Iterator[int]:
        """Yield the possible heads of a lifted word: the nodes below its head, breadth first.

        Its own subtree is skipped. With `along_path`, only arcs that have the path mark are
        followed.
        """
        queue = deque([self.heads[lifted]])
        while queue:
            children = sorted(self.dependents[queue.popleft()])
            for k in selection_sort([-abs(node - lifted) for node in children]):
                if (node := children[k]) != lifted and (self.marks[node].on_path or not along_path):
                    yield node
                    queue.append(node)


def selection_sort(scores: Sequence[float]) -> Iterator[int]:
    """Yield the indices of the scores, highest first. Ties are ordered as by MaltParser's sort.

    >>> list(selection_sort([1, 1, 2]))
    [2, 1, 0]
    """
    rest, positions = list(scores), list(range(len(scores)))
    while rest:
        best = rest.index(max(rest))
        yield positions[best]
        rest[best], positions[best] = rest[0], positions[0]
        del rest[0], positions[0]


def _marked(fields: dict[str, str]) -> Marked:
    """Convert a MaltParser label's fields to a `Marked`: a label and how its arc was lifted."""
    lifted = fields.get("PPLIFTED", FALSE)
    head = None if lifted in (TRUE, FALSE) else lifted
    on_path, covered = (fields.get(name) == TRUE for name in ("PPPATH", "PPCOVERED"))
    return Marked(fields["DEPREL"], lifted != FALSE, head, on_path, covered)
