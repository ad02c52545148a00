"""Set up the terminal for a command: UTF-8 output, progress, warnings, signals and closed pipes."""

from __future__ import annotations

import errno
import io
import os
import signal
import stat
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from malt_ref.support import shell
from malt_ref.support.errors import MaltNote, MaltWarning
from malt_ref.support.progress import ProgressLine, watched_by


@contextmanager
def console() -> Iterator[None]:
    """While the block runs, write all output as UTF-8, and show progress and warnings on stderr."""
    for name in "stdout", "stderr":
        if getattr(sys, name) is None:  # the caller closed this stream, so discard the output
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    if sys.stdout is sys.__stdout__ and shell.WINDOWS:
        sys.stdout = _through(_Pipe, sys.stdout)
    if sys.stderr is sys.__stderr__:
        sys.stderr = _through(_MessagePipe, sys.stderr)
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


class _Pipe(io.FileIO):
    """A pipe that raises BrokenPipeError if its reader has closed it, as on Linux and macOS.

    Windows reports only "Invalid argument", which could be taken for a failure to write a file.
    """

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if shell.WINDOWS and error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, "Broken pipe") from None
            raise


class _MessagePipe(_Pipe):
    """Writes messages to a pipe, and discards them if the pipe's reader has closed it.

    So a closed standard error does not stop the command.
    """

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except (BrokenPipeError, ConnectionResetError):
            return len(data)


def _through(kind: type[_Pipe], stream: Any) -> Any:
    """Return the stream, or if it is a pipe, a new stream that writes to it as this `kind`."""
    mode = os.fstat(stream.fileno()).st_mode
    if not (stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)):
        return stream
    stream.flush()
    pipe = io.BufferedWriter(kind(stream.fileno(), "w", closefd=False))
    unbuffered = stream.line_buffering or stream.write_through
    return io.TextIOWrapper(pipe, encoding="utf-8", line_buffering=unbuffered)


class Stopped(KeyboardInterrupt):
    """Raised when SIGTERM or SIGHUP stops the command. The argument is the signal's number.

    It is a KeyboardInterrupt, so the same clean-up code runs as after Ctrl-C.
    """


@contextmanager
def raising_on_signals() -> Iterator[None]:
    """While the block runs, turn the signals SIGTERM and SIGHUP into the exception `Stopped`.

    Otherwise `kill`, or closing the terminal, would leave worker processes and temporary files.
    """

    def stop(number: int, _: object) -> None:
        raise Stopped(number)

    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    caught = []
    with suppress(ValueError):  # only the main thread can set a signal handler
        for number in numbers:
            if signal.getsignal(number) == signal.SIG_DFL:  # under `nohup`, SIGHUP stays ignored
                signal.signal(number, stop)
                caught.append(number)
    try:
        yield
    finally:
        for number in caught:
            signal.signal(number, signal.SIG_DFL)


def discard_output() -> None:
    """Send all further standard output to the null device.

    Call this when the program that reads our output, such as `head`, has closed the pipe. Otherwise
    Python would print an error when it exits.
    """
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def print_if_open(result: object) -> None:
    """Print the result, and ignore a closed pipe, so that the command can still finish.

    A command such as `validate` must return the right exit status even if its output is not read.
    """
    try:
        print(result)
    except BrokenPipeError:
        discard_output()
