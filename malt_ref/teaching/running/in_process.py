"""Run a student's solution in the grader's own process. This is for the browser lab.

A browser cannot start a second process. The caller must send this process SIGALRM several times a
second, because the time limit is checked only when that signal is received.
"""

import signal
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from types import FrameType
from typing import Any

from malt_ref.support.progress import watcher
from malt_ref.teaching.running.guard import Guard, unload_package
from malt_ref.teaching.running.solution import Solution
from malt_ref.teaching.running.student import Reply, Student

RECURSION_LIMIT = 400  # recursion through a cache overflows a browser's stack at about 600


class OutOfTime(BaseException):
    """Raised inside a student's code to stop it when it has exceeded the time limit.

    It is a BaseException, so that `except Exception` in that code does not catch it.
    """


class InProcessStudent(Student):
    """Loads and calls a student's solution in the current process, with a time limit."""

    active_guard: Guard | None = None
    hooked = False  # an audit hook cannot be removed, so all solutions share one

    def __init__(self, path: str, seconds: float, too_slow: Sequence[int] = ()) -> None:
        super().__init__(path, seconds)
        self.solution, self.calls = Solution(path, too_slow), 0
        self.deadline: float | None = None
        self.timeout_reply: dict[str, Any] | None = None
        signal.signal(signal.SIGALRM, self._check_deadline)
        if not InProcessStudent.hooked:
            InProcessStudent.hooked = True
            sys.addaudithook(_audit)

    def load(self) -> Reply:
        return self._run(self.solution.load)

    def ask(self, line: str) -> Reply:
        return self._run(partial(self.solution.call, line))

    def _run(self, work: Callable[[], dict[str, Any]]) -> Reply:
        """Run `work`, which loads or calls the solution, and return its reply.

        While it runs, the time limit applies, and the malt_ref modules are hidden so that the
        solution cannot import them. The interpreter's settings are restored afterwards.
        """
        self.calls += 1
        if report := watcher.get():
            report("checking", self.calls, None)
        depth, hidden = sys.getrecursionlimit(), unload_package()
        sys.setrecursionlimit(RECURSION_LIMIT)
        InProcessStudent.active_guard = self.solution.guard
        self.deadline = time.monotonic() + self.seconds
        try:
            with self.solution.imports_watched():
                reply = work()
        finally:
            InProcessStudent.active_guard = self.deadline = None
            sys.setrecursionlimit(depth)
            sys.modules.update(hidden)
        return self.decode_reply(self.solution.encode_reply(self.timeout_reply or reply))

    def _check_deadline(self, _: int, frame: FrameType | None) -> None:
        """Handle SIGALRM: raise `OutOfTime` if the solution is still running after its deadline.

        A solution may catch even that exception, so it is raised again at every signal.
        """
        if self.deadline is not None and time.monotonic() > self.deadline:
            overdue = self.solution.overdue(frame)
            if "line" in overdue:  # otherwise the solution has returned, and the grader is running
                self.timeout_reply = self.timeout_reply or overdue
                raise OutOfTime


def _audit(event: str, arguments: tuple[Any, ...]) -> None:
    """Let the running solution's `Guard`, if any, check an event from `sys.addaudithook`.

    Python reports events such as opening a file. The guard refuses those that use malt_ref.
    """
    if InProcessStudent.active_guard:
        InProcessStudent.active_guard.audit(event, arguments)
