"""Call a student's functions from the grader, and turn errors, crashes and timeouts into replies.

`worker.py` is the program that runs the student's code and answers these calls.
"""

import json
import os
import queue
import subprocess
import sys
import threading
from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from malt_ref.support.errors import MaltError

START_SECONDS = 60  # the time allowed for Python to start, even on a busy shared machine
GRACE_SECONDS = 2  # extra time, so that the worker can report a timeout with its line number


class Reply(NamedTuple):
    """The outcome of loading or calling a student's code: its answer, or how it failed.

    `failure` is None, "unwritten" (the function is not written yet), "exception", "timeout",
    "crash" or "forbidden" (the code used malt_ref). `what` describes the failure, and `line` and
    `source` say where it happened. `shown` is the answer as text, and `printed` is what the code
    printed.
    """

    answer: Any = None
    shown: str | None = None
    failure: str | None = None
    what: str = ""
    line: int | None = None
    source: str = ""
    printed: str = ""


class Student(ABC):
    """Base class for running a student's solution. `seconds` limits its loading and each call."""

    def __init__(self, path: str, seconds: float) -> None:
        self.seconds, self.running = seconds, True

    @abstractmethod
    def load(self) -> Reply:
        """Run the student's file as a module. The reply says whether that failed."""

    @abstractmethod
    def ask(self, line: bytes) -> Reply:
        """Send one function call, encoded as a line of JSON, and return the reply."""

    def call(self, function: str, arguments: Iterable[object]) -> Reply:
        return self.ask(json.dumps(_tag_tuples([function, *arguments])).encode() + b"\n")

    def close(self) -> None:
        self.running = False

    def decode_reply(self, line: bytes | None) -> Reply:
        """Convert a line of JSON from the student's solution to a `Reply`.

        `line` is None if the time ran out. After a timeout, a crash or a forbidden use of malt_ref,
        the solution is stopped.
        """
        try:
            reply = Reply(failure="timeout") if line is None else Reply(**json.loads(line))
        except (ValueError, TypeError):
            reply = Reply(failure="crash", what="Python stopped: it crashed, or was told to exit")
        if reply.failure == "timeout":
            what = f"no answer after {self.seconds:g} seconds; look for a loop that never ends"
            reply = reply._replace(what=what)
        if reply.failure in ("timeout", "crash", "forbidden"):
            self.close()
        return reply


class SubprocessStudent(Student):
    """Loads and calls a student's solution in a separate Python process."""

    def __init__(self, path: str, seconds: float) -> None:
        super().__init__(path, seconds)
        worker = str(Path(__file__).with_name("worker.py"))
        self.process = subprocess.Popen(
            [sys.executable, "-B", worker, os.path.abspath(path), str(seconds)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONHASHSEED": "0"},  # so that grades are repeatable
        )
        # Windows cannot wait on a pipe with a time limit, but it can wait on a queue.
        self.lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=self._listen, args=[self.process.stdout], daemon=True).start()

    def load(self) -> Reply:
        if self._reply(START_SECONDS).failure:
            raise MaltError(
                f"cannot start {sys.executable} to run the solution; check your Python installation"
            )
        return self._reply(self.seconds + GRACE_SECONDS)

    def ask(self, line: bytes) -> Reply:
        assert self.process.stdin
        with suppress(OSError):  # if the process has died, `_reply` reports a crash
            self.process.stdin.write(line)
            self.process.stdin.flush()
        return self._reply(self.seconds + GRACE_SECONDS)

    def close(self) -> None:
        assert self.process.stdin
        super().close()
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            self.process.stdin.close()

    def _listen(self, replies: IO[bytes]) -> None:
        """Copy each line of the process's output to the queue, and b"" when the output ends."""
        with replies:
            for line in replies:
                self.lines.put(line)
        self.lines.put(b"")

    def _reply(self, seconds: float) -> Reply:
        try:
            return self.decode_reply(self.lines.get(timeout=seconds))
        except queue.Empty:
            return self.decode_reply(None)


def _tag_tuples(value: object) -> object:
    """Prepare a value for JSON by replacing each tuple with {"tuple": [items]}.

    JSON has no tuples. They are restored before the call, so that `(1, 2) in arcs` works in a
    student's code.
    """
    if isinstance(value, list | tuple):
        items = [_tag_tuples(item) for item in value]
        return items if isinstance(value, list) else {"tuple": items}
    return value
