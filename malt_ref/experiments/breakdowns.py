"""Several parsers' scores side by side, for each kind of word, arc or sentence.

The charts follow McDonald and Nivre (2007), and add a confidence interval to each score.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from malt_ref.evaluation.counts import MEASURES, OF_ARCS, OVERALL, SentenceCounts, groups_of
from malt_ref.evaluation.metrics import METRICS, Figure
from malt_ref.evaluation.resampling import Bootstrap, Interval, Resampling, Score
from malt_ref.render.charts import Chart
from malt_ref.render.charts.content import Matrix, Panel, Point, name_axis, number_axis
from malt_ref.support.errors import MaltError
from malt_ref.support.table import Cell, Table

TOP = 12  # how many labels or tags a chart shows, unless the user chooses
INTERVALS = "95% bootstrap confidence intervals over sentences"
NO_WORDS = "there is nothing to draw, because no word is scored; leave out --punct exclude"
NAMES = {  # what each breakdown is called in titles
    OVERALL: "metric",
    "label": "label",
    "tag": "gold tag",
    "length": "sentence length",
    "distance": "arc length",
    "direction": "side of the head",
    "depth": "depth",
    "projectivity": "projectivity",
    "confidence": "confidence",
}
UNITS = {"length": " in words", "distance": " in words", "depth": " in arcs from ROOT"}
JOINED = ("length", "distance", "depth", "confidence")  # their groups are joined by lines

Parsers = Mapping[str, SentenceCounts]  # by name


def measure_name(measure: str) -> str:
    """Return the name of a measure as it is printed, such as "LAS" or "recall"."""
    return METRICS[measure].short if measure in METRICS else "F" if measure == "f" else measure


def with_interval(value: float, interval: Interval, decimals: int = 2) -> Figure:
    """Return a table cell that prints as a number and its interval, such as 80.1 [79.0, 81.2]."""
    low, high = (Figure(end, decimals) for end in interval)
    return Figure(value, decimals, note=f" [{low}, {high}]")


class Estimate(NamedTuple):
    """One parser's score on one measure, for one group of words, with its confidence interval."""

    measure: str
    group: str
    parser: str
    value: float
    interval: Interval


class Breakdown:
    """The scores of some parsers for each group of the breakdown `by`, or overall if that is "".

    `measures` are the scores to compute. The default is precision and recall for kinds of arc, and
    otherwise LAS. `top` keeps only that many labels or tags, the commonest ones.
    """

    def __init__(
        self,
        parsers: Parsers,
        by: str,
        how: Resampling,
        measures: Sequence[str] | None = None,
        top: int | None = None,
    ) -> None:
        self.parsers, self.by, self.how = parsers, by, how
        self.measures = measures or (OF_ARCS[:2] if MEASURES[by] == OF_ARCS else ["las"])
        require_measures(by, self.measures)
        every = groups_of(by, parsers.values())
        self.groups = every[:top] if by in ("label", "tag") else every
        self.title = f"Scores in % by {NAMES[by]}" if by else "Scores in %"
        if len(self.groups) < len(every):
            self.title += f" (the {len(self.groups)} commonest of {len(every)})"
        needed = "head and label are" if by == "label" else "head is"
        self.note = f" An arc is right if its {needed} right." if MEASURES[by] == OF_ARCS else ""

    @cached_property
    def bootstrap(self) -> Bootstrap:
        return Bootstrap(self._scores.values(), self.how)

    @cached_property
    def estimates(self) -> list[Estimate]:
        """The scores and their intervals, sorted by measure, then by group, and then by parser."""
        interval = self.bootstrap.interval
        return [Estimate(*key, score.value, interval(score)) for key, score in self._scores.items()]

    def table(self) -> Table:
        """Return a table for reading, with a column for each parser."""
        rows: dict[tuple[Cell, ...], list[Cell]] = {}
        for measure, group, _, value, interval in self.estimates:
            start = (measure_name(measure), group) if self.by else (measure_name(measure),)
            rows.setdefault(start, []).append(with_interval(value, interval, 1 if self.by else 2))
        columns = ("metric", *filter(None, [self.by]), *self.parsers)
        cells = tuple((*start, *row) for start, row in rows.items())
        return Table(f"{self.title}. The brackets hold {INTERVALS}.{self.note}", columns, cells)

    def data(self) -> Table:
        """Return a table for programs, with a row for each score, and one number in each cell.

        `count` is the number of words, arcs or sentences that the score is a percentage of. For F,
        it is the number of gold arcs.
        """
        rows = []
        for measure, group, parser, value, interval in self.estimates:
            numbers = (Figure(n, 4) for n in (value, *interval))
            count = sum(self._scores[measure, group, parser].counts[-1])
            start = (parser, measure, group) if self.by else (parser, measure)
            rows.append((*start, *numbers, count))
        columns = ("parser", "metric", *filter(None, [self.by]), "score", "low", "high", "count")
        return Table(self.title, columns, tuple(rows))

    def chart(self, sets: Mapping[str, Mapping[str, str]] | None = None) -> Chart:
        """Return a chart that has a panel for each measure, with all the parsers in it.

        `sets` divides the parsers among more panels. For each panel's title, it maps the names to
        show in the legend to the names of the parsers.
        """
        if not self.groups:
            raise MaltError(NO_WORDS)
        panels = [
            panel
            for title, names in (sets or {"": {name: name for name in self.parsers}}).items()
            for panel in self._panels(title, names)
        ]
        note = f"The thin lines show {INTERVALS}.{self.note}"
        if self.by == "confidence":
            note += " A point is on the diagonal if the parser is right as often as it expects."
        return Chart(self.title, note, panels)

    @cached_property
    def _scores(self) -> dict[tuple[str, str, str], Score]:
        return {
            (measure, group, name): counts.score(measure, self.by, group)
            for measure in self.measures
            for group in self.groups
            for name, counts in self.parsers.items()
        }

    def _panels(self, title: str, names: Mapping[str, str]) -> Iterator[Panel]:
        """Yield a panel for each measure, or one panel for all if there is no breakdown."""
        if not self.by:
            positions = name_axis(NAMES[self.by], list(map(measure_name, self.measures)))
        elif self.by == "confidence":
            positions = number_axis("mean confidence in %", [0, 100])
        else:
            positions = name_axis(NAMES[self.by] + UNITS.get(self.by, ""), self.groups)
        every = {
            measure: {shown: list(self._points(name, measure)) for shown, name in names.items()}
            for measure in (self.measures if self.by else [""])
        }
        is_confidence = self.by == "confidence"
        # Every panel spans all the scores, so that the panels can be compared.
        spanned = [n for estimate in self.estimates for n in (estimate.value, *estimate.interval)]
        for measure, series in every.items():
            label = f"{measure_name(measure or 'score')} in %"
            values = number_axis(label, [0, 100] if is_confidence else spanned)
            yield Panel(title, positions, values, series, self.by not in JOINED, is_confidence)

    def _points(self, parser: str, measure: str) -> Iterator[Point]:
        """Yield a parser's point for each group. If `measure` is "", yield one for each measure."""
        chosen = (e for e in self.estimates if e.parser == parser and measure in (e.measure, ""))
        for k, (_, group, _, value, interval) in enumerate(chosen):
            position = float(k)
            if self.by == "confidence" and not math.isnan(value):
                position = self.parsers[parser].score("expected", self.by, group).value
            yield Point(position, value, *interval)
            if (self.by, group) == ("distance", "root"):  # not a length, so no line leads from it
                yield Point(k + 0.5, math.nan)


