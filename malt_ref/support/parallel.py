"""Work spread over processes, with results in the order of the input."""

from __future__ import annotations

import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any, TypeVar

from malt_ref.support.errors import MaltError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection
    from multiprocessing.synchronize import Lock

S = TypeVar("S")
T = TypeVar("T")
R = TypeVar("R")

_shared: Any = None  # in a worker: what every task needs, sent once


def ordered_map(
    function: Callable[[S, T], R], shared: S, items: Iterable[T], jobs: int
) -> Iterator[R]:
    """`function(shared, item)` for each item. Only a few are under way at once, so it streams.

    Workers are spawned, not forked, so this behaves the same on every system. `function` must
    therefore be defined at the top of a module.
    """
    if jobs == 1:
        yield from (function(shared, item) for item in items)
        return
    if jobs < 1:
        raise MaltError(f"jobs must be a whole number from 1 up, not {jobs}")

    import multiprocessing
    import threading
    from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor

    # `shared` has a pipe of its own. As an argument of `_start`, it would be written while the
    # worker is spawned, and that waits for ever if the worker dies before it has read it all.
    context, parcel = multiprocessing.get_context("spawn"), _packed(shared)
    inbox, outbox = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(jobs, context, _start, (inbox, context.Lock()))
    under_way: deque[Future[R]] = deque()
    try:
        with interrupts_held():
            threading.Thread(target=_hand_out, args=(parcel, jobs, outbox), daemon=True).start()
        for item in items:
            with interrupts_held():
                under_way.append(pool.submit(_work, function, item))
            if len(under_way) > 4 * jobs:
                yield under_way.popleft().result()
        while under_way:
            yield under_way.popleft().result()
    except BrokenExecutor:
        raise MaltError(
            "a worker process died; it may have run out of memory, so use fewer jobs. A script "
            "that uses several jobs must start its work under `if __name__ == '__main__':`, "
            "and code of your own must be in a module, not a notebook"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)
        inbox.close()


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Ctrl-C waits, here and in any process started here, which is spared a traceback."""
    held = _mask_interrupts(True)
    try:
        yield
    finally:
        _mask_interrupts(held)


def _mask_interrupts(hold: bool) -> bool:
    """Gives the earlier setting. Windows has no masks."""
    if not hasattr(signal, "pthread_sigmask"):
        return False
    how = signal.SIG_BLOCK if hold else signal.SIG_UNBLOCK
    return signal.SIGINT in signal.pthread_sigmask(how, {signal.SIGINT})


def _packed(shared: object) -> bytes:
    from multiprocessing.reduction import ForkingPickler

    try:
        return bytes(ForkingPickler.dumps(shared))
    except Exception as error:  # its class depends on the object, and on the version of Python
        raise MaltError(
            f"code of your own cannot go to a worker process ({error}); define it at the top of a "
            "module, not as a lambda or inside a function, or use one job"
        ) from error


def _hand_out(parcel: bytes, copies: int, outbox: Connection) -> None:
    with outbox, suppress(OSError):  # short work ends before every worker is needed
        for _ in range(copies):
            outbox.send_bytes(parcel)


def _start(inbox: Connection, turn: Lock) -> None:
    from multiprocessing.reduction import ForkingPickler

    global _shared
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends a worker without a traceback
    _mask_interrupts(False)
    with turn, inbox:
        parcel = inbox.recv_bytes()
    _shared = ForkingPickler.loads(parcel)


def _work(function: Callable[[Any, T], R], item: T) -> R:
    return function(_shared, item)
