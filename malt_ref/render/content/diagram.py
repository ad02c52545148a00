"""What an arc diagram shows, whatever it is drawn with: words, arcs, and marks on the arcs.

The tree stands above the words. Below them stand the arcs that it might have had: the gold arcs
that it missed, and the arcs that its lifted ones stand for.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from malt_ref.graph import BLANK, ROOT, Arc, Graph, Sentence, Word
from malt_ref.pseudo_projective import Lifter, marks
from malt_ref.render.text import shown
from malt_ref.support.direction import runs_leftwards
from malt_ref.support.errors import MaltError
from malt_ref.systems import Config
from malt_ref.wellformed import cycle, faults, is_tree, nonprojective_arcs

# The marks, and what a legend says of each. Where an arc has several, the first sets its colour.
MARKS = {
    "wrong-head": "wrong head",
    "wrong-label": "label ≠ gold label",
    "missed": "gold arc, missed",
    "fault": "breaks a condition on trees",
    "lifted": "lifted arc",
    "unlifted": "arc before lifting",
    "crossing": "non-projective arc",
    "default": "left headless, so hung from ROOT",
    "new": "new arc",
}
BELOW = ("missed", "unlifted")


class Edge(NamedTuple):
    """An arc as it is drawn. `text` is its label, with the signs of its marks."""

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
        return self._replace(marks=tuple(m for m in MARKS if m == mark or m in self.marks))


class Diagram(NamedTuple):
    """`forms` and `tags` are indexed by node. `notes` say why a graph is not a tree."""

    forms: tuple[str, ...]
    tags: tuple[str, ...]
    edges: tuple[Edge, ...]
    notes: tuple[str, ...] = ()
    rtl: bool = False  # whether the words run from the right

    @property
    def legend(self) -> list[str]:
        return [mark for mark in MARKS if any(mark in edge.marks for edge in self.edges)]

    def spell(self, arc: Arc) -> str:
        """An arc as messages spell it."""
        return " → ".join(f"{self.forms[node]}({node})" for node in arc[:2])

    def as_seen(self) -> Diagram:
        """With the nodes numbered from the left, for those that can only draw that way."""
        if not self.rtl:
            return self
        n = len(self.forms) - 1
        edges = (e._replace(arc=Arc(n - e.arc.head, n - e.arc.dependent)) for e in self.edges)
        return Diagram(self.forms[::-1], self.tags[::-1], tuple(edges), self.notes)


def diagram(
    value: Sentence | Config | Graph, gold: Sentence | None = None, unlifted: Sentence | None = None
) -> Diagram:
    """The diagram of a sentence, of a configuration's arcs so far, or of any graph at all.

    `gold` is the tree to compare with. `unlifted` is the tree before its arcs were lifted; if it
    is not given, the marks in the labels are followed to find it.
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
    guilty = _guilty(Graph(graph.n, arcs))
    edges = tuple(e.marked("fault") if e.arc in guilty and not e.below else e for e in drawn.edges)
    if gold is not None:  # unlike a configuration, a finished parse should leave no word headless
        headless = set(graph.nodes) - {arc.dependent for arc in arcs}
        edges += tuple(_plain(a).marked("missed") for a in gold.graph.arcs if a[1] in headless)
    unparsed = isinstance(value, Sentence) and not graph.arcs
    notes = () if unparsed else tuple(shown(f"not a tree ({fault})") for fault in faults(value))
    return drawn._replace(edges=edges, notes=notes)


def arrange(
    sentence: Sentence, arcs: Iterable[Arc], gold: Sentence | None, unlifted: Sentence | None
) -> Diagram:
    """Some arcs over the words of a sentence. They need not be the sentence's own."""
    if gold is not None:
        _require_same_words(sentence, gold)
    arcs = list(arcs)
    # A part of a tree has gaps that later arcs fill, so only a whole one can be non-projective.
    crossing = nonprojective_arcs(sentence.graph) if is_tree(sentence) else []
    edges: list[Edge] = []
    for arc in arcs:
        edge, node = _plain(arc), arc.dependent
        if arc in crossing:
            edge = edge.marked("crossing")
        if unlifted is not None and sentence.heads[node] == arc.head != unlifted.heads[node]:
            edge = edge.marked("lifted")._replace(text=f"↑ {edge.text}".strip())
            edges.append(_own(unlifted, node).marked("unlifted"))
        if gold is not None and (fault := verdict(arc, gold)):
            right = _own(gold, node)
            if fault == "wrong-head":
                text = f"× {edge.text}".strip()
                edges.append(right.marked("missed"))
            else:
                text = f"{edge.text or BLANK} ≠ {right.text or BLANK}"
            edge = edge.marked(fault)._replace(text=text)
        edges.append(edge)
    forms = ("ROOT", *(shown(word.form) for word in sentence))
    tags = tuple("" if tag == BLANK else shown(tag) for tag in sentence.tags)
    return Diagram(forms, tags, tuple(dict.fromkeys(edges)), rtl=runs_leftwards(forms[1:]))


def verdict(arc: Arc, gold: Sentence) -> str | None:
    """How an arc differs from the gold tree, if it does. Labels count only if both have one."""
    head, label = gold.heads[arc.dependent], gold.labels[arc.dependent]
    if head is None:
        return None
    if arc.head != head:
        return "wrong-head"
    return "wrong-label" if label and arc.label not in (None, label) else None


def lowered(sentence: Sentence) -> Sentence | None:
    """The tree that a lifted one stands for, or None if its labels record no lift."""
    found = [marks.parse(label) for label in sentence.labels if label]
    if not any(mark.lifted for mark in found) or not is_tree(sentence):
        return None
    fitting = (s for s in marks.SCHEMES if all(mark.belongs_to(s) for mark in found))
    scheme = next(fitting, None)
    return Lifter(scheme).lower(sentence) if scheme else None


def _plain(arc: Arc) -> Edge:
    return Edge(arc, shown(arc.label or ""))


def _own(sentence: Sentence, node: int) -> Edge:
    return _plain(Arc(sentence.heads[node] or ROOT, node, sentence.labels[node]))


def _guilty(graph: Graph) -> set[Arc]:
    """The arcs into the root, into a word with several heads, or on a cycle."""
    entering = Counter(arc.dependent for arc in graph.arcs)
    guilty = {arc for arc in graph.arcs if arc.dependent == ROOT or entering[arc.dependent] > 1}
    while nodes := cycle(graph):
        pairs = set(zip(nodes, nodes[1:] + nodes[:1]))
        guilty.update(arc for arc in graph.arcs if arc[:2] in pairs)
        graph = Graph(graph.n, [arc for arc in graph.arcs if arc[:2] not in pairs])
    return guilty


def _require_same_words(sentence: Sentence, gold: Sentence) -> None:
    remedy = "compare two trees of the same sentence"
    if len(sentence) != len(gold):
        said = f"the gold tree has {len(gold)} words and the other {len(sentence)}"
        raise MaltError(f"{said}; {remedy}", gold.place)
    for node, (word, right) in enumerate(zip(sentence, gold), 1):
        if word.form != right.form:
            said = f"word {node} is {right.form!r} in the gold tree and {word.form!r} in the other"
            raise MaltError(f"{said}; {remedy}", gold.place_of(node))
    for fault in faults(gold):
        if fault.condition == "no such node":
            raise MaltError(f"{fault.witness}; mend the gold tree", gold.place_of(fault.node))
