"""The paired permutation test, the bootstrap, and Holm's correction (Dror et al. 2018).

A parser's errors are not independent: one wrong move often gives several words the wrong head. So
the test and the bootstrap work on whole sentences, and not on single words. Both use a seeded
random generator, so the same input always gives the same result.
"""

import math
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from random import Random
from statistics import quantiles
from typing import NamedTuple

from malt_ref.evaluation.metrics import percent
from malt_ref.support.dispatcher import fast_or_plain
from malt_ref.support.errors import MaltError
from malt_ref.support.progress import track

RESAMPLES = 10_000
FEWEST_RESAMPLES, MOST_RESAMPLES = 100, 1_000_000

Counts = tuple[int, ...]  # one number for each sentence, such as its words with the right head


class Resampling(NamedTuple):
    """How many random samples to draw, and the seed of the random generator."""

    resamples: int = RESAMPLES
    seed: int = 1

    def checked(self) -> "Resampling":
        """Return these settings. Raise an error if there are too few or too many resamples."""
        if not FEWEST_RESAMPLES <= self.resamples <= MOST_RESAMPLES:
            limits = f"from {FEWEST_RESAMPLES} to {MOST_RESAMPLES:,}"
            raise MaltError(f"the number of resamples must be {limits}, not {self.resamples:,}")
        return self

    def is_enough(self, alpha: float, tests: int) -> bool:
        """Whether one of this many tests can have a corrected p-value below `alpha`."""
        return tests / (1 + self.resamples) < alpha


class Score(NamedTuple):
    """A score, together with the counts for each sentence from which it is computed.

    `formula` computes the score from the total of each of the `counts`. Usually there are two: the
    words that are right, and the words that are scored.

    >>> Score(((2, 4), (3, 5))).value
    75.0
    """

    counts: tuple[Counts, ...]
    formula: Callable[..., float] = percent

    @property
    def value(self) -> float:
        return self.formula(*map(sum, self.counts))


class Interval(NamedTuple):
    """A 95% confidence interval. Both ends are NaN if there was nothing to count."""

    low: float
    high: float


def permutation_p(differences: Sequence[int], how: Resampling) -> float:
    """Return the two-sided p-value of a paired permutation test (approximate randomisation).

    `differences` has a number for each sentence: how many more words B gets right than A. If the
    parsers are equally good, it does not matter which of them made which parse of a sentence. So
    the test exchanges the two parses of each sentence at random. The p-value is the share of
    resamples in which the total difference is at least as large as the real one. The real data
    counts as one more resample, so p is never 0.

    >>> round(permutation_p([1, 1, 2, 1], Resampling()), 1)  # exactly 2 of 16 possible exchanges
    0.1
    """
    real = abs(sum(differences))
    totals = fast_or_plain(exchanged_totals)([d for d in differences if d], how)
    return (1 + sum(abs(total) >= real for total in totals)) / (1 + how.resamples)


def exchanged_totals(differences: Sequence[int], how: Resampling) -> Iterator[int]:
    """Yield, for each resample, the total of the differences when each gets a random sign."""
    random = Random(how.seed)
    for _ in range(how.resamples):
        coins = random.getrandbits(len(differences))  # bit k says whether to exchange sentence k
        yield sum(-d if coins >> k & 1 else d for k, d in enumerate(differences))


def resampled_totals(columns: Sequence[Counts], how: Resampling) -> Iterator[Sequence[int]]:
    """Yield, for each resample, the total of each column over a random sample of the sentences.

    A sample is as large as the test set. It is drawn with replacement, so a sentence may be in it
    several times or not at all.
    """
    random, sentences = Random(how.seed), list(zip(*columns))
    for _ in range(how.resamples):
        sample = random.choices(sentences, k=len(sentences))
        yield [sum(column) for column in zip(*sample)]


class Bootstrap:
    """Confidence intervals for some scores, by the percentile bootstrap (Efron 1979).

    Each score is computed again on many random samples of the test sentences. Its interval holds
    the middle 95% of those values. All scores of one test set use the same samples, so the interval
    of a difference between two parsers is paired.
    """

    def __init__(self, scores: Iterable[Score], how: Resampling) -> None:
        self._totals: dict[Counts, Sequence[int]] = {}
        every = dict.fromkeys(column for score in scores for column in score.counts)
        for size in {len(column) for column in every}:  # an experiment may have several test sets
            columns = [column for column in every if len(column) == size]
            totals = array("q")
            resampled = fast_or_plain(resampled_totals)(columns, how)
            for row in track(resampled, "resampling", how.resamples):
                totals.extend(row)
            self._totals |= {column: totals[k :: len(columns)] for k, column in enumerate(columns)}

    def interval(self, score: Score) -> Interval:
        """Return the 95% confidence interval of a score."""
        return _middle_95(self._values(score))

    def difference(self, a: Score, b: Score) -> Interval:
        """Return the 95% confidence interval of the score b minus the score a."""
        return _middle_95(y - x for x, y in zip(self._values(a), self._values(b)))

    def _values(self, score: Score) -> Iterator[float]:
        """Yield the value of the score in each resample."""
        return map(score.formula, *(self._totals[column] for column in score.counts))


def _middle_95(values: Iterable[float]) -> Interval:
    """Return the 2.5th and the 97.5th percentile. A resample with nothing to count is ignored."""
    numbers = [value for value in values if not math.isnan(value)]
    if len(numbers) < 2:
        return Interval(math.nan, math.nan)
    low, *_, high = quantiles(numbers, n=40, method="inclusive")
    return Interval(low, high)


def holm(p_values: Sequence[float]) -> list[float]:
    """Return the p-values of several tests, corrected for their number by Holm's (1979) method.

    Among many tests, some will have a small p by chance. Of m p-values, the smallest is multiplied
    by m, the next by m - 1, and so on. No corrected value is below that of a smaller p-value.

    >>> holm([0.25, 0.0625, 0.5])
    [0.5, 0.1875, 0.5]
    """
    corrected, largest = [1.0] * len(p_values), 0.0
    for rank, k in enumerate(sorted(range(len(p_values)), key=lambda k: p_values[k])):
        largest = max(largest, (len(p_values) - rank) * p_values[k])
        corrected[k] = min(1.0, largest)
    return corrected
