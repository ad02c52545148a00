"""Phrase structure trees in the brackets of the Penn Treebank (Marcus and others 1993).

Reading drops what dependencies have no use for: empty elements, the phrases that they leave empty,
indices, and the bracket around the whole sentence. Words stay as written, `-LRB-` included.

>>> [tree] = read(["( (S (NP-SBJ-1 (-NONE- *)) (VP=2 (VB Go) (ADVP-DIR (RB home)))) )"], "example")
>>> [node.label for node in tree.bottom_up()]
['VB', 'RB', 'ADVP-DIR', 'VP', 'S']
"""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from malt_ref.support.errors import MaltError, MaltWarning, Place

T = TypeVar("T")

EMPTY = "-NONE-"
WRAPPERS = ("ROOT", "TOP")

# Between the trees, the Penn Treebank has copyright lines and the Chinese one has SGML tags.
_HEADER = re.compile(r"\s*(\*x\*|<.*>\s*$)")


@dataclass(frozen=True, eq=False)
class Node:
    """A phrase with its children, or a part of speech with its word."""

    category: str
    functions: tuple[str, ...] = ()
    children: tuple[Node, ...] = ()
    word: str | None = None
    place: Place | None = None

    @property
    def label(self) -> str:
        """The category with its function tags, such as NP-SBJ."""
        return "-".join([self.category, *self.functions])

    def bottom_up(self) -> list[Node]:
        """This node and all below it: children before their parent, and words in order."""
        nodes, agenda = [], [self]
        while agenda:  # not recursive, so that no tree is too deep
            nodes.append(agenda.pop())
            agenda += nodes[-1].children
        return nodes[::-1]


def read(lines: Iterable[str], file: str) -> Iterator[Node]:
    """The trees of a file, however they are laid out over its lines."""
    place = None
    for tree, place in groups(("" if _HEADER.match(line) else line for line in lines), file, _node):
        if tree is None:
            said = f"{place}: this tree has no words but empty elements, and is left out"
            warnings.warn(said, MaltWarning, stacklevel=2)
        elif tree.category in WRAPPERS and len(tree.children) == 1:
            yield tree.children[0]
        else:
            yield tree
    if place is None:
        warnings.warn(f"{file} holds no trees", MaltWarning, stacklevel=2)


def groups(
    lines: Iterable[str], file: str, build: Callable[[list[str | T], Place], T]
) -> Iterator[tuple[T, Place]]:
    """Each outermost pair of brackets. `build` makes a value of what stands inside any pair."""
    unclosed: list[tuple[list[str | T], Place]] = []
    for number, line in enumerate(lines, 1):
        place = Place(file, number)
        for token in re.findall(r"[()]|[^()\s]+", line, re.ASCII):
            if token == "(":
                unclosed.append(([], place))
            elif not unclosed:
                cause = f"{token[:40]!r} stands outside all brackets"
                remedy = "if the file is in brackets at all, look for a missing ( or an extra )"
                raise MaltError(f"{cause}; {remedy}", place)
            elif token != ")":
                unclosed[-1][0].append(token)
            else:
                items, start = unclosed.pop()
                if unclosed:
                    unclosed[-1][0].append(build(items, start))
                else:
                    yield build(items, start), start
    if unclosed:
        raise MaltError("the bracket that opens here never closes; add a )", unclosed[0][1])


def _node(items: list[str | Node | None], place: Place) -> Node | None:
    """None stands for a phrase with nothing pronounced in it."""
    match items:
        case [str(tag), str(word)]:
            return None if tag == EMPTY else Node(tag, word=word, place=place)
        case [str(label), *below]:
            pass
        case _:
            label, below = WRAPPERS[0], items
    if not below or any(isinstance(item, str) for item in below):
        cause = "brackets hold a tag and one word, as (NN dog), or a label and more brackets"
        raise MaltError(f"{cause}; write a bracket that is a word as -LRB- or -RRB-", place)
    children = tuple(item for item in below if isinstance(item, Node))
    category, *marks = re.split(r"(?<=.)[-=]", label)
    functions = tuple(mark for mark in marks if mark and not mark.isdigit())
    return Node(category, functions, children, place=place) if children else None
