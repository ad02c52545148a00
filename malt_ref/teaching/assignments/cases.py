"""Test cases, grading options and helper functions that all the assignments share.

An assignment is a list of parts. A part runs test cases. Each case calls one of the student's
functions and checks the answer.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial
from itertools import islice, product
from random import Random
from typing import Any, NamedTuple

from malt_ref.graph import Graph, Heads, Labels, Sentence, Word
from malt_ref.parser import Step
from malt_ref.reach.continuations import legal_kinds, successors
from malt_ref.render.output.terminal import arcs_text
from malt_ref.render.tables import table_text
from malt_ref.support.errors import unknown
from malt_ref.support.table import Table
from malt_ref.systems import Config, TransitionSystem, get_system
from malt_ref.systems.failures import most_moves
from malt_ref.teaching.definitions import small_configurations, start
from malt_ref.wellformed import is_tree, nonprojective_arcs

LONGEST = 8  # the maximum number of words in a public test case
WALKS = 4  # the number of random derivations for each sentence length
RAISED = object()  # used as the answer when the student's function raised an exception
PRECONDITION, SWAPPED = "forgetting a precondition", "swapping head and dependent"

Pair = tuple[int, int]


class Case(NamedTuple):
    """One test case: a call of a student's function, and how to check its answer.

    `judge` returns None if the answer is right. Otherwise it returns a text that says what is
    wrong, which may be empty. The answer can have any type, so `judge` must check that first.
    When the case fails, the feedback shows `expected` (the right answer) and `picture` (a
    drawing of the input).

    `mistake` yields the misunderstandings that could explain a wrong answer, the most likely first.
    Unlike `judge`, it need not check the answer's type.

    Both get the answer with its tuples and sets made into lists, unless `exact_types` is set.
    """

    function: str
    arguments: dict[str, Any]
    expected: str | Callable[[], str]
    judge: Callable[[Any], str | None]
    picture: Callable[[], str] = str
    mistake: Callable[[Any], Iterable[str]] = lambda answer: ()
    exact_types: bool = False


@dataclass(eq=False)
class GradingOptions:
    """The teacher's choices for grading: the transition system, and the seed of the test cases.

    With no seed, the test cases are the public ones that students see. With a seed, they are other
    random cases, which the teacher keeps hidden. `most_words` limits their sentences' length.
    """

    system: TransitionSystem = field(default_factory=lambda: get_system("arc-eager"))
    seed: int | None = None
    most_words: int | None = None

    def random(self) -> Random:
        return Random(1 if self.seed is None else f"seed {self.seed}")

    def lengths(self, longest: int = LONGEST) -> range:
        """Return the lengths of the test inputs, such as sentences: from 1 to `longest`.

        For hidden test cases (those with a seed), the limit is 1.5 times `longest`. For a
        transition system that was loaded from a JSON file, it is the longest sentence that the file
        covers.
        """
        longest += 0 if self.seed is None else longest // 2
        return range(1, (self.most_words or getattr(self.system, "most_words", longest)) + 1)

    def trees(
        self, projective: bool = False, every: int = 4, more: int = 25, longest: int = LONGEST
    ) -> Iterator[Sentence]:
        """Yield trees to test with, the shortest first.

        These are all the trees of up to `every` words, and then `more` random trees of each greater
        length.
        """
        random = self.random()
        for n in self.lengths(longest):
            if n <= every:
                yield from _every_tree(n, projective)
            else:
                yield from (_random_tree(n, projective, random) for _ in range(more))

    @cached_property
    def smallest(self) -> list[Config]:
        """The non-terminal configurations that the system can reach on very short sentences."""
        return [c for c in small_configurations(self.system) if not self.system.terminal(c)]

    @cached_property
    def kinds(self) -> list[str]:
        """The kinds of move, such as "SH", that the system uses on very short sentences."""
        return legal_kinds(self.system, self.smallest)

    @cached_property
    def walks(self) -> list[list[Step]]:
        """Random sequences of legal steps, for sentences of four or more words."""
        random = self.random()

        def walk(n: int) -> Iterator[Step]:
            c = start(self.system, n)
            while steps := list(successors(self.system, c)):
                yield (step := random.choice(steps))
                c = step.after

        lengths = (n for n in self.lengths()[3:] for _ in range(WALKS))
        return [list(islice(walk(n), most_moves(start(self.system, n).sentence))) for n in lengths]


# Runs one test case, and returns the student's answer if that is right. Otherwise it ends the part
# by raising an exception; but with partial credit it returns None, and the part goes on.
Ask = Callable[[Case], Any]


class Part(NamedTuple):
    """One part of an assignment. `run(ask)` calls `ask` with each of its test cases."""

    name: str
    run: Callable[[Ask], None]
    points: float = 1


class Assignment(NamedTuple):
    """An assignment that is ready for grading.

    `functions` names the functions that a student writes. `options` are those that made the
    test cases, if the teacher can choose the transition system.
    """

    name: str
    parts: list[Part]
    functions: list[str]
    options: GradingOptions | None = None

    def with_points(self, points: dict[str, float] | None) -> "Assignment":
        """Return this assignment with new points for the parts that `points` names."""
        for name in sorted((points or {}).keys() - {part.name for part in self.parts}):
            raise unknown("part", name, [part.name for part in self.parts])
        parts = [p._replace(points=(points or {}).get(p.name, p.points)) for p in self.parts]
        return self._replace(parts=parts)


def part(test: Callable[[Ask, GradingOptions], None], options: GradingOptions) -> Part:
    """Return the part that runs the function `test` with these options, and has its name."""
    return Part(test.__name__, partial(test, options=options))  # type: ignore[call-arg]


def unless(right: bool, why: str = "") -> str | None:
    """Return None if `right` is true, and otherwise `why`, the text that says what is wrong."""
    return None if right else why


def are_nodes(answer: Any, length: int | None = None) -> bool:
    """Return whether an answer is a list of integers, with the given length if there is one.

    True and False do not count as integers.
    """
    listed = isinstance(answer, list) and length in (None, len(answer))
    return listed and all(type(item) is int for item in answer)


def are_arcs(answer: Any, arcs: Iterable[Pair]) -> bool:
    """Return whether an answer is a list of exactly these (head, dependent) pairs, in any order."""
    listed = isinstance(answer, list) and all(are_nodes(arc, 2) for arc in answer)
    return listed and sorted(map(tuple, answer)) == sorted(arcs)


def is_near(answer: Any, number: float) -> bool:
    return type(answer) in (int, float) and abs(answer - number) < 1e-6


def one_of(answers: Iterable[object]) -> str:
    """Format the acceptable answers as text, joined by "or". Return "None" if there are none.

    >>> one_of(["SH", "RE"]), one_of([(1, 2)]), one_of([])
    ("'SH' or 'RE'", '(1, 2)', 'None')
    """
    return " or ".join(map(repr, answers)) or "None"


def pairs(arcs: Iterable[Sequence[Any]]) -> list[Pair]:
    """Return the arcs as (head, dependent) pairs, without their labels."""
    return [(arc[0], arc[1]) for arc in arcs]


def sentence_of(heads: Heads, labels: Labels | None = None) -> Sentence:
    """Return a sentence with these heads and labels, whose words are "1", "2", "3" and so on."""
    rows = list(enumerate(zip(heads, labels or [None] * len(heads))))[1:]
    return Sentence(tuple(Word(str(node), head=head, label=d) for node, (head, d) in rows))


def drawn(subject: Sentence | Graph) -> str:
    """Return a text drawing of the arcs and the words, without the usual notes below it.

    Those notes could reveal the answers to other questions in the assignment.
    """
    graph = subject.graph if isinstance(subject, Sentence) else subject
    lines = arcs_text(graph, columns=1000).splitlines()
    words = next(row for row, line in enumerate(lines) if line.lstrip().startswith("ROOT"))
    return "\n".join(lines[: words + 1])


def rows_text(columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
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
