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
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, NamedTuple

from malt_ref.support.errors import MaltError
from malt_ref.teaching.running.values import to_json

START_SECONDS = 60  # the time allowed for Python to start, even on a busy shared machine
GRACE_SECONDS = 2  # extra time, so that the worker can report a timeout with its line number


class Reply(NamedTuple):
    """The outcome of loading or calling a student's code: its answer, or how it failed.

    `failure` is None, "unwritten" (the function is not written yet), "exception", "timeout",
    "crash" or "forbidden" (the code used malt_ref).
    """

    answer: str = "null"  # as JSON text, which the module `values` reads
    shown: str | None = None  # the answer, as short text for the feedback
    failure: str | None = None
    what: str = ""  # a description of the failure
    line: int | None = None  # the line where it happened
    cell: int | None = None  # the notebook's code cell that has this line
    source: str = ""  # the text of this line
    printed: str = ""
    skipped: Sequence[dict[str, Any]] = ()  # after loading: a reply for each statement that failed
    slow_statement: int | None = None  # the line of a notebook's statement that ran out of time


class Student(ABC):
    """Base class for running a student's solution. `seconds` limits its loading and each call.

    The file's top-level statements that start at the lines `too_slow` are not run.
    """

    def __init__(self, path: str, seconds: float, too_slow: Sequence[int] = ()) -> None:
        self.seconds, self.running = seconds, True

    @abstractmethod
    def load(self) -> Reply:
        """Run the student's file as a module. The reply says whether that failed."""

    @abstractmethod
    def ask(self, line: str) -> Reply:
        """Send one function call, encoded as a line of JSON, and return the reply."""

    def call(self, function: str, arguments: Iterable[object]) -> Reply:
        return self.ask(json.dumps([function, *map(to_json, arguments)]) + "\n")

    def close(self) -> None:
        self.running = False

    def decode_reply(self, line: bytes | None) -> Reply:
        """Convert a line of JSON from the student's solution to a `Reply`.

        `line` is None if the time ran out. After a timeout, a crash or a forbidden use of malt_ref,
        the solution is stopped.
        """
        try:
            reply = Reply(failure="timeout") if line is None else Reply(**json.loads(line.decode()))
        except (ValueError, TypeError):
            reply = Reply(failure="crash", what="Python stopped: it crashed, or was told to exit")
        if reply.failure == "timeout":
            what = f"no answer after {self.seconds:g} seconds; look for a loop that never ends"
            reply = reply._replace(what=what)
        if reply.failure in ("timeout", "crash", "forbidden"):
            self.close()
        return reply


class SubprocessStudent(Student):
    """Loads and calls a student's solution in a separate Python process, in the file's folder."""

    def __init__(self, path: str, seconds: float, too_slow: Sequence[int] = ()) -> None:
        super().__init__(path, seconds)
        path, worker = os.path.abspath(path), str(Path(__file__).with_name("worker.py"))
        theirs, self.pipe = os.pipe()  # the worker ends when this process closes its end
        self.process = subprocess.Popen(
            [sys.executable, "-B", worker, json.dumps([path, seconds, too_slow, theirs])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=os.path.dirname(path),
            env={**os.environ, "PYTHONHASHSEED": "0"},  # so that grades are repeatable
            pass_fds=[] if sys.platform == "win32" else [theirs],
            start_new_session=True,
        )
        os.close(theirs)
        # Windows cannot wait on a pipe with a time limit, but it can wait on a queue.
        self.lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=self._listen, args=[self.process.stdout], daemon=True).start()

    def load(self) -> Reply:
        if self._reply(START_SECONDS).failure:
            raise MaltError(
                f"cannot start {sys.executable} to run the solution; check your Python installation"
            )
        return self._reply(self.seconds + GRACE_SECONDS)

    def ask(self, line: str) -> Reply:
        assert self.process.stdin
        with suppress(OSError):  # if the process has died, `_reply` reports a crash
            self.process.stdin.write(line.encode())
            self.process.stdin.flush()
        return self._reply(self.seconds + GRACE_SECONDS)

    def close(self) -> None:
        assert self.process.stdin
        if not self.running:
            return
        super().close()
        os.close(self.pipe)
        if sys.platform == "win32":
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
