"""Builds a graph for Graphviz, and writes it as DOT source or renders it with the program `dot`.

Writing the source does not need Graphviz to be installed.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from types import ModuleType
from typing import Any

from malt_ref.support.errors import MaltError

INSTALL = "`apt install graphviz`, `brew install graphviz` or `winget install graphviz`"
WITHOUT_DOT = "write an .svg file, which does not need Graphviz for a chart or the layout `arcs`"
# These end a left-aligned and a right-aligned line of a label, as "\n" ends a centred line. Users'
# text contains none of the three.
FLUSH_LEFT, FLUSH_RIGHT = "\r", "\v"
MOST_PIXELS, LONGEST_SIDE = 40e6, 30_000  # limits for a PNG; Cairo fails at 32,768 pixels a side

Attributes = dict[str, str | float]


@dataclass
class Dot:
    """A directed graph or a subgraph in Graphviz's DOT language.

    `graph`, `node` and `edge` hold the default attributes. Each statement is a node, an edge or a
    subgraph.
    """

    name: str = ""
    graph: Attributes = field(default_factory=dict)
    node: Attributes = field(default_factory=dict)
    edge: Attributes = field(default_factory=dict)
    statements: list[tuple[tuple[str, ...], Attributes] | Dot] = field(default_factory=list)

    def add(self, *ends: str, **attributes: str | float) -> None:
        """Add a node (given one name) or an edge (given two names), with these attributes."""
        self.statements.append((ends, attributes))

    def source(self) -> str:
        return "\n".join([f"digraph {self.name} {{", *self._lines(), "}\n"])

    def digraph(self, name: str | None = None) -> Any:
        """Return the graph as a `graphviz.Digraph`. A `name` is put before all its node names."""
        package = _graphviz()

        def escaped(attributes: Attributes) -> dict[str, str]:
            return {key: package.nohtml(_escaped(str(value))) for key, value in attributes.items()}

        return package.Digraph(
            name or self.name,
            graph_attr=escaped(self.graph),
            node_attr=escaped(self.node),
            edge_attr=escaped(self.edge),
            body=[f"{line}\n" for line in self._body(f"{name}_" if name else "")],
        )

    def render(self, format: str) -> bytes:
        """Run Graphviz on the graph, and return the image in the given format.

        A PNG has two pixels per point, or fewer if the image would be too large.
        """
        graph = self.graph
        if format == "png":
            size = re.search(rb'bb="0,0,([\d.e+]+),([\d.e+]+)"', self.render("dot"))
            width, height = (float(side) + 36 for side in size.groups()) if size else (1, 1)
            fits = (MOST_PIXELS / width / height) ** 0.5, LONGEST_SIDE / max(width, height)
            graph = graph | {"dpi": int(72 * min(2, *fits)) or 1}
        package, source = _graphviz(), replace(self, graph=graph).source()
        try:
            return bytes(package.Source(source).pipe(format=format, quiet=True))
        except package.ExecutableNotFound:
            cause = f"this picture needs the program `dot`; install Graphviz ({INSTALL})"
            raise MaltError(f"{cause}, or {WITHOUT_DOT}") from None
        except package.CalledProcessError as error:
            details = " ".join(error.stderr.decode(errors="replace").split())
            cause = f"Graphviz's program `dot` failed ({details})"
            raise MaltError(f"{cause}; {WITHOUT_DOT}") from None

    def _lines(self, prefix: str = "") -> Iterator[str]:
        for kind, defaults in ("graph", self.graph), ("node", self.node), ("edge", self.edge):
            if defaults:
                yield f"  {kind}{_attribute_list(defaults)};"
        yield from self._body(prefix)

    def _body(self, prefix: str) -> Iterator[str]:
        for statement in self.statements:
            if isinstance(statement, Dot):
                name = statement.name and quoted(f"{statement.name}_{prefix}".rstrip("_")) + " "
                yield f"  subgraph {name}{{"
                yield from (f"  {line}" for line in statement._lines(prefix))
                yield "  }"
            else:
                ends, attributes = statement
                names = " -> ".join(quoted(prefix + end) for end in ends)
                yield f"  {names}{_attribute_list(attributes)};"


def quoted(text: str) -> str:
    r"""Quote text for DOT, so that Graphviz shows it literally and does not expand \N or &amp;.

    >>> print(quoted(r'"\N" &amp;'))
    "\"\\N\" &amp;amp;"
    """
    return '"' + _escaped(text).replace('"', '\\"') + '"'


def _escaped(text: str) -> str:
    text = text.replace("\\", "\\\\").replace("&", "&amp;")
    return text.replace("\n", "\\n").replace(FLUSH_LEFT, "\\l").replace(FLUSH_RIGHT, "\\r")


def _attribute_list(attributes: Attributes) -> str:
    def value_text(key: str, value: str | float) -> str:
        if not isinstance(value, str):
            return f"{value:g}"
        return value if key != "label" and re.fullmatch(r"[a-z]+\d*", value) else quoted(value)

    pairs = ", ".join(f"{key}={value_text(key, value)}" for key, value in attributes.items())
    return f" [{pairs}]" if pairs else ""


def _graphviz() -> ModuleType:
    try:
        import graphviz
    except ImportError:
        cause = "this picture needs the graphviz package"
        raise MaltError(f"{cause}; run `pip install graphviz`") from None
    module: ModuleType = graphviz
    return module
