"""Count what a parser gets right in each sentence separately, as `resampling` needs.

`scores` computes the same scores, but keeps only their totals.
"""

from __future__ import annotations

import math
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from malt_ref.evaluation.kinds import GROUPINGS, LENGTHS, bin_of
from malt_ref.evaluation.metrics import METRICS, f_score
from malt_ref.evaluation.reliability import BIN_NAMES, confidence_bin
from malt_ref.evaluation.resampling import Counts, Score
from malt_ref.evaluation.verdicts import Judged
from malt_ref.formats.certainty import confidence_of
from malt_ref.support.errors import MaltError

OVERALL = ""  # the breakdown, and the group, that holds every word
OF_ARCS = ("precision", "recall", "f")
# The measures that each breakdown has. Confusions are only counted, so they have none.
MEASURES = {
    OVERALL: tuple(METRICS),
    "length": tuple(METRICS),
    "tag": ("uas", "las", "la"),
    "confidence": ("las",),
    "confusion": (),
    **dict.fromkeys(["label", *GROUPINGS], OF_ARCS),
}
# The groups of each breakdown that has a fixed order. Labels and tags are sorted by frequency.
ORDERS: dict[str, Iterable[str]] = {
    "length": LENGTHS,
    "confidence": BIN_NAMES,
    **{by: groups for by, (groups, _) in GROUPINGS.items()},
}
CONFIDENCE_UNITS = 10_000  # a confidence is stored as a whole number of ten-thousandths

Key = tuple[str, str, str]  # a breakdown, a group and a measure, such as (distance, 7+, recall)


class SentenceCounts:
    """One parser's results for each sentence: overall, and for each group of the breakdowns `by`.

    `trials` says, for each metric, whether each word or sentence was right. `confusions` counts the
    words that have each pair of a gold label and a parsed label.
    """

    def __init__(self, by: Iterable[str] = ()) -> None:
        self.by = tuple(dict.fromkeys(by))
        self.sentences = 0
        self.trials = {key: bytearray() for key in METRICS}
        self.confusions: Counter[tuple[str, str]] = Counter()
        self._right: dict[Key, array[int]] = defaultdict(lambda: array("I"))
        self._total: dict[Key, array[int]] = defaultdict(lambda: array("I"))

    def add(self, sentence: Judged) -> None:
        """Count the next sentence."""
        for key, metric in METRICS.items():
            self.trials[key].extend(metric.trials(sentence))
        self.confusions.update((word.gold_label, word.label) for word in sentence.words)
        for by in OVERALL, *self.by:
            for group, measure, right, total in _results(sentence, by):
                self._count((by, group, measure), self.sentences, right, total)
        self.sentences += 1

    def score(self, measure: str, by: str = OVERALL, group: str = OVERALL) -> Score:
        """Return a score, such as `score("las")` or `score("recall", "distance", "7+")`."""
        if measure == "f":
            precision, recall = (self.score(m, by, group) for m in ("precision", "recall"))
            return Score(precision.counts + recall.counts, f_score)
        key = by, group, measure
        return Score((self._padded(self._right.get(key)), self._padded(self._total.get(key))))

    def sizes(self, by: str) -> dict[str, int]:
        """Return the number of gold words in each group. A group that only the parse has gets 0."""
        measure = "recall" if MEASURES[by] == OF_ARCS else "las"
        groups = {group for breakdown, group, _ in self._total if breakdown == by}
        return {group: sum(self._total.get((by, group, measure), ())) for group in groups}

    @staticmethod
    def summed(several: Sequence[SentenceCounts]) -> SentenceCounts:
        """Return the sum of the counts of several parses of the same sentences.

        A score of the sum is the parses' mean score. Its `confusions` are their rounded means, and
        its `trials` are those of the first parse.
        """
        if len(several) == 1:
            return several[0]
        total = SentenceCounts(several[0].by)
        total.sentences, total.trials = several[0].sentences, several[0].trials
        for counts in several:
            total.confusions += counts.confusions
            for key, totals in counts._total.items():
                for number, pair in enumerate(zip(counts._right[key], totals)):
                    total._count(key, number, *pair)
        means = {pair: math.floor(n / len(several) + 0.5) for pair, n in total.confusions.items()}
        total.confusions = Counter(means)
        return total

    def _count(self, key: Key, number: int, right: int, total: int) -> None:
        """Add to the counts of the sentence with this number, which starts from 0."""
        for column, amount in (self._right[key], right), (self._total[key], total):
            column.extend([0] * (number + 1 - len(column)))
            column[number] += amount

    def _padded(self, column: Sequence[int] | None) -> Counts:
        """Return a column with a count for every sentence, by adding zeros at its end."""
        return (*(column or ()), *[0] * (self.sentences - len(column or ())))


def groups_of(by: str, parsers: Iterable[SentenceCounts]) -> list[str]:
    """Return the groups of a breakdown that any of the parsers has, in the order to show them."""
    sizes: Counter[str] = Counter()
    for counts in parsers:
        sizes.update(counts.sizes(by))
    if by in ORDERS:
        return [group for group in ORDERS[by] if group in sizes]
    return sorted(sizes, key=lambda group: (-sizes[group], group))


def _results(sentence: Judged, by: str) -> Iterator[tuple[str, str, int, int]]:
    """Yield what a sentence adds to a breakdown, as (group, measure, right, total)."""
    if by in (OVERALL, "length"):
        group = bin_of(len(sentence.gold), LENGTHS) if by else OVERALL
        for key, metric in METRICS.items():
            trials = metric.trials(sentence)
            yield group, key, sum(trials), len(trials)
    elif by in GROUPINGS:
        in_gold, in_parse = map(GROUPINGS[by][1], (sentence.gold, sentence.parsed))
        for word in sentence.words:
            yield in_parse[word.node], "precision", word.head_right, 1
            yield in_gold[word.node], "recall", word.head_right, 1
    elif by == "label":
        for word in sentence.words:
            yield word.label, "precision", word.both_right, 1
            yield word.gold_label, "recall", word.both_right, 1
    elif by == "tag":
        for word in sentence.words:
            tag = sentence.gold.tags[word.node]
            yield tag, "uas", word.head_right, 1
            yield tag, "las", word.both_right, 1
            yield tag, "la", word.label_right, 1
    elif by == "confidence":
        for word in sentence.words:
            if (confidence := confidence_of(sentence.parsed.word(word.node))) is None:
                cause = "this word has no confidence; parse with --confidence"
                place = sentence.parsed.place_of(word.node)
                raise MaltError(f"{cause}, or leave out --by confidence", place)
            group = BIN_NAMES[confidence_bin(confidence)]
            yield group, "las", word.both_right, 1
            yield group, "expected", round(confidence * CONFIDENCE_UNITS), CONFIDENCE_UNITS
