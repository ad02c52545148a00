"""The content of an arc diagram, in any output format: words, arcs, and marks on the arcs.

The tree is drawn above the words. Two other kinds of arc are drawn below them: gold arcs that the
tree does not have, and the original arcs of those that were lifted.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from malt_ref.formats import certainty
from malt_ref.graph import BLANK, ROOT, Arc, Graph, Sentence, Word
from malt_ref.pseudo_projective import Lifter, marks
from malt_ref.render.text import shown
from malt_ref.support.direction import is_right_to_left
from malt_ref.support.errors import MaltError
from malt_ref.systems import Config
from malt_ref.wellformed import cycle, faults, is_tree, nonprojective_arcs

# Each mark, with its text in the legend. If an arc has several marks, the first sets its colour.
MARKS = {
    "wrong-head": "wrong head",
    "wrong-label": "label ≠ gold label",
    "missed": "gold arc, missed",
    "fault": "breaks a condition on trees",
    "lifted": "lifted arc",
    "unlifted": "arc before lifting",
    "crossing": "non-projective arc",
    "doubtful": "doubtful arc",
    "default": "left headless, so hung from ROOT",
    "new": "new arc",
}
BELOW = ("missed", "unlifted")
DOUBTFUL = 0.7  # an arc is doubtful if its confidence, or its share of the votes, is lower


class Edge(NamedTuple):
    """An arc in a diagram. Its `marks`, such as "wrong-head" or "new", say how to highlight it.

    `text` is its label plus any signs, such as × for a wrong head or ↑ for a lifted arc.
    """

    arc: Arc
    text: str = ""
    marks: tuple[str, ...] = ()

    @property
    def below(self) -> bool:
        return any(mark in BELOW for mark in self.marks)

    @property
    def span(self) -> tuple[int, int]:
        return min(self.arc[:2]), max(self.arc[:2])

    def marked(self, mark: str) -> Edge:
        """Return a copy of the edge with one more mark (kind of highlighting), such as "new"."""
        return self._replace(marks=tuple(m for m in MARKS if m == mark or m in self.marks))


class Diagram(NamedTuple):
    """The words and arcs of one arc diagram, without positions.

    `forms` and `tags` are indexed by node. `notes` explain why the graph is not a tree. `closing`
    has the lines of text that explain a derivation's closing step.
    """

    forms: tuple[str, ...]
    tags: tuple[str, ...]
    edges: tuple[Edge, ...]
    notes: tuple[str, ...] = ()
    rtl: bool = False  # whether the words are written from right to left
    closing: tuple[str, ...] = ()

    @property
    def legend(self) -> list[str]:
        """The marks (kinds of highlighting, such as "wrong-head") that the diagram's arcs have."""
        return [mark for mark in MARKS if any(mark in edge.marks for edge in self.edges)]

    def arc_text(self, arc: Arc) -> str:
        """Return the arc as text, such as "news(2) → Economic(1)"."""
        return " → ".join(f"{self.forms[node]}({node})" for node in arc[:2])

    def as_seen(self) -> Diagram:
        """Return the diagram with its nodes renumbered in the order seen from left to right.

        This reverses the diagram of a right-to-left language, for output formats that can only draw
        words from left to right. Any other diagram is returned unchanged.
        """
        if not self.rtl:
            return self
        n = len(self.forms) - 1
        edges = (e._replace(arc=Arc(n - e.arc.head, n - e.arc.dependent)) for e in self.edges)
        return self._replace(
            forms=self.forms[::-1], tags=self.tags[::-1], edges=tuple(edges), rtl=False
        )


def diagram(
    value: Sentence | Config | Graph, gold: Sentence | None = None, unlifted: Sentence | None = None
) -> Diagram:
    """Return the arc diagram of a sentence, of a configuration's arcs so far, or of any graph.

    `gold` is the tree to compare with. `unlifted` is the tree before its arcs were lifted. If
    `unlifted` is not given, it is recovered from any pseudo-projective labels.
    """
    if isinstance(value, Config):
        partial = value.sentence.with_arcs(value.heads, value.labels)
        return arrange(partial, value.arcs, gold, unlifted or lowered(partial))
    if isinstance(value, Graph):
        graph, numbers = value, tuple(Word(str(node)) for node in value.nodes[1:])
        forms = tuple(Word(word.form) for word in gold or ())
        sentence = Sentence(forms if len(forms) == len(numbers) else numbers)
    else:
        sentence, graph = value, value.graph
    arcs = [arc for arc in graph.arcs if arc.head in graph.nodes and arc.dependent in graph.nodes]
    drawn = arrange(sentence, arcs, gold, unlifted or lowered(sentence))
    ill_formed = _ill_formed_arcs(Graph(graph.n, arcs))
    edges = tuple(
        e.marked("fault") if e.arc in ill_formed and not e.below else e for e in drawn.edges
    )
    edges = tuple(_with_certainty(edge, sentence) for edge in edges)
    if gold is not None:  # unlike a configuration, a finished parse should leave no word headless
        headless = set(graph.nodes) - {arc.dependent for arc in arcs}
        edges += tuple(_unmarked(a).marked("missed") for a in gold.graph.arcs if a[1] in headless)
    unparsed = isinstance(value, Sentence) and not graph.arcs
    notes = () if unparsed else tuple(shown(f"not a tree ({fault})") for fault in faults(value))
    return drawn._replace(edges=edges, notes=notes)


