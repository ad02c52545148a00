"""Fitting an answer to a terminal: no line too wide, and no more lines than it shows at once."""

from __future__ import annotations

import shutil
from bisect import bisect
from collections.abc import Callable, Iterable
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.render.tables import fitted
from malt_ref.render.text import shown, width, wrapped
from malt_ref.support.direction import isolated, running, runs_leftwards
from malt_ref.support.errors import counted
from malt_ref.support.table import Table

MARGIN = 8  # the width of the captions, as in `config_text`
SMALLEST = 30, 8


class Screen(NamedTuple):
    """With no limit on the `lines`, nothing is left out."""

    columns: int = 80
    lines: int | None = None

    @classmethod
    def now(cls, full: bool = False) -> Screen:
        """The terminal, or COLUMNS and LINES. The command and the next prompt take two lines."""
        columns, lines = map(max, shutil.get_terminal_size(), SMALLEST)
        return cls(columns, None if full else lines - 2)

    def captioned(self, caption: str, text: str | Iterable[str]) -> list[str]:
        """A text, or some items that should not be broken, in a column beside a caption."""
        words = map(shown, text.split(" ") if isinstance(text, str) else text)
        first, *rest = wrapped(words, self.columns - MARGIN)
        return [f"{caption:{MARGIN}}{first}", *(" " * MARGIN + line for line in rest)]

    def sentence(self, sentence: Sentence, caption: str = "") -> list[str]:
        """The words as running text; on a screen, only the first lines of a long sentence."""
        margin, forms = MARGIN * bool(caption), [shown(word.form) for word in sentence]
        lines = wrapped(forms, self.columns - margin - 2)
        if self.lines is not None and lines[3:]:
            lines[2:] = [lines[2] + " …"]
        rtl = runs_leftwards(forms)
        return [
            f"{(caption * (not k)).ljust(margin)}{running(text, rtl)}"
            for k, text in enumerate(lines)
        ]

    def table(self, table: Table, indent: int = 0) -> list[str]:
        lines = fitted(table, self.columns - indent, self.lines and 2)
        return [" " * indent + line for line in lines]

    def fit(self, answer: Callable[[int | None], list[str]]) -> list[str]:
        """The longest form of an answer that fits. It is told how many rows a table may have."""
        if self.lines is None:
            return answer(None)
        fitting = bisect(range(1, self.lines + 1), self.lines, key=lambda most: len(answer(most)))
        return answer(max(1, fitting))

    def page(self, lines: Iterable[str], command: str = "", around: int = 0) -> str:
        """The lines that fit, about the one numbered `around`, and how to see the others."""
        kept = [part for line in lines for part in self._folded(shown(line))]
        if self.lines is not None and len(kept) > self.lines:
            room = self.lines - 1
            start = max(0, min(around - room // 2, len(kept) - room))
            more = f"… {counted(len(kept) - room, 'more line')}"
            kept = [*kept[start : start + room], more + f": `{command} all`" * bool(command)]
        return isolated("\n".join(kept))

    def _folded(self, line: str) -> list[str]:
        if width(line) <= self.columns:
            return [line]
        return [
            "  " * bool(k) + part
            for k, part in enumerate(wrapped(line.split(" "), self.columns - 2))
        ]
