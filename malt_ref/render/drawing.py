"""`draw`: any value as a picture, in a file or in a notebook."""

import os
from dataclasses import dataclass, replace
from typing import NamedTuple

from malt_ref.derivation import Derivation
from malt_ref.graph import Graph, Sentence
from malt_ref.pseudo_projective import projectivize
from malt_ref.render import dot, figures, pages, player
from malt_ref.render.diagram import Diagram, diagram
from malt_ref.render.history import at_step, history
from malt_ref.render.latex import document, latex_escape
from malt_ref.render.scene import Scene
from malt_ref.render.svg import svg_file
from malt_ref.render.terminal import config_text, diagram_text
from malt_ref.render.text import shown
from malt_ref.render.tikz import tikz
from malt_ref.render.transitions import transitions
from malt_ref.support import atomic
from malt_ref.support.errors import MaltError, Place, unknown
from malt_ref.systems import Config

FORMATS = ("svg", "png", "pdf", "dot", "tex", "html", "txt")


class Still(NamedTuple):
    """One diagram, with the configuration that it belongs to, if any."""

    diagram: Diagram
    config: Config | None = None
    heading: str = ""


@dataclass(frozen=True, repr=False)
class Picture:
    """What `draw` gives. It shows itself in a notebook, and prints as text."""

    subject: Still | Derivation

    def source(self, to: str, columns: int = 80) -> str:
        """The picture as svg, dot, tex, html or txt. `columns` is the width of a terminal."""
        match to:
            case "svg":
                return svg_file(self._scene())
            case "dot":
                return dot.dot_source(self._scene())
            case "tex":
                return self._latex()
            case "html":
                return pages.page(self._title(), self._repr_html_())
            case "txt":
                return self._text(columns) + "\n"
        raise unknown("kind of source", to, [f for f in FORMATS if f not in ("png", "pdf")])

    def save(
        self, path: atomic.Destination, to: str | None = None, *, graphviz: bool = False
    ) -> None:
        """Write the picture in the format `to`, or in the one that the path ends with.

        Graphviz makes PNG and PDF, and with `graphviz` it makes SVG too.
        """
        to = to or format_of(path)
        if to not in FORMATS:
            raise unknown("picture format", to, FORMATS)
        if to in ("png", "pdf") or (graphviz and to == "svg"):
            with atomic.writing_bytes(path) as binary:
                binary.write(dot.render(self._scene(), to))
        else:
            with atomic.writing(path) as file:
                file.write(self.source(to))

    def __repr__(self) -> str:
        return self._text(80)

    def _repr_html_(self) -> str:
        if isinstance(self.subject, Derivation):
            return player.player(self.subject)
        return pages.figure(self._scene())

    def _title(self) -> str:
        if isinstance(self.subject, Derivation):
            return shown(str(self.subject.sentence))
        return " ".join(self.subject.diagram.forms[1:])

    def _scene(self) -> Scene:
        if isinstance(self.subject, Derivation):
            return figures.derivation_figure(self.subject)
        d, c, heading = self.subject
        return figures.tree_figure(d) if c is None else figures.config_figure(c, d, heading)

    def _text(self, columns: int) -> str:
        if isinstance(self.subject, Derivation):
            tree = diagram_text(at_step(history(self.subject)), columns)
            return f"{transitions(self.subject)}\n\n{tree}"
        d, c, heading = self.subject
        parts = heading, diagram_text(d, columns), "" if c is None else config_text(c, columns)
        return "\n".join(filter(None, parts))

    def _latex(self) -> str:
        if isinstance(self.subject, Derivation):
            tree = tikz(at_step(history(self.subject)), fit=True)
            table = transitions(self.subject, "latex")
            return document(f"\\noindent\n{tree}\n\n\\bigskip\n{table}", landscape=True)
        d, c, heading = self.subject
        if c is None:
            return document(tikz(d), cropped=True)
        lines = [*filter(None, [heading]), *config_text(c, 10**6).splitlines()]
        rows = " \\\\\n".join([tikz(d), *map(latex_escape, lines)])
        return document(f"\\begin{{tabular}}{{l}}\n{rows}\n\\end{{tabular}}", cropped=True)


def format_of(path: atomic.Destination) -> str:
    """The format that a path's ending names. Standard output takes text."""
    ending = os.path.splitext(path)[1][1:].lower()
    to = "txt" if path == "-" else {"gv": "dot", "htm": "html"}.get(ending, ending)
    if to not in FORMATS:
        endings = ", ".join(f".{name}" for name in FORMATS)
        cause = f"this name does not say what to draw; end it with one of {endings}"
        raise MaltError(cause, Place(os.fspath(path)))
    return to


def draw(
    value: Sentence | Graph | Config | Derivation,
    path: atomic.Destination | None = None,
    *,
    gold: Sentence | None = None,
    step: int | None = None,
    lift: str | None = None,
) -> Picture:
    """The picture of a tree, a graph, a configuration or a derivation, saved if a path is given.

    `gold` marks the differences from that tree. `step` picks a derivation's configuration after
    so many moves. `lift` names a pseudo-projective scheme, and shows what it does to a tree.
    """
    if not isinstance(value, Sentence | Graph | Config | Derivation):
        kinds = "one Sentence, Graph, Config or Derivation"
        raise MaltError(f"cannot draw a {type(value).__name__}; give {kinds}")
    if step is not None and not isinstance(value, Derivation):
        raise MaltError("only a derivation has steps; derive the sentence first")
    if lift and not isinstance(value, Sentence):
        raise MaltError("only a sentence can be lifted; projectivize it before deriving it")
    if isinstance(value, Derivation):
        derivation = value if gold is None else replace(value, gold=gold)
        picture = Picture(derivation if step is None else _one_step(derivation, step))
    elif isinstance(value, Sentence) and lift:
        lifted_gold = gold and projectivize(gold, lift)
        picture = Picture(Still(diagram(projectivize(value, lift), lifted_gold, unlifted=value)))
    else:
        picture = Picture(Still(diagram(value, gold), value if isinstance(value, Config) else None))
    if path is not None:
        picture.save(path)
    return picture


def _one_step(derivation: Derivation, k: int) -> Still:
    if not 0 <= k <= len(derivation):
        raise MaltError(f"there is no step {k}; choose one from 0 to {len(derivation)}")
    move = shown(str(derivation.moves[k - 1])) if k else "the initial configuration"
    heading = f"Step {k} of {len(derivation)}: {move}"
    return Still(at_step(history(derivation), k), derivation.configs[k], heading)
