"""The student's process: `python worker.py SOLUTION.py SECONDS` answers calls, one a line.

Calls and replies are JSON. They travel on copies of standard input and output, and the originals
lead nowhere, so that neither `input` nor `print` can get in their way. This guards against
accidents, and sees the ways in which a solution is likely to call on malt_ref for its answers. It
is not a sandbox: the solution has all the rights of the user.
"""

import io
import json
import linecache
import os
import re
import reprlib
import sys
import threading
import time
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Set
from contextlib import suppress
from functools import partial
from importlib.machinery import SourceFileLoader
from itertools import islice
from numbers import Integral, Real
from types import FrameType, ModuleType
from typing import Any

KEPT = 600  # characters of printing, or of a message
MOST_ITEMS = 1000  # more than any right answer has
MEMORY = 2 << 30  # bytes, so that an endless loop that appends cannot fill the machine
PACKAGE = os.path.realpath(os.path.join(os.path.realpath(__file__), "..", "..", ".."))
STARTS = ("subprocess.Popen", "os.system", "os.exec", "os.posix_spawn")
FORBIDDEN = "a solution may not use malt_ref, which holds the answers; take that import out"

Stack = list[tuple[FrameType, int]]  # frames with their lines, the innermost first


class Printing(io.TextIOBase):
    """Keeps the start of what one call prints, since that is how students debug."""

    text = ""

    def write(self, text: str) -> int:
        if len(self.text) <= KEPT:
            self.text += text[: KEPT + 1]
        return len(text)


class NoInput(io.TextIOBase):
    def read(self, size: int | None = -1) -> str:
        raise EOFError("nobody types during a check; use the arguments in place of input()")

    def readline(self, size: int | None = -1) -> Any:
        return self.read(size)


class Guard:
    """Notes where a solution first reached for the package, even if it then caught the error."""

    stack: Stack | None = None

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name.partition(".")[0] == "malt_ref":
            self.trip()

    def audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        """Source can also be loaded by its path, or run in another process."""
        if event == "open" and not isinstance(arguments[0], int):
            path = os.fsdecode(arguments[0])
            source = path.endswith((".py", ".pyc")) and path != __file__
            if source and os.path.realpath(path).startswith(PACKAGE + os.sep):
                self.trip()
        elif event in STARTS and re.search(r"malt[-_]ref(?![-/\\\w])", str(arguments[:2])):
            self.trip()

    def trip(self) -> None:
        self.stack = self.stack or list(traceback.walk_stack(sys._getframe()))
        raise ImportError(FORBIDDEN)


class Solution:
    """A student's file. Whatever it does when it is loaded or called, a reply comes of it."""

    def __init__(self, path: str) -> None:
        self.path, self.printing, self.guard = path, Printing(), Guard()
        self.module = sys.modules["solution"] = ModuleType("solution")
        self.module.__file__ = path

    def load(self) -> dict[str, Any]:
        loader = SourceFileLoader("solution", self.path)
        return self.attempt(partial(loader.exec_module, self.module))

    def call(self, line: bytes) -> dict[str, Any]:
        function, *arguments = json.loads(line, object_hook=lambda o: tuple(o["tuple"]))
        if callable(found := getattr(self.module, function, None)):
            return self.attempt(partial(found, *arguments))
        return {"fault": "unwritten", "what": f"the file has no function {function}"}

    def attempt(self, call: Callable[[], object]) -> dict[str, Any]:
        self.printing = Printing()
        sys.stdin, sys.stdout, sys.stderr = NoInput(), self.printing, self.printing
        try:
            answer = call()
            if isinstance(answer, Iterator):
                answer = list(islice(answer, MOST_ITEMS))
            return {"answer": plain(answer), "shown": spelt(answer)}
        except BaseException as error:  # SystemExit too
            return self.explain(error)

    def explain(self, error: BaseException) -> dict[str, Any]:
        stack = list(traceback.walk_tb(error.__traceback__))[::-1]
        fault, what = "exception", traceback.format_exception_only(error)[-1].strip()
        place = self.place(stack)
        if isinstance(error, SyntaxError) and error.filename == self.path:
            place = self.line(error.lineno or 0)
        elif isinstance(error, SystemExit):
            what = "it called exit(); return the answer instead"
        elif isinstance(error, NotImplementedError):
            fault, what = "unwritten", f"{stack[0][0].f_code.co_name} is not written yet"
        return {"fault": fault, "what": what[:KEPT], **place}

    def overdue(self, frame: FrameType | None) -> dict[str, Any]:
        """Say where a call was when its time ran out."""
        return {"fault": "timeout", **self.place(list(traceback.walk_stack(frame)))}

    def place(self, stack: Stack) -> dict[str, Any]:
        """The innermost line that is the student's own."""
        own = (line for frame, line in stack if frame.f_code.co_filename == self.path)
        return next(map(self.line, filter(None, own)), {})

    def line(self, number: int) -> dict[str, Any]:
        return {"line": number, "source": linecache.getline(self.path, number).strip()[:KEPT]}

    def sealed(self, reply: dict[str, Any]) -> bytes:
        """The line to send, with what the call printed."""
        if self.guard.stack:
            reply = {"fault": "forbidden", "what": FORBIDDEN, **self.place(self.guard.stack)}
        text = self.printing.text
        printed = text[:KEPT] + "…" * (len(text) > KEPT)
        return json.dumps({**reply, "printed": printed}).encode() + b"\n"


