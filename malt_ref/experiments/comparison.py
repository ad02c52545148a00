"""Compare any number of parsers on one test set: significance tests, tables and charts."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from itertools import combinations
from typing import Any

from malt_ref.evaluation.counts import MEASURES, OVERALL
from malt_ref.evaluation.metrics import METRICS, Figure, for_json
from malt_ref.evaluation.resampling import Resampling, holm
from malt_ref.evaluation.scores import BREAKDOWNS
from malt_ref.evaluation.verdicts import Conventions
from malt_ref.experiments.breakdowns import (
    TOP,
    Breakdown,
    Confusions,
    Parsers,
    require_measures,
    with_interval,
)
from malt_ref.experiments.significance import PairedTest, count_parses
from malt_ref.graph import Sentence
from malt_ref.render.charts import Chart
from malt_ref.render.tables import report_text
from malt_ref.support.errors import MaltError, counted, unknown
from malt_ref.support.table import Cell, Table

ALPHA, FEW_SENTENCES = 0.01, 20


class ParserComparison:
    """The result of `compare_parsers`.

    Its methods take `by`, which names one of the breakdowns that were asked for, or is None for the
    overall scores. `top` limits a breakdown to that many of the commonest labels or tags.
    """

    def __init__(
        self, parsers: Parsers, conventions: Conventions, how: Resampling, metrics: Sequence[str]
    ) -> None:
        self.parsers, self.conventions, self.how = parsers, conventions, how
        first = next(iter(parsers.values()))
        self.by, self.summary = first.by, f"{counted(first.sentences, 'sentence')}; {conventions}"
        self._metrics = metrics
        if first.sentences < FEW_SENTENCES:
            self.summary += "; with so few sentences, the intervals are too narrow"
        self._overall = Breakdown(parsers, OVERALL, how, self._metrics_of(OVERALL) or [*METRICS])
        self._breakdown = cache(self._new_breakdown)

    def table(self, by: str | None = None, top: int | None = None) -> Table:
        """Return a table of scores with their intervals, which has a column for each parser."""
        return self._breakdown(by, top).table()

    def data(self, by: str | None = None, top: int | None = None) -> Table:
        """Return the numbers of `table`, with a row for each score and one number in each cell."""
        return self._breakdown(by, top).data()

    def chart(self, by: str | None = None, top: int | None = None) -> Chart:
        """Return a chart of the scores with their intervals, or heat maps of the confusions."""
        return self._breakdown(by, top or TOP).chart()

    def tests(self, alpha: float = ALPHA) -> Table:
        """Return a table of the permutation test for each pair of parsers and each metric.

        Its last column says which parser is better at the significance level `alpha`.
        """
        several, bootstrap = len(self.parsers) > 2, self._overall.bootstrap
        rows: list[tuple[Cell, ...]] = []
        for metric, a, b, test, corrected in self._tests:
            difference = with_interval(test.difference, bootstrap.difference(test.a, test.b))
            p_values = (test.permutation_p, corrected) if several else (corrected,)
            better = "neither" if corrected >= alpha else b if test.difference > 0 else a
            figures = (Figure(p, 4) if p > 0.00005 else p for p in p_values)
            rows.append((METRICS[metric].short, f"{b} - {a}", difference, *figures, better))
        title = f"Paired permutation test over sentences, two-sided, with {self.how.resamples:,} "
        title += "resamples. The brackets hold the 95% bootstrap confidence interval."
        pairs = len(self._tests) // len(self._overall.measures)
        if several:
            title += f" The second p is corrected for testing {pairs} pairs, by Holm's method."
        if not self.how.is_enough(alpha, pairs):
            title += f" With so few resamples, p cannot be below {alpha:g}; raise --resamples."
        p_columns = ("p", "corrected p") if several else ("p",)
        columns = ("metric", "parsers", "difference", *p_columns, f"better at {alpha:g}")
        return Table(title, columns, tuple(rows))

    def mcnemar(self) -> Table:
        """Return a table of McNemar's test for each pair of parsers and each metric."""
        rows = tuple(
            (METRICS[metric].short, f"{a}, {b}", test.only_a, test.only_b, test.p)
            for metric, a, b, test, _ in self._tests
        )
        title = "McNemar's exact test, two-sided, as in the papers. It treats the words of a "
        title += "sentence as independent, so its p is often too small."
        columns = ("metric", "parsers", "only first right", "only second right", "McNemar's p")
        return Table(title, columns, rows)

    def as_json(self, top: int | None = None) -> dict[str, Any]:
        """Return the tests and the breakdowns as a dictionary for JSON.

        With two parsers, each metric is a key. With more, each item of "pairs" has those keys.
        """
        pairs: dict[tuple[str, str], dict[str, Any]] = {}
        for metric, a, b, test, corrected in self._tests:
            more = {"corrected_p": corrected} if len(self.parsers) > 2 else {}
            pairs.setdefault((a, b), {})[metric] = test.as_json(self._overall.bootstrap) | more
        listed = [{"parsers": list(names), **tests} for names, tests in pairs.items()]
        return {
            **(listed[0] if len(listed) == 1 else {"parsers": [*self.parsers], "pairs": listed}),
            **self.how._asdict(),
            **self.conventions.as_json(),
            **{f"by_{by}": list(map(for_json, self.data(by, top).records())) for by in self.by},
        }

    def __repr__(self) -> str:
        return f"{self.summary}\n\n{report_text([self.tests()])}"

    def _repr_html_(self) -> str:
        return self.tests()._repr_html_()

    @cached_property
    def _tests(self) -> list[tuple[str, str, str, PairedTest, float]]:
        """(metric, name of A, name of B, test, corrected p-value) for each metric and pair."""
        return [row for metric in self._overall.measures for row in self._tests_of(metric)]

    def _tests_of(self, metric: str) -> Iterator[tuple[str, str, str, PairedTest, float]]:
        pairs = list(combinations(self.parsers, 2))
        tests = [PairedTest(self.parsers[a], self.parsers[b], metric, self.how) for a, b in pairs]
        for (a, b), test, p in zip(pairs, tests, holm([test.permutation_p for test in tests])):
            yield metric, a, b, test, p

    def _new_breakdown(self, by: str | None, top: int | None) -> Breakdown | Confusions:
        if not by:
            return self._overall
        if by == "confusion":
            return Confusions(self.parsers, top)
        if by not in self.by:
            raise MaltError(f"this comparison has no breakdown by {by}; make it with by=[{by!r}]")
        return Breakdown(self.parsers, by, self.how, self._metrics_of(by), top)

    def _metrics_of(self, by: str) -> list[str]:
        """Return those of the chosen metrics that a breakdown has."""
        return [metric for metric in self._metrics if metric in MEASURES[by]]


