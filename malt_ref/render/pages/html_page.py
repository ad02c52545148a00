"""Figures and tables as HTML, for a notebook or for a separate web page."""

from __future__ import annotations

import re
from base64 import b64encode
from html import escape

from malt_ref.render.layouts.scene import Scene
from malt_ref.render.output.svg import asset, svg_element
from malt_ref.render.tables import cell_text, numeric_columns
from malt_ref.support.direction import isolated
from malt_ref.support.table import Table

# Without these CSS classes, Jupyter would typeset text between two dollar signs as mathematics.
NO_MATHS = "tex2jax_ignore mathjax_ignore"
SMALLEST = 0.7  # a wide figure shrinks to this fraction of its size, and then scrolls


def page(title: str, body: str, several: bool = False) -> str:
    """Return a complete HTML page. Its security policy blocks all network requests.

    `several` says that it has several pictures, so the keys control only the one with the focus.
    """
    policy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
    policy += "; img-src data:"
    return f"""\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{escape(title)}</title>
<style>
{asset("page.css")}</style>
</head>
<body class="{"malt-gallery" if several else "malt-page"}">
<main>
<h1 class="malt-unseen">{escape(title)}</h1>
{body}
</main>
</body>
</html>
"""


def figure(scene: Scene) -> str:
    """Return the scene as HTML with inline SVG. A wide figure shrinks a little, then scrolls."""
    size = f"max-width:{scene.width + 8:.0f}px;min-width:{SMALLEST * scene.width:.0f}px"
    return (
        f'<div class="malt-figure {NO_MATHS}" style="overflow-x:auto">'
        f"<style>{asset('arcs.css')}.malt-figure svg {{ width: 100%; height: auto; }}</style>"
        f'<div style="{size}">{svg_element(scene)}</div></div>'
    )


def image(svg: str, alternative: str) -> str:
    """Return HTML that shows the SVG in an `img` element, with a text alternative.

    An untrusted notebook removes `svg` elements, but keeps images.
    """
    size = re.search(r'<svg[^>]* width="([\d.]+)(pt)?"', svg)
    width = float(size[1]) * (4 / 3 if size[2] else 1) if size else 0
    return (
        f'<div style="overflow-x:auto"><img alt="{escape(alternative)}" '
        f'style="max-width:100%;min-width:{SMALLEST * width:.0f}px" '
        f'src="data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}"></div>'
    )


def either(live: str, still: str) -> str:
    """Return HTML that shows the HTML `live` if Jupyter trusts the notebook, and else `still`.

    Jupyter runs no scripts in an untrusted notebook. It also removes style sheets there, including
    the one that makes `live` visible.
    """
    rules = ".malt-live { display: block !important; } .malt-still { display: none; }"
    return (
        f'<div><style>{rules}</style><div class="malt-still">{still}</div>'
        f'<div class="malt-live" style="display:none" hidden>{live}</div></div>'
    )


def table_html(table: Table) -> str:
    """Return the table as HTML, with numbers aligned right and text aligned left."""
    sides = ["right" if numeric else "left" for numeric in numeric_columns(table)]

    def row(cells: tuple[str | int | float, ...], tag: str) -> str:
        elements = (
            f'<{tag} style="padding:0.2em 0.6em;text-align:{side}">'
            f"{escape(isolated(cell_text(cell)))}</{tag}>"
            for cell, side in zip(cells, sides)
        )
        return f"<tr>{''.join(elements)}</tr>"

    caption = f"<caption>{escape(cell_text(table.title))}</caption>" if table.title else ""
    body = "".join(row(cells, "td") for cells in table.rows)
    head = row(table.columns, "th")
    return f'<table class="{NO_MATHS}">{caption}<thead>{head}</thead><tbody>{body}</tbody></table>'
