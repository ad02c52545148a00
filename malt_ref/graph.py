"""Sentences and labelled dependency graphs (Hall, Nivre and Nilsson 2006, section 2.1).

The words of a sentence are the nodes 1 to n, and node 0 is the artificial root. A `Sentence` is
what a treebank holds, so each word has at most one head. A `Graph` is any set of arcs, even one
that is not a tree, so it can show how each condition in `wellformed` fails.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from malt_ref.support.display import Shown
from malt_ref.support.errors import Place

ROOT = 0
BLANK = "_"  # what a column holds when it has no value

# Both are indexed by node, so entry 0 is always None. Elsewhere None means "not attached".
Heads = Sequence[int | None]
Labels = Sequence[str | None]


class Arc(NamedTuple):
    """A dependency, from the head to the dependent."""

    head: int
    dependent: int
    label: str | None = None


@dataclass(frozen=True, init=False)
class Graph:
    """A dependency graph G = (V, E, L): the nodes 0 to n and any labelled arcs between them.

    >>> Graph(2, [(0, 2, "root"), (2, 1, "nsubj")]).heads_of(1)
    [2]
    """

    n: int
    arcs: tuple[Arc, ...]

    def __init__(self, n: int, arcs: Iterable[tuple[int, int] | tuple[int, int, str | None]] = ()):
        distinct = dict.fromkeys(Arc(*arc) for arc in arcs)
        in_order = sorted(distinct, key=lambda arc: (arc.dependent, arc.head))
        object.__setattr__(self, "n", n)
        object.__setattr__(self, "arcs", tuple(in_order))

    @property
    def nodes(self) -> range:
        return range(self.n + 1)

    def heads_of(self, node: int) -> list[int]:
        return [arc.head for arc in self.arcs if arc.dependent == node]

    def dependents_of(self, node: int) -> list[int]:
        return [arc.dependent for arc in self.arcs if arc.head == node]


class Word(NamedTuple):
    """A word: one row of a treebank. CoNLL-X calls `upos` CPOSTAG and `xpos` POSTAG."""

    form: str
    lemma: str = BLANK
    upos: str = BLANK
    xpos: str = BLANK
    feats: str = BLANK
    head: int | None = None
    label: str | None = None
    deps: str = BLANK
    misc: str = BLANK


@dataclass(frozen=True)
class Sentence(Shown):
    """A sentence: its words, with their heads and labels if it has been parsed or annotated.

    `extras` are the file's lines that are not words (comments, multiword ranges, empty nodes), each
    with the number of words before it. `tag_column` says which column `tags` reads: "upos" or
    "xpos". `place` is the file and line of the first word, for error messages.
    """

    words: tuple[Word, ...]
    extras: tuple[tuple[int, str], ...] = ()
    format: str = field(default="conllu", compare=False)
    tag_column: str = field(default="upos", compare=False)
    place: Place | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "words", tuple(self.words))

    def __len__(self) -> int:
        return len(self.words)

    def __iter__(self) -> Iterator[Word]:
        return iter(self.words)

    def __str__(self) -> str:
        return " ".join(word.form for word in self.words)

    def word(self, node: int) -> Word:
        """Return the word at a node. The first word is node 1."""
        if not 1 <= node <= len(self.words):
            raise IndexError(f"node {node} is not one of the words 1 to {len(self.words)}")
        return self.words[node - 1]

    def name(self, node: int) -> str:
        """Return a node's name for use in messages, such as `news(2)` or `ROOT(0)`."""
        if node == ROOT:
            return "ROOT(0)"
        return f"{self.word(node).form}({node})" if 1 <= node <= len(self) else f"node {node}"

    def place_of(self, node: int) -> Place | None:
        """Return the file and line that a word was read from, if they are known."""
        if self.place is None or self.place.line is None or self.format in ("xml", "text"):
            return self.place
        between = sum(0 < before < node for before, _ in self.extras)
        return Place(self.place.file, self.place.line + max(node - 1, 0) + between)

    @cached_property
    def heads(self) -> tuple[int | None, ...]:
        """The head of each node. It is None for node 0, and for a word that has no head."""
        return (None, *[word.head for word in self.words])

    @cached_property
    def labels(self) -> tuple[str | None, ...]:
        """The label of the arc into each node, or None if there is no label."""
        return (None, *[word.label for word in self.words])

    @cached_property
    def tags(self) -> tuple[str, ...]:
        """The part of speech of each node; node 0 has none."""
        return (BLANK, *[getattr(word, self.tag_column) for word in self.words])

    @cached_property
    def dependents(self) -> tuple[tuple[int, ...], ...]:
        """The dependents of each node, from left to right."""
        found: list[list[int]] = [[] for _ in self.heads]
        for node, head in enumerate(self.heads):
            if head is not None and 0 <= head < len(found):
                found[head].append(node)
        return tuple(map(tuple, found))

    @property
    def graph(self) -> Graph:
        return Graph(len(self), arcs_of(self.heads, self.labels))

    def with_arcs(self, heads: Heads, labels: Labels) -> Sentence:
        """Return a copy with these heads and labels. Both start with an entry for node 0."""
        words = [
            Word._make(word[:5] + (head, label) + word[7:])  # noqa: RUF005
            for word, head, label in zip(self.words, heads[1:], labels[1:], strict=True)
        ]
        return replace(self, words=tuple(words))


def arcs_of(heads: Heads, labels: Labels) -> list[Arc]:
    """Return an `Arc` for each node that has a head."""
    return [Arc(head, node, labels[node]) for node, head in enumerate(heads) if head is not None]


def top(heads: Heads, node: int) -> int:
    """Return a node's highest ancestor, or the node itself if it has no head."""
    while (head := heads[node]) is not None:
        node = head
    return node


def subtree(dependents: Sequence[Sequence[int]], node: int) -> list[int]:
    """Return a node and all its descendants, in breadth-first order.

    >>> subtree([[2], [], [1, 3], []], 2)
    [2, 1, 3]
    """
    nodes = [node]
    for member in nodes:
        nodes += dependents[member]
    return nodes
