"""Charts of results. A chart is described once, and can then be written in each format.

content.py says what a chart shows. layout.py and heat_map.py turn that into texts, lines and marks,
which shapes.py writes as SVG or for Graphviz. pgfplots.py writes the same content for LaTeX, which
does its own layout.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from malt_ref.render.charts import heat_map, layout, pgfplots, shapes
from malt_ref.render.charts.content import Matrix, Panel
from malt_ref.render.pages import html_page
from malt_ref.render.text import shown
from malt_ref.support import atomic, endings
from malt_ref.support.errors import MaltError, unknown


@dataclass(frozen=True, repr=False)
class Chart:
    """A chart that can be saved, or displayed in a notebook.

    It has either `panels` with points, or `matrices` to draw as heat maps. `note` explains the
    chart, and is printed below it.
    """

    title: str
    note: str = ""
    panels: Sequence[Panel] = ()
    matrices: Sequence[Matrix] = ()

    def source(self, to: str) -> str:
        """Return the chart as a string, in the format "svg" or "pgfplots" (LaTeX)."""
        if to == "svg":
            return shapes.svg(self._drawing(), self.title)
        if to == "pgfplots":
            return pgfplots.figure(self.title, self.note, self.panels, self.matrices)
        raise unknown("kind of source", to, ("svg", "pgfplots"))

    def save(self, path: atomic.Destination, to: str | None = None) -> None:
        """Write the chart to a file, in the format `to` or the one that the file's ending names.

        A .tex file gets pgfplots. PDF and PNG are made by Graphviz.
        """
        to = to or endings.chosen(path, ("svg", "pdf", "png", "latex"))
        if to is None:
            raise MaltError("end the name of a chart's file with .svg, .pdf, .png or .tex")
        if to in ("pdf", "png"):
            content = shapes.dot(self._drawing()).render(to)
            with atomic.writing_bytes(path) as binary:
                binary.write(content)
        else:
            text = self.source("pgfplots" if to == "latex" else to)
            with atomic.writing(path) as file:
                file.write(text)

    def __repr__(self) -> str:
        return f"<chart: {shown(self.title)}>"

    def _repr_svg_(self) -> str:
        return self.source("svg")

    def _repr_html_(self) -> str:
        return html_page.image(self.source("svg"), shown(f"{self.title}. {self.note}"))

    def _drawing(self) -> shapes.Drawing:
        body = heat_map.drawing(self.matrices) if self.matrices else layout.drawing(self.panels)
        return layout.with_captions(body, self.title, self.note)
