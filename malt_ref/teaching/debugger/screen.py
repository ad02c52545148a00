"""Fit the debugger's output to the width and the height of the terminal."""

from __future__ import annotations

import shutil
from bisect import bisect
from collections.abc import Callable, Iterable
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.render.tables import fitted
from malt_ref.render.text import shown, width, wrapped
from malt_ref.support.direction import is_right_to_left, isolated, isolated_sentence
from malt_ref.support.errors import counted
from malt_ref.support.table import Table

MARGIN = 8  # the width of the captions, as in `config_text`
SMALLEST = 30, 8  # the fewest columns and lines that a terminal is assumed to have


class Screen(NamedTuple):
    """The space available for output, with methods that wrap and shorten text to fit it.

    If `lines` is None, the height is unlimited and nothing is left out.
    """

    columns: int = 80
    lines: int | None = None

    @classmethod
    def now(cls, full: bool = False) -> Screen:
        """Return the terminal's current size, or that set by COLUMNS and LINES.

        Two lines are reserved for the command and the next prompt. If `full` is set, the height is
        unlimited.
        """
        columns, lines = map(max, shutil.get_terminal_size(), SMALLEST)
        return cls(columns, None if full else lines - 2)

    def captioned(self, caption: str, text: str | Iterable[str]) -> list[str]:
        """Return lines with the caption on the left, and the text wrapped in a column beside it.

        `text` is a string, or a sequence of items that should each stay on one line.
        """
        words = map(shown, text.split(" ") if isinstance(text, str) else text)
        first, *rest = wrapped(words, self.columns - MARGIN)
        return [f"{caption:{MARGIN}}{first}", *(" " * MARGIN + line for line in rest)]

    def sentence(self, sentence: Sentence, caption: str = "") -> list[str]:
        """Return the sentence's words as wrapped lines: at most three, if the height is limited."""
        margin, forms = MARGIN if caption else 0, [shown(word.form) for word in sentence]
        lines = wrapped(forms, self.columns - margin - 2)
        if self.lines is not None and lines[3:]:
            lines[2:] = [lines[2] + " …"]
        rtl = is_right_to_left(forms)
        return [
            f"{(caption if k == 0 else '').ljust(margin)}{isolated_sentence(text, rtl)}"
            for k, text in enumerate(lines)
        ]

    def table(self, table: Table, indent: int = 0) -> list[str]:
        """Return the lines of a table, fitted to the width of the screen."""
        lines = fitted(table, self.columns - indent, self.lines and 2)
        return [" " * indent + line for line in lines]

    def fit(self, answer: Callable[[int | None], list[str]]) -> list[str]:
        """Return the longest version of some output that fits the height of the screen.

        `answer(n)` must return the output's lines with at most n rows in each table, or with all
        rows if n is None.
        """
        if self.lines is None:
            return answer(None)
        fitting = bisect(range(1, self.lines + 1), self.lines, key=lambda most: len(answer(most)))
        return answer(max(1, fitting))

    def page(self, lines: Iterable[str], command: str = "", around: int = 0) -> str:
        """Wrap the lines and join them into one text, cut to the height of the screen.

        If the lines do not all fit, keep those near line number `around`. A last line then says how
        many were left out, and tells the user to type `command` followed by `all` to see them.
        """
        kept = [part for line in lines for part in self._folded(shown(line))]
        if self.lines is not None and len(kept) > self.lines:
            room = self.lines - 1
            start = max(0, min(around - room // 2, len(kept) - room))
            more = f"… {counted(len(kept) - room, 'more line')}"
            kept = [*kept[start : start + room], f"{more}: `{command} all`" if command else more]
        return isolated("\n".join(kept))

    def _folded(self, line: str) -> list[str]:
        """Wrap a line that is too wide, and indent its continuation lines."""
        if width(line) <= self.columns:
            return [line]
        return [
            f"  {part}" if k else part
            for k, part in enumerate(wrapped(line.split(" "), self.columns - 2))
        ]
