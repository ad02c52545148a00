"""Displays values at the Python prompt and in a notebook. This implements `Shown.display`."""

from typing import Any

from malt_ref.evaluation import Scores
from malt_ref.render.output.terminal import config_text
from malt_ref.render.output.transition_table import transitions
from malt_ref.support.table import Table
from malt_ref.systems import Config


def display(value: Any, form: str) -> str:
    """Return the value as "text", "html" or "svg". The result is "" if it has no such form."""
    if form == "text":
        return config_text(value) if isinstance(value, Config) else transitions(value)
    # Imported here, so that printing text does not have to load the drawing modules.
    from malt_ref.render.drawing import draw
    from malt_ref.render.pages.html_page import table_html

    if isinstance(value, Scores | Table):
        table = value if isinstance(value, Table) else value.table()
        return table_html(table) if form == "html" else ""
    return (draw(value)._repr_html_() if form == "html" else draw(value)._repr_svg_()) or ""
