"""Work spread over processes, with results in the order of the input."""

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
    """`function(shared, item)` for each item. Only a few are under way at once, so it streams.

    `function` must have a name by which a new process can find it.
    """
    if jobs == 1:
        yield from (function(shared, item) for item in items)
        return
    if jobs < 1:
        raise MaltError(f"jobs must be a whole number from 1 up, not {jobs}")

    import threading
    from concurrent.futures import Future

    from malt_ref.support.workers import Workers, packed

    briefing, own = packed(partial(_keep, shared)), threading.local()

    def work(task: bytes) -> Any:
        if not hasattr(own, "worker"):
            own.worker = workers.hire()
            own.worker.call(briefing)
        return own.worker.call(task)

    under_way: deque[Future[R]] = deque()
    with Workers(jobs) as workers:
        fault = None
        for item in _until_a_fault(items):
            if isinstance(item, MaltError):
                fault = item  # it waits for the results that come before it
                break
            under_way.append(workers.submit(work, packed(partial(_work, function, item))))
            if len(under_way) > 4 * jobs:
                yield under_way.popleft().result()
        while under_way:
            yield under_way.popleft().result()
        if fault:
            raise fault


def _until_a_fault(items: Iterable[T]) -> Iterator[T | MaltError]:
    try:
        yield from items
    except MaltError as error:
        yield error


@contextmanager
def meanwhile(task: Callable[[], R], apart: bool) -> Iterator[Callable[[], R]]:
    """What gives a task's result. If `apart`, a worker starts on it while the block runs."""
    if not apart:
        yield task
        return
    from malt_ref.support.workers import Workers, packed

    parcel = packed(task)
    with Workers() as workers:
        yield workers.submit(lambda: workers.hire().call(parcel)).result


def _keep(shared: object) -> None:
    global _shared
    _shared = shared


def _work(function: Callable[[Any, T], R], item: T) -> R:
    return function(_shared, item)
