"""The process that runs a student's code: `python worker.py SETTINGS`.

SETTINGS is a JSON list of the arguments of `main`. The process reads function calls and writes
replies, each as one line of JSON. It uses copies of standard input and output for this, and
redirects the originals to the null device, so that the student's code cannot interfere.
"""

import faulthandler
import json
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

if __name__ == "__main__":  # import from the same copy of the package as the grader does
    sys.path[0] = os.path.abspath(os.path.join(__file__, "..", "..", "..", ".."))

from malt_ref.teaching.running.guard import unload_package
from malt_ref.teaching.running.solution import Solution

MEMORY = 2 << 30  # bytes, so that an endless loop that appends cannot fill the machine
LAST_SECONDS = 4  # how long a worker on Windows may outlive its time limit


class Worker:
    """Answers the grader's calls to one solution, with a time limit of `seconds` for each."""

    def __init__(self, solution: Solution, seconds: float) -> None:
        self.solution, self.seconds = solution, seconds
        self.calls, self.replies = open(os.dup(0), "rb"), open(os.dup(1), "wb")  # noqa: SIM115
        _disconnect_standard_streams()
        self.deadline: float | None = None
        self.replying = threading.Lock()

    def serve(self) -> None:
        threading.Thread(target=self.watch, daemon=True).start()
        self.send({})  # signal that Python has started, so that its start-up is not timed
        sys.addaudithook(self.solution.guard.audit)
        with self.solution.imports_watched():
            self.timed(self.solution.load)
            for line in self.calls:
                self.timed(partial(self.solution.call, line.decode()))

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

        One long operation, such as 9**9**9, stops this thread too. Then the grader ends the
        process. On Windows a grader that was killed cannot do so, and `faulthandler` does it.
        """
        while True:
            if sys.platform == "win32":  # each call cancels the one before
                faulthandler.dump_traceback_later(self.seconds + LAST_SECONDS, file=2, exit=True)
            time.sleep(0.05)
            with self.replying:
                if self.deadline is not None and time.monotonic() > self.deadline:
                    frame = sys._current_frames()[threading.main_thread().ident or 0]
                    self.send(self.solution.overdue(frame))
                    os._exit(0)

    def send(self, reply: dict[str, Any]) -> None:
        self.replies.write(self.solution.encode_reply(reply))
        self.replies.flush()


def _disconnect_standard_streams() -> None:
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in 0, 1, 2:
        os.dup2(nowhere, descriptor)


if sys.platform != "win32":
    import resource

    def _end_with_grader(pipe: int) -> None:
        """Make sure that the student's code, and each process it starts, ends with the grader.

        This function forks, and returns only in the child. The parent waits until the grader closes
        `pipe`, which also happens if the grader is killed. A thread could not do this, because the
        student's code can stop other threads from running.
        """
        if child := os.fork():
            _disconnect_standard_streams()
            os.read(pipe, 1)
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)
            os.killpg(0, signal.SIGKILL)
        os.close(pipe)


def main(path: str, seconds: float, too_slow: list[int], pipe: int) -> None:
    """Run the student's file at `path`, and answer calls until the grader ends this process."""
    if sys.platform != "win32":
        _end_with_grader(pipe)
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    # As with `python SOLUTION.py`, the solution can import modules from its own folder.
    sys.path[0], sys.argv[:] = os.path.dirname(path), [path]
    unload_package()
    Worker(Solution(path, too_slow), seconds).serve()
    os._exit(0)  # the solution may have left threads running


if __name__ == "__main__":
    main(*json.loads(sys.argv[1]))
