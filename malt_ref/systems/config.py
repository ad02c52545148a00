"""Parser configurations and the moves between them (Hall and Nivre 2006, section 3.1)."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from malt_ref.graph import Arc, Sentence, arcs_of
from malt_ref.support.display import Shown

SH, RE, LA, RA, NA, SW = "SH", "RE", "LA", "RA", "NA", "SW"


class _Parts(NamedTuple):
    sentence: Sentence
    stack: tuple[int, ...]  # σ, with its top last
    buffer: tuple[int, ...]  # τ, with the next input token first
    heads: tuple[int | None, ...]  # h, by node; None until the node is attached
    labels: tuple[str | None, ...]  # d, likewise
    children: tuple[tuple[int, ...], ...]  # an index of h, from left to right
    context: tuple[int, ...] = ()  # υ, with its top last; most systems leave it empty
    state: object = None  # whatever else a system must remember


class Config(_Parts, Shown):
    """c = (σ, τ, υ, h, d). A move makes a new one, so any can be kept and returned to."""

    __slots__ = ()

    @classmethod
    def start(cls, sentence: Sentence, stack: tuple[int, ...], buffer: tuple[int, ...]) -> Config:
        """A configuration with no arcs."""
        nodes = len(sentence) + 1
        return cls(sentence, stack, buffer, (None,) * nodes, (None,) * nodes, ((),) * nodes)

    def but(self, **parts: Any) -> Config:
        """The same configuration but for the named parts: `c.but(stack=c.stack[:-1])`."""
        return self._replace(**parts)

    def with_arc(self, head: int, dependent: int, label: str | None = None) -> Config:
        """The same configuration with one more arc."""
        heads, labels, children = list(self.heads), list(self.labels), list(self.children)
        heads[dependent], labels[dependent] = head, label
        children[head] = tuple(sorted((*children[head], dependent)))
        return self._replace(heads=tuple(heads), labels=tuple(labels), children=tuple(children))

    @property
    def arcs(self) -> list[Arc]:
        return arcs_of(self.heads, self.labels)

    def is_complete(self, node: int, gold: Sentence) -> bool:
        """Whether a node has all its gold dependents."""
        return all(self.heads[child] is not None for child in gold.dependents[node])

    def __repr__(self) -> str:
        return Shown.display(self, "text")


@dataclass(frozen=True)
class Move:
    """A transition, with the label of the arc that it builds, if any.

    >>> Move.read("LA+nmod:poss") == Move(LA, "nmod:poss"), str(Move(SH))
    (True, 'SH')
    """

    kind: str
    label: str | None = None
    rule: tuple[str, tuple[int, ...]] = field(default=("", ()), compare=False, repr=False)

    @classmethod
    def read(cls, text: str) -> Move:
        kind, plus, label = text.partition("+")
        return cls(kind, label if plus else None)

    def __str__(self) -> str:
        return self.kind if self.label is None else f"{self.kind}+{self.label}"

    def because(self, rule: str, *nodes: int) -> Move:
        """The same move, with the oracle's rule for it. Each `{}` stands for one of the nodes."""
        return Move(self.kind, self.label, (rule, nodes))

    def reason(self, sentence: Sentence) -> str:
        """The rule in terms of this sentence's words."""
        rule, nodes = self.rule
        return rule.format(*map(sentence.name, nodes)) if nodes else rule
