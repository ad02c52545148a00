"""Read phrase structure trees in the Penn Treebank's bracket format (Marcus and others 1993).

The reader drops what is not needed for dependencies: empty elements, phrases that contain only
empty elements, indices, and the bracket around the whole sentence. Words stay as written, including
`-LRB-`.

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
    """A node of a phrase structure tree: a phrase with its children, or a tag with its word."""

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
        """Return this node and all below it: children before their parent, and words in order."""
        nodes, agenda = [], [self]
        while agenda:  # not recursive, so that no tree is too deep
            nodes.append(agenda.pop())
            agenda += nodes[-1].children
        return nodes[::-1]


def read(lines: Iterable[str], file: str) -> Iterator[Node]:
    """Yield the bracketed trees in the lines of a file. A tree may take any number of lines."""
    place = None
    for tree, place in groups(("" if _HEADER.match(line) else line for line in lines), file, _node):
        if tree is None:
            message = f"{place}: this tree has only empty elements and no words, so it is left out"
            warnings.warn(message, MaltWarning, stacklevel=2)
        elif tree.category in WRAPPERS and len(tree.children) == 1:
            yield tree.children[0]
        else:
            yield tree
    if place is None:
        warnings.warn(f"{file} holds no trees", MaltWarning, stacklevel=2)


def groups(
    lines: Iterable[str], file: str, build: Callable[[list[str | T], Place], T]
) -> Iterator[tuple[T, Place]]:
    """Parse nested brackets. Yield the value of each outermost pair, and the place where it opens.

    `build(items, place)` makes the value of one pair of brackets from the items inside it. Each
    item is a string, or the value of an inner pair.
    """
    unclosed: list[tuple[list[str | T], Place]] = []
    for number, line in enumerate(lines, 1):
        place = Place(file, number)
        for token in re.findall(r"[()]|[^()\s]+", line, re.ASCII):
            if token == "(":
                unclosed.append(([], place))
            elif not unclosed:
                cause = f"{token[:40]!r} is outside all brackets"
                remedy = "look for a missing ( or an extra ), or check that this is the right file"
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
    """Make a node from the items in one pair of brackets.

    Return None if they hold no real word, but only the Penn Treebank's empty elements (-NONE-).
    """
    match items:
        case [str(tag), str(word)]:
            return None if tag == EMPTY else Node(tag, word=word, place=place)
        case [str(label), *below]:
            pass
        case _:
            label, below = WRAPPERS[0], items
    if not below or any(isinstance(item, str) for item in below):
        raise MaltError(
            "these brackets must hold a tag and one word, as in (NN dog), or a label and more "
            "brackets; if a word is itself a bracket, write it as -LRB- or -RRB-",
            place,
        )
    children = tuple(item for item in below if isinstance(item, Node))
    category, *marks = re.split(r"(?<=.)[-=]", label)
    functions = tuple(mark for mark in marks if mark and not mark.isdigit())
    return Node(category, functions, children, place=place) if children else None
