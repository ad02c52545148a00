"""The function `draw`, which makes a picture of a tree, graph, configuration or derivation."""

import os
import warnings
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from malt_ref.derivation import Derivation, derive
from malt_ref.graph import Graph, Sentence
from malt_ref.pseudo_projective import projectivize
from malt_ref.render.content.description import description
from malt_ref.render.content.diagram import Diagram, diagram, lowered
from malt_ref.render.content.history import at_step, history, step_configs, step_heading
from malt_ref.render.layouts import figures
from malt_ref.render.layouts.scene import Scene
from malt_ref.render.output import dot_top_down
from malt_ref.render.output.dot import Dot
from malt_ref.render.output.dot_lattice import lattice_graph
from malt_ref.render.output.dot_scene import pinned
from malt_ref.render.output.latex import document, latex_escape
from malt_ref.render.output.svg import svg_file
from malt_ref.render.output.terminal import config_text, diagram_text
from malt_ref.render.output.tikz import tikz
from malt_ref.render.output.transition_table import transitions
from malt_ref.render.pages import html_page, player
from malt_ref.render.text import shown
from malt_ref.support import atomic, endings
from malt_ref.support.direction import DIRECTIONS, is_right_to_left
from malt_ref.support.errors import MaltError, MaltWarning, Place, unknown
from malt_ref.systems import Config

FORMATS = ("svg", "png", "pdf", "dot", "tex", "html", "txt")
LAYOUTS = ("arcs", "top-down", "lattice")  # Graphviz's `dot` lays out the last two

Drawable = Sentence | Graph | Config | Derivation


class Still(NamedTuple):
    """The content of a picture with no steps: an arc diagram, and perhaps a stack and buffer."""

    diagram: Diagram
    config: Config | None = None
    heading: str = ""


