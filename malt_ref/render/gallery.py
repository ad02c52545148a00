"""One web page with a picture of each sentence of a file."""

from collections.abc import Iterable
from html import escape

from malt_ref.render.drawing import Picture
from malt_ref.render.output.svg import asset
from malt_ref.render.pages import html_page
from malt_ref.render.text import shown


def gallery(title: str, pictures: Iterable[Picture | str], ending: str = "") -> str:
    """Return a page with each picture under its sentence's number.

    A string in place of a picture says why there is none. `ending` is a remark for the page's end.
    """
    parts = [
        f'<section id="sentence-{number}"><h2>Sentence {number}</h2>\n{_html(picture)}</section>\n'
        for number, picture in enumerate(pictures, 1)
    ]
    body = "".join(parts) + (_html(ending) if ending else "")
    # Each picture comes with its style and script, but the page needs them only once.
    for name in "arcs.css", "player.css", "player.js":
        before, found, after = body.rpartition(asset(name))
        body = before.replace(found, "") + found + after if found else body
    return html_page.page(title, body, several=True)


def _html(picture: Picture | str) -> str:
    return f"<p>{escape(shown(picture))}</p>" if isinstance(picture, str) else picture._html()
