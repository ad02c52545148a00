"""A solution in the checker's own process, for a browser, which has no other to give it.

Whoever uses this must send the process SIGALRM several times a second: that is its only clock.
"""

import linecache
import signal
import sys
import time
from collections.abc import Callable
from functools import partial
from types import FrameType
from typing import Any

from malt_ref.support.progress import watcher
from malt_ref.teaching.assignments.student import Reply, Student
from malt_ref.teaching.assignments.worker import Guard, Solution

DEEPEST = 400  # recursion through a cache would overflow a browser's own stack at about 600


class Overdue(BaseException):
    """`except Exception` does not catch this."""


class Beside(Student):
    on_guard: Guard | None = None
    hooked = False  # an audit hook cannot be taken away, so all solutions share one

    def __init__(self, path: str, seconds: float) -> None:
        super().__init__(path, seconds)
        linecache.clearcache()  # the file may have been edited since the last check
        self.solution, self.calls = Solution(path), 0
        self.deadline: float | None = None
        self.late: dict[str, Any] | None = None
        signal.signal(signal.SIGALRM, self._tick)
        if not Beside.hooked:
            Beside.hooked = True
            sys.addaudithook(_audit)

    def load(self) -> Reply:
        return self._turn(self.solution.load)

    def ask(self, line: bytes) -> Reply:
        return self._turn(partial(self.solution.call, line))

    def _turn(self, work: Callable[[], dict[str, Any]]) -> Reply:
        """While the solution runs, the package seems not to have been imported."""
        self.calls += 1
        if tell := watcher.get():
            tell("checking", self.calls, None)
        guard, depth = self.solution.guard, sys.getrecursionlimit()
        kept = sys.stdin, sys.stdout, sys.stderr, sys.dont_write_bytecode
        ours = [name for name in sys.modules if name.startswith("malt_ref")]
        hidden = {name: sys.modules.pop(name) for name in ours}
        sys.meta_path.insert(0, guard)
        sys.setrecursionlimit(DEEPEST)
        Beside.on_guard, sys.dont_write_bytecode = guard, True
        self.deadline = time.monotonic() + self.seconds
        try:
            reply = work()
        finally:
            Beside.on_guard = self.deadline = None
            sys.setrecursionlimit(depth)
            sys.meta_path.remove(guard)
            sys.modules.update(hidden)
            sys.stdin, sys.stdout, sys.stderr, sys.dont_write_bytecode = kept
        return self.heard(self.solution.sealed(self.late or reply))

    def _tick(self, _: int, frame: FrameType | None) -> None:
        """A solution may catch even `Overdue`, so it is raised at each tick until it gets out."""
        if self.deadline is not None and time.monotonic() > self.deadline:
            overdue = self.solution.overdue(frame)
            if "line" in overdue:  # if not, the solution has returned, and the checker runs
                self.late = self.late or overdue
                raise Overdue


def _audit(event: str, arguments: tuple[Any, ...]) -> None:
    if Beside.on_guard:
        Beside.on_guard.audit(event, arguments)
