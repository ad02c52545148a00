"""Converts a `Scene` to a graph for Graphviz, in which every part has a fixed position.

Words become nodes, and arcs become edges. `dot` would reorder the words and tangle the arcs between
words in one row. So the graph includes its positions, and selects the layout engine `nop2`, which
keeps them.
"""

from malt_ref.render.layouts.scene import HALO, INKS, Link, Node, Point, Scene, rounded, shafts
from malt_ref.render.output.dot import FLUSH_LEFT, Attributes, Dot


def pinned(scene: Scene) -> Dot:
    """Return the scene as a DOT graph in which every node and edge has a fixed position."""
    dot = Dot(
        "dependencies",
        {"layout": "nop2", "pad": 0.25, "outputorder": "nodesfirst"},
        {
            "shape": "box",
            "style": "rounded",
            "penwidth": 0,
            "fixedsize": "shape",
            "fontname": "Helvetica",
        },
        {"arrowsize": 0.7, "fontname": "Helvetica"},
    )
    # This invisible node makes the page as large as the scene, however Graphviz measures the text.
    page = Node("page", scene.width / 2, scene.height / 2, box=(scene.width, scene.height))
    for node in page, *scene.nodes:
        dot.add(node.name, **_node(node, scene.height))
    for number, link in enumerate(scene.links):
        ends = link.ends or (f"sample{number}",) * 2
        if not link.ends:
            dot.add(ends[0], **_node(Node("", *link.pieces[0][0], box=(1, 1)), scene.height))
        way = _splines(link, scene.height)
        if link.style.halo:
            pale = f"{INKS['blue']}{round(255 * HALO[1]):02x}"
            dot.add(*ends, color=pale, penwidth=HALO[0], dir="none", pos=";".join(way))
        way[-1] = f"e,{_at(link.pieces[-1][-1], scene.height)} {way[-1]}"
        dot.add(*ends, **_edge(link, scene.height), pos=";".join(way))
    return dot


def _at(point: Point, height: float) -> str:
    return f"{point[0]:.1f},{height - point[1]:.1f}"  # in Graphviz, y grows upwards


def _label_attributes(node: Node) -> Attributes:
    if not node.text:
        return {"label": ""}
    font: Attributes = {"label": node.text, "fontsize": node.size, "fontcolor": INKS[node.ink]}
    return font | {"fontname": "Helvetica-Bold"} if node.bold else font


def _node(node: Node, height: float) -> Attributes:
    width, tall = node.box or (node.width, node.size)
    attributes = _label_attributes(node) | {"pos": _at((node.x, node.y), height)}
    attributes |= {"width": round(width / 72, 2), "height": round(tall / 72, 2)}
    if node.left:
        attributes |= {"label": node.text + FLUSH_LEFT, "margin": 0, "fixedsize": "false"}
    if node.tint:
        attributes |= {"style": "rounded,filled", "fillcolor": f"{INKS[node.tint]}29"}
    if node.role == "panel":
        attributes |= {"penwidth": 1, "color": f"{INKS[node.ink]}73"}
    if node.role == "ring":
        attributes |= {"shape": "circle", "penwidth": 1, "color": INKS[node.ink]}
    return attributes


def _splines(link: Link, height: float) -> list[str]:
    """Return each line of an arrow as Bézier control points, for Graphviz's `pos` attribute."""
    splines = []
    for piece in shafts(link):
        points = [piece[0]]
        for part in rounded(piece):  # for a straight line, the control points are its ends
            points += part if len(part) == 3 else (points[-1], part[0], part[0])
        splines.append(" ".join(_at(point, height) for point in points))
    return splines


def _edge(link: Link, height: float) -> Attributes:
    style, label = link.style, link.label
    attributes = _label_attributes(label) | {"lp": _at((label.x, label.y), height)} if label else {}
    attributes |= {"color": INKS[style.ink], "penwidth": 2.2 if style.heavy else 1.2}
    return attributes if style.line == "solid" else attributes | {"style": style.line}
