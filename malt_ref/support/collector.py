"""Pause garbage collection."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def paused() -> Iterator[None]:
    """Turn off Python's garbage collector for the duration of the block.

    This speeds up work that creates many objects with no reference cycles, which the collector
    would otherwise search again and again.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