def require_measures(by: str, measures: Iterable[str]) -> None:
    """Raise an error unless the breakdown `by` has all these measures."""
    for measure in measures:
        if measure not in MEASURES[by]:
            where = f"the breakdown by {by} has" if by else "the overall scores have"
            known = ", ".join(MEASURES[by])
            remedy = f"choose from {known}" if known else "leave out --metric"
            raise MaltError(f"{where} no metric {measure!r}; {remedy}")


class Confusions:
    """How often each parser gives each wrong label. `top` keeps only that many labels or pairs."""

    def __init__(self, parsers: Parsers, top: int | None = None) -> None:
        self.parsers, self.top = parsers, top
        total: Counter[tuple[str, str]] = sum((p.confusions for p in parsers.values()), Counter())
        self.labels = sorted({label for pair in total for label in pair})
        self.errors = sorted(((-n, pair) for pair, n in total.items() if pair[0] != pair[1]))

    def table(self) -> Table:
        """Return a table for reading, with a row for each pair of labels, the commonest first."""
        rows: tuple[tuple[Cell, ...], ...] = tuple(
            (*pair, *(counts.confusions[pair] for counts in self.parsers.values()))
            for _, pair in self.errors[: self.top]
        )
        title = "The number of words that get each wrong label"
        if len(rows) < len(self.errors):
            title += f" (the {len(rows)} commonest of {len(self.errors)} confusions)"
        return Table(f"{title}.", ("gold", "parsed", *self.parsers), rows)

    def data(self) -> Table:
        """Return a table for programs, with a row for each parser and each pair of labels."""
        title, _, rows = self.table()
        cells = ((name, g, p, n) for g, p, *row in rows for name, n in zip(self.parsers, row))
        return Table(title, ("parser", "gold", "parsed", "words"), tuple(cells))

    def chart(self) -> Chart:
        """Return a heat map for each parser, of the labels that are in the most confusions."""
        if not self.labels:
            raise MaltError(NO_WORDS)
        involved: Counter[str] = Counter()
        for negative_count, pair in self.errors:
            involved.update(dict.fromkeys(pair, -negative_count))
        names = sorted(self.labels, key=lambda label: -involved[label])[: self.top]
        matrices = []
        for title, counts in self.parsers.items():
            rows = [[None if g == p else counts.confusions[g, p] for p in names] for g in names]
            matrices.append(Matrix(title, "gold label", "parsed label", names, rows))
        title = "The number of words that get each wrong label"
        if len(names) < len(self.labels):
            title += f" (the {len(names)} most confused of {len(self.labels)} labels)"
        note = "A darker cell has more words. The grey cells, where the label is right, are empty."
        return Chart(title, note, matrices=matrices)
