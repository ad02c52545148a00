"""How values show themselves, at a prompt and in a notebook. This is `Shown.display`."""

from html import escape

from malt_ref.derivation import Derivation
from malt_ref.graph import Graph, Sentence
from malt_ref.render.terminal import arcs_text, config_text
from malt_ref.render.transitions import transitions
from malt_ref.systems import Config


def text(value: object) -> str:
    if isinstance(value, Derivation):
        return transitions(value)
    if isinstance(value, Config):
        return config_text(value)
    return arcs_text(value) if isinstance(value, Sentence | Graph) else str(value)


def html(value: object) -> str:
    # Imported here, because a prompt that prints text should not wait for the pictures.
    from malt_ref.evaluation import Scores
    from malt_ref.render.drawing import draw
    from malt_ref.render.pages import table_html

    if isinstance(value, Sentence | Graph | Config | Derivation):
        return draw(value)._repr_html_()
    if isinstance(value, Scores):
        return table_html(value.table())
    return f"<pre>{escape(text(value))}</pre>"
