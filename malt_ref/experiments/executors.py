"""Executors for an experiment's runs: local processes, or a Dask cluster.

Any other `concurrent.futures.Executor` can be used too.
"""

import logging
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from malt_ref.support import shell, user_files
from malt_ref.support.errors import MaltError
from malt_ref.support.workers import Workers


class Processes(Workers):
    """An executor that runs each task in a new local process, a limited number at a time.

    So a task that runs out of memory does not stop the others, and a run's time is not affected by
    the memory that an earlier run used.
    """

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return super().submit(self._run_in_new_process, partial(fn, *args, **kwargs))

    def _run_in_new_process(self, task: Callable[[], Any]) -> Any:
        with self.start_worker() as worker:
            return worker.call(task)


@contextmanager
def dask_cluster(address: str, log: Callable[[str], None] = lambda _: None) -> Iterator[Executor]:
    """Connect to a running Dask scheduler, and provide an executor that uses its workers.

    Each worker needs malt-ref installed. `log` is called with a message if there is no worker.
    """
    try:
        from distributed import Client
    except ImportError:
        command = f'{shell.python()} -m pip install "malt-ref[dask]"'
        raise MaltError(f"Dask is not installed; run `{command}`") from None
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        remedy = "start one with `dask scheduler`, and give the address that it prints"
        raise MaltError(f"no Dask scheduler answers at {address} ({error}); {remedy}") from None
    logger = logging.getLogger("distributed.client")  # it logs tracebacks if the scheduler is lost
    was_disabled, logger.disabled = logger.disabled, True
    cluster = _Cluster(client, address, log)
    try:
        for path in user_files.files:  # the workers must be able to import the user's own parts
            for file in user_files.with_imports(path):
                client.upload_file(str(file), load=False)
        yield cluster
    finally:
        cluster.closed.set()
        with suppress(Exception):
            client.close(timeout=1)
        logger.disabled = was_disabled


class _Cluster(Executor):
    """An executor for a Dask cluster, which reports when it has no workers or loses its scheduler.

    Dask's own executor would wait silently in both cases.
    """

    def __init__(self, client: Any, address: str, log: Callable[[str], None]) -> None:
        self.client, self.address, self.log = client, address, log
        self.executor = client.get_executor(pure=False)  # `pure` would hash each job's treebank
        self.futures: list[Future[Any]] = []
        self.closed = threading.Event()
        remedy = "start it again and repeat this command; the finished runs are kept"
        self.lost_error = MaltError(
            f"lost the connection to the Dask scheduler at {address}; {remedy}"
        )
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        ours: Future[Any] = Future()
        self.futures.append(ours)
        if self.client.status == "running":
            theirs = self.executor.submit(fn, *args, **kwargs)
            theirs.add_done_callback(partial(self._copy_result, ours))
        return ours

    def _copy_result(self, ours: Future[Any], theirs: Future[Any] | None = None) -> None:
        """Copy the result or the exception of Dask's future (`theirs`) to the caller's (`ours`).

        If Dask's future is missing or cancelled, set the error that the scheduler is lost.
        """
        with suppress(InvalidStateError):  # the future is already finished or cancelled
            if theirs is None or theirs.cancelled():
                ours.set_exception(self.lost_error)
            elif error := theirs.exception():
                ours.set_exception(error)
            else:
                ours.set_result(theirs.result())

    def _watch(self) -> None:
        """Check the cluster twice a second, until it is closed.

        Fail the waiting tasks if the scheduler is lost, and log a message if there are no workers.
        """
        has_workers = True
        while not self.closed.wait(0.5):
            waiting = [future for future in self.futures if not future.done()]
            if self.client.status != "running":
                for future in waiting:
                    self._copy_result(future)
            elif waiting:
                with suppress(Exception):  # if the scheduler is lost, the next check finds that
                    had_workers, has_workers = (
                        has_workers,
                        bool(self.client.sync(self.client.scheduler.ncores, callback_timeout=2)),
                    )
                    if had_workers and not has_workers:
                        self.log(f"waiting for a worker; start one: `dask worker {self.address}`")
