"""The multiclass perceptron, with a margin and with averaged weights (Collins 2002).

Whenever the right class fails to beat a wrong one by more than the margin, each symbol of the
instance gains 1 for the right class and loses 1 for the wrong one. The last weights lean on the
last few examples, so the result is the mean of the weights over many rounds.

All weights are whole numbers. Sums are therefore exact, and a fast twin can be held to them.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf, sqrt
from typing import Any

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.linear import Linear, Weights
from malt_ref.support.progress import track

SCALE = 10  # a mean weight is kept in tenths of an update
FEW_WORDS = 25_000
WARM_UP = 0.3  # the share of the rounds whose weights are too raw to go into the mean


class Averaged(Linear):
    """Weights in training, and their totals over the rounds.

    A change that is made with r rounds left will stand in r rounds. So it goes into the total r
    times at once, and no weight needs a visit in a round that does not change it.
    """

    def __init__(self, classes: list[str], sees: Sequence[bool]) -> None:
        super().__init__("perceptron", classes)
        self.sees = sees  # for each feature, whether it may have weights
        self.totals: Weights = {}

    def add(self, instance: Instance, changes: Mapping[str, int], rounds_left: int) -> None:
        """Change the weights of an instance's symbols, for some classes."""
        for dimension in symbols(instance):
            if self.sees[dimension[0]]:
                weights = self.weights.setdefault(dimension, {})
                totals = self.totals.setdefault(dimension, {})
                for name, change in changes.items():
                    weights[name] = weights.get(name, 0) + change
                    totals[name] = totals.get(name, 0) + change * rounds_left

    def teach(self, instance: Instance, right: str, margin: int, rounds_left: int) -> float:
        """Learn from one example. Returns the lead that the right class had over all others."""
        sums = self.sums(instance)
        lead = sums.pop(right) - max(sums.values(), default=-inf)
        if lead <= margin:
            self.add(instance, {right: +1, max(sums, key=sums.__getitem__): -1}, rounds_left)
        return lead

    def average(self, rounds: int, lightest: int) -> Linear:
        """The mean weights. A symbol is dropped if none of its weights reaches `lightest`."""
        weights: Weights = {}
        for dimension, totals in self.totals.items():
            if max(map(abs, totals.values())) * SCALE >= max(lightest, 1) * rounds:
                means = {name: mean(int(total), rounds) for name, total in totals.items()}
                weights[dimension] = {name: weight for name, weight in means.items() if weight}
        return Linear("perceptron", self.classes, weights)


def mean(total: int, rounds: int) -> int:
    """total / rounds, to the nearest 1 / SCALE."""
    return (SCALE * total + rounds // 2) // rounds


def commonest_first(counts: Counter[str]) -> list[str]:
    """In this order, a tie goes to the likelier class."""
    return sorted(counts, key=lambda name: (-counts[name], name))


@dataclass(frozen=True)
class Schedule:
    """A round is one example. Each epoch takes them all, in a new random order."""

    examples: int
    epochs: int
    seed: int

    @property
    def averaged(self) -> int:
        """The number of rounds that go into the mean."""
        return self.examples * self.epochs - int(WARM_UP * self.examples * self.epochs)

    def __iter__(self) -> Iterator[tuple[int, int, int]]:
        """The epoch, the index of an example, and how many of the averaged rounds are left."""
        order, chance = list(range(self.examples)), random.Random(self.seed)
        left, averaged = self.examples * self.epochs, self.averaged
        for epoch in track(range(1, self.epochs + 1), "training, in epochs"):
            chance.shuffle(order)
            for k in track(order, "examples"):
                yield epoch, k, min(left, averaged)
                left -= 1


@dataclass(frozen=True)
class Perceptron:
    """The options, and the learner for fixed instances. A parser is trained in `search`."""

    epochs: int | None = None  # None leaves it to the amount of data
    margin: int = 0
    lightest: int = 0  # in units of 1 / SCALE
    explore: float = 0.0  # online: how often the parser follows its own move, right or wrong
    blank: float = 0.0  # online: the share of sentences that are seen with columns missing
    settled: float = inf  # online: the lead beyond which a decision is left alone for a while
    with_few_words: tuple[tuple[str, Any], ...] = ()  # online: the options for a small treebank
    seed: int = 1

    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> Linear:
        sees = [True] * max(map(len, instances), default=0)
        weights = Averaged(commonest_first(Counter(classes)), sees)
        schedule = self.schedule(len(instances))
        for _, k, rounds_left in schedule:
            weights.teach(instances[k], classes[k], self.margin, rounds_left)
        return weights.average(schedule.averaged, self.lightest)

    def schedule(self, examples: int, epochs: int = 10) -> Schedule:
        return Schedule(examples, self.epochs or epochs, self.seed)

    def suited_to(self, words: int) -> Perceptron:
        """These options, with the defaults that depend on the size of a parser's treebank."""
        small = words < FEW_WORDS and self.with_few_words
        return replace(self, **dict(small)) if small else self


def epochs_for(words: int) -> int:
    """A small treebank needs more passes to make as many updates, and can afford them.

    >>> epochs_for(10_000), epochs_for(65_000), epochs_for(200_000)
    (10, 7, 5)
    """
    return min(max(round(1700 / sqrt(words)), 5), 10)
