"""TiMBL's feature weights (`-w`), which measure how well a feature predicts the class.

Each weight is computed from how often each value of the feature occurs with each class. The weights
are not normalised.
"""

from collections.abc import Callable, Collection
from math import log2

from malt_ref.learners.knn.memory import Counts, Feature
from malt_ref.support.floats import total


def entropy(counts: Collection[int]) -> float:
    """Return the entropy H = −Σ p log₂ p, in bits, of the distribution with these counts.

    >>> entropy([5, 5]), entropy([1, 1, 2])
    (1.0, 1.5)
    """
    n = sum(counts)
    return -total(count / n * log2(count / n) for count in counts)


def information_gain(feature: Feature, classes: Counts) -> float:
    """Return how much the feature reduces the entropy of the class: H(C) − Σᵥ P(v) H(C | v)."""
    n = sum(classes.values())
    remaining = total(
        entropy(counts.values()) * frequency / n
        for counts, frequency in zip(feature.counts, feature.frequencies)
    )
    return max(0.0, entropy(classes.values()) - remaining) if len(feature.values) > 1 else 0.0


def gain_ratio(feature: Feature, classes: Counts) -> float:
    """Return the information gain divided by H(V), the entropy of the feature's values.

    Information gain favours features with many values, and the division corrects this.
    """
    split_info = entropy(feature.frequencies)
    return information_gain(feature, classes) / split_info if split_info else 0.0


def chi_squared(feature: Feature, classes: Counts) -> float:
    """Return χ² = Σ (O − E)² / E, summed over every pair of a value and a class.

    O is the observed count, and E is the count expected if value and class were independent.
    """
    n = sum(classes.values())
    result = 0.0
    for observed, frequency in zip(feature.counts, feature.frequencies):
        for class_, class_frequency in classes.items():
            expected = frequency * class_frequency / n
            if class_ in observed:
                difference = observed[class_] - expected
                result += difference * difference / expected
            else:
                result += expected  # (0 − E)² / E
    return result


def shared_variance(feature: Feature, classes: Counts) -> float:
    """Return χ² divided by its largest possible value for these numbers of values and classes."""
    most = sum(classes.values()) * (min(len(classes), len(feature.values)) - 1)
    return chi_squared(feature, classes) / most if most else 0.0


WEIGHTS: dict[str, Callable[[Feature, Counts], float]] = {
    "NW": lambda feature, classes: 1.0,
    "GR": gain_ratio,
    "IG": information_gain,
    "X2": chi_squared,
    "SV": shared_variance,
}
