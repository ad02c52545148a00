"""A table of results or explanations. `render.tables` writes it as text or Markdown."""

from typing import NamedTuple


class Table(NamedTuple):
    """A title, the column headings, and the rows. It has no layout, so any format can show it."""

    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str | int | float, ...], ...]
