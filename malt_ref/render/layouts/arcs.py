"""Lays out an arc diagram as a `Scene`: a row of words, arcs above and below it, and a legend."""

from collections.abc import Iterable, Mapping

from malt_ref.render.content.description import description
from malt_ref.render.content.diagram import MARKS, Diagram, Edge
from malt_ref.render.layouts.geometry import Layout, Route, Spacing, layout
from malt_ref.render.layouts.scene import PLACES, Link, Node, Point, Scene, style_of
from malt_ref.render.text import text_width
from malt_ref.support.direction import isolated

WORD, TAG, LABEL = 17, 10.5, 12.5  # font sizes
ROW, TAG_ROW, LEVEL, FOOT = 28, 18, 24, 6  # heights; FOOT is added to the height of every arc
SAMPLE = 34  # the length of a line in a legend
SIGNS = {"wrong-head": "× ", "lifted": "↑ "}


def place(d: Diagram) -> Layout:
    """Compute the positions of the diagram's words and arcs, for the font sizes of a picture."""
    widths = [max(text_width(f, WORD) + 12, text_width(t, TAG)) for f, t in zip(d.forms, d.tags)]
    return layout(widths, d.edges, Spacing(lambda text: _gap(text) + 24, 9, 8))


def place_all_steps(d: Diagram) -> Layout:
    """Compute the positions for a diagram that has the arcs of all the steps of a derivation.

    Two versions of one arc, with different labels or marks, are never shown at the same step. They
    share a position, so an arc stays where it is when the closing step changes only its label.
    """

    def key(edge: Edge) -> tuple[int, int, bool, bool]:
        return edge.arc.head, edge.arc.dependent, edge.below, "missed" in edge.marks

    widest: dict[tuple[int, int, bool, bool], Edge] = {}
    for edge in d.edges:
        widest[key(edge)] = max(widest.get(key(edge), edge), edge, key=lambda e: _gap(e.text))
    placed = place(d._replace(edges=tuple(widest.values())))
    routes = dict(zip(widest, placed.routes))
    return placed._replace(routes=[routes[key(edge)]._replace(edge=edge) for edge in d.edges])


def arcs_scene(
    d: Diagram, placed: Layout | None = None, places: Mapping[int, str] | None = None
) -> Scene:
    """Return a scene with the diagram's words and arcs, always laid out from left to right.

    `placed` gives the positions, and is computed if it is None. The scene's arrows are in the same
    order as `placed.routes`. `places` maps nodes to "stack", "context" or "buffer", and those words
    get a background colour.
    """
    placed = placed or place(d)
    above, below = (
        max((_height(r) + LABEL / 2 + 2 for r in placed.routes if r.edge.below == side), default=0)
        for side in (False, True)
    )
    bottom = above + ROW + (TAG_ROW if any(d.tags) else 0)
    scene = Scene(placed.width, bottom + below, " ".join(d.forms[1:]))
    scene.description = description(d, (route.edge for route in placed.routes))
    for node, (form, tag, x) in enumerate(zip(d.forms, d.tags, placed.centres)):
        tint = PLACES.get((places or {}).get(node, ""))
        faint = not tint and (node == 0 or places is not None)
        word = Node(f"w{node}", x, above + ROW / 2, form, WORD, "faint" if faint else "text")
        box = max(word.width + 12, placed.leg_spreads[node]), ROW - 2
        scene.nodes.append(word._replace(box=box, tint=tint, role="word"))
        if tag:
            y = bottom - TAG_ROW / 2
            scene.nodes.append(Node(f"t{node}", x, y, tag, TAG, "faint", role="tag"))
    for route in placed.routes:
        base, away = (bottom, 1) if route.edge.below else (above, -1)
        scene.links.append(_link(d, route, base, base + away * _height(route)))
    return scene


def rings(scene: Scene, placed: Layout) -> list[Node]:
    """Return a small circle for each point where a non-projective arc crosses another arc."""
    above = [(r, link) for r, link in zip(placed.routes, scene.links) if not r.edge.below]
    points = [
        (x, link.pieces[0][1][1])
        for low, link in above
        for high, _ in above
        if high.level > low.level and "crossing" in low.edge.marks + high.edge.marks
        for x in (high.start, high.end)
        if min(low.start, low.end) < x < max(low.start, low.end)
    ]
    ring = Node("", 0, 0, ink="violet", box=(10, 10), role="ring")
    return [ring._replace(name=f"x{k}", x=x, y=y) for k, (x, y) in enumerate(points)]


def tree_scene(d: Diagram, places: Mapping[int, str] | None = None) -> Scene:
    """Return the scene of a diagram, with its crossings circled but without a legend."""
    placed = place(d)
    scene = arcs_scene(d, placed, places)
    scene.nodes += rings(scene, placed)
    return scene


def legend(marks: Iterable[str], notes: Iterable[str], room: float) -> Scene:
    """Return a legend: a sample arrow for each kind of highlighting in `marks`, then `notes`.

    The samples are wrapped into rows no wider than `room`.
    """
    scene, x, y, row = Scene(), 0.0, 0.0, 20
    for mark in marks:
        part = caption(f"key-{mark}", SIGNS.get(mark, "") + MARKS[mark])
        if x and x + SAMPLE + 8 + part.width > room:
            x, y = 0, y + row
        line = (x, y + part.height / 2), (x + SAMPLE, y + part.height / 2)
        scene.links.append(Link(None, (line,), style_of((mark,)), role="sample"))
        scene.add(part, x + SAMPLE + 8, y)
        x += SAMPLE + 8 + part.width + 14
    for k, note in enumerate(notes):
        scene.append(caption(f"note{k}", note, ink="red"), 2)
    return scene


def closing_text(d: Diagram) -> Scene:
    """Return a scene with the text that explains the closing step. It may be empty."""
    scene = Scene()
    for k, line in enumerate(d.closing):
        text = line.lstrip()
        indent = text_width("- ", 12) if text != line else 0
        scene.add(caption(f"closing{k}", text, ink="text"), indent, scene.height)
    return scene


def caption(
    name: str, text: str, size: float = 12, ink: str = "faint", bold: bool = False
) -> Scene:
    """Return a scene with one line of left-aligned text."""
    node = Node(name, 0, size * 0.75, isolated(text), size, ink, bold, left=True)
    return Scene(node.width, size * 1.5, nodes=[node._replace(x=node.width / 2)])


def _height(route: Route) -> float:
    return FOOT + LEVEL * route.level


def _gap(text: str) -> float:
    """Return the width of the gap that is left in an arc's line for this label."""
    return text_width(text, LABEL) + 6 if text else 0


def _link(d: Diagram, route: Route, base: float, y: float) -> Link:
    """Return the arrow for one arc. Its ends are at height `base`, and its label at height `y`."""
    edge, style = route.edge, style_of(route.edge.marks)
    half = _gap(edge.text) / 2 * (1 if route.start < route.end else -1)
    up: tuple[Point, ...] = (route.start, base), (route.start, y)
    down: tuple[Point, ...] = (route.end, y), (route.end, base)
    pieces = ((*up, (route.label - half, y)), ((route.label + half, y), *down))
    ink = style.ink if edge.marks else "text"
    parts = [f"{d.arc_text(edge.arc)} {edge.text}".strip(), *(MARKS[mark] for mark in edge.marks)]
    return Link(
        (f"w{edge.arc.head}", f"w{edge.arc.dependent}"),
        pieces if edge.text else (up + down,),
        style,
        Node("", route.label, y, edge.text, LABEL, ink) if edge.text else None,
        isolated("; ".join(parts)),
    )
