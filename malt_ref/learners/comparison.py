"""Explains why a classifier prefers one class to another, for the debugger and the lab.

A built-in classifier has a method `compare_classes`, which shows the terms of its own formula. Any
other classifier is explained with whichever optional methods it has.
"""

from collections.abc import Callable, Sequence
from math import exp, inf
from typing import Any, NamedTuple

from malt_ref.learners.base import Classifier, Instance
from malt_ref.learners.optional import method
from malt_ref.support.table import Cell, Table, number_text

Amounts = tuple[float, ...]


class Comparison(NamedTuple):
    """Evidence for a classifier's choice: a statement, and a table that supports it.

    `claim` is the statement. The table breaks the classifier's scores or votes, `totals`, into
    `terms`. Each term is a pair: a source, such as a feature or a neighbour, and what it adds to
    each total. `describe(source)` makes the first cells of a term's row. It is called only for the
    rows that are shown, because there may be thousands of terms.
    """

    caption: str
    claim: str
    columns: tuple[str, ...] = ()
    terms: Sequence[tuple[Any, Amounts]] = ()  # the most important first
    totals: Amounts = ()
    describe: Callable[[Any], tuple[Cell, ...]] = tuple
    least: int = 1  # a table shows at least this many terms

    def table(self, most: int | None = None) -> Table:
        """Return a table of what adds up to the classifier's scores, such as feature weights.

        It has a row for each of the first `most` terms, one that sums the others, and the totals.
        """
        most = len(self.terms) if most is None else max(most, self.least)
        if most == len(self.terms) - 1:  # the last term needs one row, just as "1 more" would
            most += 1
        rows = [(*self.describe(what), *amounts) for what, amounts in self.terms[:most]]
        blank = ("",) * (len(self.columns) - len(self.totals) - 1)
        if rest := [amounts for _, amounts in self.terms[most:]]:
            rows.append((f"{len(rest):,} more", *blank, *map(sum, zip(*rest))))
        if self.totals:
            rows.append(("total", *blank, *self.totals))
        return Table(self.claim, self.columns, tuple(rows))


def compare(
    classifier: Classifier, x: Instance, names: Sequence[str], chosen: str, runner_up: str | None
) -> list[Comparison]:
    """Return the evidence for why a classifier prefers the class `chosen` to `runner_up`.

    `x` is the instance, and `names` are the names of its features. `runner_up` is None if no other
    class was possible. The list is empty if the classifier has no method that gives evidence.
    """
    if compare_classes := method(classifier, "compare_classes"):
        return list(compare_classes(x, names, chosen, runner_up)) if runner_up else []
    found = []
    if runner_up and (scores := method(classifier, "scores")):
        found.append(Comparison("scores", scores_text(scores(x), chosen, runner_up)))
    elif log_probabilities := method(classifier, "log_probabilities"):
        logs, shown = log_probabilities(x), filter(None, (chosen, runner_up))
        each = (f"{name} has probability {exp(logs.get(name, -inf)):.4f}" for name in shown)
        found.append(Comparison("scores", ", and ".join(each)))
    if explain := method(classifier, "explain"):
        for title, columns, rows in explain(x, names):
            found.append(Comparison("", title, columns, [(row, ()) for row in rows]))
    return found


def scores_text(scores: dict[str, float], chosen: str, runner_up: str) -> str:
    """Describe in words the scores of two classes, and the difference between them.

    >>> scores_text({"SH": 5, "RE": 3}, "SH", "RE")
    'SH scores 5 and RE 3: a margin of 2'
    """
    a, b = scores.get(chosen, 0), scores.get(runner_up, 0)
    return (
        f"{chosen} scores {number_text(a)} and {runner_up} {number_text(b)}: {margin_text(a - b)}"
    )


def margin_text(margin: float) -> str:
    """Describe in words the difference between the chosen class's score and the runner-up's.

    >>> margin_text(12), margin_text(-0.5), margin_text(0)
    ('a margin of 12', 'behind by 0.5000', 'a tie')
    """
    if not margin:
        return "a tie"
    return f"{'a margin of' if margin > 0 else 'behind by'} {number_text(abs(margin))}"
