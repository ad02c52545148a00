"""Processes that do tasks for this one, and never outlive it.

Each has a pipe and a thread of its own, and they share no lock or queue. So any of them can be
killed at any moment, which those of a `ProcessPoolExecutor` cannot. They are spawned, not forked,
so that they behave the same on every system.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from multiprocessing.reduction import ForkingPickler
from typing import Any

from malt_ref.support.errors import MaltError, MaltWarning

MOST_ON_WINDOWS = 61  # as for Python's own pools: Windows waits on no more processes at once

DIED = (
    "a worker process died; it may have run out of memory, so use fewer jobs. A script that uses "
    "several jobs must start its work under `if __name__ == '__main__':`, and code of your own "
    "must be in a module, not a notebook"
)


class Workers(ThreadPoolExecutor):
    """Threads, each of which may hire a worker. Leaving the `with` block ends them all."""

    def __init__(self, jobs: int = 1) -> None:
        super().__init__(min(jobs, MOST_ON_WINDOWS) if os.name == "nt" else jobs)
        self._hired: list[Worker] = []
        self._over = False

    def hire(self) -> Worker:
        worker = Worker()
        self._hired.append(worker)
        if self._over:  # while it was starting
            worker.process.kill()
        return worker

    def __exit__(self, failure: object, *_: object) -> None:
        try:
            self.shutdown(wait=not failure, cancel_futures=bool(failure))
        finally:  # after Ctrl-C, nobody wants to wait an hour
            self._over = True
            for worker in self._hired:
                worker.process.kill()
            self.shutdown(cancel_futures=True)
            for worker in self._hired:
                worker.__exit__()


class Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs,), daemon=True)
        with theirs, _interrupts_held():
            self.process.start()

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()

    def call(self, task: Callable[[], Any] | bytes) -> Any:
        """Run a task, which may be `packed` already, and pass on its warnings and its error."""
        parcel = task if isinstance(task, bytes) else packed(task)
        try:
            self.pipe.send_bytes(parcel)
            result, error, warned = self.pipe.recv()
        except (EOFError, OSError):
            raise MaltError(DIED) from None
        for message in warned:
            warnings.warn(message, MaltWarning, stacklevel=1)
        if error:
            raise error
        return result


def packed(task: Callable[[], Any]) -> bytes:
    try:
        return bytes(ForkingPickler.dumps(task))
    except MemoryError:
        raise
    except Exception as error:  # its class depends on the object, and on the version of Python
        raise MaltError(
            f"code of your own cannot go to a worker process ({error}); define it at the top of a "
            "module, not as a lambda or inside a function, or use one job"
        ) from error


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Ctrl-C waits in a process started here, which is spared a traceback. Windows has no masks."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    from multiprocessing import resource_tracker

    resource_tracker.ensure_running()  # to start it later would lift the mask
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=_die_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):  # the parent has gone
        while True:
            pipe.send(_outcome(pipe.recv_bytes()))


def _outcome(parcel: bytes) -> tuple[Any, BaseException | None, list[str]]:
    result = error = None
    with warnings.catch_warnings(record=True) as warned:
        try:
            result = _unpacked(parcel)()
        except (Exception, SystemExit) as failure:
            error = failure.with_traceback(None) if isinstance(failure, MemoryError) else failure
    return result, error, [str(warning.message) for warning in warned]


def _unpacked(parcel: bytes) -> Any:
    try:
        return ForkingPickler.loads(parcel)
    except (AttributeError, ImportError):  # it names code that only the parent has
        raise MaltError(DIED) from None


def _die_with_parent() -> None:
    """A parent that is killed outright cannot end its workers."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
