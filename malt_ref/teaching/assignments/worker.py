"""The process that runs a student's code: `python worker.py SOLUTION.py SECONDS`.

It reads function calls and writes replies, each as one line of JSON. It uses copies of standard
input and output for this, and redirects the originals to the null device, so that the student's
`input` and `print` cannot interfere.

It protects the grader from accidents, and detects the likely ways of getting answers from malt_ref.
It is not a sandbox: the solution has all the user's permissions.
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

MOST_CHARS = 600  # the most characters that are kept of printed output or of a message
MOST_ITEMS = 1000  # longer sequences are cut; no right answer is this long
MEMORY = 2 << 30  # bytes, so that an endless loop that appends cannot fill the machine
PACKAGE = os.path.realpath(os.path.join(os.path.realpath(__file__), "..", "..", ".."))
PROCESS_EVENTS = ("subprocess.Popen", "os.system", "os.exec", "os.posix_spawn")
FORBIDDEN = "a solution may not use malt_ref, which contains the answers; remove that import"

Stack = list[tuple[FrameType, int]]  # frames with their lines, the innermost first


class CapturedOutput(io.TextIOBase):
    """A replacement for stdout and stderr that keeps the start of what a student's code prints.

    The text is shown in the feedback, because students debug with `print`.
    """

    text = ""

    def write(self, text: str) -> int:
        if len(self.text) <= MOST_CHARS:
            self.text += text[: MOST_CHARS + 1]
        return len(text)


class NoInput(io.TextIOBase):
    """A replacement for stdin that raises a helpful error if a student's code calls `input`."""

    def read(self, size: int | None = -1) -> str:
        raise EOFError(
            "input() cannot be used during a check; use the function's arguments instead"
        )

    def readline(self, size: int | None = -1) -> Any:
        return self.read(size)


class Guard:
    """Stops a student's solution from using malt_ref, by raising ImportError when it tries.

    `stack` is the call stack of the first attempt. It is kept even if the solution catches the
    error.
    """

    stack: Stack | None = None

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        """Refuse any import of malt_ref. Python calls this for each module that it looks for."""
        if name.partition(".")[0] == "malt_ref":
            self.refuse()

    def audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        """Raise ImportError if the student's code opens malt_ref's source or runs it as a program.

        `event` and `arguments` come from Python's audit hook (`sys.addaudithook`). These two
        actions could use the package without an `import` statement.
        """
        if event == "open" and not isinstance(arguments[0], int):
            path = os.fsdecode(arguments[0])
            source = path.endswith((".py", ".pyc")) and path != __file__
            if source and os.path.realpath(path).startswith(PACKAGE + os.sep):
                self.refuse()
        elif event in PROCESS_EVENTS and re.search(r"malt[-_]ref(?![-/\\\w])", str(arguments[:2])):
            self.refuse()

    def refuse(self) -> None:
        """Raise ImportError to refuse a use of malt_ref. Save the call stack of the first use."""
        self.stack = self.stack or list(traceback.walk_stack(sys._getframe()))
        raise ImportError(FORBIDDEN)


