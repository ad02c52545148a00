"""Lays out complete figures: a tree, one configuration, or a whole derivation."""

import math
from collections.abc import Collection
from dataclasses import replace
from itertools import groupby

from malt_ref.derivation import Derivation
from malt_ref.graph import Arc, Sentence
from malt_ref.render.content.configuration import STACKS, cut, structures, word_names
from malt_ref.render.content.description import config_description, description
from malt_ref.render.content.diagram import MARKS, Diagram, Edge, arrange, diagram
from malt_ref.render.content.history import (
    History,
    at_step,
    history,
    places,
    step_configs,
    step_names,
)
from malt_ref.render.layouts.arcs import (
    arcs_scene,
    caption,
    closing_text,
    legend,
    place,
    place_all_steps,
    tree_scene,
)
from malt_ref.render.layouts.geometry import Layout
from malt_ref.render.layouts.scene import PLACES, Link, Node, Point, Scene, Style
from malt_ref.render.text import shown
from malt_ref.support.direction import isolated, isolated_sentence
from malt_ref.systems import Config

SHORT = 14  # up to this many words, a derivation shows the whole tree so far with each new arc
ALL_STEPS = 60  # up to this many moves, a derivation shows every configuration
ITEM = 26  # the height of a word's box in a stack or a buffer
PAD, GAP, GUTTER = 12, 36, 56  # the space inside, below and beside a panel


def tree_figure(d: Diagram) -> Scene:
    scene = tree_scene(d).facing(d.rtl)
    scene.append(legend(d.legend, d.notes, scene.width), 16)
    scene.append(closing_text(d), 12)
    return scene


def config_figure(c: Config, d: Diagram, heading: str = "") -> Scene:
    """Return the figure of a configuration: its arcs so far, above its stack and buffer."""
    scene = Scene(title=f"{heading}: {shown(str(c.sentence))}".removeprefix(": "))
    scene.description = config_description(c, d)
    if heading:
        scene.append(caption("heading", heading, 15, "text", bold=True), 0)
    body = tree_scene(d, places(c))
    body.append(structures_scene(c, math.inf), 20)
    scene.append(body.facing(d.rtl), 12)
    scene.append(legend(d.legend, (), scene.width), 16)
    scene.append(closing_text(d), 12)
    return scene


def goal_and_progress(c: Config, gold: Sentence, marked: bool) -> tuple[Scene, Scene]:
    """Return two scenes with the words in the same places: the gold tree, and the arcs of c.

    If `marked` is true, the wrong arcs of c are marked.
    """
    goal = diagram(gold)
    built = [e for e in arrange(gold, c.arcs, gold if marked else None, None).edges if not e.below]
    whole = place(goal._replace(edges=tuple(dict.fromkeys([*goal.edges, *built]))))

    def scene(edges: Collection[Edge], where: dict[int, str] | None) -> Scene:
        routes = [route for route in whole.routes if route.edge in edges]
        return arcs_scene(goal, whole._replace(routes=routes), where).facing(goal.rtl)

    above, so_far = scene(goal.edges, None), scene(built, places(c))
    # This scene is as tall as the gold tree, so that the words never move.
    below = Scene(title=so_far.title, description=so_far.description)
    below.add(so_far, 0, max(0, above.height - so_far.height))
    return above, below


def derivation_figure(derivation: Derivation, rtl: bool = False) -> Scene:
    """Return the figure of a derivation: a panel for each configuration, joined by the moves.

    The panels are arranged in columns, and are read down each column.
    """
    h, configs = history(derivation, rtl), step_configs(derivation)
    bare = h.diagram._replace(tags=("",) * len(h.diagram.tags))
    h, short = h._replace(diagram=bare), len(derivation.sentence) <= SHORT
    whole, steps = place_all_steps(bare), _steps_to_show(derivation, h)
    panels = []
    for k, _ in steps:
        panel = structures_scene(configs[k], math.inf if short else 22)
        if short and (h.new[k] or k >= len(derivation)):
            panel.append(arcs_so_far(h, k, whole, configs[k]), 10)
        elif h.new[k]:
            panel.append(_new_arcs(h, k), 6)
        panels.append(panel)
    widest = max(panel.width for panel in panels)
    panels = [replace(panel, width=widest).facing(rtl) for panel in panels]
    title = f"{derivation.system.name}: {isolated_sentence(shown(str(derivation.sentence)), rtl)}"
    scene = Scene(title=title, description=description(at_step(h)))
    scene.append(
        caption("heading", title if short else derivation.system.name, 15, "text", True), 0
    )
    scene.append(_joined_panels(panels, steps), 12)
    if not short:
        scene.add(tree_scene(at_step(h)).facing(rtl), 0, scene.height + 24, "end-")
    marks = [m for m in MARKS if m in bare.legend or (m == "new" and any(h.new))]
    scene.append(legend(marks, (), scene.width), 16)
    scene.append(closing_text(bare), 12)
    return scene


