"""Values that display themselves, without knowing who draws them."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar


class Shown:
    """The package's `__init__` attaches `display`, which spells a value as "text" or "html"."""

    __slots__ = ()
    display: ClassVar[Callable[[Shown, str], str]]

    def _repr_html_(self) -> str:
        return Shown.display(self, "html")
