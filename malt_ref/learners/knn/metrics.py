"""The distance between two instances: Δ(X, Y) = Σᵢ wᵢ δ(xᵢ, yᵢ).

Under overlap, δ only asks whether two values are the same. The modified value difference metric
(MVDM; Cost and Salzberg 1993) and Jeffrey divergence ask whether they go with the same classes.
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
    """½ Σ |p − q|, from 0 for the same distribution to 1 for disjoint ones.

    >>> mvdm({0: 0.75, 1: 0.25}, {0: 0.5, 2: 0.5})
    0.5
    """
    result = 0.0
    for c in sorted({*p, *q}):
        result += abs(p.get(c, 0.0) - q.get(c, 0.0))
    return result / 2


def jeffrey(p: Distribution, q: Distribution) -> float:
    """½ Σ (p − q) log₂(p / q); a class that only one value has counts as in MVDM."""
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
    """One feature's part in the distance, wᵢ δ(xᵢ, yᵢ)."""

    position: int  # i
    feature: Feature
    weight: float
    metric: str
    threshold: int

    @cached_property
    def distributions(self) -> dict[int, Distribution]:
        """Those of the values that are frequent enough to trust; under overlap, none."""
        return {
            value: {class_: count / n for class_, count in counts.items()}
            for value, (counts, n) in enumerate(zip(self.feature.counts, self.feature.frequencies))
            if n >= self.threshold and self.metric in DIVERGENCES
        }

    def delta(self, x: int, y: int) -> float:
        """δ between two values, given by number."""
        if x == y:
            return 0.0
        if x in self.distributions and y in self.distributions:
            return DIVERGENCES[self.metric](self.distributions[x], self.distributions[y])
        return 1.0


def weighted_features(memory: Memory, options: Options) -> list[WeightedFeature]:
    """The terms of the features that are not ignored, from left to right."""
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
    """TiMBL's order, so that sums round as its sums do."""
    return sorted(
        terms,
        key=lambda term: -gain_ratio(term.feature, memory.class_counts) / len(term.feature.values),
    )
