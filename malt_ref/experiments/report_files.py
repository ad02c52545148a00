"""Write an experiment's report into its folder, as Markdown, CSV, SVG and LaTeX.

Accuracy and time are written to separate files, because accuracy is the same whenever the
experiment is repeated, and time is not.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from malt_ref.evaluation.metrics import METRICS, Figure
from malt_ref.experiments.breakdowns import TOP, Breakdown
from malt_ref.experiments.choices import CHOICES
from malt_ref.experiments.report import TIMES, Report
from malt_ref.experiments.results import Result
from malt_ref.formats import sheet
from malt_ref.render.charts import Chart
from malt_ref.render.output.booktabs import booktabs
from malt_ref.render.tables import markdown_escape, table_markdown
from malt_ref.support import atomic
from malt_ref.support.table import Cell, Table


def write_report(report: Report, folder: Path) -> None:
    """Write all the tables and charts of the report into the folder."""
    files = {
        "accuracy.md": _accuracy_markdown(report),
        "accuracy.csv": _cells_csv(
            report,
            ["sentences", "words", *METRICS, "runs", *(f"{c}_used" for c in CHOICES)],
            _accuracy_row,
        ),
        "significance.csv": _csv(_significance_rows(report)),
        "time.md": table_markdown(report.time()) + "\n",
        "time.csv": _cells_csv(report, TIMES, lambda r: [Figure(r.mean(t), 3) for t in TIMES]),
        "accuracy-table.tex": booktabs([report.accuracy()]),
    }
    for name, chart in _charts(report):
        files |= {f"{name}.svg": chart.source("svg"), f"{name}-chart.tex": chart.source("pgfplots")}
    for name, text in files.items():
        with atomic.writing(folder / name) as file:
            file.write(text)


def _charts(report: Report) -> Iterator[tuple[str, Chart]]:
    """Yield each chart with the name of its file. There are none if no cell finished every seed."""
    if not report.summaries:
        return
    yield "accuracy", report.accuracy_chart()
    yield from ((f"{fact}-time", report.time_chart(fact)) for fact in TIMES)
    for by in report.plan.by:
        found = report.breakdown(by, TOP)
        chart = found.chart(report.panel_sets()) if isinstance(found, Breakdown) else found.chart()
        yield f"by-{by}", chart


def _accuracy_markdown(report: Report) -> str:
    tables: list[Table] = [report.accuracy(), report.spread(), report.choices(), *report.failed()]
    for by in report.plan.by:
        for result in report.finished:
            table = result.scores.table(by)
            tables.append(table._replace(title=f"{result.cell}. {table.title}"))
    notes = [f"Warning: {markdown_escape(warning)}." for warning in report.warnings]
    return "\n\n".join([*map(table_markdown, tables), *notes]) + "\n"


def _cells_csv(report: Report, headings: Sequence[str], row: Callable[[Result], list[Cell]]) -> str:
    """Return CSV text with a line per result: the settings that vary, then `row(result)`."""
    rows = [
        [*r.cell.levels.values(), *(row(r) if isinstance(r, Result) else [""] * len(headings))]
        for r in report.results
    ]
    return _csv([[*report.plan.axes, *headings], *rows])


def _accuracy_row(result: Result) -> list[Cell]:
    scores, runs = result.scores, " ".join(f"runs/{run.folder.name}" for run in result.runs)
    figures = (Figure(scores[key]) for key in METRICS)
    return [scores.sentences, scores.words, *figures, runs, *result.used.values()]


def _significance_rows(report: Report) -> Iterator[list[Cell]]:
    """Yield the headings, and a row for each test. The column `p` is that of McNemar's test."""
    yield [
        "a",
        "b",
        "metric",
        "only_a",
        "only_b",
        "p",
        "permutation_p",
        "corrected_p",
        "difference",
    ]
    for a, b, metric, test, corrected in report.comparisons:
        p_values = (f"{p:.4g}" for p in (test.p, test.permutation_p, corrected))
        start: list[Cell] = [str(a.cell), str(b.cell), metric, test.only_a, test.only_b]
        yield [*start, *p_values, Figure(test.difference)]


def _csv(rows: Iterable[Sequence[Cell]]) -> str:
    return "".join(sheet.rows(rows, only_formulas=True))
