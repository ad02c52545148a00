"""What the user sees beside the results: progress, time left and warnings, on standard error."""

from __future__ import annotations

import io
import os
import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from malt_ref.support.errors import MaltNote, MaltWarning
from malt_ref.support.progress import ProgressLine, watched_by


@contextmanager
def console() -> Iterator[None]:
    """Write UTF-8 whatever the locale, and show progress and warnings, while a command runs."""
    for name in "stdout", "stderr":
        if getattr(sys, name) is None:  # closed by the caller, who wants none of it
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    line = ProgressLine()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        line.clear()
        print(
            f"{'note' if isinstance(message, MaltNote) else 'warning'}: {message}", file=sys.stderr
        )

    with warnings.catch_warnings(), watched_by(line if line.live else None):
        warnings.simplefilter("default", MaltWarning)
        warnings.showwarning = show
        try:
            yield
        finally:
            line.clear()


class Stopped(KeyboardInterrupt):
    """A signal asks the command to end. Like Ctrl-C, it tidies up on its way out."""


@contextmanager
def stops_raised() -> Iterator[None]:
    """`kill`, or a terminal that closes, would otherwise leave workers and drafts behind."""

    def stop(number: int, _: object) -> None:
        raise Stopped(number)

    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    caught = []
    with suppress(ValueError):  # only the main thread has signals
        for number in numbers:
            if signal.getsignal(number) == signal.SIG_DFL:  # `nohup` means what it says
                signal.signal(number, stop)
                caught.append(number)
    try:
        yield
    finally:
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def discard_output() -> None:
    """The reader of a pipe has all that it wants. Python would complain as it flushes on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def say(result: object) -> None:
    """Print for a check, which must reach its exit status even if nobody reads on."""
    try:
        print(result)
    except BrokenPipeError:
        discard_output()
