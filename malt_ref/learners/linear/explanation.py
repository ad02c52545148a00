"""The evidence for one decision of a linear classifier."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from malt_ref.learners.base import Instance, symbols
from malt_ref.support.table import Table

Row = Mapping[str, float]  # weights, by class

MOST_FEATURES = 10  # shown in a table


def weights_table(
    weights: Mapping[tuple[int, str], Row],
    bias: Row,
    instance: Instance,
    names: Sequence[str],
    classes: Sequence[str],
) -> Table:
    """Return a table of the features that most separate `classes[0]` from the other classes.

    Each row has a feature, its value in the instance, and its weight for each class. The rows are
    sorted by the difference between the first class's weight and the highest of the others,
    ignoring the sign. `names` are the features' names.
    """
    rows = [(names[f], s, weights.get((f, s), {})) for f, s in symbols(instance)]

    def difference(row: Row) -> float:
        first, *others = (row.get(name, 0) for name in classes)
        return abs(first - max(others, default=0))

    rows = [row for row in [*rows, ("bias", "", bias)] if difference(row[2])]
    rows.sort(key=lambda row: difference(row[2]), reverse=True)
    shown: list[tuple[str | float, ...]] = [
        (f, s, *(row.get(name, 0) for name in classes)) for f, s, row in rows[:MOST_FEATURES]
    ]
    title = f"Heaviest features: {' against '.join(classes)}"
    return Table(title, ("feature", "value", *classes), tuple(shown))
