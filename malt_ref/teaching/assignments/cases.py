"""What a grader is made of: parts, which ask cases, which judge answers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import product
from random import Random
from typing import Any, NamedTuple

from malt_ref.graph import Graph, Heads, Labels, Sentence, Word
from malt_ref.learners.base import Table
from malt_ref.render.tables import table_text
from malt_ref.render.terminal import arcs_text
from malt_ref.wellformed import is_tree, nonprojective_arcs

Pair = tuple[int, int]


class Case(NamedTuple):
    """One call. `judge` gives None for any right answer, and otherwise what is wrong, or "".

    An answer is any JSON value at all, so a judge must check its shape first.
    """

    function: str
    arguments: dict[str, Any]
    expected: str
    judge: Callable[[Any], str | None]
    picture: Callable[[], str] = str


Ask = Callable[[Case], Any]  # gives the answer if it is right, and otherwise ends the part
Part = Callable[[Ask], None]  # named as the student sees it


def unless(right: bool, why: str = "") -> str | None:
    return None if right else why


def are_nodes(answer: Any, length: int | None = None) -> bool:
    """Whether an answer is a list of whole numbers. True is not node 1."""
    listed = isinstance(answer, list) and length in (None, len(answer))
    return listed and all(type(item) is int for item in answer)


def are_arcs(answer: Any, arcs: Iterable[Pair]) -> bool:
    """Whether an answer holds just these arcs, in any order."""
    listed = isinstance(answer, list) and all(are_nodes(arc, 2) for arc in answer)
    return listed and sorted(map(tuple, answer)) == sorted(arcs)


def is_near(answer: Any, number: float) -> bool:
    return type(answer) in (int, float) and abs(answer - number) < 1e-6


def one_of(answers: Iterable[object], otherwise: str = "None") -> str:
    """
    >>> one_of(["SH", "RE"]), one_of([(1, 2)]), one_of([])
    ("'SH' or 'RE'", '(1, 2)', 'None')
    """
    return " or ".join(map(repr, answers)) or otherwise


def pairs(arcs: Iterable[Sequence[Any]]) -> list[Pair]:
    return [(arc[0], arc[1]) for arc in arcs]


def sentence_of(heads: Heads, labels: Labels | None = None) -> Sentence:
    """A tree whose words are called by their numbers."""
    rows = list(enumerate(zip(heads, labels or [None] * len(heads))))[1:]
    return Sentence(tuple(Word(str(node), head=head, label=d) for node, (head, d) in rows))


def drawn(subject: Sentence | Graph) -> str:
    """The arcs alone. The notes under a picture would answer other questions than the case's."""
    graph = subject.graph if isinstance(subject, Sentence) else subject
    lines = arcs_text(graph, columns=1000).splitlines()
    words = next(row for row, line in enumerate(lines) if line.lstrip().startswith("ROOT"))
    return "\n".join(lines[: words + 1])


def tabled(columns: Sequence[str], rows: Iterable[Sequence[Any]], title: str = "") -> str:
    return table_text(Table(title, tuple(columns), tuple(map(tuple, rows)))).strip("\n")


def trees(projective: bool = False, every: int = 4, more: int = 25) -> Iterator[Sentence]:
    """Every tree of a few words, and then so many seeded ones of each length up to 8."""
    for n in range(1, every + 1):
        for heads in product(range(n + 1), repeat=n):
            tree = sentence_of([None, *heads])
            if is_tree(tree) and not (projective and nonprojective_arcs(tree.graph)):
                yield tree
    random = Random(1)
    for n, _ in product(range(every + 1, 9), range(more)):
        grown: list[int | None] = [None] * (n + 1)
        placed = [0]
        for node in random.sample(range(1, n + 1), n):
            grown[node] = random.choice(placed[1:] or placed)
            placed.append(node)
        while projective and (arcs := nonprojective_arcs(sentence_of(grown).graph)):
            grown[arcs[0].dependent] = grown[arcs[0].head]
        yield sentence_of(grown)
