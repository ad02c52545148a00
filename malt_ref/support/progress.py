"""Report the progress of long work to a watcher, such as a progress line in the terminal."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

# Called with what is being done, how many items are done, and their total if that is known.
Watcher = Callable[[str, int, int | None], None]

watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


@contextmanager
def watched_by(new: Watcher | None) -> Iterator[None]:
    """Call the function `new` with each progress report in the block. None turns reports off."""
    token = watcher.set(new)
    try:
        yield
    finally:
        watcher.reset(token)


def show() -> None:
    """Show progress on standard error from now on, unless the reports already go somewhere."""
    watcher.set(watcher.get() or ProgressLine())


def shown() -> AbstractContextManager[None]:
    """Show progress on standard error in a `with` block, unless reports already go somewhere."""
    return watched_by(watcher.get() or ProgressLine())


def set_loss(loss: float) -> None:
    """Show a learner's current loss in the progress line, until the work that is running ends."""
    if isinstance(line := watcher.get(), ProgressLine):
        line.loss = loss


def announce(text: str) -> None:
    """Print a message above the progress line. Do nothing if progress is not being shown."""
    if isinstance(line := watcher.get(), ProgressLine):
        line.announce(text)


def track(
    items: Iterable[T], doing: str, total: int | None = None, always: bool = False
) -> Iterator[T]:
    """Yield the items, and report how many are done after each one.

    `doing` names the work, such as "parsing". The reports go to the function that `watched_by` set.
    If there is none, they are dropped, or shown on standard error if `always` is set.
    """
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
    """Prints progress reports to standard error. Work that ends quickly prints nothing.

    In a terminal it keeps rewriting one line. Elsewhere it prints a new line every five seconds.
    """

    def __init__(self) -> None:
        self.live = sys.stderr.isatty()
        # The start time, items done and total of each task. Each task is part of the one before it.
        self.work: dict[str, tuple[float, int, int | None]] = {}
        self.drawn = time.monotonic()
        self.width = 0
        self.loss: float | None = None

    def __call__(self, doing: str, done: int, total: int | None) -> None:
        now = time.monotonic()
        self.work[doing] = self.work.get(doing, (now,))[0], done, total
        if done == total:
            del self.work[doing]
            self.loss = None
            if not self.work:
                self.clear()
        elif done and now - self.drawn >= (0.25 if self.live else 5):
            self.drawn = now
            self.draw(self.text(now))

    def draw(self, text: str) -> None:
        shown = "\r" + text.ljust(self.width) if self.live else text + "\n"
        print(shown, end="", file=sys.stderr, flush=True)
        self.width = max(self.width, len(text)) if self.live else 0

    def announce(self, text: str) -> None:
        self.clear()
        print(text, file=sys.stderr, flush=True)

    def share(self) -> float:
        """Return the fraction of the outermost task that is done, or 0 if its total is unknown."""
        share = 0.0
        for _, done, total in reversed(self.work.values()):
            share = (done + share) / total if total else 0.0
        return share

    def text(self, now: float) -> str:
        """Return the line to show: the outermost task, its count and, if known, the time left."""
        doing, (started, done, total) = next(iter(self.work.items()))
        if not (share := self.share()):
            return f"{doing}: {done:,}"
        left = round((now - started) * (1 - share) / share)
        text = f"{doing}: {done:,} of {total:,} ({share:.0%}), {left // 60}:{left % 60:02} left"
        return text if self.loss is None else f"{text}, loss {self.loss:.3f}"

    def clear(self) -> None:
        if self.width:
            print("\r" + " " * self.width + "\r", end="", file=sys.stderr, flush=True)
            self.width = 0
