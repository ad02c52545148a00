"""The checker's end of the line to `worker`: call a student's function, and survive it."""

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

START_SECONDS = 60  # for Python itself to start, on a machine that a whole class shares
GRACE_SECONDS = 2  # for the worker to report its own timeout, which comes with a line number


class Reply(NamedTuple):
    """An answer, or a fault: "unwritten", "exception", "timeout", "crash" or "forbidden"."""

    answer: Any = None
    shown: str | None = None
    fault: str | None = None
    what: str = ""
    line: int | None = None
    source: str = ""
    printed: str = ""


class Student(ABC):
    """A solution that can be loaded and called, with so many seconds for each."""

    def __init__(self, path: str, seconds: float) -> None:
        self.seconds, self.running = seconds, True

    @abstractmethod
    def load(self) -> Reply: ...

    @abstractmethod
    def ask(self, line: bytes) -> Reply: ...

    def call(self, function: str, arguments: Iterable[object]) -> Reply:
        return self.ask(json.dumps(_tagged([function, *arguments])).encode() + b"\n")

    def close(self) -> None:
        self.running = False

    def heard(self, line: bytes | None) -> Reply:
        """The reply in a line, or else the lack of one. Some faults are the solution's last."""
        try:
            reply = Reply(fault="timeout") if line is None else Reply(**json.loads(line))
        except (ValueError, TypeError):
            reply = Reply(fault="crash", what="Python stopped: it crashed, or was told to exit")
        if reply.fault == "timeout":
            what = f"no answer after {self.seconds:g} seconds; look for a loop that never ends"
            reply = reply._replace(what=what)
        if reply.fault in ("timeout", "crash", "forbidden"):
            self.close()
        return reply


class Apart(Student):
    """A solution in a process of its own."""

    def __init__(self, path: str, seconds: float) -> None:
        super().__init__(path, seconds)
        worker = str(Path(__file__).with_name("worker.py"))
        self.process = subprocess.Popen(
            [sys.executable, "-B", worker, os.path.abspath(path), str(seconds)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONHASHSEED": "0"},  # the same file gets the same grade
        )
        # Windows cannot wait on a pipe with a time limit, but it can wait on a queue.
        self.lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=self._listen, args=[self.process.stdout], daemon=True).start()

    def load(self) -> Reply:
        if self._reply(START_SECONDS).fault:
            raise MaltError(f"cannot start {sys.executable} to run the solution; check the install")
        return self._reply(self.seconds + GRACE_SECONDS)

    def ask(self, line: bytes) -> Reply:
        assert self.process.stdin
        with suppress(OSError):  # if the process has died, the reply says so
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
        with replies:
            for line in replies:
                self.lines.put(line)
        self.lines.put(b"")

    def _reply(self, seconds: float) -> Reply:
        try:
            return self.heard(self.lines.get(timeout=seconds))
        except queue.Empty:
            return self.heard(None)


def _tagged(value: object) -> object:
    """JSON has no tuples, but `(1, 2) in arcs` must work."""
    if isinstance(value, list | tuple):
        items = [_tagged(item) for item in value]
        return items if isinstance(value, list) else {"tuple": items}
    return value
