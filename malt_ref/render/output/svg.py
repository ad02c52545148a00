"""Writes a `Scene` as SVG.

All colours and line styles are attributes, so the picture is complete without CSS. The style sheet
only adapts the colours to the page.
"""

from html import escape
from importlib.resources import files

from malt_ref.render.layouts.scene import (
    ARROW,
    HALO,
    INKS,
    Link,
    Node,
    Point,
    Scene,
    rounded,
    shafts,
)
from malt_ref.support.direction import RIGHT_TO_LEFT

FONTS = "'Segoe UI', 'Helvetica Neue', Arial, 'DejaVu Sans', sans-serif"
DASHES = {"dashed": "6 4", "dotted": "0.1 4.5"}
MARGIN = 18
# An SVG file has its own background ("paper"), so that it is readable on any page.
DARK_PAPER = """\
@media (prefers-color-scheme: dark) {
  .malt-arcs.file { color: #e8edf3; }
  .malt-arcs.file .paper { fill: #11161d; }
}
"""


def asset(name: str) -> str:
    """Return the text of a file in render/assets."""
    return (files("malt_ref.render") / "assets" / name).read_text(encoding="utf-8")


def svg_file(scene: Scene) -> str:
    """Return the scene as a complete SVG file, with its own background and style sheet."""
    width, height = scene.width + 2 * MARGIN, scene.height + 2 * MARGIN
    paper = f'x="{-MARGIN}" y="{-MARGIN}" width="{_n(width)}" height="{_n(height)}" rx="10"'
    lines = [
        _opening(scene, MARGIN, f'class="malt-arcs file" color="{INKS["text"]}"'),
        f"<title>{escape(scene.title, quote=False)}</title>",
        f"<style>\n{asset('arcs.css')}{DARK_PAPER}</style>",
        f'<rect class="paper" {paper} fill="#fff"/>',
    ]
    return "\n".join([*lines, *map(_node, scene.nodes), *map(_link, scene.links), "</svg>\n"])


def svg_element(scene: Scene) -> str:
    """Return the scene as an `svg` element, for an HTML page that includes arcs.css.

    It uses the page's colours. It has no ids, so one page can contain many such elements.
    """
    opening = _opening(scene, 4, 'class="malt-arcs"')
    return "".join([opening, *map(_node, scene.nodes), *map(_link, scene.links), "</svg>"])


def _opening(scene: Scene, margin: float, attributes: str) -> str:
    width, height = _n(scene.width + 2 * margin), _n(scene.height + 2 * margin)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {attributes} width="{width}" height="{height}" '
        f'viewBox="{-margin} {-margin} {width} {height}" role="img" '
        f'aria-label="{escape(scene.text_alternative)}" font-family="{FONTS}" '
        'text-anchor="middle" direction="ltr" fill="currentColor" xml:space="preserve">'
    )


def _ink(ink: str) -> str:
    return f'class="{ink}" color="{INKS[ink]}"'


def _text(node: Node) -> str:
    # Not every SVG viewer supports dominant-baseline, so the baseline is computed here.
    x = node.x - node.width / 2 if node.left else node.x
    y = node.y + 0.34 * node.size
    more = ' text-anchor="start"' if node.left else ""
    if node.bold:
        more += ' font-weight="600"'
    if RIGHT_TO_LEFT.search(node.text):  # so that a word's own punctuation stays at its end
        more += ' unicode-bidi="plaintext"'
    where = f'x="{_n(x)}" y="{_n(y)}" font-size="{_n(node.size)}"'
    return f"<text {_ink(node.ink)} {where}{more}>{escape(node.text, quote=False)}</text>"


def _node(node: Node) -> str:
    box = ""
    if node.box:
        (width, height), ink = node.box, _ink(node.tint or node.ink)
        where = f'x="{_n(node.x - width / 2)}" y="{_n(node.y - height / 2)}"'
        if node.role in ("panel", "ring"):
            opacity = 0.45 if node.role == "panel" else 1
            paint = f'fill="none" stroke="currentColor" stroke-opacity="{opacity}"'
        else:
            paint = f'fill-opacity="{0.16 if node.tint else 0}"'
        box = f'<rect {ink} {where} width="{_n(width)}" height="{_n(height)}" rx="6" {paint}/>'
    return f'<g class="{node.role}">{box}{_text(node) if node.text else ""}</g>'


def _link(link: Link) -> str:
    style = link.style
    way = "".join(
        f"M{_p(piece[0])}"
        + "".join(
            ("C" if len(part) > 1 else "L") + " ".join(map(_p, part)) for part in rounded(piece)
        )
        for piece in shafts(link)
    )
    (x, y), (x0, y0) = link.pieces[-1][-1], shafts(link)[-1][-1]
    dx, dy = (y - y0) * 3.4 / ARROW, (x0 - x) * 3.4 / ARROW  # across the arrowhead
    corners = (x, y), (x0 + dx, y0 + dy), (x0 - dx, y0 - dy)
    weight = 2.4 if style.heavy else 1.8 if style.line == "dotted" else 1.3
    pen = f'fill="none" stroke="currentColor" stroke-width="{weight}"'
    if style.line in DASHES:
        pen += f' stroke-dasharray="{DASHES[style.line]}"'
    if style.line == "dotted":
        pen += ' stroke-linecap="round"'
    title = f"<title>{escape(link.title, quote=False)}</title>" if link.title else ""
    band = 'fill="none" stroke="currentColor" stroke-width="{}" stroke-opacity="{}"'.format(*HALO)
    halo = f'<path {_ink("blue")} d="{way}" {band}/>' if style.halo else ""
    return (
        f'<g class="{link.role}">{title}{halo}<g {_ink(style.ink)}><path d="{way}" {pen}/>'
        f'<polygon points="{" ".join(map(_p, corners))}"/></g>'
        f"{_text(link.label) if link.label else ''}</g>"
    )


def _n(number: float) -> str:
    """Format a number with at most one decimal place."""
    # Adding 1e-6 makes halves round the same way in all Python versions, whose float sums differ.
    return f"{number + 1e-6:.1f}".removesuffix(".0")


def _p(point: Point) -> str:
    """Format a point as "x,y"."""
    return f"{_n(point[0])},{_n(point[1])}"
