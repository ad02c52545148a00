"""Describes pictures in words, for people who use a screen reader."""

from collections import Counter
from collections.abc import Iterable

from malt_ref.render.content.configuration import structures, word_names
from malt_ref.render.content.diagram import MARKS, Diagram, Edge
from malt_ref.systems import Config


def arc_descriptions(d: Diagram, edges: Iterable[Edge]) -> list[str]:
    """Return a phrase for each edge, such as "det from cat to the" or "obj from saw to it (…)".

    The brackets hold the edge's marks. A word is followed by its position if it occurs twice, or if
    it is punctuation, which a screen reader may not read aloud.
    """
    times = Counter(d.forms)
    names = [
        form if times[form] == 1 and any(map(str.isalnum, form)) else f"{form}({k})"
        for k, form in enumerate(d.forms)
    ]

    def phrase(edge: Edge) -> str:
        label = edge.text.removeprefix("×").lstrip().removeprefix("↑").lstrip() or "arc"
        marks = f" ({', '.join(MARKS[mark] for mark in edge.marks)})" if edge.marks else ""
        return f"{label} from {names[edge.arc.head]} to {names[edge.arc.dependent]}{marks}"

    return list(map(phrase, edges))


def description(d: Diagram, edges: Iterable[Edge] | None = None) -> str:
    """Return text that lists the diagram's arcs in word order, or only `edges`, and its notes."""
    in_order = sorted(d.edges if edges is None else edges, key=lambda edge: edge.arc.dependent)
    arcs = f"Arcs: {'; '.join(arc_descriptions(d, in_order))}." if in_order else "No arcs."
    return " ".join([arcs, *(f"{note}." for note in d.notes)])


def config_description(c: Config, d: Diagram) -> str:
    """Return text that lists the arcs of the diagram, and the words in the stack and the buffer."""
    names = word_names(c.sentence)
    lists = (
        f"{title.capitalize()}: {' '.join(names[node] for node in nodes) or 'empty'}."
        for title, nodes in structures(c).items()
    )
    return " ".join([description(d), *lists])
