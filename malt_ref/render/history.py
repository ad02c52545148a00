"""Every arc that a derivation ever has, as one diagram, and which of them each step shows.

Pictures of the steps all share this diagram's layout, so that no word moves as the tree grows.
"""

from __future__ import annotations

from collections import defaultdict
from itertools import chain
from typing import NamedTuple

from malt_ref.derivation import Derivation
from malt_ref.graph import ROOT, Arc
from malt_ref.render.diagram import Diagram, arrange, lowered
from malt_ref.render.transitions import added
from malt_ref.systems import Config


class History(NamedTuple):
    """`shown[k]` and `new[k]` are indexes of the diagram's edges, after k moves."""

    diagram: Diagram
    shown: list[frozenset[int]]
    new: list[frozenset[int]]


def history(derivation: Derivation) -> History:
    configs = derivation.configs
    built = [[], *(added(step.before, step.after) for step in derivation)]
    ended = derivation.system.terminal(configs[-1])
    heads, labels = configs[-1].heads, configs[-1].labels
    tree = derivation.tree if ended else derivation.sentence.with_arcs(heads, labels)
    headless = [node for node, head in enumerate(heads) if node and head is None]
    defaults = [Arc(ROOT, node) for node in headless] if ended else []
    arcs = [*configs[0].arcs, *(arc for arcs in built for arc in arcs), *defaults]
    d = arrange(tree, arcs, derivation.gold, lowered(tree))
    edges = [e.marked("default") if e.arc in defaults and not e.below else e for e in d.edges]
    above = {edge.arc: k for k, edge in enumerate(edges) if not edge.below}

    # An arc below the words comes and goes with the one above that it comments on.
    comments = defaultdict(list)
    for k, edge in enumerate(edges):
        for below, cause in ("missed", "wrong-head"), ("unlifted", "lifted"):
            if below in edge.marks:
                comments[cause, edge.arc.dependent].append(k)
    together = {
        arc: [k, *(j for mark in edges[k].marks for j in comments[mark, arc.dependent])]
        for arc, k in above.items()
    }

    def visible(arcs: list[Arc]) -> frozenset[int]:
        return frozenset(chain.from_iterable(map(together.__getitem__, arcs)))

    shown = [visible(configs[0].arcs)]
    for before, _, after in derivation:
        same = (before.heads, before.labels) == (after.heads, after.labels)
        shown.append(shown[-1] if same else visible(after.arcs))
    if defaults:
        shown[-1] = visible([*configs[-1].arcs, *defaults])
    new = [frozenset(above[arc] for arc in arcs) for arcs in built]
    return History(d._replace(edges=tuple(edges)), shown, new)


def at_step(h: History, k: int | None = None) -> Diagram:
    """The diagram after k moves, with the new arcs marked; or else the one at the end."""
    edges = h.diagram.edges
    shown, new = (h.shown[-1], frozenset[int]()) if k is None else (h.shown[k], h.new[k])
    now = (edges[i].marked("new") if i in new else edges[i] for i in sorted(shown))
    return h.diagram._replace(edges=tuple(now))


def places(c: Config) -> dict[int, str]:
    """Where each node is that is still in play."""
    return {
        **dict.fromkeys(c.buffer, "buffer"),
        **dict.fromkeys(c.context, "context"),
        **dict.fromkeys(c.stack, "stack"),
    }
