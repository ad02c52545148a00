"""The multiclass perceptron, with a margin and with averaged weights (Collins 2002).

The right class should score higher than every wrong class, by more than the margin. When it does
not, the weights are updated: each symbol of the instance gains 1 for the right class, and loses 1
for the best wrong class. The final weights depend too much on the last few examples, so the result
is the mean of the weights over many rounds. A round is the work on one example.

All weights are whole numbers. So sums are exact, and the fast version must give the same sums.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf, sqrt
from typing import Any, ClassVar

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.linear import DEFAULTS, Linear, Weights
from malt_ref.learners.linear.factored import Factored
from malt_ref.support.progress import track
from malt_ref.support.stored import State

SCALE = 10  # mean weights are multiplied by this, and rounded to whole numbers
FEW_WORDS = 25_000  # a treebank with fewer words gets different default options
WARM_UP = 0.3  # the first 30% of the rounds are left out of the mean, since their weights are poor


class Averaged(Linear):
    """A perceptron's weights during training, with the totals that are needed to average them.

    A weight's total is its sum over all the rounds. A change that is made with r rounds left stays
    in the weight for r rounds, so r times the change is added to the total at once. Then a round
    only needs to visit the weights that it changes.
    """

    def __init__(self, classes: list[str], sees: Sequence[bool]) -> None:
        super().__init__("perceptron", classes)
        self.sees = sees  # for each feature, whether it may have weights
        self.totals: Weights = {}

    def add(self, instance: Instance, changes: Mapping[str, int], rounds_left: int) -> None:
        """Add `changes[name]` to the weight of each of the instance's values for the class `name`.

        `rounds_left` is the number of training rounds in which the change will count towards the
        average.
        """
        for dimension in symbols(instance):
            if self.sees[dimension[0]]:
                weights = self.weights.setdefault(dimension, {})
                totals = self.totals.setdefault(dimension, {})
                for name, change in changes.items():
                    weights[name] = weights.get(name, 0) + change
                    totals[name] = totals.get(name, 0) + change * rounds_left

    def teach(self, instance: Instance, right: str, margin: int, rounds_left: int) -> float:
        """Learn from one example: update the weights unless its class wins by more than `margin`.

        `right` is the correct class. Return its score minus the best other score, before the
        update. `rounds_left` is the number of training rounds in which an update will count towards
        the average.
        """
        sums = self.sums(instance)
        achieved = sums.pop(right) - max(sums.values(), default=-inf)
        if achieved <= margin:
            self.add(instance, {right: +1, max(sums, key=sums.__getitem__): -1}, rounds_left)
        return achieved

    def average(self, rounds: int, prune_below: int) -> Linear:
        """Return a classifier whose weights are the means over `rounds` rounds, times `SCALE`.

        A feature value is dropped if all its weights are nearer to 0 than `prune_below`.
        """
        weights: Weights = {}
        for dimension, totals in self.totals.items():
            if max(map(abs, totals.values())) * SCALE >= max(prune_below, 1) * rounds:
                means = {name: mean(int(total), rounds) for name, total in totals.items()}
                weights[dimension] = {name: weight for name, weight in means.items() if weight}
        return Linear("perceptron", self.classes, weights)


def mean(total: int, rounds: int) -> int:
    """Return the mean total / rounds, multiplied by `SCALE` and rounded to a whole number."""
    return (SCALE * total + rounds // 2) // rounds


def commonest_first(counts: Counter[str]) -> list[str]:
    """Return the classes, the most frequent first.

    A classifier prefers the earlier of two classes with equal scores, so this order makes it prefer
    the more frequent one.
    """
    return sorted(counts, key=lambda name: (-counts[name], name))


@dataclass(frozen=True)
class Schedule:
    """The order in which training visits the examples.

    Each epoch visits every example once, in a new random order. One visit is called a round.
    """

    examples: int
    epochs: int
    seed: int

    @property
    def averaged(self) -> int:
        """The number of training rounds over which the weights are averaged.

        The first rounds (the share `WARM_UP` of them) are left out.
        """
        return self.examples * self.epochs - int(WARM_UP * self.examples * self.epochs)

    def __iter__(self) -> Iterator[tuple[int, int, int]]:
        """Yield (epoch, index of the example, rounds left) for each round of training.

        A round is one visit to an example. Only rounds that count in the average of the weights are
        counted as left.
        """
        order, chance = list(range(self.examples)), random.Random(self.seed)
        left, averaged = self.examples * self.epochs, self.averaged
        for epoch in track(range(1, self.epochs + 1), "training, in epochs"):
            chance.shuffle(order)
            for k in track(order, "examples"):
                yield epoch, k, min(left, averaged)
                left -= 1


@dataclass(frozen=True)
class Perceptron:
    """The perceptron learner and its options.

    `fit` trains on a fixed list of instances. The options marked "online" are used only by
    `malt_ref.search`, which trains a parser while it parses.
    """

    epochs: int | None = None  # None means 10, or for a parser a number that suits the data
    margin: int = 0
    prune_below: int = 0  # drop a symbol whose mean weights, times SCALE, are all smaller than this
    explore: float = 0.0  # online: how often the parser follows its own move, right or wrong
    blank: float = 0.0  # online: the share of sentences that are seen with columns missing
    settled: float = inf  # online: a decision with a larger margin is not scored for a while
    with_few_words: tuple[tuple[str, Any], ...] = ()  # online: the options for a small treebank
    seed: int = 1

    defaults: ClassVar[Mapping[str, str]] = DEFAULTS

    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> Linear:
        sees = [True] * max(map(len, instances), default=0)
        weights = Averaged(commonest_first(Counter(classes)), sees)
        schedule = self.schedule(len(instances))
        for _, k, rounds_left in schedule:
            weights.teach(instances[k], classes[k], self.margin, rounds_left)
        return weights.average(schedule.averaged, self.prune_below)

    def schedule(self, examples: int, epochs: int = 10) -> Schedule:
        return Schedule(examples, self.epochs or epochs, self.seed)

    @staticmethod
    def restore(state: State) -> Linear | Factored:
        return Factored.from_state(state) if "within" in state else Linear.from_state(state)

    def online_options(self, words: int) -> Perceptron:
        """Return the options for training a parser online, on a treebank with this many words.

        A learner that has this method is trained by `malt_ref.search`, and not by `fit`.
        """
        small = words < FEW_WORDS and self.with_few_words
        return replace(self, **dict(small)) if small else self


def epochs_for(words: int) -> int:
    """Return the default number of epochs for a treebank with this many words.

    A small treebank gets more. It needs them to make enough updates, and each epoch is quick.

    >>> epochs_for(10_000), epochs_for(65_000), epochs_for(200_000)
    (10, 7, 5)
    """
    return min(max(round(1700 / sqrt(words)), 5), 10)