class Solution:
    """Loads a student's file and calls its functions, returning each outcome as a reply dict.

    Any exception in the student's code is caught and described in the reply.
    """

    def __init__(self, path: str) -> None:
        self.path, self.printing, self.guard = path, CapturedOutput(), Guard()
        self.module = sys.modules["solution"] = ModuleType("solution")
        self.module.__file__ = path

    def load(self) -> dict[str, Any]:
        loader = SourceFileLoader("solution", self.path)
        return self.attempt(partial(loader.exec_module, self.module))

    def call(self, line: bytes) -> dict[str, Any]:
        """Call a student's function, and return a dict with its answer or error.

        `line` is a JSON list: the function's name, and then its arguments.
        """
        function, *arguments = json.loads(line, object_hook=lambda o: tuple(o["tuple"]))
        if callable(found := getattr(self.module, function, None)):
            return self.attempt(partial(found, *arguments))
        return {"failure": "unwritten", "what": f"the file has no function {function}"}

    def attempt(self, call: Callable[[], object]) -> dict[str, Any]:
        """Run `call`, capturing what it prints. Return a dict with its answer or its error."""
        self.printing = CapturedOutput()
        sys.stdin, sys.stdout, sys.stderr = NoInput(), self.printing, self.printing
        try:
            answer = call()
            if isinstance(answer, Iterator):
                answer = list(islice(answer, MOST_ITEMS))
            return {"answer": json_value(answer), "shown": short_repr(answer)}
        except BaseException as error:  # SystemExit too
            return self.explain(error)

    def explain(self, error: BaseException) -> dict[str, Any]:
        """Return a reply that describes an exception, and the student's line that raised it."""
        stack = list(traceback.walk_tb(error.__traceback__))[::-1]
        failure, what = "exception", traceback.format_exception_only(error)[-1].strip()
        place = self.place(stack)
        if isinstance(error, SyntaxError) and error.filename == self.path:
            place = self.line(error.lineno or 0)
        elif isinstance(error, SystemExit):
            what = "it called exit(); return the answer instead"
        elif isinstance(error, NotImplementedError):
            failure, what = "unwritten", f"{stack[0][0].f_code.co_name} is not written yet"
        return {"failure": failure, "what": what[:MOST_CHARS], **place}

    def overdue(self, frame: FrameType | None) -> dict[str, Any]:
        """Return a dict that reports a timeout, and the student's line that was then running."""
        return {"failure": "timeout", **self.place(list(traceback.walk_stack(frame)))}

    def place(self, stack: Stack) -> dict[str, Any]:
        """Return the number and text of the last line that a call stack ran in the student's file.

        Return {} if no call in the stack is from that file.
        """
        own = (line for frame, line in stack if frame.f_code.co_filename == self.path)
        return next(map(self.line, filter(None, own)), {})

    def line(self, number: int) -> dict[str, Any]:
        return {"line": number, "source": linecache.getline(self.path, number).strip()[:MOST_CHARS]}

    def encode_reply(self, reply: dict[str, Any]) -> bytes:
        """Encode a reply as a line of JSON, adding what the student's code printed.

        If the solution tried to use malt_ref, a "forbidden" reply is encoded instead.
        """
        if self.guard.stack:
            reply = {"failure": "forbidden", "what": FORBIDDEN, **self.place(self.guard.stack)}
        text = self.printing.text
        printed = text[:MOST_CHARS] + "…" if len(text) > MOST_CHARS else text
        return json.dumps({**reply, "printed": printed}).encode() + b"\n"


class Worker:
    """Answers the grader's calls to one solution, with a time limit of `seconds` for each."""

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
        self.send({})  # signal that Python has started, so that its start-up is not timed
        sys.meta_path.insert(0, self.solution.guard)
        sys.addaudithook(self.solution.guard.audit)
        self.timed(self.solution.load)
        for line in self.calls:
            self.timed(partial(self.solution.call, line))

    def timed(self, work: Callable[[], dict[str, Any]]) -> None:
        """Run `work` (loading or calling the student's code) with a time limit. Send its reply."""
        self.deadline = time.monotonic() + self.seconds
        reply = work()
        with self.replying:
            self.deadline = None
            self.send(reply)

    def watch(self) -> None:
        """If the student's code exceeds its time limit, report a timeout and end the process.

        This runs in a thread, because timer signals are not available on every platform.
        """
        while True:
            time.sleep(0.05)
            with self.replying:
                if self.deadline is not None and time.monotonic() > self.deadline:
                    frame = sys._current_frames()[threading.main_thread().ident or 0]
                    self.send(self.solution.overdue(frame))
                    os._exit(0)

    def send(self, reply: dict[str, Any]) -> None:
        self.replies.write(self.solution.encode_reply(reply))
        self.replies.flush()


def json_value(value: Any, depth: int = 4) -> Any:
    """Convert a student's answer to a value that JSON can hold.

    Sequences and sets become lists. A value that cannot be a right answer, such as a function,
    becomes {}.

    >>> json_value(({(1, 2)}, range(2), None, print))
    [[[1, 2]], [0, 1], None, {}]
    """
    value = value.tolist() if hasattr(value, "tolist") else value  # for NumPy values
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, str):
        return value[:MOST_CHARS]
    if isinstance(value, Real) and abs(value) < 1e15:  # type: ignore[operator]
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, list | tuple | Set | deque | range) and depth:
        return [json_value(item, depth - 1) for item in islice(value, MOST_ITEMS)]
    return {}


def short_repr(value: object) -> str:
    """Return a shortened `repr` of a student's answer, to show in the feedback."""
    brief = reprlib.Repr()
    brief.maxlist = brief.maxtuple = brief.maxset = brief.maxdeque = 20
    brief.maxstring = brief.maxother = 60
    return brief.repr(value)[:MOST_CHARS]


def main(path: str, seconds: str) -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    # As with `python SOLUTION.py`, the solution can import modules from its own folder. It cannot
    # import those in this file's folder.
    here = os.path.dirname(os.path.realpath(__file__))
    others = [folder for folder in sys.path if os.path.realpath(folder) != here]
    sys.path[:], sys.argv[:] = [os.path.dirname(path), *others], [path]
    Worker(path, float(seconds)).serve()
    os._exit(0)  # the solution may have left threads running


if __name__ == "__main__":
    main(*sys.argv[1:])
