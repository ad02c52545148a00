"""Make the tables and charts that report an experiment's results."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from statistics import stdev

from malt_ref.evaluation.metrics import METRICS, Figure
from malt_ref.evaluation.resampling import Bootstrap
from malt_ref.experiments.breakdowns import INTERVALS, Breakdown, Confusions, with_interval
from malt_ref.experiments.choices import CHOICES
from malt_ref.experiments.plan import Plan
from malt_ref.experiments.results import (
    Failure,
    Result,
    Summary,
    compare_cells,
    is_significantly_best,
    summarise,
    unfair_comparisons,
)
from malt_ref.render.charts import Chart
from malt_ref.render.charts.content import Panel, Point, name_axis, number_axis, value_axis
from malt_ref.render.tables import report_text
from malt_ref.support.table import Cell, Table

TIMES = ("learning", "parsing")


class Report:
    """The results of an experiment: a `Result` or a `Failure` for each combination of settings.

    The tables and charts show the `summaries`, in which the seeds of a parser are combined.
    """

    def __init__(self, plan: Plan, results: Sequence[Result | Failure]) -> None:
        self.plan = plan
        self.results = results
        self.finished = [result for result in results if isinstance(result, Result)]
        self.failures = [result for result in results if isinstance(result, Failure)]
        self._rows = list(summarise(plan, results))
        self.summaries = [row for row in self._rows if isinstance(row, Summary)]
        self.comparisons = list(compare_cells(plan, self.summaries))
        self._tests = max(Counter(c.metric for c in self.comparisons).values(), default=0)
        self.warnings = [*unfair_comparisons(plan, self.comparisons), *self._too_few_resamples()]

    def __str__(self) -> str:
        return report_text([self.accuracy(), self.time(), self.choices(), *self.failed()])

    def accuracy(self) -> Table:
        """Return a table of the scores for each combination of settings.

        Its title says what a star and the number after ± mean.
        """
        plan = self.plan
        notes = dict.fromkeys(f"({result.scores.conventions})" for result in self.finished)
        title = f"{plan.title}: accuracy in % {' or '.join(notes)}."
        if any(len(summary.results) > 1 for summary in self.summaries):
            title += " A score is the mean over the seeds, and ± gives their standard deviation."
        elif any(len(result.runs) > 1 for result in self.finished):
            title += " ± gives the standard deviation over the test folds."
        if self.comparisons:
            title += (
                " * marks a score that is significantly higher than all those that differ from it "
                f"only in {plan.compare} (paired permutation test over sentences, "
                f"p < {plan.alpha:g}"
            )
            corrected = f" after Holm's correction for {self._tests} comparisons on each metric"
            title += f"{corrected if self._tests > 1 else ''})."
        return self._grid(title, {METRICS[key].short: key for key in plan.metrics}, self._score)

    def spread(self) -> Table:
        """Return a table of how much each score varies with the sentences, folds and seeds."""
        rows = []
        for summary in self.summaries:
            for metric in self.plan.metrics:
                score = summary.counts.score(metric)
                row: list[Cell] = [str(summary.cell), METRICS[metric].short]
                row.append(with_interval(score.value, self._bootstrap.interval(score)))
                for scores in summary.by_fold(metric), summary.by_seed(metric):
                    row += [len(scores), Figure(_deviation(scores))]
                rows.append(tuple(row))
        title = f"{self.plan.title}: scores in %. The brackets hold {INTERVALS}. SD is the "
        title += "standard deviation of the score over the test folds, or over the seeds."
        columns = ("cell", "metric", "score", "folds", "SD over folds", "seeds", "SD over seeds")
        return Table(title, columns, tuple(rows))

    def time(self) -> Table:
        """Return a table of mean CPU times to learn and parse, for each combination of settings."""
        title = f"{self.plan.title}: CPU seconds for one run"
        return self._grid(title, dict(zip(TIMES, TIMES)), lambda s, fact: Figure(s.mean(fact)))

    def choices(self) -> Table:
        """Return a table of the system, features and tagger of each combination of settings."""
        rows = tuple((str(s.cell), *s.results[0].used.values()) for s in self.summaries)
        title = f"{self.plan.title}: what each parser used, with the number of features in brackets"
        return Table(title, ("cell", *CHOICES), rows)

    def failed(self) -> list[Table]:
        """Return a list with one table of the settings that failed and why, or [] if none did."""
        rows = tuple((str(cell), str(error)) for cell, error in self.failures)
        return [Table("Failed cells", ("cell", "cause"), rows)] if rows else []

    def accuracy_chart(self) -> Chart:
        """Return a chart of LAS, or of the plan's first metric if it does not report LAS."""
        metric = "las" if "las" in self.plan.metrics else self.plan.metrics[0]
        scores = (summary.counts.score(metric) for summary in self.summaries)
        points = [Point(0, score.value, *self._bootstrap.interval(score)) for score in scores]
        panel = self._panel(f"{METRICS[metric].short} in %", points, from_zero=False)
        title = f"{self.plan.title}: {panel.values.label}"
        return Chart(title, f"The thin lines show {INTERVALS}.", [panel])

    def time_chart(self, fact: str) -> Chart:
        """Return a chart of the "learning" or the "parsing" time."""
        points = [Point(0, summary.mean(fact)) for summary in self.summaries]
        panel = self._panel(f"{fact} time in CPU seconds", points, from_zero=True)
        return Chart(f"{self.plan.title}: {panel.values.label}", "", [panel])

    def breakdown(self, by: str, top: int | None = None) -> Breakdown | Confusions:
        """Return the scores of all the cells for one of the plan's breakdowns."""
        parsers = {str(summary.cell): summary.counts for summary in self.summaries}
        if by == "confusion":
            return Confusions(parsers, top)
        return Breakdown(parsers, by, self.plan.resampling, top=top)

    def panel_sets(self) -> dict[str, dict[str, str]]:
        """Return, for each panel of a breakdown's chart, the cells that are drawn in it.

        They are the cells that the plan compares, or else those that differ only in the last axis.
        """
        sets: dict[str, dict[str, str]] = {}
        for cell in (summary.cell for summary in self.summaries):
            axis = self.plan.compare or next(reversed(cell.levels), "")
            names = {a: f"{a} {n}" if n[:1].isdigit() else n for a, n in cell.levels.items()}
            shown = names.pop(axis, "")
            sets.setdefault(", ".join(names.values()), {})[shown] = str(cell)
        return sets

    @cached_property
    def _bootstrap(self) -> Bootstrap:
        scores = (s.counts.score(metric) for s in self.summaries for metric in self.plan.metrics)
        return Bootstrap(scores, self.plan.resampling)

    def _too_few_resamples(self) -> Iterator[str]:
        """Yield a warning if there are so many comparisons that none of them can be significant."""
        if not self.plan.resampling.is_enough(self.plan.alpha, self._tests):
            yield (
                f"no score can get a star, because p must be below {self.plan.alpha:g} / "
                f"{self._tests}, and {self.plan.resampling.resamples:,} resamples cannot give so "
                "small a p; in [report], set a larger `resamples` or `alpha`"
            )

    def _score(self, summary: Summary, metric: str) -> Figure:
        """Return a score with its standard deviation, and with a star if it is the best."""
        star = is_significantly_best(summary, metric, self.comparisons, self.plan.alpha)
        scores = summary.by_seed(metric) if len(summary.results) > 1 else summary.by_fold(metric)
        note = f" ± {Figure(_deviation(scores), 1)}" if len(scores) > 1 else ""
        return Figure(summary.counts.score(metric).value, 1, star, note)

    def _grid(
        self, title: str, keys: Mapping[str, str], value: Callable[[Summary, str], Figure]
    ) -> Table:
        """Return a table with a row for each summary, and a column for each heading in `keys`.

        Each entry is `value(summary, keys[heading])`. If the plan's option `columns` names a
        setting, the results that differ only in that setting share a row, side by side.
        """
        across = self.plan.columns
        levels = self.plan.axes[across] if across else [""]
        rows: dict[tuple[str, ...], list[Cell]] = {}
        for each in self._rows:
            cells = [
                value(each, k) if isinstance(each, Summary) else "failed" for k in keys.values()
            ]
            rows.setdefault(each.cell.others(across), []).extend(cells)
        down = [axis for axis in self.plan.axes if axis not in (across, self.plan.seed_axis)]
        headings = [f"{level} {heading}".strip() for level in levels for heading in keys]
        return Table(title, (*down, *headings), tuple((*name, *row) for name, row in rows.items()))

    def _panel(self, label: str, points: Sequence[Point], from_zero: bool) -> Panel:
        """Return a panel with one of the points for each summary. Their positions are set here.

        It has learning curves if the training size varies, and otherwise a row for each cell.
        """
        values, series = value_axis(label, points, from_zero), dict[str, list[Point]]()
        if "size" in self.plan.axes:
            sizes = [summary.mean("training_sentences") for summary in self.summaries]
            for summary, size, point in zip(self.summaries, sizes, points):
                name = summary.cell.name(without=["size"])
                series.setdefault(name, []).append(point._replace(position=size))
            curves = {name: sorted(curve) for name, curve in series.items()}
            return Panel("", number_axis("training sentences", [0, *sizes]), values, curves)
        axes = [axis for axis in self.plan.axes if axis != self.plan.seed_axis]
        compared = self.plan.compare if len(axes) > 1 else None  # its levels share a row
        rows = [summary.cell.name(without=[compared]) for summary in self.summaries]
        names = list(dict.fromkeys(rows))
        for summary, row, point in zip(self.summaries, rows, points):
            name = summary.cell.levels[compared] if compared else ""
            series.setdefault(name, []).append(point._replace(position=names.index(row)))
        positions = name_axis(", ".join(axis for axis in axes if axis != compared), names)
        return Panel("", positions, values, series, in_rows=True)


def _deviation(scores: Sequence[float]) -> float:
    """Return the sample standard deviation of the scores that exist, or NaN for fewer than two."""
    numbers = [score for score in scores if not math.isnan(score)]
    return stdev(numbers) if len(numbers) > 1 else math.nan
