"""The five kinds of worksheet exercise. Each turns one tree into a question and its answer."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import NamedTuple

from malt_ref.derivation import Derivation, derive
from malt_ref.features import FeatureModel
from malt_ref.features.functions import NULLS
from malt_ref.graph import ROOT, Arc, Graph, Sentence
from malt_ref.learners.base import value_text
from malt_ref.pseudo_projective import Lifter, lifts
from malt_ref.render.content.configuration import structures, word_names
from malt_ref.render.content.diagram import Diagram, Edge, arrange, diagram
from malt_ref.render.output.transition_table import transition_table
from malt_ref.render.text import shown
from malt_ref.support.errors import Underivable
from malt_ref.support.table import Table
from malt_ref.systems import TransitionSystem
from malt_ref.teaching.checker.wording import listed
from malt_ref.wellformed import faults, nonprojective_arcs

MOST_FEATURES = 8


class BlankSpace(NamedTuple):
    """Empty space on a worksheet, `lines` lines high, for the student to write or draw in."""

    lines: int


class Verbatim(NamedTuple):
    """Text that is printed in a fixed-width font, with its spaces and line breaks unchanged."""

    text: str


Part = str | Table | Diagram | BlankSpace | Verbatim  # a string is a paragraph


class Exercise(NamedTuple):
    title: str
    question: Sequence[Part]
    answer: Sequence[Part]
    derives: Sentence | None = None  # the gold tree, if the student must give moves that build it


class Course(NamedTuple):
    """The transition system and the feature model that the exercises use."""

    system: TransitionSystem
    features: FeatureModel

    def derive(self, gold: Sentence) -> Derivation:
        return derive(gold, self.system)


def fill_in_table(gold: Sentence, course: Course, random: Random) -> Exercise:
    """Make an exercise that asks for the moves and configurations that build the gold tree."""
    table = transition_table(course.derive(gold), full=True)
    first, *rest = table.rows
    # Round the number of rows up to whole blocks, so that it does not reveal the number of moves.
    block = len(gold) + 2
    rows = block * max(2, len(rest) // block + 1)
    empty = [(str(step), *[""] * (len(first) - 1)) for step in range(1, rows + 1)]
    task = "Write moves that build this tree. Next to each move, write the configuration after it."
    return Exercise(
        "Fill in the transition table",
        [
            f"{task} You will not need all the rows.",
            _unmarked(gold),
            table._replace(rows=(first, *empty)),
        ],
        ["These are the oracle's moves. Any other order that builds the tree is right too.", table],
        gold,
    )


def draw_tree(gold: Sentence, course: Course, random: Random) -> Exercise:
    """Make an exercise that lists moves, and asks for the tree that they build."""
    moves = "Moves: " + ", ".join(map(str, course.derive(gold).moves))
    task = "Make these moves, and draw the labelled arcs that they build."
    return Exercise("Draw the tree", [task, moves, *_to_draw_on(gold)], [_unmarked(gold)])


def find_ill_formed(gold: Sentence, course: Course, random: Random) -> Exercise:
    """Make an exercise that shows up to three graphs, and asks which one is not a tree.

    Every graph differs from the gold tree in one arc, so the student cannot find the answer from
    the meaning of the sentence.
    """
    by_fault: dict[str | None, list[Graph]] = {}
    for graph in random.sample(edits := list(_edits(gold)), min(len(edits), 200)):
        fault = next(faults(graph), None)
        by_fault.setdefault(fault and fault.condition, []).append(graph)
    well_formed = by_fault.pop(None, [])[:2]
    broken = by_fault[random.choice(sorted(filter(None, by_fault)))][0]
    graphs = random.sample([*well_formed, broken], len(well_formed) + 1)
    question: list[Part] = [
        "A dependency tree meets four conditions: ROOT has no head, no word has two heads, "
        "there is no cycle, and the graph is connected. Arcs may cross, ROOT may have several "
        "dependents, and the analysis need not make sense. Which graph is not a tree, and why?"
    ]
    for letter, graph in zip("ABC", graphs):
        question += [f"Graph {letter}", _unmarked(gold, graph.arcs)]
    witnesses = [f"{fault.condition} ({fault.witness})" for fault in faults(broken)]
    verdict = f"Graph {'ABC'[graphs.index(broken)]} breaks: {listed(witnesses)}."
    numbered = _unmarked(gold, broken.arcs)._replace(tags=tuple(map(str, broken.nodes)))
    return Exercise("Find the ill-formed graph", [*question, BlankSpace(2)], [verdict, numbered])


def _edits(gold: Sentence) -> Iterator[Graph]:
    """Yield the graphs that differ from the gold tree by one removed, moved or added arc.

    A word's new head is at most three words away, so that the drawing is not too tall.
    """
    arcs = [arc[:2] for arc in gold.graph.arcs]
    for head, node in arcs:
        rest = [arc for arc in arcs if arc != (head, node)]
        yield Graph(len(gold), rest)
        yield Graph(len(gold), [*arcs, (node, ROOT)])
        for other in range(max(node - 3, ROOT), min(node + 3, len(gold)) + 1):
            if other not in (head, node):
                yield Graph(len(gold), [*rest, (other, node)])
                yield Graph(len(gold), [*arcs, (other, node)])


def lift_arcs(gold: Sentence, course: Course, random: Random) -> Exercise:
    """Make an exercise that asks the student to lift arcs until the tree is projective."""
    task = (
        "Make this tree projective. While some arc is non-projective, lift the shortest such arc: "
        "attach its dependent to the head of its head. Draw the result. Label each lifted arc by "
        "the head scheme: write its own label, then |, then the label of its original head."
    )
    name = gold.name
    steps = [
        f"Lift {name(node)} from {name(old)} to {name(new)}." for node, old, new in lifts(gold)
    ]
    return Exercise(
        "Lift the crossing arc",
        [task, _unmarked(gold), *_to_draw_on(gold)],
        [" ".join(steps), diagram(Lifter("head").lift(gold), unlifted=gold)],
    )


def read_features(gold: Sentence, course: Course, random: Random) -> Exercise:
    """Make an exercise that shows a configuration, and asks for the values of some features."""

    def found(nodes: list[int | None]) -> int:
        return sum(node is not None for node in nodes)

    # Prefer configurations in which many features address a word. The others are too easy.
    model, configs = course.features, course.derive(gold).configs[:-1]
    configs.sort(key=lambda c: -sum(map(found, model.addressed(c))))
    c, names = random.choice(configs[:3]), word_names(gold)
    words = (
        " ".join("none" if node is None else names[node] for node in nodes)
        for nodes in model.addressed(c)
    )
    every = list(zip(model.names, words, map(value_text, model(c))))
    rows = [
        every[k] for k in sorted(random.sample(range(len(every)), min(len(every), MOST_FEATURES)))
    ]
    parts = structures(c)
    lists = tuple(f"[{' '.join(names[node] for node in nodes)}]" for nodes in parts.values())
    nulls = listed(dict.fromkeys(map(value_text, NULLS[model.nulls])), "or")
    task = (
        "Below are the parser's arcs, stack and buffer. The top of the stack is on the right. For "
        "each feature, write the word that it refers to, and the feature's value. stack[0] is the "
        "top of the stack, and input[0] is the front of the buffer. h is a word's head, lc is its "
        "leftmost child, and rc is its rightmost child. w is a word's form, p is its tag, and d is "
        f"its label. For ROOT, and where there is no value, write {nulls}."
    )
    columns = ("feature", "word", "value")
    blank = Table("", columns, tuple((row[0], "", "") for row in rows))
    return Exercise(
        "Read off the features",
        [task, _unmarked(gold, c.arcs), Table("", tuple(parts), (lists,)), blank],
        [Table("", columns, tuple(rows))],
    )


def _unmarked(sentence: Sentence, arcs: Sequence[Arc] | None = None) -> Diagram:
    """Return a diagram of the arcs (by default the sentence's own) with no highlighting or notes.

    Those could reveal the answer to an exercise.
    """
    arcs = sentence.graph.arcs if arcs is None else arcs
    edges = tuple(Edge(arc, shown(arc.label or "")) for arc in arcs)
    return arrange(sentence, [], None, None)._replace(edges=edges)


def _to_draw_on(sentence: Sentence) -> list[Part]:
    """Return empty space and then the widely spaced words, for the student to draw arcs above."""
    words = _unmarked(sentence, [])
    spaced = tuple(form.center(10) for form in words.forms)
    return [BlankSpace(3 + min(len(sentence), 12) // 2), words._replace(forms=spaced)]


def _derivable(gold: Sentence, course: Course) -> bool:
    try:
        return bool(course.derive(gold))
    except Underivable:
        return False


class Kind(NamedTuple):
    """One kind of worksheet exercise.

    `make` builds the exercise from a tree. `suits` tests whether a tree can be used, and `needs`
    says in words which trees can. `has_moves` is true if the sheet must define the system's moves.
    """

    make: Callable[[Sentence, Course, Random], Exercise]
    suits: Callable[[Sentence, Course], bool]
    needs: str
    has_moves: bool = False


DERIVABLE = "a tree that the system can derive"
KINDS = {
    "table": Kind(fill_in_table, _derivable, DERIVABLE, has_moves=True),
    "tree": Kind(draw_tree, _derivable, DERIVABLE, has_moves=True),
    "graph": Kind(find_ill_formed, lambda gold, _: len(gold) >= 3, "three words or more"),
    "lift": Kind(
        lift_arcs, lambda gold, _: bool(nonprojective_arcs(gold.graph)), "a non-projective tree"
    ),
    "features": Kind(read_features, _derivable, DERIVABLE),
}
