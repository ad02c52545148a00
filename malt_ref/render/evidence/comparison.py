"""`Comparison`: a statement about two moves, with a table of the numbers that support it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from malt_ref.render.tables import Cell, cell_text
from malt_ref.support.table import Table

Amounts = tuple[float, ...]


class Comparison(NamedTuple):
    """Evidence for a classifier's choice between moves: a statement, and a table that supports it.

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


def margin_text(margin: float) -> str:
    """Describe in words the difference between the chosen move's score and the runner-up's.

    >>> margin_text(12), margin_text(-0.5), margin_text(0)
    ('a margin of 12', 'behind by 0.5000', 'a tie')
    """
    if not margin:
        return "a tie"
    return f"{'a margin of' if margin > 0 else 'behind by'} {cell_text(abs(margin))}"
