"""Parser configurations and the moves between them (Hall and Nivre 2006, section 3.1).

A configuration has the same three parts as in `minimalt.py`: a stack, a buffer, and the arcs built
so far. Here the arcs are stored as `heads` and `labels`. Skip the other fields on a first reading.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from malt_ref.graph import Arc, Sentence, arcs_of
from malt_ref.support.display import Shown

SH, RE, LA, RA, NA, SW = "SH", "RE", "LA", "RA", "NA", "SW"


class _Parts(NamedTuple):
    sentence: Sentence  # the input, which no move changes; the other fields hold its node numbers

    # These four matter first: the stack, the buffer and the arcs.
    stack: tuple[int, ...]  # σ, with its top last
    buffer: tuple[int, ...]  # τ, with the next input token first
    heads: tuple[int | None, ...]  # h: the head of each node, or None until it has one
    labels: tuple[str | None, ...]  # d: the label of the arc into each node

    # For features. It follows from `heads`, and `with_arc` keeps it up to date.
    children: tuple[tuple[int, ...], ...]  # the dependents of each node so far, from left to right

    # For a few systems only. Arc-eager, arc-standard and arc-hybrid use neither.
    context: tuple[int, ...] = ()  # υ: a second stack, as in Covington's algorithm
    state: object = None  # any other value that a system must remember between moves


class Config(_Parts, Shown):
    """The state of a parse: mainly its stack, its buffer and the arcs built so far.

    The paper writes c = (σ, τ, υ, h, d) for the stack, buffer, second stack, heads and labels. A
    configuration never changes. A move makes a new one, so a debugger can go back to an old one.
    """

    __slots__ = ()

    @classmethod
    def start(cls, sentence: Sentence, stack: tuple[int, ...], buffer: tuple[int, ...]) -> Config:
        """Return a configuration with this stack and buffer, and no arcs."""
        nodes = len(sentence) + 1
        return cls(sentence, stack, buffer, (None,) * nodes, (None,) * nodes, ((),) * nodes)

    def but(self, **parts: Any) -> Config:
        """Return a copy with the named fields replaced, as in `c.but(stack=c.stack[:-1])`."""
        return self._replace(**parts)

    def with_arc(self, head: int, dependent: int, label: str | None = None) -> Config:
        """Return a copy with one more arc."""
        heads, labels, children = list(self.heads), list(self.labels), list(self.children)
        heads[dependent], labels[dependent] = head, label
        children[head] = tuple(sorted((*children[head], dependent)))
        return self._replace(heads=tuple(heads), labels=tuple(labels), children=tuple(children))

    @property
    def arcs(self) -> list[Arc]:
        return arcs_of(self.heads, self.labels)

    def is_complete(self, node: int, gold: Sentence) -> bool:
        """Return whether every gold dependent of a node has been attached."""
        return all(self.heads[child] is not None for child in gold.dependents[node])

    def __repr__(self) -> str:
        return Shown.display(self, "text")


@dataclass(frozen=True)
class Move:
    """A transition: its kind, such as SH or LA, and the label of the arc that it builds, if any.

    >>> Move.read("LA+nmod:poss") == Move(LA, "nmod:poss"), str(Move(SH))
    (True, 'SH')
    """

    kind: str
    label: str | None = None
    rule: tuple[str, tuple[int, ...]] = field(default=("", ()), compare=False, repr=False)

    @classmethod
    def read(cls, text: str) -> Move:
        """Return the move that a text such as "SH" or "LA+det" names."""
        kind, plus, label = text.partition("+")
        return cls(kind, label if plus else None)

    def __str__(self) -> str:
        return self.kind if self.label is None else f"{self.kind}+{self.label}"

    def because(self, rule: str, *nodes: int) -> Move:
        """Return a copy that records why the move was chosen. Nodes fill the `{}` in `rule`."""
        return Move(self.kind, self.label, (rule, nodes))

    def reason(self, sentence: Sentence) -> str:
        """Return the text that `because` recorded, with the sentence's words filled in."""
        rule, nodes = self.rule
        return rule.format(*map(sentence.name, nodes)) if nodes else rule
