"""Values that display themselves, without knowing who draws them."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar


class Shown:
    """The package's `__init__` attaches `display`, which gives "text", "html" or "svg"."""

    __slots__ = ()
    display: ClassVar[Callable[[Shown, str], str]]

    def _repr_html_(self) -> str:
        return Shown.display(self, "html")

    def _repr_svg_(self) -> str | None:
        return Shown.display(self, "svg") or None
