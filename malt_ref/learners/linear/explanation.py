"""The evidence for one decision of a linear classifier."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Protocol

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.comparison import Comparison, scores_text
from malt_ref.support.table import Table, number_text

Row = Mapping[str, float]  # weights, by class

MOST_FEATURES = 10  # shown in a table


class Trained(Protocol):
    """A trained linear classifier, as the code that explains it or saves it needs to see it."""

    kind: str
    classes: list[str]
    weights: dict[tuple[int, str], dict[str, float]]
    bias: dict[str, float]

    def sums(self, instance: Instance) -> dict[str, float]: ...
    def scores(self, instance: Instance) -> dict[str, float]: ...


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


def by_weights(
    linear: Trained, x: Instance, names: Sequence[str], chosen: str, runner_up: str
) -> Comparison:
    """Explain why a linear classifier prefers `chosen` to `runner_up`, by listing their weights."""
    rows = [((names[f], symbol), linear.weights.get((f, symbol), {})) for f, symbol in symbols(x)]
    terms = [
        (what, (a, b, a - b))
        for what, row in [*rows, (("bias", ""), linear.bias)]
        for a, b in [(row.get(chosen, 0), row.get(runner_up, 0))]
        if a or b
    ]
    terms.sort(key=lambda term: -abs(term[1][2]))
    sums, scores = linear.sums(x), linear.scores(x)
    a, b = sums[chosen], sums[runner_up]
    claim = scores_text(sums, chosen, runner_up)
    if scores != sums:
        both = f"{number_text(scores[chosen])} and {number_text(scores[runner_up])}"
        claim += f"; their probabilities are {both}"
    columns = ("feature", "value", chosen, runner_up, "margin")
    return Comparison("scores", claim, columns, terms, (a, b, a - b))
