"""Standard input, output and error for a student's code.

They are real text files over replaced byte streams. So `sys.stdout.buffer`, `reconfigure` and the
other methods that students use all work.
"""

import io
import sys
from contextlib import suppress
from typing import Any

MOST_CHARS = 600  # the most characters that are kept of printed output or of a message


class Streams:
    """The three standard streams of one solution. They keep the start of what it prints.

    That text is shown in the feedback, because students debug with `print`.
    """

    def __init__(self) -> None:
        self.output = _Output()
        self.files: tuple[Any, Any, Any] = _text(_NoInput()), _text(self.output), _text(self.output)

    def __enter__(self) -> None:
        self.saved = sys.stdin, sys.stdout, sys.stderr, sys.breakpointhook
        sys.stdin, sys.stdout, sys.stderr = self.files
        sys.breakpointhook = _refuse_breakpoint

    def __exit__(self, *_: object) -> None:
        self.files = sys.stdin, sys.stdout, sys.stderr  # the solution may have replaced them
        sys.stdin, sys.stdout, sys.stderr, sys.breakpointhook = self.saved
        with suppress(Exception):
            self.files[1].flush()
            self.files[2].flush()

    def take_printed(self) -> str:
        """Return the start of what was printed since the last call of this method."""
        text, self.output.kept = self.output.kept.decode(errors="replace"), b""
        return text[:MOST_CHARS] + "…" if len(text) > MOST_CHARS else text


def _refuse_breakpoint(*arguments: object, **keywords: object) -> None:
    """Raise an error in place of `breakpoint()`, because Python's debugger needs input."""
    raise RuntimeError("breakpoint() cannot be used during a check; use print() to see values")


def _text(stream: Any) -> io.TextIOWrapper:
    return io.TextIOWrapper(stream, "utf-8", "backslashreplace", "\n", write_through=True)


class _Output(io.BufferedIOBase):
    """A byte stream that keeps the start of what is written to it, and discards the rest."""

    kept, name = b"", "<stdout>"

    def write(self, data: Any) -> int:
        if len(self.kept) <= 4 * MOST_CHARS:
            self.kept += bytes(data[: 4 * MOST_CHARS + 1])
        return len(data)

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 1

    def close(self) -> None:
        """Stay open. Python would close this stream when a solution replaces `sys.stdout`."""


class _NoInput(io.BufferedIOBase):
    """A byte stream that raises a helpful error if a student's code reads it, as `input` does."""

    def read(self, size: int | None = -1) -> bytes:
        raise EOFError(
            "input() cannot be used during a check; use the function's arguments instead"
        )

    def read1(self, size: int = -1) -> bytes:
        return self.read(size)

    def readable(self) -> bool:
        return True
