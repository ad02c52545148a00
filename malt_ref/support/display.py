"""Let objects show themselves as pictures in a notebook, without importing the drawing code."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar


class Shown:
    """A base class for objects that a Jupyter notebook shows as HTML or SVG.

    `display(value, kind)` returns the object as "text", "html" or "svg". The package's
    `__init__.py` supplies that function.
    """

    __slots__ = ()
    display: ClassVar[Callable[[object, str], str]]

    def _repr_html_(self) -> str:
        return Shown.display(self, "html")

    def _repr_svg_(self) -> str | None:
        return Shown.display(self, "svg") or None
