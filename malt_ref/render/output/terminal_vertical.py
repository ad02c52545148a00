"""A tree down the page, a word to a line.

    ●······ 0 ROOT
    │ ╭───► 1 We     nsubj ← 2
    ╰─●───► 2 parse  root ← 0
      ╰───► 3 trees  obj ← 2

Each head has a lane of its own, with a dot on the head's line and a branch to each dependent. A
lane lies to the right of the lane of its own head, so every line has one way back to one dot. A
branch passes behind the lanes that it crosses.
"""

from collections import defaultdict

from malt_ref.render.content.diagram import Diagram
from malt_ref.render.text import width


def drawn(d: Diagram, columns: int) -> list[str]:
    """If the lines are too wide, they do without the tags, and then the lanes close up."""
    heads = _forest(d)
    entering = defaultdict(list)
    for edge in d.edges:
        entering[edge.arc.dependent].append(f"{edge.text} ← {edge.arc.head}".strip())
    nodes = range(len(d.forms))
    numbers = [str(node).rjust(len(str(nodes[-1]))) for node in nodes]
    arcs = [", ".join(entering[node]) for node in nodes]
    for texts, spacing in ((d.forms, d.tags), 2), ((d.forms,), 2), ((d.forms,), 1):
        words = (_padded(column) for column in texts if any(column))
        rows = zip(_lines(heads, spacing), numbers, *words, arcs)
        lines = [" ".join(cells).rstrip() for cells in rows]
        if max(map(width, lines)) <= columns:
            break
    return lines


def _forest(d: Diagram) -> list[int | None]:
    """The head of each node. A second head, or one that closes a cycle, is only written out."""
    heads: list[int | None] = [None] * len(d.forms)
    for head, node, _ in (edge.arc for edge in d.edges):
        above: int | None = head
        while above is not None and above != node:
            above = heads[above]
        if above is None and heads[node] is None:
            heads[node] = head
    return heads


def _lines(heads: list[int | None], spacing: int) -> list[str]:
    dependents = defaultdict(list)
    for node, head in enumerate(heads):
        dependents[head].append(node)
    cells: list[dict[int, str]] = [{} for _ in heads]  # for each line, by lane
    agenda = [(node, 0) for node in dependents[None]]
    for head, lane in agenda:
        if own := dependents[head]:
            span = range(min(head, own[0]), max(head, own[-1]) + 1)
            while any(lane in cells[line] for line in span):
                lane += 1
            for line in span:
                cells[line][lane] = "│"
            for line in own:
                cells[line][lane] = {span[0]: "╭", span[-1]: "╰"}.get(line, "├")
            cells[head][lane] = "●"
            agenda += ((node, lane + 1) for node in own)
    lanes, lines = 1 + max((lane for row in cells for lane in row), default=0), []
    for row in cells:
        text, fill = "", " "
        for lane in range(lanes):
            cell = row.get(lane, fill)
            fill = "─" if cell in "╭├╰" else "·" if cell == "●" and fill == " " else fill
            text += cell + fill * (spacing - 1)
        lines.append(text + ("►" if fill == "─" else fill))
    return lines


def _padded(texts: tuple[str, ...]) -> list[str]:
    widest = max(map(width, texts)) + 1
    return [text + " " * (widest - width(text)) for text in texts]
