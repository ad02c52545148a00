"""One diagram with every arc of a derivation, and a record of which arcs are visible at each step.

The pictures of all steps use this diagram's layout, so the words do not move as the tree grows.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import reduce
from itertools import chain
from operator import xor
from typing import NamedTuple

from malt_ref.derivation import Derivation
from malt_ref.graph import Arc, Sentence
from malt_ref.render.content.configuration import added
from malt_ref.render.content.diagram import Diagram, Edge, arrange, lowered
from malt_ref.render.text import shown, wrapped
from malt_ref.systems import Config

USER_MOVE = "you chose it"  # the reason recorded for a move that the user made
CLOSING = "closing step"  # what pictures and tables show in place of a move
LINE = 78  # the most characters in a line of text under a picture


class History(NamedTuple):
    """A diagram of all the arcs in a derivation, with the changes that each step makes to it.

    `toggled[k]` holds the edges that appear in the picture or disappear from it at step k, and
    `new[k]` the edges that the step builds. Both hold indices into `diagram.edges`. Entry 0 is for
    the initial configuration. If the derivation has a closing step, the last entry is for that.
    """

    diagram: Diagram
    toggled: list[frozenset[int]]
    new: list[frozenset[int]]

    def shown(self, k: int | None = None) -> list[int]:
        """Return the indices of the edges that are visible after step k, or at the end."""
        return sorted(reduce(xor, self.toggled if k is None else self.toggled[: k + 1]))


def history(derivation: Derivation, rtl: bool = False) -> History:
    """Return the diagram of all arcs in the derivation, and the arcs that each step changes."""
    h = _history_of_moves(derivation)
    if derivation.has_ended:
        h = _ending_on_output(h, derivation)
    return h._replace(diagram=h.diagram._replace(rtl=rtl))


def _history_of_moves(derivation: Derivation) -> History:
    """Return the history without the closing step. Arcs are compared with `derivation.gold`."""
    start = end = derivation.system.initial(derivation.sentence)
    built, removed = [start.arcs], [list[Arc]()]
    for before, _, end in derivation:
        built.append(added(before, end))
        removed.append(added(end, before) if built[-1] or before.heads != end.heads else [])
    if derivation.has_ended:
        tree = derivation.before_closing
        defaults = [arc for arc in tree.graph.arcs if end.heads[arc.dependent] is None]
    else:
        tree, defaults = derivation.sentence.with_arcs(end.heads, end.labels), []
    arcs = [*chain.from_iterable(built), *defaults]
    d = arrange(tree, arcs, derivation.gold, _unlifted(tree, derivation))
    edges = _with_defaults_marked(d.edges, defaults)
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
    return History(d._replace(edges=edges), toggled, new)


def _ending_on_output(h: History, derivation: Derivation) -> History:
    """Return the history with the output as its last picture, compared with the real gold tree.

    The closing step is added if it changes anything. If not, the last move's picture is replaced.
    Its marks may still change, because the moves were compared with the lifted gold tree.
    """
    if not derivation.closing and not derivation.closer.lifter:
        return h
    output, heads = derivation.after_closing, derivation.last_config.heads
    changed = {change.after for change in derivation.closing}
    defaults = [a for a in output.graph.arcs if heads[a.dependent] is None and a not in changed]
    drawn = arrange(output, output.graph.arcs, derivation.gold_output, None)
    last = _with_defaults_marked(drawn.edges, defaults)
    edges = tuple(dict.fromkeys([*h.diagram.edges, *last]))
    index = {edge: k for k, edge in enumerate(edges)}
    toggled = frozenset(h.shown()) ^ frozenset(index[edge] for edge in last)
    d = h.diagram._replace(edges=edges, closing=tuple(closing_lines(derivation)))

    def in_output(arcs: set[Arc]) -> frozenset[int]:
        return frozenset(index[edge] for edge in last if edge.arc in arcs and not edge.below)

    if derivation.closing:
        return History(d, [*h.toggled, toggled], [*h.new, in_output(changed)])
    new = in_output({edges[k].arc for k in h.new[-1]})
    return History(d, [*h.toggled[:-1], h.toggled[-1] ^ toggled], [*h.new[:-1], new])


def _unlifted(tree: Sentence, derivation: Derivation) -> Sentence | None:
    """Return the tree that the moves built, with its lifted arcs lowered. It may be None."""
    if derivation.closer.lifter and derivation.has_ended:
        return derivation.closer.lower(tree)
    return lowered(tree)


def _with_defaults_marked(edges: Iterable[Edge], defaults: list[Arc]) -> tuple[Edge, ...]:
    """Return the edges, with a mark on the arcs from node 0 that no move built (`defaults`)."""
    return tuple(e.marked("default") if e.arc in defaults and not e.below else e for e in edges)


def at_step(h: History, k: int | None = None) -> Diagram:
    """Return the diagram after step k, with the arcs that this step built highlighted.

    If k is None, return the final diagram, with no arc highlighted as new. Only the diagram of the
    last step has the text that explains the closing step.
    """
    edges, new = h.diagram.edges, () if k is None else h.new[k]
    now = (edges[i].marked("new") if i in new else edges[i] for i in h.shown(k))
    closing = h.diagram.closing if k in (None, len(h.new) - 1) else ()
    return h.diagram._replace(edges=tuple(now), closing=closing)


def step_names(derivation: Derivation) -> list[str]:
    """Return the name of each step from step 1: the moves, and then any closing step."""
    return [*map(str, derivation.moves), *([CLOSING] if derivation.closing else [])]


def step_heading(derivation: Derivation, step: int) -> str:
    """Return the heading for the picture of a step, such as "Step 2 of 16: LA+amod"."""
    move = shown(step_names(derivation)[step - 1]) if step else "the initial configuration"
    return f"Step {step} of {derivation.last_step}: {move}"


def step_configs(derivation: Derivation) -> list[Config]:
    """Return the configuration at each step from step 0. The closing step repeats the last one."""
    return [*derivation.configs, *([derivation.last_config] if derivation.closing else [])]


def closing_lines(derivation: Derivation) -> list[str]:
    """Return short lines of text that explain the closing step. There are none if it is empty."""
    lines = [f"Step {derivation.last_step} is the {CLOSING}:"] if derivation.closing else []
    for change in derivation.closing:
        first, *rest = wrapped(shown(change.reason).split(" "), LINE - 2)
        lines += [f"- {first}", *(f"  {line}" for line in rest)]
    return lines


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
