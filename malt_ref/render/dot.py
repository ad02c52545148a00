"""A scene as DOT, and DOT as SVG, PNG or PDF by way of Graphviz.

Words are nodes and arcs are edges. `dot` would reorder the words and tangle arcs between words of
one rank, so the graph carries its own positions and asks for the layout `nop2`, which keeps them.
"""

import math

from malt_ref.render.scene import INKS, Link, Node, Point, Scene, rounded, shafts
from malt_ref.support.errors import MaltError

INSTALL = (
    "install Graphviz (`apt install graphviz`, `brew install graphviz` or `winget install "
    "graphviz`), or draw to .svg, .html, .tex or .dot, which do not need it"
)
MOST_PIXELS, LONGEST_SIDE = 40e6, 30_000  # of a PNG; Cairo can make none of 32,768 a side


def dot_source(scene: Scene) -> str:
    # This empty node makes the page hold all of the scene, whatever Graphviz measures.
    page = Node("page", scene.width / 2, scene.height / 2, box=(scene.width, scene.height))
    return "\n".join(
        [
            "digraph dependencies {",
            "  graph [layout=nop2, pad=0.25, outputorder=nodesfirst];",
            '  node [shape=box, style=rounded, penwidth=0, fixedsize=shape, fontname="Helvetica"];',
            '  edge [arrowsize=0.7, fontname="Helvetica"];',
            *(_node(node, scene.height) for node in (page, *scene.nodes)),
            *(_edge(link, k, scene.height) for k, link in enumerate(scene.links)),
            "}\n",
        ]
    )


def render(scene: Scene, format: str) -> bytes:
    """What Graphviz makes of a scene."""
    try:
        import graphviz
    except ImportError:
        raise MaltError("this needs the graphviz package; run `pip install graphviz`") from None
    source = dot_source(scene)
    if format == "png":
        width, height = scene.width + 36, scene.height + 36
        zoom = min(2, math.sqrt(MOST_PIXELS / width / height), LONGEST_SIDE / max(width, height))
        source = source.replace("pad=", f"dpi={72 * zoom:.0f}, pad=", 1)
    try:
        return bytes(graphviz.Source(source).pipe(format=format, quiet=True))
    except graphviz.ExecutableNotFound:
        raise MaltError(f"{format.upper()} needs the program `dot`; {INSTALL}") from None
    except graphviz.CalledProcessError as error:
        said = " ".join(error.stderr.decode(errors="replace").split())
        raise MaltError(f"`dot` failed ({said}); draw to .svg, which does not need it") from None


def quoted(text: str) -> str:
    r"""A label that Graphviz shows as written. It would expand both \N and &amp;.

    >>> print(quoted(r'"\N" &amp;'))
    "\"\\N\" &amp;amp;"
    """
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'


def _at(point: Point, height: float) -> str:
    return f"{point[0]:.1f},{height - point[1]:.1f}"  # in Graphviz, y grows upwards


def _lettering(node: Node) -> list[str]:
    if not node.text:
        return ['label=""']
    font = [f"fontsize={node.size:g}", f'fontcolor="{INKS[node.ink]}"']
    return [f"label={quoted(node.text)}", *font, *['fontname="Helvetica-Bold"'] * node.bold]


def _node(node: Node, height: float) -> str:
    box = node.box or (node.width, node.size)
    attributes = [
        *_lettering(node),
        f'pos="{_at((node.x, node.y), height)}"',
        f"width={box[0] / 72:.2f}, height={box[1] / 72:.2f}",
    ]
    if node.left:  # \l ends a line that stands flush left
        attributes[0] = attributes[0][:-1] + r'\l", margin=0, fixedsize=false'
    if node.tint:
        attributes.append(f'style="rounded,filled", fillcolor="{INKS[node.tint]}29"')
    if node.role == "panel":
        attributes.append(f'penwidth=1, color="{INKS[node.ink]}73"')
    if node.role == "ring":
        attributes.append(f'shape=circle, penwidth=1, color="{INKS[node.ink]}"')
    return f'  "{node.name}" [{", ".join(attributes)}];'


def _edge(link: Link, number: int, height: float) -> str:
    splines = []
    for piece in shafts(link):
        points = [piece[0]]
        for part in rounded(piece):  # a straight line is a curve whose handles lie on its ends
            points += part if len(part) == 3 else (points[-1], part[0], part[0])
        splines.append(" ".join(_at(point, height) for point in points))
    splines[-1] = f"e,{_at(link.pieces[-1][-1], height)} {splines[-1]}"
    style = link.style
    attributes = [f'color="{INKS[style.ink]}"', f"penwidth={2.2 if style.heavy else 1.2}"]
    if style.line != "solid":
        attributes.append(f"style={style.line}")
    if link.label:
        middle = _at((link.label.x, link.label.y), height)
        attributes = [*_lettering(link.label), *attributes, f'lp="{middle}"']
    attributes.append(f'pos="{";".join(splines)}"')
    tail, head = link.ends or (f"sample{number}",) * 2
    anchor = Node(tail, *link.pieces[0][0], box=(1, 1))
    edge = f'  "{tail}" -> "{head}" [{", ".join(attributes)}];'
    return edge if link.ends else f"{_node(anchor, height)}\n{edge}"
