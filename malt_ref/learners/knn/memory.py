"""The instance base. All that memory-based learning does in training is to remember.

Equal instances of the same class are stored once, as a *row* with a count. Values and classes are
numbered in the order in which training first shows them, which TiMBL's tie rules depend on.
"""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter

from malt_ref.learners.base import Instance, Value
from malt_ref.support.errors import MaltError

Counts = dict[int, int]  # how often each class occurs, in the order of the classes' numbers
UNSEEN = -1  # the number of any value that training never showed


@dataclass(frozen=True)
class Feature:
    """One column of the instance base."""

    values: Sequence[Value]  # by number
    column: Sequence[int]  # the number of each row's value
    counts: Sequence[Counts]  # the classes seen with each value

    @cached_property
    def numbers(self) -> dict[Value, int]:
        return {value: number for number, value in enumerate(self.values)}

    @cached_property
    def frequencies(self) -> list[int]:
        return [sum(counts.values()) for counts in self.counts]


@dataclass(frozen=True)
class Memory:
    """The training instances, by column."""

    features: Sequence[Feature]
    class_names: Sequence[str]  # by number
    classes: Sequence[int]  # the class of each row
    copies: Sequence[int]  # how many instances each row stands for

    @property
    def rows(self) -> range:
        return range(len(self.classes))

    @cached_property
    def class_counts(self) -> Counts:
        return self.count(self.rows)

    def count(self, rows: Iterable[int]) -> Counts:
        """The classes of the instances that the rows stand for."""
        counts: Counts = defaultdict(int)
        for row in rows:
            counts[self.classes[row]] += self.copies[row]
        return _in_order(counts)

    def numbered(self, instance: Instance) -> list[int]:
        """An instance with numbers for its values."""
        if len(instance) != len(self.features):
            raise MaltError(
                f"knn was trained on {len(self.features)} features, "
                f"but this instance has {len(instance)}"
            )
        return [f.numbers.get(value, UNSEEN) for f, value in zip(self.features, instance)]


def remember(instances: Sequence[Instance], classes: Sequence[str]) -> Memory:
    """Store the instances, and count the classes of each value.

    >>> memory = remember([("a",), ("b",), ("a",), ("a",)], ["SH", "RE", "SH", "RE"])
    >>> list(memory.copies), memory.features[0].counts
    ([2, 1, 1], [{0: 2, 1: 1}, {1: 1}])
    """
    if len(instances) != len(classes):
        raise MaltError(f"knn was given {len(instances)} instances but {len(classes)} classes")
    if not instances:
        raise MaltError("knn has no training instances to learn from")
    if len(set(map(len, instances))) > 1:
        raise MaltError("knn needs the same number of features in every training instance")
    class_numbers = {name: number for number, name in enumerate(dict.fromkeys(classes))}
    numbered = [class_numbers[name] for name in classes]
    rows = Counter(zip(instances, numbered))
    stored = [instance for instance, _ in rows]
    features = []
    for value_of in map(itemgetter, range(len(instances[0]))):
        table: dict[Value, Counts] = defaultdict(dict)
        for (value, class_), n in Counter(zip(map(value_of, instances), numbered)).items():
            table[value][class_] = n
        numbers = {value: number for number, value in enumerate(table)}
        column = array("I", map(numbers.__getitem__, map(value_of, stored)))
        features.append(Feature(list(table), column, list(map(_in_order, table.values()))))
    row_classes = array("I", (class_ for _, class_ in rows))
    return Memory(features, list(class_numbers), row_classes, array("I", rows.values()))


def _in_order(counts: Counts) -> Counts:
    return dict(sorted(counts.items()))
