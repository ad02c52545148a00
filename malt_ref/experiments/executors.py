"""Where the runs of a grid may go. Any other `concurrent.futures.Executor` serves as well."""

import multiprocessing
import os
import signal
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any

from malt_ref.support.errors import MaltError, MaltWarning
from malt_ref.support.parallel import interrupts_held


class Processes(ThreadPoolExecutor):
    """Gives each task a new process on this machine, so many at a time.

    In a `ProcessPoolExecutor`, one worker that runs out of memory fails every task. Here it fails
    only its own, and no run is timed on a heap that another has left behind.
    """

    def __init__(self, jobs: int = 1) -> None:
        super().__init__(jobs)
        self._started: list[BaseProcess] = []
        self._abandoned = False

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return super().submit(self._apart, partial(fn, *args, **kwargs))

    def __exit__(self, failure: object, *_: object) -> None:
        self.shutdown(wait=False, cancel_futures=bool(failure))
        if failure:  # after Ctrl-C, nobody wants to wait an hour
            self._abandoned = True
            for process in self._started:
                process.kill()
        self.shutdown()

    def _apart(self, task: Callable[[], Any]) -> Any:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs,), daemon=True)
        with ours:
            with theirs, interrupts_held():
                process.start()
            self._started.append(process)
            if self._abandoned:  # while it was starting
                process.kill()
            try:
                ours.send(task)
                result, error, warned = ours.recv()
            except (EOFError, OSError):
                raise MaltError(
                    "the process died; it may have run out of memory, so use fewer jobs. A script "
                    "must start its work under `if __name__ == '__main__':`"
                ) from None
        process.join()
        for message in warned:
            warnings.warn(message, MaltWarning, stacklevel=1)
        if error:
            raise error
        return result


def _serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    threading.Thread(target=_die_with_parent, daemon=True).start()
    result = error = None
    with warnings.catch_warnings(record=True) as warned:
        try:
            result = connection.recv()()
        except Exception as failure:
            error = failure
    connection.send((result, error, [str(warning.message) for warning in warned]))


def _die_with_parent() -> None:
    """A killed experiment must not leave its workers running."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


@contextmanager
def dask_cluster(address: str) -> Iterator[Executor]:
    """The workers of a running Dask scheduler. Each needs malt-ref installed."""
    try:
        from distributed import Client
    except ImportError:
        raise MaltError("Dask is not installed; run `pip install 'malt-ref[dask]'`") from None
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        remedy = "start one with `dask scheduler`, and give the address that it prints"
        raise MaltError(f"no Dask scheduler answers at {address} ({error}); {remedy}") from None
    with client:
        yield client.get_executor(pure=False)  # `pure` would hash each job's treebank
