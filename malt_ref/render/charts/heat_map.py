"""Lays out heat maps: tables of counts, in which a cell with a larger count is darker."""

from collections.abc import Sequence

from malt_ref.render.charts.content import HEAT, Matrix, largest_count
from malt_ref.render.charts.layout import AXIS_COLOUR, GAP, ROW, plot_headings, widest
from malt_ref.render.charts.shapes import Box, Drawing, Line, Shape, Text

CELL_HEIGHT, NARROWEST_CELL = 24, 32
EMPTY = "#e4e4e4"


def drawing(matrices: Sequence[Matrix]) -> Drawing:
    """Return the drawing of the heat maps, one below the other."""
    whole, largest = Drawing(), largest_count(matrices)
    for matrix in matrices:
        whole.add(_heat_map(matrix, largest), 0, whole.height + (ROW if whole.height else 0))
    return whole


def _heat_map(matrix: Matrix, largest: int) -> Drawing:
    """Return a drawing of a matrix as a heat map: a grid in which larger counts are darker.

    A cell whose count is `largest` gets the darkest colour. The names of the columns alternate
    between two lines, so each may be two columns wide.
    """
    counts = (str(count) for row in matrix.counts for count in row if count)
    left = widest(matrix.names) + GAP
    cell = max(NARROWEST_CELL, left / 2, widest(counts) + GAP)
    headings = plot_headings(matrix.title, matrix.row_label)
    top = len(headings) * ROW + GAP / 2
    right, bottom = left + len(matrix.names) * cell, top + len(matrix.names) * CELL_HEIGHT
    shapes: list[Shape] = [*headings]
    for k, (name, row) in enumerate(zip(matrix.names, matrix.counts)):
        x, y = left + (k + 0.5) * cell, top + (k + 0.5) * CELL_HEIGHT
        below = bottom + 4 + ROW * (k % 2)
        shapes += [Text(left - GAP, y, name, "end"), Text(x, below + ROW / 2, name)]
        shapes.append(Line(((x, bottom), (x, below)), AXIS_COLOUR))
        shapes.append(Line(((left, y - CELL_HEIGHT / 2), (right, y - CELL_HEIGHT / 2))))
        shapes.append(Line(((x + cell / 2, top), (x + cell / 2, bottom))))
        for j, count in enumerate(row):
            centre = left + (j + 0.5) * cell
            if count != 0:
                colour = EMPTY if count is None else _tint(count / largest)
                shapes.append(Box(centre, y, cell - 1, CELL_HEIGHT - 1, colour))
            if count:
                shapes.append(Text(centre, y, str(count)))
    shapes.append(Line(((left, top), (left, bottom), (right, bottom)), AXIS_COLOUR))
    label = Text((left + right) / 2, bottom + 4 + 2.6 * ROW, matrix.column_label)
    label = label._replace(x=max(label.x, label.width / 2))
    width = max(right + cell / 2, label.left + label.width, *(text.width for text in headings))
    return Drawing(width, label.y + ROW / 2, [*shapes, label])


def _tint(share: float) -> str:
    """Return a colour between white (at 0) and the darkest colour of a heat map (at 1)."""
    return "#" + "".join(f"{round(255 - share * (255 - c)):02x}" for c in bytes.fromhex(HEAT[1:]))
