"""Draws trees top-down, with each head above its dependents. Graphviz chooses the positions."""

import math
from collections.abc import Iterable, Mapping

from malt_ref.derivation import Derivation
from malt_ref.render.content.configuration import STACKS, cut, structures, word_names
from malt_ref.render.content.diagram import MARKS, Diagram, Edge
from malt_ref.render.content.history import at_step, history, places, step_configs, step_names
from malt_ref.render.layouts.scene import INKS, PLACES, style_of
from malt_ref.render.output.dot import FLUSH_LEFT, Attributes, Dot
from malt_ref.render.text import shown
from malt_ref.support.direction import isolated
from malt_ref.support.errors import MaltError
from malt_ref.systems import Config

MOST_NODES = 5_000  # the limit on a derivation's number of moves times its number of words
FONT: Attributes = {"fontname": "Helvetica"}
BOX: Attributes = {"shape": "box", "style": "rounded", "fontsize": 11, "color": INKS["faint"]}


def tree_graph(d: Diagram) -> Dot:
    dot = _empty_graph(d, d.notes)
    _add_words(dot, d, range(len(d.forms)), {}, "")
    return dot


def config_graph(c: Config, d: Diagram, heading: str = "") -> Dot:
    """Return a configuration's graph: a box with its stack and buffer, above the arcs so far."""
    dot = _empty_graph(d, [heading] if heading else [])
    _add_config(dot, c, d, math.inf, "")
    return dot


def derivation_graph(derivation: Derivation, rtl: bool = False) -> Dot:
    """Return the graph of a derivation: a row of configurations, joined by the moves."""
    if len(derivation) * len(derivation.sentence) > MOST_NODES:
        size = f"{len(derivation):,} moves over {len(derivation.sentence):,} words"
        cause = f"{size} are too many for one row of the top-down layout"
        limit = f"moves × words may be at most {MOST_NODES:,}"
        remedy = "draw one step with --step, or draw to .html with --layout arcs"
        raise MaltError(f"{cause} ({limit}); {remedy}")
    h = history(derivation, rtl)
    dot = _empty_graph(
        h.diagram._replace(edges=tuple(e.marked("new") for e in h.diagram.edges)), []
    )
    row = Dot(graph={"rank": "same"}, edge={"fontsize": 12, "fontname": "Helvetica-Bold"})
    for k, c in enumerate(step_configs(derivation)):
        _add_config(dot, c, at_step(h, k), 24, f"s{k}_")
    for k, move in enumerate(step_names(derivation)):
        row.add(f"s{k}_c", f"s{k + 1}_c", label=isolated(shown(move)))
    dot.statements.append(row)
    return dot


def config_label(c: Config, names: list[str], room: float) -> str:
    """Return the DOT label of a configuration: a line for each stack, and one for the buffer.

    `names` has the name of each node. Each list of names is cut to `room` characters.
    """
    lines = (
        f"{title} [{' '.join(cut([names[node] for node in nodes], room, title in STACKS))}]"
        for title, nodes in structures(c).items()
    )
    return "".join(isolated(line) + FLUSH_LEFT for line in lines)


def _empty_graph(d: Diagram, notes: Iterable[str]) -> Dot:
    """Return a DOT graph with no nodes yet. Its caption has the notes and the diagram's legend."""
    keys = [f"{_style_name(mark)}: {MARKS[mark]}" for mark in d.legend]
    # With ordering=out, Graphviz keeps a head's dependents in the order in which they are added.
    graph: Attributes = {"ordering": "out", "ranksep": 0.3}
    if caption := "".join(isolated(line) + FLUSH_LEFT for line in [*notes, *keys, *d.closing]):
        graph |= {"label": caption, "labeljust": "l", "fontsize": 11, **FONT}
    node: Attributes = FONT | {"shape": "plaintext", "width": 0, "height": 0}
    return Dot("dependencies", graph, node, FONT | {"fontsize": 10, "arrowsize": 0.7})


def _style_name(mark: str) -> str:
    """Describe in words how a mark is drawn, such as "dashed red"."""
    style = style_of((mark,))
    ink = "grey" if style.ink == "faint" else style.ink
    return ink if style.line == "solid" else f"{style.line} {ink}"


def _add_config(dot: Dot, c: Config, d: Diagram, room: float, prefix: str) -> None:
    """Add a box with a configuration's stack and buffer to the graph, and its arcs below that.

    The names of the new DOT nodes start with `prefix`.
    """
    names = word_names(c.sentence)
    nodes = sorted({*c.stack, *c.buffer[:1], *(node for edge in d.edges for node in edge.span)})
    dot.add(f"{prefix}c", label=config_label(c, names, room), **BOX)
    dependents = {edge.arc.dependent for edge in d.edges if not edge.below}
    bare = d._replace(forms=tuple(names), tags=("",) * len(names))
    _add_words(dot, bare, nodes, places(c), prefix)
    for node in nodes[::-1] if d.rtl else nodes:
        if node not in dependents:
            dot.add(f"{prefix}c", f"{prefix}w{node}", style="dotted", dir="none", color="grey")


def _add_words(
    dot: Dot, d: Diagram, nodes: Iterable[int], where: Mapping[int, str], prefix: str
) -> None:
    for node in nodes:
        word: Attributes = {"label": "\n".join(filter(None, (d.forms[node], d.tags[node])))}
        if node in where:
            word |= {"style": "rounded,filled", "fillcolor": f"{INKS[PLACES[where[node]]]}29"}
        dot.add(f"{prefix}w{node}", **word)
    side = -1 if d.rtl else 1
    for edge in sorted(d.edges, key=lambda e: (e.below, e.arc.head, side * e.arc.dependent)):
        dot.add(*(f"{prefix}w{node}" for node in edge.arc[:2]), **_edge(edge))


def _edge(edge: Edge) -> Attributes:
    attributes: Attributes = {"label": edge.text} if edge.text else {}
    if edge.marks:
        style = style_of(edge.marks)
        ink = INKS[style.ink]
        # Two colours make two lines side by side, so a new arc keeps its other mark.
        both = f"{ink}:{INKS['blue']}" if style.halo and ink != INKS["blue"] else ink
        attributes |= {
            "color": both,
            "fontcolor": ink,
            "style": style.line,
            "penwidth": 1 + style.heavy,
        }
    return attributes | {"constraint": "false"} if edge.below else attributes
