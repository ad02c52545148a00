"""The evidence for one decision of a linear classifier."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from malt_ref.learners.base import Instance, symbols
from malt_ref.support.table import Table

Row = Mapping[str, float]  # weights, by class

HEAVIEST = 10  # the features that are shown


def contrast(
    weights: Mapping[tuple[int, str], Row],
    bias: Row,
    instance: Instance,
    names: Sequence[str],
    rivals: Sequence[str],
) -> Table:
    """The features that do most to tell the first of some classes from the others."""
    rows = [(names[f], s, weights.get((f, s), {})) for f, s in symbols(instance)]

    def lead(row: Row) -> float:
        first, *others = (row.get(name, 0) for name in rivals)
        return abs(first - max(others, default=0))

    rows = [row for row in [*rows, ("bias", "", bias)] if lead(row[2])]
    rows.sort(key=lambda row: lead(row[2]), reverse=True)
    shown: list[tuple[str | float, ...]] = [
        (f, s, *(row.get(name, 0) for name in rivals)) for f, s, row in rows[:HEAVIEST]
    ]
    title = f"Heaviest features: {' against '.join(rivals)}"
    return Table(title, ("feature", "value", *rivals), tuple(shown))
