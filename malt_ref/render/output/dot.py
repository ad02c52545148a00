"""A graph for Graphviz: its source, which needs nothing installed, and what `dot` makes of it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from types import ModuleType
from typing import Any

from malt_ref.support.errors import MaltError

INSTALL = "`apt install graphviz`, `brew install graphviz` or `winget install graphviz`"
FLUSH_LEFT = "\r"  # ends a line of a label, as "\n" ends a centred one; users' text has neither
MOST_PIXELS, LONGEST_SIDE = 40e6, 30_000  # of a PNG; Cairo can make none of 32,768 a side

Attributes = dict[str, str | float]


@dataclass
class Dot:
    """A digraph, or a subgraph of one. A statement names a node, or the two ends of an edge."""

    name: str = ""
    graph: Attributes = field(default_factory=dict)
    node: Attributes = field(default_factory=dict)
    edge: Attributes = field(default_factory=dict)
    statements: list[tuple[tuple[str, ...], Attributes] | Dot] = field(default_factory=list)

    def add(self, *ends: str, **attributes: str | float) -> None:
        self.statements.append((ends, attributes))

    def source(self) -> str:
        return "\n".join([f"digraph {self.name} {{", *self._lines(), "}\n"])

    def digraph(self, name: str | None = None) -> Any:
        """A `graphviz.Digraph`. With a name, the names of its nodes begin with that."""
        package = _graphviz()

        def spelt(attributes: Attributes) -> dict[str, str]:
            return {key: package.nohtml(_escaped(str(value))) for key, value in attributes.items()}

        return package.Digraph(
            name or self.name,
            graph_attr=spelt(self.graph),
            node_attr=spelt(self.node),
            edge_attr=spelt(self.edge),
            body=[f"{line}\n" for line in self._body(f"{name}_" if name else "")],
        )

    def render(self, format: str) -> bytes:
        """What Graphviz makes of it. A PNG has two pixels to a point, unless it would be huge."""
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
            raise MaltError(f"{cause}, or draw arcs to .svg, which does not need it") from None
        except package.CalledProcessError as error:
            said = " ".join(error.stderr.decode(errors="replace").split())
            raise MaltError(f"`dot` failed ({said}); arcs in .svg do not need it") from None

    def _lines(self, prefix: str = "") -> Iterator[str]:
        for kind, defaults in ("graph", self.graph), ("node", self.node), ("edge", self.edge):
            if defaults:
                yield f"  {kind}{_listed(defaults)};"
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
                yield f"  {' -> '.join(quoted(prefix + end) for end in ends)}{_listed(attributes)};"


def quoted(text: str) -> str:
    r"""A label that Graphviz shows as written. It would expand both \N and &amp;.

    >>> print(quoted(r'"\N" &amp;'))
    "\"\\N\" &amp;amp;"
    """
    return '"' + _escaped(text).replace('"', '\\"') + '"'


def _escaped(text: str) -> str:
    text = text.replace("\\", "\\\\").replace("&", "&amp;")
    return text.replace("\n", "\\n").replace(FLUSH_LEFT, "\\l")


def _listed(attributes: Attributes) -> str:
    def spelt(key: str, value: str | float) -> str:
        if not isinstance(value, str):
            return f"{value:g}"
        return value if key != "label" and re.fullmatch(r"[a-z]+\d*", value) else quoted(value)

    pairs = ", ".join(f"{key}={spelt(key, value)}" for key, value in attributes.items())
    return f" [{pairs}]" if pairs else ""


def _graphviz() -> ModuleType:
    try:
        import graphviz
    except ImportError:
        raise MaltError("this needs the graphviz package; run `pip install graphviz`") from None
    module: ModuleType = graphviz
    return module
