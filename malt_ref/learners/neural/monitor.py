"""Watches the training of a network: shows its loss and the time left, and stops a divergence."""

import time
import warnings
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from math import log
from typing import TypeVar

from malt_ref.support import progress
from malt_ref.support.errors import MaltError, MaltWarning, counted

T = TypeVar("T")

DIVERGED = 100  # a mean loss this high gives the correct classes a probability of about 1e-43
RECENT = 1000  # the loss that is shown is the mean over this many instances
TIMED = 3  # the first estimate of the training time is made after this many mini-batches


class Monitor:
    """Watches training on instances with these `classes`. `rate` is the first learning rate."""

    def __init__(self, classes: Sequence[str], epochs: int, per_epoch: int, rate: float) -> None:
        self.counts, self.rate = Counter(classes), rate
        self.per_epoch, self.totals = per_epoch, [0.0] * epochs  # the sum of each epoch's losses
        self.recent: deque[float] = deque(maxlen=RECENT)
        self.done = 0  # mini-batches
        self.started = time.monotonic()

    def track(self, batches: Iterable[T]) -> Iterator[T]:
        """Yield the mini-batches, and report how many are done."""
        total = len(self.totals) * self.per_epoch
        return progress.track(batches, "training the network", total)

    def check(self, losses: Sequence[float]) -> None:
        """Raise an error if the losses of a mini-batch show that training has diverged."""
        if sum(losses) / len(losses) < DIVERGED:  # this is false for NaN
            return
        if not self.done:
            raise MaltError(
                "the loss is too large even before training; if you gave word vectors, make "
                "their numbers smaller, so that most are between -1 and 1"
            )
        raise MaltError(
            f"training diverged in epoch {(self.done - 1) // self.per_epoch + 1}: the loss became "
            "too large; lower the learning rate, for example with the learner option "
            f"-l {min(self.rate / 5, 0.1):.2g}"
        )

    def record(self, losses: Sequence[float]) -> None:
        """Record the losses of one mini-batch. Raise an error if training has diverged."""
        self.check(losses)
        self.totals[self.done // self.per_epoch] += sum(losses)
        self.recent.extend(losses)
        self.done += 1
        progress.set_loss(sum(self.recent) / len(self.recent))
        if self.done == TIMED:
            self._announce_time()

    def losses(self) -> list[float]:
        """Return the mean loss of each epoch. Warn if the network has learnt almost nothing."""
        n = self.counts.total()
        losses = [total / n for total in self.totals]
        # This is the loss of a classifier that knows only how frequent each class is.
        entropy = -sum(count / n * log(count / n) for count in self.counts.values())
        if entropy and losses[-1] > entropy:
            warnings.warn(
                f"the network has learnt little: its loss in the last epoch is {losses[-1]:.2f}, "
                f"and guessing from the frequency of the classes gives {entropy:.2f}; train for "
                f"more epochs (option -i), or change the learning rate (now -l {self.rate:g})",
                MaltWarning,
                stacklevel=3,
            )
        return losses

    def _announce_time(self) -> None:
        """Say how long training may take, unless it will end within a few seconds.

        The estimate is high, because later mini-batches have fewer instances that need gradients.
        """
        epochs = len(self.totals)
        seconds = (time.monotonic() - self.started) / self.done * epochs * self.per_epoch
        if seconds < 10:
            return
        duration = (
            f"{round(seconds, -1):.0f} seconds" if seconds < 90 else f"{seconds / 60:.0f} minutes"
        )
        progress.announce(
            f"note: a network in pure Python is slow; {counted(epochs, 'epoch')} of "
            f"{self.counts.total():,} instances may take up to about {duration}"
        )