def _steps_to_show(derivation: Derivation, h: History) -> list[tuple[int, str]]:
    """Return (step number, move that leads to it) for each step to draw in a derivation's figure.

    In a long derivation, repeats of a move that builds no arc are merged, as in "SH × 3".
    """
    merge, steps = len(derivation) > ALL_STEPS, [(0, "")]
    numbered = enumerate(step_names(derivation), 1)
    for _, run in groupby(numbered, lambda it: it[1] if merge and not h.new[it[0]] else it):
        *others, (k, move) = run
        steps.append((k, shown(f"{move} × {len(others) + 1}" if others else move)))
    return steps


def structures_scene(c: Config, room: float) -> Scene:
    """Return a scene with the stack and the buffer in one row, and any second stack too.

    The top of the stack faces the front of the buffer. Each list is cut to `room` characters.
    """
    scene, names = Scene(), word_names(c.sentence)
    for title, nodes in structures(c).items():
        ink, x = PLACES[title], scene.width + (22 if scene.width else 0)
        scene.add(caption(title, title, 10.5, ink, bold=True), x, 0)
        texts = cut([names[node] for node in nodes], room, keep_end=title in STACKS)
        for k, text in enumerate(texts or ["empty"]):
            item = Node(f"{title}{k}", 0, ITEM / 2, text, 14, "text" if nodes else "faint")
            width = item.width + 14
            tint = ink if nodes else None
            item = item._replace(x=width / 2, box=(width, ITEM), tint=tint, role="item")
            scene.add(Scene(width, ITEM, nodes=[item]), x, 17)
            x += width + 3
    return scene


def arcs_so_far(h: History, k: int, whole: Layout, c: Config) -> Scene:
    """Return a scene of the arcs that are built after k moves, in the configuration `c`.

    `whole` is the layout of all the derivation's arcs, so nothing shifts from step to step.
    """
    d = at_step(h, k)
    routes = [whole.routes[i]._replace(edge=e) for i, e in zip(h.shown(k), d.edges)]
    return arcs_scene(d, whole._replace(routes=routes), places(c))


def _new_arcs(h: History, k: int) -> Scene:
    """Return a scene with only the arcs that move k builds, and the words that they join."""
    edges = [h.diagram.edges[i].marked("new") for i in sorted(h.new[k])]
    nodes = sorted({node for edge in edges for node in edge.span})
    at = nodes.index
    moved = (e._replace(arc=Arc(at(e.arc.head), at(e.arc.dependent))) for e in edges)
    few = Diagram(tuple(h.diagram.forms[n] for n in nodes), ("",) * len(nodes), tuple(moved))
    scene = arcs_scene(few)
    scene.nodes = [word._replace(ink="text") for word in scene.nodes]
    titles = (isolated(h.diagram.arc_text(edge.arc)) for edge in edges)
    scene.links = [link._replace(title=title) for link, title in zip(scene.links, titles)]
    return scene


def _joined_panels(panels: list[Scene], steps: list[tuple[int, str]]) -> Scene:
    """Combine the pictures of a derivation's configurations (`panels`) into one scene.

    Each gets a frame and its step number. They are arranged in columns, and joined by arrows that
    are labelled with the moves. `steps` has the (step number, move) of each panel.
    """
    number = 44  # the room for a panel's step number
    moves = [caption("", move, 13, "text", bold=True).nodes[0] for _, move in steps]
    inner = max(*(panel.width for panel in panels), *(move.width for move in moves))
    width, total = number + inner + PAD, sum(panel.height + 2 * PAD + GAP for panel in panels)
    tallest = total / max(1, round(math.sqrt(total / width / 1.2)))
    scene, x, y = Scene(), 0.0, 0.0
    last: tuple[str, Point] | None = None
    for panel, (k, _), move in zip(panels, steps, moves):
        name, height = f"c{k}", panel.height + 2 * PAD
        if y >= tallest:
            x, y = x + width + GUTTER, GAP + 8
        frame = Node(name, width / 2, height / 2, ink="faint", box=(width, height), role="panel")
        count = Node(f"{name}-step", number / 2, PAD + 30, str(k), 13, "faint", bold=True)
        scene.add(Scene(width, height, nodes=[frame, count]), x, y)
        scene.add(panel, x + number, y + PAD, f"{name}-")
        entry = x + number / 2
        if last:
            source, (x0, y0) = last
            side = x - GUTTER / 2
            around = (x0, y0 + 20), (side, y0 + 20), (side, 4), (entry, 4)
            way = (x0, y0), *(around if x0 != entry else ()), (entry, y - 1)
            label = move._replace(x=x + number + move.x, y=y - GAP / 2)
            scene.links.append(Link((source, name), (way,), Style(), label, move.text, "move"))
            scene.height = max(scene.height, y0 + 22)
        last, y = (name, (entry, y + height)), y + height + GAP
    return scene
