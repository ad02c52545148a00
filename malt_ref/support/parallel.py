"""Run work in several processes, and return the results in the order of the input."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from malt_ref.support.errors import MaltError

S = TypeVar("S")
T = TypeVar("T")
R = TypeVar("R")

_shared: Any = None  # in a worker: what every task needs, sent once


def ordered_map(
    function: Callable[[S, T], R], shared: S, items: Iterable[T], jobs: int
) -> Iterator[R]:
    """Yield `function(shared, item)` for each item, in order, using `jobs` processes.

    `shared` is sent to each process only once. Only a few items are read ahead, so the input may be
    a long stream. `function` must be defined at the top of a module, so that a new process can
    import it.
    """
    if jobs == 1:
        yield from (function(shared, item) for item in items)
        return
    if jobs < 1:
        raise MaltError(f"jobs must be a whole number from 1 up, not {jobs}")

    import threading
    from concurrent.futures import Future

    from malt_ref.support.workers import Workers, packed, result_of

    setup, own = packed(partial(_keep, shared)), threading.local()

    def work(task: bytes) -> Any:
        if not hasattr(own, "worker"):
            own.worker = workers.start_worker()
            own.worker.call(setup)
        return own.worker.call(task)

    under_way: deque[Future[R]] = deque()
    with Workers(jobs) as workers:
        error = None
        for item in _until_an_error(items):
            if isinstance(item, MaltError):
                error = item  # it is raised after the earlier results have been yielded
                break
            under_way.append(workers.submit(work, packed(partial(_work, function, item))))
            if len(under_way) > 4 * jobs:
                yield result_of(under_way.popleft())
        while under_way:
            yield result_of(under_way.popleft())
        if error:
            raise error


def _until_an_error(items: Iterable[T]) -> Iterator[T | MaltError]:
    """Yield the items. If reading them raises a `MaltError`, yield that error as the last item."""
    try:
        yield from items
    except MaltError as error:
        yield error


@contextmanager
def in_background(task: Callable[[], R], use_worker: bool) -> Iterator[Callable[[], R]]:
    """Yield a function that returns the result of `task`, which may run in the background.

    If `use_worker` is set, a worker process runs the task while the block runs. Otherwise the
    task runs in this process, when the function is called.
    """
    if not use_worker:
        yield task
        return
    from malt_ref.support.workers import Workers, packed, result_of

    data = packed(task)
    with Workers() as workers:
        yield partial(result_of, workers.submit(lambda: workers.start_worker().call(data)))


def _keep(shared: object) -> None:
    """In a worker process, store the value that all its tasks share."""
    global _shared
    _shared = shared


def _work(function: Callable[[Any, T], R], item: T) -> R:
    """In a worker process, return `function(shared, item)`, with the value that `_keep` stored."""
    return function(_shared, item)
