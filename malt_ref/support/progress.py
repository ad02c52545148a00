"""How long work reports its progress without knowing who, if anyone, is watching."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

# Called with what is being done, how many items are done, and their total if that is known.
Watcher = Callable[[str, int, int | None], None]

watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(new: Watcher | None) -> Iterator[None]:
    """Send the progress of the enclosed work to a watcher; None silences it."""
    token = watcher.set(new)
    try:
        yield
    finally:
        watcher.reset(token)


def show() -> None:
    """Show progress from now on, even if nobody was watching."""
    watcher.set(watcher.get() or ProgressLine())


def track(
    items: Iterable[T], doing: str, total: int | None = None, always: bool = False
) -> Iterator[T]:
    """Yield the items, telling the watcher about each one; or `always`, even with no watcher."""
    if not (tell := watcher.get() or (always and ProgressLine())):
        yield from items
        return
    if total is None and isinstance(items, Sized):
        total = len(items)
    done = 0
    try:
        tell(doing, done, total)
        for done, item in enumerate(items, 1):
            yield item
            tell(doing, done, total)
    finally:
        tell(doing, done, done)


class ProgressLine:
    """A line that a terminal rewrites, or a new one now and then. Quick work never shows it."""

    def __init__(self) -> None:
        self.live = sys.stderr.isatty()
        self.work: dict[str, tuple[float, int, int | None]] = {}  # each is a part of the one before
        self.drawn = time.monotonic()
        self.width = 0

    def __call__(self, doing: str, done: int, total: int | None) -> None:
        now = time.monotonic()
        self.work[doing] = self.work.get(doing, (now,))[0], done, total
        if done == total:
            del self.work[doing]
            if not self.work:
                self.clear()
        elif done and now - self.drawn >= (0.25 if self.live else 5):
            self.drawn = now
            self.draw(self.text(now))

    def draw(self, text: str) -> None:
        shown = "\r" + text.ljust(self.width) if self.live else text + "\n"
        print(shown, end="", file=sys.stderr, flush=True)
        self.width = max(self.width, len(text)) if self.live else 0

    def share(self) -> float:
        share = 0.0
        for _, done, total in reversed(self.work.values()):
            share = (done + share) / total if total else 0.0
        return share

    def text(self, now: float) -> str:
        doing, (started, done, total) = next(iter(self.work.items()))
        if not (share := self.share()):
            return f"{doing}: {done:,}"
        left = round((now - started) * (1 - share) / share)
        return f"{doing}: {done:,} of {total:,} ({share:.0%}), {left // 60}:{left % 60:02} left"

    def clear(self) -> None:
        if self.width:
            print("\r" + " " * self.width + "\r", end="", file=sys.stderr, flush=True)
            self.width = 0
