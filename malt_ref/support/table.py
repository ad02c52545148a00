"""A table of results or explanations. `render.tables` writes it as text or Markdown."""

from typing import NamedTuple

from malt_ref.support.display import Shown

Cell = str | int | float


class Table(NamedTuple):
    """A title, the column headings, and the rows. It has no layout, so any format can show it."""

    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]

    def records(self) -> list[dict[str, Cell]]:
        """Return each row as a dictionary, as `pandas.DataFrame(table.records())` needs it.

        >>> Table("Votes", ("class", "votes"), (("SH", 12),)).records()
        [{'class': 'SH', 'votes': 12}]
        """
        return [
            {name: float(c) if isinstance(c, float) else c for name, c in zip(self.columns, row)}
            for row in self.rows
        ]

    def _repr_html_(self) -> str:
        return Shown.display(self, "html")


def number_text(number: float) -> str:
    """Return a number as text. A float is rounded.

    >>> [number_text(number) for number in (3, 0.5, 1e-9, 4.5e15)]
    ['3', '0.5000', '1.00e-09', '4.50e+15']
    """
    if not isinstance(number, float):
        return str(number)
    return f"{number:.4f}" if number == 0 or 1e-4 <= abs(number) < 1e9 else f"{number:.2e}"
