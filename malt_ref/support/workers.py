"""Worker processes that run tasks for the main process, and always end when it ends.

Each worker has its own pipe and thread, and they share no lock or queue. So any worker can be
killed at any moment, which is not safe in a `ProcessPoolExecutor`. Workers are spawned, not forked,
so that they behave the same on every system.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.reduction import ForkingPickler
from typing import Any, TypeVar

from malt_ref.support import lambdas, user_files
from malt_ref.support.errors import MaltError, MaltWarning

T = TypeVar("T")

MOST_ON_WINDOWS = 61  # Windows cannot wait for more processes; Python's pools have this limit too

DIED = (
    "a worker process died; it may have run out of memory, so use fewer jobs. A script that uses "
    "several jobs must start its work under `if __name__ == '__main__':`, and your own code "
    "must be in a module, not a notebook"
)


class Workers(ThreadPoolExecutor):
    """A pool of threads that can start worker processes. Its `with` block ends both on exit."""

    def __init__(self, jobs: int = 1) -> None:
        super().__init__(min(jobs, MOST_ON_WINDOWS) if os.name == "nt" else jobs)
        self._started: list[Worker] = []
        self._closed = False

    def start_worker(self) -> Worker:
        """Start a new worker process, and return it."""
        worker = Worker()
        self._started.append(worker)
        if self._closed:  # the pool was closed while the worker was starting
            worker.process.kill()
        return worker

    def __exit__(self, failure: object, *_: object) -> None:
        try:
            self.shutdown(wait=not failure, cancel_futures=bool(failure))
        finally:  # kill the workers, so that Ctrl-C does not wait for long tasks to finish
            self._closed = True
            for worker in self._started:
                worker.process.kill()
            self.shutdown(cancel_futures=True)
            for worker in self._started:
                worker.__exit__()


class Worker:
    """One child process, which runs the tasks that are sent to it through a pipe."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        own = list(user_files.files.values())
        self.process = context.Process(target=_serve, args=(theirs, own), daemon=True)
        with theirs, _interrupts_held():
            self.process.start()
        self.ready = False

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()

    def call(self, task: Callable[[], Any] | bytes) -> Any:
        """Run a task in the worker process, and return its result.

        The task is a function, or the bytes that `packed` made from one. Its warnings and any
        exception are raised again in this process.
        """
        data = task if isinstance(task, bytes) else packed(task)
        try:
            self._wait_until_ready()
            self.pipe.send_bytes(data)
            result, error, warned = self.pipe.recv()
        except (EOFError, OSError):
            raise MaltError(DIED) from None
        for message in warned:
            warnings.warn(message, MaltWarning, stacklevel=1)
        if error:
            raise error
        return result

    def _wait_until_ready(self) -> None:
        """Wait for the worker's first message. Raise EOFError if the worker dies before that.

        On Windows the pipe stays open if the worker dies while it starts, so the process is watched
        too.
        """
        if not self.ready:
            if self.pipe not in wait([self.pipe, self.process.sentinel]):
                raise EOFError
            self.ready = self.pipe.recv()


def as_completed(tasks: Iterable[Future[T]]) -> Iterator[Future[T]]:
    """Yield each task when it has finished, like `concurrent.futures.as_completed`.

    This waits in short steps, because on Windows Ctrl-C has no effect until a wait has ended.
    """
    waiting = list(tasks)
    while waiting:
        done = futures.wait(waiting, timeout=0.2, return_when=futures.FIRST_COMPLETED).done
        yield from (task for task in waiting if task in done)
        waiting = [task for task in waiting if task not in done]


def result_of(task: Future[T]) -> T:
    """Wait for a task, and return its result. Ctrl-C ends the wait on every operating system."""
    return next(as_completed([task])).result()


class _WithLambdas(ForkingPickler):
    """A serialiser that can also send the lambdas of a user's file. It is slower."""

    def reducer_override(self, value: object) -> Any:
        return lambdas.how_to_send(value)


def packed(value: object) -> bytes:
    """Serialise a task or a result for another process. Raise an error if that is impossible."""
    with suppress(Exception):
        return bytes(ForkingPickler.dumps(value))
    try:
        return bytes(_WithLambdas.dumps(value))
    except MemoryError:
        raise
    except Exception as error:  # its class depends on the object, and on the version of Python
        raise MaltError(
            f"your own code cannot be sent to a worker process ({error}); define it at the top of "
            "a module, not as a lambda or inside a function, or use one job"
        ) from error


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Block the Ctrl-C signal inside the `with` block. On Windows this does nothing.

    A process that is started here inherits the setting, so Ctrl-C cannot make it print a traceback
    while it starts.
    """
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # starting it later would unblock the signal
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Connection, own: list[user_files.UserFile]) -> None:
    """Run a worker's main loop: receive a task, run it, and send back the outcome.

    `own` lists the user's files that the parent has run.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent handles Ctrl-C
    threading.Thread(target=_die_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):  # the parent has gone
        pipe.send(True)  # say that this worker is ready
        while True:
            pipe.send_bytes(_outcome(pipe.recv_bytes(), own))


def _outcome(data: bytes, own: list[user_files.UserFile]) -> bytes:
    """Run a serialised task. Return its result, its exception and its warnings, serialised."""
    with warnings.catch_warnings(record=True) as warned:
        try:
            while own:
                user_files.run_as(own.pop(0))
            return packed((_unpacked(data)(), None, [str(each.message) for each in warned]))
        except MemoryError as failure:
            error: BaseException = failure.with_traceback(None)
        except (Exception, SystemExit) as failure:  # a traceback cannot be sent, so use it here
            error = user_files.located(failure) or failure
    return packed((None, error, [str(each.message) for each in warned]))


def _unpacked(data: bytes) -> Any:
    try:
        return ForkingPickler.loads(data)
    except (AttributeError, ImportError):  # it names code that only the parent has
        raise MaltError(DIED) from None


def _die_with_parent() -> None:
    """Wait until the parent process ends, and then end this worker.

    This is needed because a parent that is killed cannot end its workers itself.
    """
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
