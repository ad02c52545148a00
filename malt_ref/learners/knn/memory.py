"""The instance base: the stored training instances. Storing them is all the training of k-NN.

Equal instances of the same class are stored once, as a *row* with a count. Values and classes are
numbered in the order of their first appearance in training. TiMBL's rules for ties depend on that
order.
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
UNSEEN = -1  # the number of any value that did not occur in training


@dataclass(frozen=True)
class Feature:
    """One feature of the stored training instances: its values, and their counts by class."""

    values: Sequence[Value]  # by number
    column: Sequence[int]  # the number of each row's value
    counts: Sequence[Counts]  # the classes seen with each value

    @cached_property
    def numbers(self) -> dict[Value, int]:
        """The number that represents each value."""
        return {value: number for number, value in enumerate(self.values)}

    @cached_property
    def frequencies(self) -> list[int]:
        """How often each value occurs in training, indexed by the value's number."""
        return [sum(counts.values()) for counts in self.counts]


@dataclass(frozen=True)
class Memory:
    """The training instances, stored as one column for each feature. Duplicates share a row."""

    features: Sequence[Feature]
    class_names: Sequence[str]  # by number
    classes: Sequence[int]  # the class of each row
    copies: Sequence[int]  # for each row, how many times it occurs in training

    @property
    def rows(self) -> range:
        return range(len(self.classes))

    @cached_property
    def class_counts(self) -> Counts:
        return self.count(self.rows)

    def count(self, rows: Iterable[int]) -> Counts:
        """Return how often each class occurs in the stored instances with these row numbers.

        An instance counts as many times as it occurred in training.
        """
        counts: Counts = defaultdict(int)
        for row in rows:
            counts[self.classes[row]] += self.copies[row]
        return _in_order(counts)

    def numbered(self, instance: Instance) -> list[int]:
        """Return an instance with each value replaced by its number, or `UNSEEN` if it is new."""
        if len(instance) != len(self.features):
            raise MaltError(
                f"knn was trained on {len(self.features)} features, "
                f"but this instance has {len(instance)}; use the same features as in training"
            )
        return [f.numbers.get(value, UNSEEN) for f, value in zip(self.features, instance)]


def remember(instances: Sequence[Instance], classes: Sequence[str]) -> Memory:
    """Return a `Memory` that stores the instances, and counts the classes of each value.

    >>> memory = remember([("a",), ("b",), ("a",), ("a",)], ["SH", "RE", "SH", "RE"])
    >>> list(memory.copies), memory.features[0].counts
    ([2, 1, 1], [{0: 2, 1: 1}, {1: 1}])
    """
    if len(instances) != len(classes):
        raise MaltError(
            f"knn was given {len(instances)} instances but {len(classes)} classes; "
            "give one class for each instance"
        )
    if not instances:
        raise MaltError("knn has no training instances to learn from; give at least one")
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
