"""Where the runs of a grid may go. Any other `concurrent.futures.Executor` serves as well."""

import logging
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, InvalidStateError
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from malt_ref.support.errors import MaltError
from malt_ref.support.workers import Workers


class Processes(Workers):
    """Gives each task a new process on this machine, so many at a time.

    A task that runs out of memory fails only itself, and no run is timed on a heap that another
    has left behind.
    """

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return super().submit(self._apart, partial(fn, *args, **kwargs))

    def _apart(self, task: Callable[[], Any]) -> Any:
        with self.hire() as worker:
            return worker.call(task)


@contextmanager
def dask_cluster(address: str, log: Callable[[str], None] = lambda _: None) -> Iterator[Executor]:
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
    logger = logging.getLogger("distributed.client")  # it tells a lost scheduler in tracebacks
    was_disabled, logger.disabled = logger.disabled, True
    cluster = _Cluster(client, address, log)
    try:
        yield cluster
    finally:
        cluster.over.set()
        with suppress(Exception):
            client.close(timeout=1)
        logger.disabled = was_disabled


class _Cluster(Executor):
    """Dask's own executor waits in silence, both for a worker and for a scheduler that is gone."""

    def __init__(self, client: Any, address: str, log: Callable[[str], None]) -> None:
        self.client, self.address, self.log = client, address, log
        self.executor = client.get_executor(pure=False)  # `pure` would hash each job's treebank
        self.futures: list[Future[Any]] = []
        self.over = threading.Event()
        remedy = "start it again and repeat this command; the finished runs are kept"
        self.gone = MaltError(f"the Dask scheduler at {address} has gone; {remedy}")
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        ours: Future[Any] = Future()
        self.futures.append(ours)
        if self.client.status == "running":
            theirs = self.executor.submit(fn, *args, **kwargs)
            theirs.add_done_callback(partial(self._settle, ours))
        return ours

    def _settle(self, ours: Future[Any], theirs: Future[Any] | None = None) -> None:
        with suppress(InvalidStateError):  # it was settled or cancelled before
            if theirs is None or theirs.cancelled():
                ours.set_exception(self.gone)
            elif error := theirs.exception():
                ours.set_exception(error)
            else:
                ours.set_result(theirs.result())

    def _watch(self) -> None:
        staffed = True
        while not self.over.wait(0.5):
            waiting = [future for future in self.futures if not future.done()]
            if self.client.status != "running":
                for future in waiting:
                    self._settle(future)
            elif waiting:
                with suppress(Exception):  # the next round will tell what became of it
                    was, staffed = (
                        staffed,
                        bool(self.client.sync(self.client.scheduler.ncores, callback_timeout=2)),
                    )
                    if was and not staffed:
                        self.log(f"waiting for a worker; start one: `dask worker {self.address}`")
