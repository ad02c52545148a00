"""What a grader is made of: parts, which ask cases, which judge answers."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice, product
from random import Random
from typing import Any, NamedTuple

from malt_ref.graph import Graph, Heads, Labels, Sentence, Word
from malt_ref.parser import Step
from malt_ref.reach.continuations import kinds_made, successors
from malt_ref.render.output.terminal import arcs_text
from malt_ref.render.tables import table_text
from malt_ref.support.table import Table
from malt_ref.systems import Config, TransitionSystem, get_system
from malt_ref.systems.failures import most_moves
from malt_ref.teaching.definitions import start, trial
from malt_ref.wellformed import is_tree, nonprojective_arcs

LONGEST, WALKS = 8, 4  # the words of a public case; random derivations of each length
RAISED = object()  # the answer of a function that raised an exception
PRECONDITION, SWAPPED = "forgetting a precondition", "swapping head and dependent"

Pair = tuple[int, int]


class Case(NamedTuple):
    """One call. `judge` gives None for any right answer, and otherwise what is wrong, or "".

    An answer is any JSON value at all, so a judge must check its shape first. `mistake` names the
    misconceptions that would give a wrong answer, the likeliest first, and need not check.
    """

    function: str
    arguments: dict[str, Any]
    expected: str | Callable[[], str]
    judge: Callable[[Any], str | None]
    picture: Callable[[], str] = str
    mistake: Callable[[Any], Iterable[str]] = lambda answer: ()


@dataclass(eq=False)
class GradingOptions:
    """What the teacher chooses. With no seed, the cases are the public ones."""

    system: TransitionSystem = field(default_factory=lambda: get_system("arc-eager"))
    seed: int | None = None

    def random(self) -> Random:
        return Random(1 if self.seed is None else f"seed {self.seed}")

    def lengths(self, longest: int = LONGEST) -> range:
        """From 1 up. A seed goes half as far again; a recorded system sets its own end."""
        longest += 0 if self.seed is None else longest // 2
        return range(1, getattr(self.system, "most_words", longest) + 1)

    def trees(
        self, projective: bool = False, every: int = 4, more: int = 25, longest: int = LONGEST
    ) -> Iterator[Sentence]:
        """Every tree of a few words, and then so many random ones of each length."""
        random = self.random()
        for n in self.lengths(longest):
            if n <= every:
                yield from _every_tree(n, projective)
            else:
                yield from (_random_tree(n, projective, random) for _ in range(more))

    @cached_property
    def smallest(self) -> list[Config]:
        """The configurations of a few words in which the parse has not ended."""
        return [c for c in trial(self.system) if not self.system.terminal(c)]

    @cached_property
    def kinds(self) -> list[str]:
        return kinds_made(self.system, self.smallest)

    @cached_property
    def walks(self) -> list[list[Step]]:
        """Random legal moves, from the start to the end."""
        random = self.random()

        def walk(n: int) -> Iterator[Step]:
            c = start(self.system, n)
            while steps := list(successors(self.system, c)):
                yield (step := random.choice(steps))
                c = step.after

        lengths = (n for n in self.lengths()[3:] for _ in range(WALKS))
        return [list(islice(walk(n), most_moves(start(self.system, n).sentence))) for n in lengths]


Ask = Callable[[Case], Any]  # gives the answer if it is right, and otherwise ends the part
Part = Callable[[Ask, GradingOptions], None]  # named as the student sees it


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


def one_of(answers: Iterable[object]) -> str:
    """
    >>> one_of(["SH", "RE"]), one_of([(1, 2)]), one_of([])
    ("'SH' or 'RE'", '(1, 2)', 'None')
    """
    return " or ".join(map(repr, answers)) or "None"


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


def tabled(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    return table_text(Table("", tuple(columns), tuple(map(tuple, rows)))).strip("\n")


@lru_cache(maxsize=16)
def _every_tree(n: int, projective: bool) -> list[Sentence]:
    graphs = (sentence_of([None, *heads]) for heads in product(range(n + 1), repeat=n))
    return [g for g in graphs if is_tree(g) and not (projective and nonprojective_arcs(g.graph))]


def _random_tree(n: int, projective: bool, random: Random) -> Sentence:
    grown: list[int | None] = [None] * (n + 1)
    placed = [0]
    for node in random.sample(range(1, n + 1), n):
        grown[node] = random.choice(placed[1:] or placed)
        placed.append(node)
    while projective and (arcs := nonprojective_arcs(sentence_of(grown).graph)):
        grown[arcs[0].dependent] = grown[arcs[0].head]
    return sentence_of(grown)