class Worker:
    def __init__(self, path: str, seconds: float) -> None:
        self.solution, self.seconds = Solution(path), seconds
        self.calls, self.replies = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
        nowhere = os.open(os.devnull, os.O_RDWR)
        for descriptor in 0, 1, 2:
            os.dup2(nowhere, descriptor)
        self.deadline: float | None = None
        self.replying = threading.Lock()

    def serve(self) -> None:
        threading.Thread(target=self.watch, daemon=True).start()
        self.send({})  # so that Python's own start is not charged to the student
        sys.meta_path.insert(0, self.solution.guard)
        sys.addaudithook(self.solution.guard.audit)
        self.timed(self.solution.load)
        for line in self.calls:
            self.timed(partial(self.solution.call, line))

    def timed(self, work: Callable[[], dict[str, Any]]) -> None:
        self.deadline = time.monotonic() + self.seconds
        reply = work()
        with self.replying:
            self.deadline = None
            self.send(reply)

    def watch(self) -> None:
        """A thread works where signals do not."""
        while True:
            time.sleep(0.05)
            with self.replying:
                if self.deadline is not None and time.monotonic() > self.deadline:
                    frame = sys._current_frames()[threading.main_thread().ident or 0]
                    self.send(self.solution.overdue(frame))
                    os._exit(0)

    def send(self, reply: dict[str, Any]) -> None:
        self.replies.write(self.solution.sealed(reply))
        self.replies.flush()


def plain(value: Any, depth: int = 4) -> Any:
    """A value as JSON. Any sequence becomes a list, and what no judge could want becomes {}.

    >>> plain(({(1, 2)}, range(2), None, print))
    [[[1, 2]], [0, 1], None, {}]
    """
    value = value.tolist() if hasattr(value, "tolist") else value  # as NumPy's values have
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str):
        return value[:KEPT]
    if isinstance(value, Real) and abs(value) < 1e15:  # type: ignore[operator]
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, list | tuple | Set | deque | range) and depth:
        return [plain(item, depth - 1) for item in islice(value, MOST_ITEMS)]
    return {}


def spelt(value: object) -> str:
    brief = reprlib.Repr()
    brief.maxlist = brief.maxtuple = brief.maxset = brief.maxdeque = 20
    brief.maxstring = brief.maxother = 60
    return brief.repr(value)[:KEPT]


def main(path: str, seconds: str) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    # As under `python SOLUTION.py`, its neighbours can be imported, and this file's cannot.
    here = os.path.dirname(os.path.realpath(__file__))
    others = [folder for folder in sys.path if os.path.realpath(folder) != here]
    sys.path[:], sys.argv[:] = [os.path.dirname(path), *others], [path]
    Worker(path, float(seconds)).serve()
    os._exit(0)  # the solution may have left threads running


if __name__ == "__main__":
    main(*sys.argv[1:])
