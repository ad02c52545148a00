"""What a chart shows, without any layout: its panels, axes and points, or a heat map's counts."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import cycle
from typing import NamedTuple

# Okabe and Ito's palette, which readers with any colour vision can tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9")
MARKS = ("circle", "square", "triangle", "diamond")
DASHES = ("solid", "dashed", "dotted")
HEAT = "#3690c0"  # the darkest colour of a heat map; black text is still easy to read on it


class Point(NamedTuple):
    """A value at some position, with the ends of its confidence interval if it has one.

    If the value is NaN, nothing is drawn, and a line through the points has a gap here.
    """

    position: float
    value: float
    low: float = math.nan
    high: float = math.nan


class Axis(NamedTuple):
    """The horizontal or vertical axis of a plot, which covers the values from `start` to `end`.

    `ticks` maps the position of each tick mark to the text that is printed there. `has_names` says
    that those texts are names, such as labels, and not numbers.
    """

    label: str
    ticks: Mapping[float, str]
    start: float
    end: float
    has_names: bool = False

    def fraction(self, position: float) -> float:
        """Return where a position is on the axis, from 0 at its start to 1 at its end."""
        return (position - self.start) / (self.end - self.start)


def number_axis(label: str, values: Iterable[float]) -> Axis:
    """Return an axis that spans the values, with a tick mark at about five round numbers.

    >>> list(number_axis("LAS", [61.5, 68.0]).ticks.values())
    ['60', '62', '64', '66', '68']
    """
    numbers = [value for value in values if not math.isnan(value)] or [0]
    low, high = round(min(numbers), 9), round(max(numbers), 9)
    least = (high - low or 1) / 6
    step = next(s for n in (1, 2, 5, 10) if (s := n * 10 ** math.floor(math.log10(least))) >= least)
    last = max(math.ceil(high / step), 1 if low >= 0 else -math.inf)
    first = min(math.floor(low / step), last - 1)
    ticks = [n * step for n in range(int(first), int(last) + 1)]
    margin = (ticks[-1] - ticks[0]) / 30
    return Axis(label, {t: f"{t:,.10g}" for t in ticks}, ticks[0] - margin, ticks[-1] + margin)


def name_axis(label: str, names: Sequence[str]) -> Axis:
    """Return an axis that has the names at the positions 0, 1, 2 and so on."""
    ticks = {float(k): name for k, name in enumerate(names)}
    return Axis(label, ticks, -0.5, max(len(names), 1) - 0.5, has_names=True)


def value_axis(label: str, points: Iterable[Point], from_zero: bool = False) -> Axis:
    """Return an axis that spans the values of the points and their intervals."""
    values = [value for point in points for value in (point.value, point.low, point.high)]
    return number_axis(label, [*values, 0] if from_zero else values)


class Panel(NamedTuple):
    """One plot of a chart. `series` has the points of each parser, by its name.

    Normally the positions run from left to right, and lines join the points. If `in_rows` is set,
    the positions run from top to bottom, which suits long names, and there are no lines. `diagonal`
    adds the line on which value and position are equal.
    """

    title: str
    positions: Axis
    values: Axis
    series: Mapping[str, Sequence[Point]]
    in_rows: bool = False
    diagonal: bool = False

    def spread_out(self) -> Iterator[tuple[str, list[Point]]]:
        """Yield the name and the points of each series, as they are drawn.

        On an axis of names, each series is moved a little, so that intervals do not overlap.
        """
        count = len(self.series)
        room = 0.7 if self.in_rows else min(0.7, 0.14 * count)
        step = room / count if self.positions.has_names else 0
        for k, (name, points) in enumerate(self.series.items()):
            shift = (k - (count - 1) / 2) * step
            yield name, [point._replace(position=point.position + shift) for point in points]


class Matrix(NamedTuple):
    """The counts for a heat map. `counts[row][column]` is None for a cell that is left empty.

    The rows and the columns have the same `names`.
    """

    title: str
    row_label: str
    column_label: str
    names: Sequence[str]
    counts: Sequence[Sequence[int | None]]


def largest_count(matrices: Iterable[Matrix]) -> int:
    """Return the largest count in any cell of the matrices.

    This count gets the darkest colour, so that all the heat maps of a chart use one colour scale.
    """
    return max((n or 0 for matrix in matrices for row in matrix.counts for n in row), default=0)


class Style(NamedTuple):
    """How a series is drawn. Its mark and its line identify it even when it is printed in grey."""

    colour: str
    mark: str
    filled: bool
    dash: str


def styles(panels: Iterable[Panel]) -> dict[str, Style]:
    """Return the style of each series. A series has the same style in every panel."""
    names = dict.fromkeys(name for panel in panels for name in panel.series)
    # Every other mark is hollow. The second four marks are filled where the first four are not.
    return {
        name: Style(colour, mark, (k + k // len(MARKS)) % 2 == 0, dash)
        for k, (name, colour, mark, dash) in enumerate(
            zip(names, cycle(COLOURS), cycle(MARKS), cycle(DASHES))
        )
    }
