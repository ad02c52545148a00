"""A Java model's labels, which keep the marks of lifting in fields, and its way to lower arcs."""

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
    """Spells each label as we do, and remembers the fields that it stands for."""

    def __init__(self, fields: Sequence[str], lifting: bool) -> None:
        self.fields, self.lifting = fields, lifting
        self.known: dict[str | None, dict[str, str]] = {}

    def spelt(self, values: Sequence[str]) -> str:
        fields = dict(zip(self.fields, values, strict=True))
        mark = _marked(fields)
        # Our spelling has no room for other marks on a covered root.
        label = str(mark._replace(covered_root=False)) + "|null" * mark.covered_root
        self.known[label := label if self.lifting else mark.label] = fields
        return label

    def field(self, label: str | None, name: str) -> str:
        if label in self.known:
            return self.known[label][name]
        return marks.parse(label or BLANK).label if name == "DEPREL" else FALSE  # a person's move

    def mark(self, label: str | None) -> Marked:
        return _marked(self.known[label]) if label in self.known else Marked("")


@dataclass
class JavaLifter(Lifter):
    """Ours differs in which of two equally near words it tries first, and in when it retries."""

    labels: Labels = field(default_factory=lambda: Labels((), True))

    def lower(self, sentence: Sentence) -> Sentence:
        found = [self.labels.mark(label) for label in sentence.labels]
        if any(mark.lifted or mark.covered_root for mark in found):
            heads = _JavaTree(sentence.heads, found).lowered(self.scheme)
        else:
            heads = [head or ROOT for head in sentence.heads]
        return sentence.with_arcs(heads, [mark.label or None for mark in found])


class _JavaTree(Tree):
    def lowered(self, scheme: str) -> list[int]:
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
        """Lower a node, and give its children to be visited: twice, if a search below fails."""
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
            # If nothing moved, to retry would change nothing, and take exponential time.
            if self.failures == failures or len(self.waiting) == waiting:
                break
        self.failures += failed

    def below(self, lifted: int, along_path: bool) -> Iterator[int]:
        queue = deque([self.heads[lifted]])
        while queue:
            children = sorted(self.dependents[queue.popleft()])
            for k in selection_sort([-abs(node - lifted) for node in children]):
                if (node := children[k]) != lifted and (self.marks[node].on_path or not along_path):
                    yield node
                    queue.append(node)


def selection_sort(scores: Sequence[float]) -> Iterator[int]:
    """Positions from the highest score down, with ties as MaltParser's swaps leave them.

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
    lifted = fields.get("PPLIFTED", FALSE)
    head = None if lifted in (TRUE, FALSE) else lifted
    on_path, covered = (fields.get(name) == TRUE for name in ("PPPATH", "PPCOVERED"))
    return Marked(fields["DEPREL"], lifted != FALSE, head, on_path, covered)
