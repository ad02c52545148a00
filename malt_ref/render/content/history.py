"""Every arc that a derivation ever has, as one diagram, and which of them each step shows.

Pictures of the steps all share this diagram's layout, so that no word moves as the tree grows.
"""

from __future__ import annotations

from collections import defaultdict
from functools import reduce
from itertools import chain
from operator import xor
from typing import NamedTuple

from malt_ref.derivation import Derivation
from malt_ref.graph import ROOT, Arc
from malt_ref.render.content.configuration import added
from malt_ref.render.content.diagram import Diagram, arrange, lowered
from malt_ref.systems import Config

YOURS = "you chose it"  # the rule of a move that a person made


class History(NamedTuple):
    """`toggled[k]` are the edges that move k shows or hides, and `new[k]` those that it builds."""

    diagram: Diagram
    toggled: list[frozenset[int]]
    new: list[frozenset[int]]

    def shown(self, k: int | None = None) -> list[int]:
        """The edges after k moves, or at the end."""
        return sorted(reduce(xor, self.toggled if k is None else self.toggled[: k + 1]))


def history(derivation: Derivation, rtl: bool = False) -> History:
    start = end = derivation.system.initial(derivation.sentence)
    built, removed = [start.arcs], [list[Arc]()]
    for before, _, end in derivation:
        built.append(added(before, end))
        removed.append(added(end, before) if built[-1] or before.heads != end.heads else [])
    ended = derivation.system.terminal(end)
    heads, labels = end.heads, end.labels
    tree = derivation.tree if ended else derivation.sentence.with_arcs(heads, labels)
    headless = [node for node, head in enumerate(heads) if node and head is None]
    defaults = [Arc(ROOT, node) for node in headless] if ended else []
    arcs = [*chain.from_iterable(built), *defaults]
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

    toggled = [visible(come) ^ visible(gone) for come, gone in zip(built, removed)]
    toggled[-1] ^= visible(defaults)
    new = [frozenset[int](), *(frozenset(above[arc] for arc in arcs) for arcs in built[1:])]
    return History(d._replace(edges=tuple(edges), rtl=rtl), toggled, new)


def at_step(h: History, k: int | None = None) -> Diagram:
    """The diagram after k moves, with the new arcs marked; or else the one at the end."""
    edges, new = h.diagram.edges, () if k is None else h.new[k]
    now = (edges[i].marked("new") if i in new else edges[i] for i in h.shown(k))
    return h.diagram._replace(edges=tuple(now))


def mover(derivation: Derivation) -> str:
    """Who made all the moves, unless a person had a hand in it."""
    rules = {move.rule[0] for move in derivation.moves}
    if derivation.guide and YOURS not in rules:
        return "a model"
    return "the oracle" if rules and not rules & {"", YOURS} else ""


def places(c: Config) -> dict[int, str]:
    """Where each node is that is still in play."""
    return {
        **dict.fromkeys(c.buffer, "buffer"),
        **dict.fromkeys(c.context, "context"),
        **dict.fromkeys(c.stack, "stack"),
    }
