"""A sequence that saves memory by storing only some of its items, and recomputing the others."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Generic, TypeVar

T = TypeVar("T")
C = TypeVar("C")


class Replayed(Sequence[T], Generic[T, C]):
    """A sequence that saves memory: it stores only some items, and recomputes those between.

    With `every=10`, it stores every tenth item. Each item must follow from the one before it.
    `cause(item)` returns the small step that led to an item, and all these steps are stored.
    `effect(previous, step)` recomputes the item.

    >>> totals = Replayed(["a", "ab", "abc"], lambda text: text[-1], str.__add__, every=2)
    >>> list(totals), totals[1], totals[1:]
    (['a', 'ab', 'abc'], 'ab', ('ab', 'abc'))
    """

    def __init__(
        self, items: Iterable[T], cause: Callable[[T], C], effect: Callable[[T, C], T], every: int
    ) -> None:
        self.effect, self.every = effect, every
        self.causes: list[C] = []
        self.kept: list[T] = []
        for k, item in enumerate(items):
            self.causes.append(cause(item))
            if k % every == 0:
                self.kept.append(item)

    def __len__(self) -> int:
        return len(self.causes)

    def __iter__(self) -> Iterator[T]:
        for block in range(len(self.kept)):
            yield from self._block(block)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            wanted = range(len(self))[at]
            found = tuple(item for k, item in enumerate(self) if k in wanted)
            return found if wanted.step > 0 else found[::-1]
        block, offset = divmod(range(len(self))[at], self.every)
        return next(item for k, item in enumerate(self._block(block)) if k == offset)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence) or len(self) != len(other):
            return False
        return all(a == b for a, b in zip(self, other))

    def __hash__(self) -> int:
        return hash(tuple(self.causes))

    def _block(self, block: int) -> Iterator[T]:
        """Yield the stored item `kept[block]`, then recompute and yield those up to the next."""
        item, start = self.kept[block], block * self.every
        yield item
        for cause in self.causes[start + 1 : start + self.every]:
            yield (item := self.effect(item, cause))