@dataclass(frozen=True, repr=False)
class Picture:
    """The result of `draw`. It can be saved, displayed in a notebook, or printed as text."""

    subject: Still | Derivation
    layout: str = "arcs"
    rtl: bool = False

    def source(self, to: str, columns: int = 80) -> str:
        """Return the picture as a string in the format `to`: svg, dot, tex, html or txt.

        `columns` is the width of the terminal, and matters only for txt.
        """
        is_arcs = self.layout == "arcs"
        match to:
            case "svg":
                return svg_file(self._scene()) if is_arcs else self._dot.render("svg").decode()
            case "dot":
                return self._dot.source()
            case "html":
                return html_page.page(self._title(), self._html())
            case "tex" | "txt" if not is_arcs:
                cause = f"the layout {self.layout} cannot be drawn as .{to}"
                raise MaltError(f"{cause}; draw to .svg, .pdf, .png, .html or .dot")
            case "tex":
                return self._latex()
            case "txt":
                return self._text(columns) + "\n"
        raise unknown("kind of source", to, [f for f in FORMATS if f not in ("png", "pdf")])

    def graphviz(self, name: str | None = None) -> Any:
        """Return the picture as a new `graphviz.Digraph`.

        To combine several pictures in one graph, give each a different `name`.
        """
        return self._dot.digraph(name)

    def save(
        self, path: atomic.Destination, to: str | None = None, *, graphviz: bool = False
    ) -> None:
        """Write the picture to a file, in the format `to` or the one named by the file extension.

        PNG and PDF are always made by Graphviz. If `graphviz` is true, SVG is made by it too.
        """
        to = to or format_of(path)
        if to not in FORMATS:
            raise unknown("picture format", to, FORMATS)
        if to in ("png", "pdf") or (graphviz and to == "svg"):
            with atomic.writing_bytes(path) as binary:
                binary.write(self._dot.render(to))
        else:
            with atomic.writing(path) as file:
                file.write(self.source(to))

    def __repr__(self) -> str:
        return self._text(80) if self.layout == "arcs" else self._dot.source()

    def _repr_html_(self) -> str | None:
        if (svg := self._repr_svg_()) is None:
            return None
        still = html_page.image(svg, self._alternative())
        if self.layout != "arcs":
            return still
        if isinstance(self.subject, Derivation):
            still += "<p>Run this cell, or trust the notebook, to step through the moves.</p>"
        return html_page.either(self._html(), still)

    def _repr_svg_(self) -> str | None:
        """Return the picture as SVG, for a notebook to display.

        With the layout "arcs", only the final tree of a derivation is drawn. Return None if
        Graphviz is needed but fails. The notebook then shows the DOT source.
        """
        if self.layout == "arcs" and isinstance(self.subject, Derivation):
            return svg_file(figures.tree_figure(self._end(self.subject)))
        return self._svg

    @cached_property
    def _svg(self) -> str | None:
        """The picture as SVG. If it cannot be drawn, this warns and is None."""
        try:
            return self.source("svg")
        except MaltError as error:
            warnings.warn(error.cause, MaltWarning, stacklevel=2)
            return None

    @cached_property
    def _dot(self) -> Dot:
        if self.layout == "arcs":
            return pinned(self._scene())
        if isinstance(self.subject, Derivation):
            graph = lattice_graph if self.layout == "lattice" else dot_top_down.derivation_graph
            return graph(self.subject, self.rtl)
        d, c, heading = self.subject
        return dot_top_down.tree_graph(d) if c is None else dot_top_down.config_graph(c, d, heading)

    def _html(self) -> str:
        if self.layout != "arcs":
            return html_page.image(self.source("svg"), self._alternative())
        if isinstance(self.subject, Derivation):
            return player.player(self.subject, self.rtl)
        return html_page.figure(self._scene())

    def _end(self, derivation: Derivation) -> Diagram:
        """Return the arc diagram of the derivation's output."""
        return at_step(history(derivation, self.rtl))

    def _title(self) -> str:
        if isinstance(self.subject, Derivation):
            return shown(str(self.subject.sentence))
        return " ".join(self.subject.diagram.forms[1:])

    def _alternative(self) -> str:
        """Return the text that a screen reader reads in place of the picture: words and arcs."""
        subject = self.subject
        d = self._end(subject) if isinstance(subject, Derivation) else subject.diagram
        return f"{self._title()} {description(d)}"

    def _scene(self) -> Scene:
        if isinstance(self.subject, Derivation):
            return figures.derivation_figure(self.subject, self.rtl)
        d, c, heading = self.subject
        return figures.tree_figure(d) if c is None else figures.config_figure(c, d, heading)

    def _text(self, columns: int) -> str:
        if isinstance(self.subject, Derivation):
            tree = diagram_text(self._end(self.subject)._replace(closing=()), columns)
            return f"{transitions(self.subject)}\n\n{tree}"
        d, c, heading = self.subject
        parts = heading, diagram_text(d, columns), "" if c is None else config_text(c, columns)
        return "\n".join(filter(None, parts))

    def _latex(self) -> str:
        if isinstance(self.subject, Derivation):
            tree = tikz(self._end(self.subject)._replace(closing=()), fit=True)
            table = transitions(self.subject, "latex")
            return document(f"\\noindent\n{tree}\n\n\\bigskip\n{table}", landscape=True)
        d, c, heading = self.subject
        if c is None:
            return document(tikz(d), cropped=True)
        lines = [*filter(None, [heading]), *config_text(c, 10**6).splitlines()]
        rows = " \\\\\n".join([tikz(d), *map(latex_escape, lines)])
        return document(f"\\begin{{tabular}}{{l}}\n{rows}\n\\end{{tabular}}", cropped=True)


def format_of(path: atomic.Destination) -> str:
    """Return the picture format named by the path's extension. For "-" (stdout) it is txt."""
    if path == "-" or endings.ending_of(path) == ".txt":
        return "txt"
    named = endings.chosen(path, ["latex" if name == "tex" else name for name in FORMATS], "--to")
    to = "tex" if named == "latex" else named or ""
    if to not in FORMATS:
        known = ", ".join(f".{name}" for name in FORMATS)
        cause = f"this file name does not end with a picture format; end it with one of {known}"
        raise MaltError(cause, Place(os.fspath(path)))
    return to


