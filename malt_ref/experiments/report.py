"""Make the tables and charts that report an experiment's results.

Accuracy and time are written to separate files, because accuracy is the same whenever the
experiment is repeated, and time is not.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from malt_ref.evaluation.metrics import METRICS, Figure
from malt_ref.experiments import charts
from malt_ref.experiments.choices import CHOICES
from malt_ref.experiments.plan import Plan
from malt_ref.experiments.results import (
    Failure,
    Result,
    compare_cells,
    is_significantly_best,
    unfair_comparisons,
)
from malt_ref.formats import sheet
from malt_ref.render.tables import markdown_escape, table_markdown, table_text
from malt_ref.support import atomic
from malt_ref.support.table import Table

TIMES = ("learning", "parsing")

Value = str | int | float


class Report:
    """The results of an experiment: a `Result` or a `Failure` for each combination of settings."""

    def __init__(self, plan: Plan, results: Sequence[Result | Failure]) -> None:
        self.plan = plan
        self.results = results
        self.finished = [result for result in results if isinstance(result, Result)]
        self.failures = [result for result in results if isinstance(result, Failure)]
        self.comparisons = list(compare_cells(plan, self.finished))
        self.warnings = list(unfair_comparisons(plan, self.comparisons))

    def __str__(self) -> str:
        tables = [self.accuracy(), self.time(), self._choices(), *self._failed()]
        return "\n\n".join(map(table_text, tables))

    def accuracy(self) -> Table:
        """Return a table of the scores for each combination of settings.

        A star marks a score that is significantly better than all those it was compared with.
        """
        plan = self.plan
        notes = dict.fromkeys(f"({result.scores.conventions})" for result in self.finished)
        title = f"{plan.title}: accuracy in % {' or '.join(notes)}"
        if self.comparisons:
            title += f"; * marks the best {plan.compare} by McNemar's test, p < {plan.alpha:g}"
        return self._grid(title, {METRICS[key].short: key for key in plan.metrics}, self._score)

    def time(self) -> Table:
        """Return a table of mean CPU times to learn and parse, for each combination of settings."""
        title = f"{self.plan.title}: CPU seconds for one run"
        return self._grid(title, dict(zip(TIMES, TIMES)), _seconds)

    def write(self, folder: Path) -> None:
        """Write the report into the folder, as Markdown tables, CSV files and SVG charts."""
        tables = [self.accuracy(), self._choices(), *self._failed(), *self._breakdowns()]
        notes = [f"Warning: {markdown_escape(warning)}." for warning in self.warnings]
        metric = "las" if "las" in self.plan.metrics else self.plan.metrics[0]
        files = {
            "accuracy.md": "\n\n".join([*map(table_markdown, tables), *notes]) + "\n",
            "accuracy.csv": self._cells_csv(
                ["sentences", "words", *METRICS, "runs", *(f"{c}_used" for c in CHOICES)],
                _accuracy_row,
            ),
            "accuracy.svg": self._chart(f"{METRICS[metric].short} in %", metric, self._score),
            "significance.csv": self._significance_csv(),
            "time.md": table_markdown(self.time()) + "\n",
            "time.csv": self._cells_csv(TIMES, lambda r: [Figure(r.mean(t), 3) for t in TIMES]),
            **{
                f"{t}-time.svg": self._chart(f"{t} time in CPU seconds", t, _seconds) for t in TIMES
            },
        }
        for name, text in files.items():
            with atomic.writing(folder / name) as file:
                file.write(text)

    def _score(self, result: Result, metric: str) -> Figure:
        """Return a result's score, with a star if it significantly beats all those compared."""
        star = is_significantly_best(result, metric, self.comparisons, self.plan.alpha)
        return Figure(result.scores[metric], 1, star)

    def _grid(
        self, title: str, keys: Mapping[str, str], value: Callable[[Result, str], Figure]
    ) -> Table:
        """Return a table with a row for each result, and a column for each heading in `keys`.

        Each entry is `value(result, keys[heading])`. If the plan's option `columns` names a
        setting, the results that differ only in that setting share a row, side by side.
        """
        across = self.plan.columns
        levels = self.plan.axes[across] if across else [""]
        rows: dict[tuple[str, ...], list[Value]] = {}
        for result in self.results:
            values = [
                value(result, k) if isinstance(result, Result) else "failed" for k in keys.values()
            ]
            rows.setdefault(result.cell.others(across), []).extend(values)
        down = [axis for axis in self.plan.axes if axis != across]
        headings = [f"{level} {heading}".strip() for level in levels for heading in keys]
        return Table(title, (*down, *headings), tuple((*name, *row) for name, row in rows.items()))

    def _choices(self) -> Table:
        """Return a table of the system, features and tagger of each combination of settings."""
        rows = tuple((str(result.cell), *result.used.values()) for result in self.finished)
        title = f"{self.plan.title}: what each parser used, with the number of features in brackets"
        return Table(title, ("cell", *CHOICES), rows)

    def _failed(self) -> list[Table]:
        """Return a list with one table of the settings that failed and why, or [] if none did."""
        rows = tuple((str(cell), str(error)) for cell, error in self.failures)
        return [Table("Failed cells", ("cell", "cause"), rows)] if rows else []

    def _breakdowns(self) -> list[Table]:
        tables = [(r.cell, r.scores.table(by)) for by in self.plan.by for r in self.finished]
        return [table._replace(title=f"{cell}. {table.title}") for cell, table in tables]

    def _cells_csv(self, headings: Sequence[str], row: Callable[[Result], list[Value]]) -> str:
        """Return CSV text with a line per result: the settings that vary, then `row(result)`."""
        rows = [
            [*r.cell.levels.values(), *(row(r) if isinstance(r, Result) else [""] * len(headings))]
            for r in self.results
        ]
        return "".join(sheet.rows([[*self.plan.axes, *headings], *rows], only_formulas=True))

    def _significance_csv(self) -> str:
        rows: list[list[Value]] = [["a", "b", "metric", "only_a", "only_b", "p"]]
        for a, b, metric, test in self.comparisons:
            rows.append(
                [str(a.cell), str(b.cell), metric, test.only_a, test.only_b, f"{test.p:.4g}"]
            )
        return "".join(sheet.rows(rows, only_formulas=True))

    def _chart(self, what: str, key: str, value: Callable[[Result, str], Figure]) -> str:
        """Return an SVG chart: learning curves if the training size varies, or else a bar chart.

        `value(result, key)` is the number to plot, and `what` describes it in the title.
        """
        title = f"{self.plan.title}: {what}"
        if "size" in self.plan.axes:
            curves: dict[str, list[tuple[float, float]]] = {}
            for result in self.finished:
                point = result.mean("training_sentences"), value(result, key)
                curves.setdefault(result.cell.name(without=["size"]), []).append(point)
            return charts.curves(title, "training sentences", curves)
        axis = self.plan.compare
        groups: dict[str, dict[str, float]] = {}
        for result in self.finished:
            series = result.cell.levels[axis] if axis else ""
            groups.setdefault(result.cell.name(without=[axis]), {})[series] = value(result, key)
        return charts.bars(title, groups)


def _seconds(result: Result, fact: str) -> Figure:
    return Figure(result.mean(fact))


def _accuracy_row(result: Result) -> list[Value]:
    scores, runs = result.scores, " ".join(f"runs/{run.folder.name}" for run in result.runs)
    figures = (Figure(scores[key]) for key in METRICS)
    return [scores.sentences, scores.words, *figures, runs, *result.used.values()]
