"""Test whether two parsers differ by more than chance on the same sentences.

The main test is the permutation test in `evaluation.resampling`. McNemar's test is computed too,
for comparison with the papers.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import tee
from typing import Any

from malt_ref.evaluation.counts import SentenceCounts
from malt_ref.evaluation.mcnemar import chi_square_p, exact_p
from malt_ref.evaluation.metrics import METRICS, Figure, for_json
from malt_ref.evaluation.resampling import Bootstrap, Interval, Resampling, permutation_p
from malt_ref.evaluation.verdicts import Conventions, judge, line_up
from malt_ref.graph import Sentence
from malt_ref.support.table import Table


class PairedTest:
    """The difference between the parsers A and B on one metric, and the tests of it.

    `only_a` and `only_b` count the words or sentences that only A, or only B, got right.
    """

    def __init__(self, a: SentenceCounts, b: SentenceCounts, metric: str, how: Resampling) -> None:
        self.a, self.b, self.how = a.score(metric), b.score(metric), how
        pairs = Counter(zip(a.trials[metric], b.trials[metric], strict=True))
        self.only_a, self.only_b = pairs[True, False], pairs[False, True]

    @property
    def scores(self) -> tuple[float, float]:
        """The scores of A and of B, as percentages."""
        return self.a.value, self.b.value

    @property
    def difference(self) -> float:
        """B's score minus A's score."""
        return self.b.value - self.a.value

    @cached_property
    def permutation_p(self) -> float:
        """The p-value of the paired permutation test over sentences."""
        right_a, right_b = self.a.counts[0], self.b.counts[0]
        return permutation_p([b - a for a, b in zip(right_a, right_b, strict=True)], self.how)

    @cached_property
    def interval(self) -> Interval:
        """The 95% bootstrap confidence interval of the difference."""
        return Bootstrap([self.a, self.b], self.how).difference(self.a, self.b)

    @property
    def p(self) -> float:
        """The p-value of McNemar's exact test."""
        return exact_p(self.only_a, self.only_b)

    def as_json(self, bootstrap: Bootstrap) -> dict[str, Any]:
        """Return the results for JSON. `bootstrap` must have resampled both scores."""
        return for_json(
            {
                "a": self.a.value,
                "b": self.b.value,
                "difference": self.difference,
                "permutation_p": self.permutation_p,
                "interval": bootstrap.difference(self.a, self.b),
                "interval_a": bootstrap.interval(self.a),
                "interval_b": bootstrap.interval(self.b),
                "only_a": self.only_a,
                "only_b": self.only_b,
                "p": self.p,
                "p_chi_square": chi_square_p(self.only_a, self.only_b),
            }
        )


class Comparison:
    """The `PairedTest` of two parsers for each metric, as in `comparison["las"].permutation_p`."""

    def __init__(
        self, a: SentenceCounts, b: SentenceCounts, conventions: Conventions, how: Resampling
    ) -> None:
        self.conventions, self.how = conventions, how
        self.tests = {key: PairedTest(a, b, key, how) for key in METRICS}

    def __getitem__(self, metric: str) -> PairedTest:
        return self.tests[metric]

    def table(self, alpha: float = 0.01) -> Table:
        """Return a table of McNemar's test. It calls a parser better if p is below `alpha`."""
        rows = []
        for key, test in self.tests.items():
            better = "neither" if test.p >= alpha else "A" if test.only_a > test.only_b else "B"
            a, b = map(Figure, test.scores)
            rows.append((METRICS[key].short, a, b, test.only_a, test.only_b, test.p, better))
        columns = ("metric", "A", "B", "only A right", "only B right", "p", f"better at {alpha:g}")
        return Table(f"McNemar's exact test, two-sided; {self.conventions}", columns, tuple(rows))

    def as_json(self) -> dict[str, Any]:
        bootstrap = Bootstrap((s for t in self.tests.values() for s in (t.a, t.b)), self.how)
        tests = {key: test.as_json(bootstrap) for key, test in self.tests.items()}
        return {**tests, **self.conventions.as_json()}


def compare(
    gold: Iterable[Sentence],
    parsed_a: Iterable[Sentence],
    parsed_b: Iterable[Sentence],
    *,
    punct: str = "include",
    subtypes: str = "keep",
    label_map: Callable[[str], str] | None = None,
    resamples: int = 10_000,
    seed: int = 1,
) -> Comparison:
    """Test whether two parses of the same gold sentences differ significantly, on each metric.

    `punct`, `subtypes` and `label_map` are as in `evaluate`. `resamples` and `seed` are for the
    permutation test and the bootstrap.
    """
    conventions = Conventions(punct, subtypes, label_map)
    how = Resampling(resamples, seed).checked()
    a, b = count_parses(gold, [parsed_a, parsed_b], conventions)
    return Comparison(a, b, conventions, how)


def count_parses(
    gold: Iterable[Sentence],
    parses: Sequence[Iterable[Sentence]],
    conventions: Conventions,
    by: Sequence[str] = (),
) -> list[SentenceCounts]:
    """Return the counts of each parse of the gold sentences, overall and for the breakdowns `by`.

    The sentences are read one at a time, and only their counts are kept.
    """
    counts = [SentenceCounts(by) for _ in parses]
    streams = (line_up(g, parse, conventions) for g, parse in zip(tee(gold, len(parses)), parses))
    for pairs in zip(*streams, strict=True):
        for each, (tree, parse) in zip(counts, pairs):
            each.add(judge(tree, parse, conventions))
    return counts
