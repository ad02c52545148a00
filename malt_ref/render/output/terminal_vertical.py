"""Draws a tree as text vertically, with one word on each line.

    ●······ 0 ROOT
    │ ╭───► 1 We     nsubj ← 2
    ╰─●───► 2 parse  root ← 0
      ╰───► 3 trees  obj ← 2

Each head has a vertical line, with a dot in the head's row and a branch to each dependent. A word's
vertical line is in a column to the right of its head's line, so each arrow can be followed back to
exactly one dot. A branch passes behind the vertical lines that it crosses.
"""

from collections import defaultdict

from malt_ref.render.content.diagram import Diagram
from malt_ref.render.text import width


def vertical_lines(d: Diagram, columns: int) -> list[str]:
    """Return the lines of a text diagram that has one word on each line.

    If they are wider than `columns`, the tags are left out. If they are still too wide, the
    vertical lines are drawn closer together.
    """
    heads = _forest(d)
    entering = defaultdict(list)
    for edge in d.edges:
        entering[edge.arc.dependent].append(f"{edge.text} ← {edge.arc.head}".strip())
    nodes = range(len(d.forms))
    numbers = [str(node).rjust(len(str(nodes[-1]))) for node in nodes]
    arcs = [", ".join(entering[node]) for node in nodes]
    for texts, spacing in ((d.forms, d.tags), 2), ((d.forms,), 2), ((d.forms,), 1):
        words = (_padded(column) for column in texts if any(column))
        rows = zip(_tree_lines(heads, spacing), numbers, *words, arcs)
        lines = [" ".join(cells).rstrip() for cells in rows]
        if max(map(width, lines)) <= columns:
            break
    return lines


def _forest(d: Diagram) -> list[int | None]:
    """Return each node's head or None, ignoring any second head and any arc that closes a cycle.

    The ignored arcs are not drawn, but are still listed beside their dependents.
    """
    heads: list[int | None] = [None] * len(d.forms)
    for head, node, _ in (edge.arc for edge in d.edges):
        above: int | None = head
        while above is not None and above != node:
            above = heads[above]
        if above is None and heads[node] is None:
            heads[node] = head
    return heads


def _tree_lines(heads: list[int | None], spacing: int) -> list[str]:
    """Return, for each node, the lines and the arrow that are drawn to the left of its word."""
    dependents = defaultdict(list)
    for node, head in enumerate(heads):
        dependents[head].append(node)
    cells: list[dict[int, str]] = [{} for _ in heads]  # for each line, by column
    agenda = [(node, 0) for node in dependents[None]]
    for head, column in agenda:
        if own := dependents[head]:
            span = range(min(head, own[0]), max(head, own[-1]) + 1)
            while any(column in cells[line] for line in span):
                column += 1
            for line in span:
                cells[line][column] = "│"
            for line in own:
                cells[line][column] = {span[0]: "╭", span[-1]: "╰"}.get(line, "├")
            cells[head][column] = "●"
            agenda += ((node, column + 1) for node in own)
    column_count, lines = 1 + max((column for row in cells for column in row), default=0), []
    for row in cells:
        text, fill = "", " "
        for column in range(column_count):
            cell = row.get(column, fill)
            fill = "─" if cell in "╭├╰" else "·" if cell == "●" and fill == " " else fill
            text += cell + fill * (spacing - 1)
        lines.append(text + ("►" if fill == "─" else fill))
    return lines


def _padded(texts: tuple[str, ...]) -> list[str]:
    widest = max(map(width, texts)) + 1
    return [text + " " * (widest - width(text)) for text in texts]
