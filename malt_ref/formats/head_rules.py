"""Convert phrase structure trees to dependency trees, by the method of Lin (1995).

A table says which child is the head of each phrase. The head words of the other children then
depend on the head word of that child. The result is always a projective tree. Traces are not
followed, so a moved phrase gets its head in the position that it has moved to.

>>> table = HeadTable(["(S right-to-left (VP NP))", "(VP left-to-right (V VP))"])
>>> [tree] = brackets.read(["(S (NP (Pron I)) (VP (V like) (NP (N cake))))"], "example")
>>> [(word.form, word.head, word.label) for word in to_dependencies(tree, table, collins)]
[('I', 2, 'NP/S/VP'), ('like', 0, 'S/START/START'), ('cake', 2, 'NP/VP/V')]
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from malt_ref.formats import brackets
from malt_ref.formats.brackets import Node
from malt_ref.graph import ROOT, Sentence, Word
from malt_ref.support import limits, textio
from malt_ref.support.errors import MaltError, Place, unknown
from malt_ref.support.resources import locate

PUNCTUATION = {",", ".", ":", "``", "''", "-LRB-", "-RRB-"}


class Rule(NamedTuple):
    """How to find a phrase's head child: the direction to search in, and the categories to try."""

    direction: str = "right-to-left"
    candidates: Sequence[Sequence[str]] = ()  # groups of equally good categories, best group first


class HeadTable:
    """The rules that say which child is the head of each kind of phrase.

    They are read from lines in Lin's notation, such as `(NP right-to-left (NN|NNS NP))`. A `;`
    starts a comment.
    """

    def __init__(self, lines: Iterable[str], file: str = "the head table") -> None:
        self.rules: dict[str, Rule] = {}
        uncommented = (line.partition(";")[0] for line in lines)
        entries: Iterator[tuple[Any, Place]] = brackets.groups(uncommented, file, lambda x, _: x)
        for entry, place in entries:
            match entry:
                case [str(phrase), *_] if phrase in self.rules:
                    raise MaltError(f"{phrase} has a rule already; merge the two rules", place)
                case [str(phrase), "left-to-right" | "right-to-left" as direction, list(names)] if (
                    all(isinstance(name, str) for name in names)
                ):
                    self.rules[phrase] = Rule(direction, [name.split("|") for name in names])
                case _:
                    raise MaltError(
                        "a head rule must have a phrase category, then left-to-right or "
                        "right-to-left, then the possible heads in brackets, as in "
                        "(VP left-to-right (V VP))",
                        place,
                    )
        if not self.rules:
            remedy = "add some, such as (VP left-to-right (V VP))"
            raise MaltError(f"there are no head rules; {remedy}", Place(file))

    def head_of(self, phrase: Node) -> Node:
        """Return the head child of a phrase.

        If no candidate matches, it is the first child in the rule's direction that is not
        punctuation.
        """
        direction, candidates = self.rules.get(phrase.category, Rule())
        children = phrase.children[:: 1 if direction == "left-to-right" else -1]
        for categories in candidates:
            for child in children:
                if child.category in categories:
                    return child
        return next((child for child in children if child.category not in PUNCTUATION), children[0])


# A labelling scheme returns the label of the arc into a child, given the child, its mother and the
# mother's head child. For the top node of the tree, the last two are START.
Scheme = Callable[[Node, Node, Node], str | None]
START = Node("START")
GRAMMATICAL_ROLES = ("SBJ", "PRD", "LGS", "DTV", "PUT", "VOC")


def collins(child: Node, mother: Node, head: Node) -> str:
    """Return an arc's label as Collins's (1999) triple of categories: child/mother/head.

    He writes it <Yd, X, Yh>, for the rule X → Y₁ … Yₙ.
    """
    return f"{child.category}/{mother.category}/{head.category}"


def set_g(child: Node, mother: Node, head: Node) -> str:
    """Return an arc's label in the label set G of Nivre and Scholz (2004).

    This is the child's function tag if that is a grammatical role, such as SBJ, and otherwise DEP.
    The top node gets ROOT.
    """
    roles = (role for role in GRAMMATICAL_ROLES if role in child.functions)
    return "ROOT" if mother is START else next(roles, "DEP")


def set_b(child: Node, mother: Node, head: Node) -> str:
    """Return an arc's label in the label set B of Nivre and Scholz (2004).

    This is the child's category with any grammatical role, such as NP-SBJ. The top node, and a
    child that is a single word, get the same label as in set G.
    """
    role = set_g(child, mother, head)
    if role == "ROOT" or not child.children:
        return role
    return child.category if role == "DEP" else f"{child.category}-{role}"


SCHEMES: dict[str, Scheme] = {"none": lambda *_: None, "collins": collins, "g": set_g, "b": set_b}


def to_dependencies(tree: Node, table: HeadTable, scheme: Scheme) -> Sentence:
    """Convert a phrase structure tree to a dependency tree, whose arcs are labelled by `scheme`.

    Each tag goes in both the UPOS and the XPOS column, since other tools may read either.
    """
    words: list[Word] = []
    head_word: dict[Node, int] = {}

    def attach(child: Node, governor: int, label: str | None) -> None:
        index = head_word[child] - 1
        words[index] = words[index]._replace(head=governor, label=label)

    for node in tree.bottom_up():
        if node.word is not None:
            words.append(Word(node.word, upos=node.category, xpos=node.category))
            head_word[node] = len(words)
            continue
        head = table.head_of(node)
        head_word[node] = head_word[head]
        for sister in node.children:
            if sister is not head:
                attach(sister, head_word[head], scheme(sister, node, head))
    attach(tree, ROOT, scheme(tree, START, START))
    limits.WORDS.check(len(words), tree.place)
    return Sentence(tuple(words), format="brackets", place=tree.place)


def read_head_table(source: str | os.PathLike[str]) -> HeadTable:
    """Read a table of head rules. `source` is the name of a built-in table, or a file's path."""
    return HeadTable(textio.lines(locate(source, ".heads", "head table")), os.fspath(source))


def read_brackets(
    source: textio.Source,
    head_rules: str | os.PathLike[str] = "yamada-matsumoto",
    *,
    labels: str = "b",
    label_map: Callable[[str], str] | None = None,
    encoding: str | None = None,
) -> Iterator[Sentence]:
    """Read a file of bracketed trees, and yield each one as a dependency tree.

    `head_rules` is the name of a built-in head table, or a file's path. `labels` names one of the
    labelling `SCHEMES`. If `label_map` is given, it is applied to each label.
    """
    if labels not in SCHEMES:
        raise unknown("label scheme", labels, SCHEMES)

    def scheme(*nodes: Node) -> str | None:
        label = SCHEMES[labels](*nodes)
        return label_map(label) if label_map and label else label

    table = read_head_table(head_rules)
    trees = brackets.read(textio.lines(source, encoding), textio.name_of(source))
    return (to_dependencies(tree, table, scheme) for tree in trees)
