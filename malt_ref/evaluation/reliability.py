"""Measures how well a parse's confidences predict which of its words are right.

Two things are measured. Confidences are *calibrated* if 80% of the words with confidence 0.8 are
right. They *rank* well if right words have higher confidences than wrong words.
"""

from collections import Counter
from math import nan

from malt_ref.evaluation.metrics import percent
from malt_ref.support.errors import MaltError

BINS = 10
BIN_NAMES = tuple(f"{k / BINS:.1f}-{(k + 1) / BINS:.1f}" for k in range(BINS))


def confidence_bin(confidence: float) -> int:
    """Return the number of the bin that a confidence belongs to, from 0 to 9."""
    return min(int(round(confidence * BINS, 6)), BINS - 1)


class Reliability:
    """Counts the right and the wrong words that have each confidence."""

    def __init__(self) -> None:
        self.right: Counter[float] = Counter()
        self.wrong: Counter[float] = Counter()
        self.without = 0  # the number of words that have no confidence

    def add(self, confidence: float | None, is_right: bool) -> None:
        if confidence is None:
            self.without += 1
        else:
            (self.right if is_right else self.wrong)[confidence] += 1

    def rows(self) -> list[dict[str, str | int | float]]:
        """Return a row for each bin that has words: their mean confidence, and their real LAS."""
        if self.without:
            raise MaltError(
                f"{self.without:,} words of the parse have no confidence; parse with --confidence, "
                "or leave out --by confidence"
            )
        return [
            {
                "confidence": BIN_NAMES[k],
                "words": words,
                "expected": percent(expected, words),
                "las": percent(right, words),
            }
            for k, (words, expected, right) in sorted(self._bins().items())
        ]

    @property
    def calibration_error(self) -> float:
        """The average gap between the confidence of words and how often they are right; 0 is best.

        The gap is measured in each bin, and larger bins count for more. This is the expected
        calibration error (Naeini, Cooper and Hauskrecht 2015).
        """
        bins = self._bins().values()
        gaps = sum(abs(expected - right) for _, expected, right in bins)
        return gaps / sum(words for words, _, _ in bins) if bins else nan

    @property
    def auc(self) -> float:
        """The chance that a right word has a higher confidence than a wrong word; 1 is best.

        A tie counts as half, so guessing gives 0.5. This is the area under the ROC curve.
        """
        pairs, lower = 0.0, 0
        for confidence in sorted(self.right | self.wrong):
            pairs += self.right[confidence] * (lower + self.wrong[confidence] / 2)
            lower += self.wrong[confidence]
        return pairs / (self.right.total() * lower) if self.right and lower else nan

    def _bins(self) -> dict[int, tuple[int, float, int]]:
        """Map each bin to its number of words, their total confidence, and the number right."""
        bins: dict[int, tuple[int, float, int]] = {}
        for confidence, count in (self.right + self.wrong).items():
            k = confidence_bin(confidence)
            words, expected, right = bins.get(k, (0, 0.0, 0))
            bins[k] = words + count, expected + count * confidence, right + self.right[confidence]
        return bins
