"""The distance between two instances: Δ(X, Y) = Σᵢ wᵢ δ(xᵢ, yᵢ).

With the overlap metric, δ is 0 for equal values and 1 for different ones. With the modified value
difference metric (MVDM; Cost and Salzberg 1993) and with Jeffrey divergence, δ is small if the two
values occur with the same classes in training.

TiMBL's metrics for numbers, strings and vectors are left out.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import log2

from malt_ref.learners.knn.memory import Feature, Memory
from malt_ref.learners.knn.options import IGNORE, Options
from malt_ref.learners.knn.weights import WEIGHTS, gain_ratio

Distribution = Mapping[int, float]  # P(class | value), for the classes seen with the value


def mvdm(p: Distribution, q: Distribution) -> float:
    """Return the MVDM distance between two distributions of classes: ½ Σ |p − q|.

    It is 0 if they are the same, and 1 if they have no class in common.

    >>> mvdm({0: 0.75, 1: 0.25}, {0: 0.5, 2: 0.5})
    0.5
    """
    result = 0.0
    for c in sorted({*p, *q}):
        result += abs(p.get(c, 0.0) - q.get(c, 0.0))
    return result / 2


def jeffrey(p: Distribution, q: Distribution) -> float:
    """Return the Jeffrey divergence between two distributions of classes: ½ Σ (p − q) log₂(p / q).

    A class that occurs in only one of them adds half its probability, as in MVDM.
    """
    result = 0.0
    for c in sorted({*p, *q}):
        if c in p and c in q:
            result += p[c] * log2(p[c] / q[c]) + q[c] * log2(q[c] / p[c])
        else:
            result += p.get(c, 0.0) + q.get(c, 0.0)
    return result / 2


DIVERGENCES: dict[str, Callable[[Distribution, Distribution], float]] = {"M": mvdm, "J": jeffrey}


@dataclass(frozen=True)
class WeightedFeature:
    """One feature with its weight and its metric. It is one term, wᵢ δ(xᵢ, yᵢ), of the distance."""

    position: int  # i
    feature: Feature
    weight: float
    metric: str
    threshold: int  # a value that occurs fewer times than this is compared by overlap

    @cached_property
    def distributions(self) -> dict[int, Distribution]:
        """P(class | value) for each value that occurs at least `threshold` times.

        It is empty if the feature's metric is overlap, which only tests values for equality.
        """
        return {
            value: {class_: count / n for class_, count in counts.items()}
            for value, (counts, n) in enumerate(zip(self.feature.counts, self.feature.frequencies))
            if n >= self.threshold and self.metric in DIVERGENCES
        }

    def delta(self, x: int, y: int) -> float:
        """Return the distance δ between two values of this feature, given by their numbers."""
        if x == y:
            return 0.0
        if x in self.distributions and y in self.distributions:
            return DIVERGENCES[self.metric](self.distributions[x], self.distributions[y])
        return 1.0


def weighted_features(memory: Memory, options: Options) -> list[WeightedFeature]:
    """Return each feature with its weight and metric, in order. Ignored features are left out."""
    weigh = WEIGHTS[options.weighting]
    metrics = options.metrics(len(memory.features))
    return [
        WeightedFeature(
            position, feature, weigh(feature, memory.class_counts), metric, options.threshold
        )
        for position, (feature, metric) in enumerate(zip(memory.features, metrics))
        if metric != IGNORE
    ]


def in_order_of_addition(terms: list[WeightedFeature], memory: Memory) -> list[WeightedFeature]:
    """Sort the features into the order in which TiMBL adds up their distances.

    The rounding of a sum of floats depends on the order, and our sums must equal TiMBL's.
    """
    return sorted(
        terms,
        key=lambda term: -gain_ratio(term.feature, memory.class_counts) / len(term.feature.values),
    )
