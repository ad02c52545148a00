"""The five kinds of exercise. Each turns one tree into a question and its answer."""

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


class Room(NamedTuple):
    """Blank lines to write or draw in."""

    lines: int


class Verbatim(NamedTuple):
    """Lines that are set as they stand."""

    text: str


Part = str | Table | Diagram | Room | Verbatim  # a string is a paragraph


class Exercise(NamedTuple):
    title: str
    question: Sequence[Part]
    answer: Sequence[Part]
    derives: Sentence | None = None  # the tree whose moves it asks for


class Course(NamedTuple):
    """What the exercises are about."""

    system: TransitionSystem
    features: FeatureModel

    def derive(self, gold: Sentence) -> Derivation:
        return derive(gold, self.system)


def fill_in_table(gold: Sentence, course: Course, chance: Random) -> Exercise:
    table = transition_table(course.derive(gold), full=True)
    first, *rest = table.rows
    # The number of rows must not give away the number of moves, so they come in blocks.
    block = len(gold) + 2
    rows = block * max(2, len(rest) // block + 1)
    empty = [(str(step), *[""] * (len(first) - 1)) for step in range(1, rows + 1)]
    task = "Give moves that build this tree, each with the configuration that it leads to."
    return Exercise(
        "Fill in the transition table",
        [
            f"{task} Some rows will be left over.",
            _unmarked(gold),
            table._replace(rows=(first, *empty)),
        ],
        ["These are the oracle's moves. Any other order that builds the tree is right too.", table],
        gold,
    )


def draw_tree(gold: Sentence, course: Course, chance: Random) -> Exercise:
    moves = "Moves: " + ", ".join(map(str, course.derive(gold).moves))
    task = "Make these moves, and draw the labelled arcs that they build."
    return Exercise("Draw the tree", [task, moves, *_to_draw_on(gold)], [_unmarked(gold)])


def find_ill_formed(gold: Sentence, course: Course, chance: Random) -> Exercise:
    """Each graph is one edit away from the gold tree, so sense is no guide to the answer."""
    by_fault: dict[str | None, list[Graph]] = {}
    for graph in chance.sample(edits := list(_edits(gold)), min(len(edits), 200)):
        fault = next(faults(graph), None)
        by_fault.setdefault(fault and fault.condition, []).append(graph)
    sound = by_fault.pop(None, [])[:2]
    broken = by_fault[chance.choice(sorted(filter(None, by_fault)))][0]
    graphs = chance.sample([*sound, broken], len(sound) + 1)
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
    return Exercise("Find the ill-formed graph", [*question, Room(2)], [verdict, numbered])


def _edits(gold: Sentence) -> Iterator[Graph]:
    """The tree with one arc dropped, moved or added. The new head is near, to keep drawings low."""
    arcs = [arc[:2] for arc in gold.graph.arcs]
    for head, node in arcs:
        rest = [arc for arc in arcs if arc != (head, node)]
        yield Graph(len(gold), rest)
        yield Graph(len(gold), [*arcs, (node, ROOT)])
        for other in range(max(node - 3, ROOT), min(node + 3, len(gold)) + 1):
            if other not in (head, node):
                yield Graph(len(gold), [*rest, (other, node)])
                yield Graph(len(gold), [*arcs, (other, node)])


def lift_arcs(gold: Sentence, course: Course, chance: Random) -> Exercise:
    task = (
        "Make this tree projective. While some arc is non-projective, lift the shortest such arc: "
        "attach its dependent to the head of its head. Draw the result. Label each lifted arc by "
        "the head scheme: its own label, then |, then the label of its original head."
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


def read_features(gold: Sentence, course: Course, chance: Random) -> Exercise:
    def found(nodes: list[int | None]) -> int:
        return sum(node is not None for node in nodes)

    # A configuration in which most addresses find no word would ask very little.
    model, configs = course.features, course.derive(gold).configs[:-1]
    configs.sort(key=lambda c: -sum(map(found, model.addressed(c))))
    c, names = chance.choice(configs[:3]), word_names(gold)
    words = (
        " ".join("none" if node is None else names[node] for node in nodes)
        for nodes in model.addressed(c)
    )
    every = list(zip(model.names, words, map(value_text, model(c))))
    rows = [
        every[k] for k in sorted(chance.sample(range(len(every)), min(len(every), MOST_FEATURES)))
    ]
    parts = structures(c)
    lists = tuple(f"[{' '.join(names[node] for node in nodes)}]" for nodes in parts.values())
    nulls = listed(dict.fromkeys(map(value_text, NULLS[model.nulls])), "or")
    task = (
        "The parser has built these arcs, and the top of its stack is on the right. For each "
        "feature, give the word that it addresses and its value. stack[0] is the top of the "
        "stack and input[0] the front of the buffer; h is the head, and lc and rc the leftmost "
        "and rightmost child; w is the form, p the tag and d the label. For ROOT, and where there "
        f"is no value, write {nulls}."
    )
    columns = ("feature", "word", "value")
    blank = Table("", columns, tuple((row[0], "", "") for row in rows))
    return Exercise(
        "Read off the features",
        [task, _unmarked(gold, c.arcs), Table("", tuple(parts), (lists,)), blank],
        [Table("", columns, tuple(rows))],
    )


def _unmarked(sentence: Sentence, arcs: Sequence[Arc] | None = None) -> Diagram:
    """Arcs over the words, with none of the marks that would give an answer away."""
    arcs = sentence.graph.arcs if arcs is None else arcs
    edges = tuple(Edge(arc, shown(arc.label or "")) for arc in arcs)
    return arrange(sentence, [], None, None)._replace(edges=edges)


def _to_draw_on(sentence: Sentence) -> list[Part]:
    """The bare words, far enough apart for labels, with room above them."""
    words = _unmarked(sentence, [])
    spaced = tuple(form.center(10) for form in words.forms)
    return [Room(3 + min(len(sentence), 12) // 2), words._replace(forms=spaced)]


def _derivable(gold: Sentence, course: Course) -> bool:
    try:
        return bool(course.derive(gold))
    except Underivable:
        return False


class Kind(NamedTuple):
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
