"""One diagram with every arc of a derivation, and a record of which arcs are visible at each step.

The pictures of all steps use this diagram's layout, so the words do not move as the tree grows.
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

USER_MOVE = "you chose it"  # the reason recorded for a move that the user made


class History(NamedTuple):
    """A diagram of all the arcs in a derivation, with the changes that each move makes to it.

    `toggled[k]` holds the edges that appear in the picture or disappear from it at move k, and
    `new[k]` the edges that the move builds. Both hold indices into `diagram.edges`. Entry 0 is for
    the initial configuration.
    """

    diagram: Diagram
    toggled: list[frozenset[int]]
    new: list[frozenset[int]]

    def shown(self, k: int | None = None) -> list[int]:
        """Return the indices of the edges that are visible after k moves, or at the end."""
        return sorted(reduce(xor, self.toggled if k is None else self.toggled[: k + 1]))


def history(derivation: Derivation, rtl: bool = False) -> History:
    """Return the diagram of all arcs in the derivation, and the arcs that each move changes."""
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

    # A missed or unlifted arc below the words is shown together with its related arc above them.
    related = defaultdict(list)
    for k, edge in enumerate(edges):
        for below, cause in ("missed", "wrong-head"), ("unlifted", "lifted"):
            if below in edge.marks:
                related[cause, edge.arc.dependent].append(k)
    together = {
        arc: [k, *(j for mark in edges[k].marks for j in related[mark, arc.dependent])]
        for arc, k in above.items()
    }

    def visible(arcs: list[Arc]) -> frozenset[int]:
        return frozenset(chain.from_iterable(map(together.__getitem__, arcs)))

    toggled = [visible(new_arcs) ^ visible(old_arcs) for new_arcs, old_arcs in zip(built, removed)]
    toggled[-1] ^= visible(defaults)
    new = [frozenset[int](), *(frozenset(above[arc] for arc in arcs) for arcs in built[1:])]
    return History(d._replace(edges=tuple(edges), rtl=rtl), toggled, new)


def at_step(h: History, k: int | None = None) -> Diagram:
    """Return the diagram after k moves, with the arcs that move k built highlighted.

    If k is None, return the final diagram, with no arc highlighted as new.
    """
    edges, new = h.diagram.edges, () if k is None else h.new[k]
    now = (edges[i].marked("new") if i in new else edges[i] for i in h.shown(k))
    return h.diagram._replace(edges=tuple(now))


def mover(derivation: Derivation) -> str:
    """Return who made the moves: "a model" or "the oracle". Return "" if neither made them all."""
    rules = {move.rule[0] for move in derivation.moves}
    if derivation.guide and USER_MOVE not in rules:
        return "a model"
    return "the oracle" if rules and not rules & {"", USER_MOVE} else ""


def places(c: Config) -> dict[int, str]:
    """Map each node in a configuration's lists to "stack", "buffer" or "context".

    The context is a second stack, which systems such as Covington's have.
    """
    return {
        **dict.fromkeys(c.buffer, "buffer"),
        **dict.fromkeys(c.context, "context"),
        **dict.fromkeys(c.stack, "stack"),
    }