def draw(
    value: Drawable,
    path: atomic.Destination | None = None,
    *,
    gold: Sentence | None = None,
    step: int | None = None,
    lift: str | None = None,
    layout: str = "arcs",
    direction: str = "auto",
) -> Picture:
    """Return a picture of a tree, graph, configuration or derivation. Save it if `path` is given.

    - `gold` is a tree to compare with. The differences from it are marked.
    - `step` draws only the configuration after that number of moves of a derivation. If the
      derivation has a closing step, that is step `len(derivation) + 1`.
    - `lift` names a pseudo-projective scheme. The picture shows the arcs that it lifts.
    - `layout` is "arcs", "top-down" or "lattice".
    - `direction` is "ltr" or "rtl". With "auto", it is the direction of the words' script.
    """
    for what, chosen, known in ("layout", layout, LAYOUTS), ("direction", direction, DIRECTIONS):
        if chosen not in known:
            raise unknown(what, str(chosen), known)
    if not isinstance(value, Drawable):
        kinds = "one Sentence, Graph, Config or Derivation"
        raise MaltError(f"cannot draw a {type(value).__name__}; give {kinds}")
    if step is not None and not isinstance(value, Derivation):
        raise MaltError("only a derivation has steps; leave out `step`, or draw `derive(sentence)`")
    if isinstance(value, Derivation) and not 0 <= (step or 0) <= value.last_step:
        raise MaltError(f"there is no step {step}; choose one from 0 to {value.last_step}")
    if lift and not isinstance(value, Sentence):
        raise MaltError(
            "only a sentence can be lifted; leave out `lift`, and to draw the moves for a lifted "
            "tree, give `lift` to `derive`"
        )
    subject = (
        _lattice_derivation(value, gold, step, lift)
        if layout == "lattice"
        else _subject(value, gold, step, lift)
    )
    forms = (
        subject.diagram.forms[1:] if isinstance(subject, Still) else str(subject.sentence).split()
    )
    rtl = is_right_to_left(forms) if direction == "auto" else direction == "rtl"
    if isinstance(subject, Still):
        subject = subject._replace(diagram=subject.diagram._replace(rtl=rtl))
    picture = Picture(subject, layout, rtl)
    if layout != "arcs":
        picture.source("dot")  # refuse too large a picture now, not when a notebook displays it
    if path is not None:
        picture.save(path)
    return picture


def _subject(
    value: Drawable, gold: Sentence | None, step: int | None, lift: str | None
) -> Still | Derivation:
    """Return what `draw` must show: a whole derivation, or a single diagram."""
    if isinstance(value, Derivation):
        derivation = _compared_with(value, gold)
        if step is None:
            return derivation
        heading = step_heading(derivation, step)
        return Still(at_step(history(derivation), step), step_configs(derivation)[step], heading)
    if isinstance(value, Sentence) and lift:
        lifted_gold = gold and projectivize(gold, lift)
        return Still(diagram(projectivize(value, lift), lifted_gold, unlifted=value))
    return Still(diagram(value, gold), value if isinstance(value, Config) else None)


def _lattice_derivation(
    value: Drawable, gold: Sentence | None, step: int | None, lift: str | None
) -> Derivation:
    """Return the derivation to highlight in a lattice: its first `step` moves, or all of them.

    If `value` is a sentence, this is the oracle's derivation in the default transition system.
    """
    if isinstance(value, Sentence):
        gold = projectivize(gold, lift) if gold and lift else gold
        value = derive(projectivize(value, lift) if lift else value)
    if not isinstance(value, Derivation):
        raise MaltError("a lattice needs a tree and a system; give a Sentence or a Derivation")
    diagram(value.sentence, gold)  # raises an error if the gold tree has different words
    return replace(_compared_with(value, gold), steps=tuple(islice(value.steps, step)))


def _compared_with(derivation: Derivation, gold: Sentence | None) -> Derivation:
    """Return the derivation with the gold tree that the user gave, if any.

    For a pseudo-projective derivation, the user may give the tree before or after lifting.
    """
    if gold is None or gold == derivation.gold:
        return derivation
    return derivation.with_gold((lowered(gold) or gold) if derivation.closer.lifter else gold)
