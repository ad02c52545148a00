"""McNemar's test, which the MaltParser papers use to compare two parsers.

A *trial* is one word or sentence that a metric scores. Only the trials that exactly one parser gets
right matter. If neither parser is better, each such trial is like a toss of a fair coin.

The test assumes that trials are independent. The words of a sentence are not, so its p-values for
attachment scores are too small. The permutation test in `resampling` does not have this problem.
"""

import math


def exact_p(only_a: int, only_b: int) -> float:
    """Return the two-sided p-value of McNemar's exact test.

    `only_a` and `only_b` count the trials that only parser A, or only parser B, got right. The
    p-value is the probability that tosses of a fair coin are divided at least this unevenly.

    >>> round(exact_p(0, 5), 9), exact_p(7, 7)
    (0.0625, 1.0)
    """
    n, fewer = only_a + only_b, min(only_a, only_b)
    if n - 2 * fewer <= 1:  # the counts are as nearly equal as possible
        return 1.0

    def chance(k: int) -> float:  # C(n, k) / 2ⁿ, in logarithms because both overflow
        ways = math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)
        return math.exp(ways - n * math.log(2))

    return 2 * sum(map(chance, range(fewer + 1)))


def chi_square_p(only_a: int, only_b: int) -> float:
    """Return the p-value of McNemar's test by the χ² approximation, with a continuity correction.

    `only_a` and `only_b` count the words or sentences that only parser A, or only parser B, got
    right. `exact_p` computes the same value without approximation.
    """
    if only_a == only_b:
        return 1.0
    chi_square = (abs(only_a - only_b) - 1) ** 2 / (only_a + only_b)
    return math.erfc(math.sqrt(chi_square / 2))