def compare_parsers(
    gold: Iterable[Sentence],
    parses: Mapping[str, Iterable[Sentence]],
    *,
    by: Sequence[str] = (),
    metrics: Sequence[str] = (),
    punct: str = "include",
    subtypes: str = "keep",
    label_map: Callable[[str], str] | None = None,
    resamples: int = 10_000,
    seed: int = 1,
) -> ParserComparison:
    """Compare several parses of the same gold sentences. `parses` has each under a parser's name.

    `by` lists the breakdowns to count, such as "distance". `metrics` chooses the scores to show,
    overall and in each breakdown that has them. The other arguments are as in `compare`.
    """
    if not isinstance(parses, Mapping) or not parses:
        raise MaltError('give the parses in a dictionary, as in {"first": a, "second": b}')
    by, metrics = ([names] if isinstance(names, str) else names for names in (by, metrics))
    for name in by:
        if name not in BREAKDOWNS:
            raise unknown("breakdown", name, BREAKDOWNS)
    for metric in metrics:
        if not any(metric in MEASURES[name] for name in (OVERALL, *by)):
            require_measures(by[0] if by else OVERALL, [metric])
    conventions = Conventions(punct, subtypes, label_map)
    how = Resampling(resamples, seed).checked()
    counts = count_parses(gold, list(parses.values()), conventions, by)
    return ParserComparison(dict(zip(parses, counts)), conventions, how, [*dict.fromkeys(metrics)])
