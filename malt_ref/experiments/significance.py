"""McNemar's test: do two parsers differ by more than chance on the same sentences?

A *trial* is one word or sentence that a metric scores. Only the trials that exactly one parser gets
right matter. If neither parser is better, each such trial is like a toss of a fair coin.

The test assumes that trials are independent, as the papers do. The words of a sentence are not
fully independent, so the p-values for attachment scores are somewhat too small.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import tee
from typing import Any

from malt_ref.evaluation.metrics import METRICS, Figure, percent
from malt_ref.evaluation.verdicts import Conventions, judge, line_up
from malt_ref.graph import Sentence
from malt_ref.support.table import Table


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


@dataclass
class Contingency:
    """The 2×2 table of McNemar's test: how often both parsers, one or neither were right.

    The keys of `counts` are pairs: (A was right, B was right).
    """

    counts: Counter[tuple[bool, bool]] = field(default_factory=Counter)

    def add(self, trials_a: Iterable[bool], trials_b: Iterable[bool]) -> None:
        self.counts.update(zip(trials_a, trials_b, strict=True))

    @property
    def only_a(self) -> int:
        return self.counts[True, False]

    @property
    def only_b(self) -> int:
        return self.counts[False, True]

    @property
    def p(self) -> float:
        return exact_p(self.only_a, self.only_b)

    @property
    def scores(self) -> tuple[float, float]:
        """The percentages of the words or sentences that parser A and parser B got right."""
        both, total = self.counts[True, True], self.counts.total()
        return percent(both + self.only_a, total), percent(both + self.only_b, total)


@dataclass
class Comparison:
    """The results of McNemar's test on two parses of the same sentences, for each metric.

    For example, `comparison["las"].p` is the p-value for LAS.
    """

    conventions: Conventions
    tests: dict[str, Contingency]

    def __getitem__(self, metric: str) -> Contingency:
        return self.tests[metric]

    def table(self, alpha: float = 0.01) -> Table:
        """Return a table of the scores and p-values, and of which parse is better at `alpha`."""
        rows = []
        for key, test in self.tests.items():
            better = "neither" if test.p >= alpha else "A" if test.only_a > test.only_b else "B"
            a, b = map(Figure, test.scores)
            rows.append((METRICS[key].short, a, b, test.only_a, test.only_b, test.p, better))
        columns = ("metric", "A", "B", "only A right", "only B right", "p", f"better at {alpha:g}")
        return Table(f"McNemar's exact test, two-sided; {self.conventions}", columns, tuple(rows))

    def as_json(self) -> dict[str, Any]:
        tests = {
            key: {
                **{side: None if math.isnan(s) else s for side, s in zip("ab", test.scores)},
                "only_a": test.only_a,
                "only_b": test.only_b,
                "p": test.p,
                "p_chi_square": chi_square_p(test.only_a, test.only_b),
            }
            for key, test in self.tests.items()
        }
        return {**tests, **self.conventions.as_json()}


def compare(
    gold: Iterable[Sentence],
    parsed_a: Iterable[Sentence],
    parsed_b: Iterable[Sentence],
    *,
    punct: str = "include",
    subtypes: str = "keep",
    label_map: Callable[[str], str] | None = None,
) -> Comparison:
    """Test whether two parses of the same gold sentences differ significantly, on each metric.

    This is McNemar's test. The options are those of `evaluate`. Only one sentence at a time is held
    in memory.
    """
    conventions = Conventions(punct, subtypes, label_map)
    tests = {key: Contingency() for key in METRICS}
    gold_a, gold_b = tee(gold)
    pairs_a = line_up(gold_a, parsed_a, conventions)
    pairs_b = line_up(gold_b, parsed_b, conventions)
    for pairs in zip(pairs_a, pairs_b, strict=True):
        a, b = (judge(tree, parse, conventions) for tree, parse in pairs)
        for key, metric in METRICS.items():
            tests[key].add(metric.trials(a), metric.trials(b))
    return Comparison(conventions, tests)
