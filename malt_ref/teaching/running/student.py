"""Call a student's functions from the grader, and turn errors, crashes and timeouts into replies.

`worker.py` is the program that runs the student's code and answers these calls.
"""

import json
import os
import subprocess
import sys
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from contextlib import suppress
from math import inf
from pathlib import Path
from typing import Any, NamedTuple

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
        return self.ask(json.dumps(to_json([function, *arguments])) + "\n")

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
        theirs, ours = os.pipe()  # the worker ends when this process closes its end
        self.pipe = open(ours, "wb")  # noqa: SIM115
        try:
            self.process = subprocess.Popen(
                [sys.executable, "-B", worker, json.dumps([path, seconds, too_slow, theirs])],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                cwd=os.path.dirname(path),
                # So that grades are repeatable, and `open` reads UTF-8 on Windows too.
                env={**os.environ, "PYTHONHASHSEED": "0", "PYTHONUTF8": "1"},
                pass_fds=[] if sys.platform == "win32" else [theirs],
                start_new_session=True,
            )
        except OSError as error:
            self.pipe.close()
            raise MaltError(
                f"cannot start {sys.executable} to run the solution ({error.strerror}); close "
                "other programs, or use fewer --jobs, and try again"
            ) from None
        finally:
            os.close(theirs)
        self.deadline, self.timed_out = inf, False
        threading.Thread(target=self._watch, daemon=True).start()

    def load(self) -> Reply:
        if self._exchange("", START_SECONDS).failure:
            raise MaltError(
                f"cannot start {sys.executable} to run the solution; check your Python installation"
            )
        return self.ask("")

    def ask(self, line: str) -> Reply:
        return self._exchange(line, self.seconds + GRACE_SECONDS)

    def close(self) -> None:
        assert self.process.stdin and self.process.stdout
        super().close()
        self._end_worker()
        self.process.wait()
        self.process.stdout.close()
        with suppress(OSError):
            self.process.stdin.close()

    def _exchange(self, line: str, seconds: float) -> Reply:
        """Send a line, which may be empty, and wait at most `seconds` for the next reply."""
        assert self.process.stdin and self.process.stdout
        self.deadline = time.monotonic() + seconds
        with suppress(OSError):  # if the process has died, the empty reply means a crash
            self.process.stdin.write(line.encode())
            self.process.stdin.flush()
        reply = self.process.stdout.readline()
        self.deadline = inf
        return self.decode_reply(None if self.timed_out else reply)

    def _watch(self) -> None:
        """End the worker if it misses its deadline, which also ends the wait for its reply.

        This runs in a thread, because Windows cannot wait on a pipe with a time limit.
        """
        while self.running and not self.timed_out:
            time.sleep(0.1)
            if time.monotonic() > self.deadline:
                self.timed_out = True
                self._end_worker()

    def _end_worker(self) -> None:
        self.pipe.close()
        if sys.platform == "win32":
            self.process.kill()