def arrange(
    sentence: Sentence, arcs: Iterable[Arc], gold: Sentence | None, unlifted: Sentence | None
) -> Diagram:
    """Return a diagram of the given arcs over the words of a sentence.

    The arcs need not be the sentence's own. Crossing arcs are highlighted, and so are arcs that
    differ from `gold` or from `unlifted`, the tree before lifting.
    """
    if gold is not None:
        _require_same_words(sentence, gold)
    arcs = list(arcs)
    # Only a complete tree is checked for crossing, since later arcs may fill a partial tree's gaps.
    crossing = nonprojective_arcs(sentence.graph) if is_tree(sentence) else []
    edges: list[Edge] = []
    for arc in arcs:
        edge, node = _unmarked(arc), arc.dependent
        if arc in crossing:
            edge = edge.marked("crossing")
        if unlifted is not None and sentence.heads[node] == arc.head != unlifted.heads[node]:
            edge = edge.marked("lifted")._replace(text=f"↑ {edge.text}".strip())
            edges.append(_edge_into(unlifted, node).marked("unlifted"))
        if gold is not None and (error := verdict(arc, gold)):
            right = _edge_into(gold, node)
            if error == "wrong-head":
                text = f"× {edge.text}".strip()
                edges.append(right.marked("missed"))
            else:
                text = f"{edge.text or BLANK} ≠ {right.text or BLANK}"
            edge = edge.marked(error)._replace(text=text)
        edges.append(edge)
    forms = ("ROOT", *(shown(word.form) for word in sentence))
    tags = tuple("" if tag == BLANK else shown(tag) for tag in sentence.tags)
    return Diagram(forms, tags, tuple(dict.fromkeys(edges)), rtl=is_right_to_left(forms[1:]))


def verdict(arc: Arc, gold: Sentence) -> str | None:
    """Return "wrong-head" or "wrong-label" if the arc differs from the gold tree, or else None.

    Labels are compared only if both arcs have one. If the gold head is unknown, the result is None.
    """
    head, label = gold.heads[arc.dependent], gold.labels[arc.dependent]
    if head is None:
        return None
    if arc.head != head:
        return "wrong-head"
    return "wrong-label" if label and arc.label not in (None, label) else None


def lowered(sentence: Sentence) -> Sentence | None:
    """Undo pseudo-projective lifting: return the tree with its lifted arcs lowered again.

    Return None if no label records a lift, if the labels fit no pseudo-projective encoding scheme,
    or if the sentence's arcs do not form a tree.
    """
    found = [marks.parse(label) for label in sentence.labels if label]
    if not any(mark.lifted for mark in found) or not is_tree(sentence):
        return None
    fitting = (s for s in marks.SCHEMES if all(mark.belongs_to(s) for mark in found))
    scheme = next(fitting, None)
    return Lifter(scheme).lower(sentence) if scheme else None


def _with_certainty(edge: Edge, sentence: Sentence) -> Edge:
    """Return the edge with the votes and the confidence that its word's MISC column gives.

    If it has both, the confidence decides whether the arc is marked as doubtful.
    """
    if edge.below or edge.arc.dependent == ROOT:
        return edge
    word = sentence.word(edge.arc.dependent)
    text, share = edge.text, 1.0
    if votes := certainty.votes_of(word):
        text, share = f"{text} {votes[0]}/{votes[1]}", votes[0] / votes[1]
    if (confidence := certainty.confidence_of(word)) is not None:
        text, share = f"{text} {confidence:.2f}", confidence
    edge = edge._replace(text=text.strip())
    return edge.marked("doubtful") if share < DOUBTFUL else edge


def _unmarked(arc: Arc) -> Edge:
    return Edge(arc, shown(arc.label or ""))


def _edge_into(sentence: Sentence, node: int) -> Edge:
    """Return the arc from the head of `node` to `node`, as an `Edge` with no highlighting."""
    return _unmarked(Arc(sentence.heads[node] or ROOT, node, sentence.labels[node]))


def _ill_formed_arcs(graph: Graph) -> set[Arc]:
    """Return the arcs that enter the root, enter a word with several heads, or lie on a cycle."""
    entering = Counter(arc.dependent for arc in graph.arcs)
    ill_formed = {arc for arc in graph.arcs if arc.dependent == ROOT or entering[arc.dependent] > 1}
    while nodes := cycle(graph):
        pairs = set(zip(nodes, nodes[1:] + nodes[:1]))
        ill_formed.update(arc for arc in graph.arcs if arc[:2] in pairs)
        graph = Graph(graph.n, [arc for arc in graph.arcs if arc[:2] not in pairs])
    return ill_formed


def _require_same_words(sentence: Sentence, gold: Sentence) -> None:
    remedy = "compare two trees of the same sentence"
    if len(sentence) != len(gold):
        cause = f"the gold tree has {len(gold)} words and the other {len(sentence)}"
        raise MaltError(f"{cause}; {remedy}", gold.place)
    for node, (word, right) in enumerate(zip(sentence, gold), 1):
        if word.form != right.form:
            cause = f"word {node} is {right.form!r} in the gold tree and {word.form!r} in the other"
            raise MaltError(f"{cause}; {remedy}", gold.place_of(node))
    for fault in faults(gold):
        if fault.condition == "no such node":
            raise MaltError(f"{fault.witness}; fix the gold tree", gold.place_of(fault.node))
