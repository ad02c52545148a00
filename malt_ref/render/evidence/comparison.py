"""A claim about two moves, with the terms that add up to it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from malt_ref.render.tables import Cell, cell_text
from malt_ref.support.table import Table

Amounts = tuple[float, ...]


class Comparison(NamedTuple):
    """`totals` are the classifier's own figures, and the amounts of the `terms` add up to them.

    The terms may be thousands, so `describe` gives a term's other cells only when it is shown.
    """

    caption: str
    claim: str
    columns: tuple[str, ...] = ()
    terms: Sequence[tuple[Any, Amounts]] = ()  # the most telling first
    totals: Amounts = ()
    describe: Callable[[Any], tuple[Cell, ...]] = tuple
    least: int = 1  # the fewest terms that make sense

    def table(self, most: int | None = None) -> Table:
        """So many terms, then all the others as one row, and then the totals."""
        most = len(self.terms) if most is None else max(most, self.least)
        most += most == len(self.terms) - 1  # one more takes no more room than "1 more"
        rows = [(*self.describe(what), *amounts) for what, amounts in self.terms[:most]]
        blank = ("",) * (len(self.columns) - len(self.totals) - 1)
        if rest := [amounts for _, amounts in self.terms[most:]]:
            rows.append((f"{len(rest):,} more", *blank, *map(sum, zip(*rest))))
        if self.totals:
            rows.append(("total", *blank, *self.totals))
        return Table(self.claim, self.columns, tuple(rows))


def lead(margin: float) -> str:
    """
    >>> lead(12), lead(-0.5), lead(0)
    ('a lead of 12', 'behind by 0.5000', 'a tie')
    """
    if not margin:
        return "a tie"
    return f"{'a lead of' if margin > 0 else 'behind by'} {cell_text(abs(margin))}"
