"""Score each cell of an experiment from its saved parses, and test how the cells differ."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, combinations, pairwise
from statistics import fmean
from typing import NamedTuple

from malt_ref.evaluation.counts import SentenceCounts
from malt_ref.evaluation.label_maps import read_label_map
from malt_ref.evaluation.metrics import percent
from malt_ref.evaluation.resampling import holm
from malt_ref.evaluation.scores import Scores
from malt_ref.evaluation.verdicts import Conventions, judge, line_up
from malt_ref.experiments import choices
from malt_ref.experiments.plan import Cell, Plan
from malt_ref.experiments.significance import PairedTest
from malt_ref.experiments.store import Run
from malt_ref.support.errors import MaltError


class Failure(NamedTuple):
    """A combination of settings that could not be run or scored, with the error."""

    cell: Cell
    error: MaltError


class Result(NamedTuple):
    """The result for one combination of settings: its runs (one per test fold) and their scores."""

    cell: Cell
    runs: list[Run]
    scores: Scores
    counts: SentenceCounts
    fold_sizes: list[int]  # the number of test sentences of each run

    @property
    def used(self) -> dict[str, str]:
        """The system, the features and the tagger that its runs used."""
        return dict(self.runs[0].facts().get("used", choices.UNKNOWN))

    def mean(self, fact: str) -> float:
        """Return a mean over the runs. `fact` is "learning", "parsing" or "training_sentences".

        The first two are times in seconds, and the last is a number of sentences.
        """
        return float(sum(run.facts()[fact] for run in self.runs) / len(self.runs))


class Summary:
    """The results of the cells that differ only in their seed. A report shows their mean.

    If the plan has only one seed, this holds one result.
    """

    def __init__(self, cell: Cell, results: Sequence[Result]) -> None:
        self.cell, self.results = cell, results

    @cached_property
    def counts(self) -> SentenceCounts:
        return SentenceCounts.summed([result.counts for result in self.results])

    def mean(self, fact: str) -> float:
        """Return the mean over the seeds of `Result.mean(fact)`."""
        return fmean(result.mean(fact) for result in self.results)

    def by_seed(self, metric: str) -> list[float]:
        """Return the score of each seed, on all the test folds."""
        return [result.scores[metric] for result in self.results]

    def by_fold(self, metric: str) -> list[float]:
        """Return the score of each test fold, as a mean over the seeds."""
        right, total = self.counts.score(metric).counts
        folds = pairwise([0, *accumulate(self.results[0].fold_sizes)])
        return [percent(sum(right[a:b]), sum(total[a:b])) for a, b in folds]


class CellComparison(NamedTuple):
    """The test, on one metric, of two results that differ in only one setting.

    `corrected_p` is the permutation test's p-value, corrected for all the tests on this metric.
    """

    a: Summary
    b: Summary
    metric: str
    test: PairedTest
    corrected_p: float


def conventions_of(cell: Cell) -> Conventions:
    """Return the scoring options (punctuation, subtypes and label map) among these settings."""
    get = cell.settings.get
    label_map = None
    if path := get("label-map"):
        label_map = read_label_map(path)
        label_map.name = path.name  # a report must read the same on every machine
    return Conventions(get("punct", "include"), get("subtypes", "keep"), label_map)


def score(cell: Cell, runs: list[Run], by: Sequence[str]) -> Result:
    """Score the saved parses for one combination of settings against the gold trees.

    There is one run for each test fold. They are scored together and not averaged, so every word
    has the same weight. `by` lists the breakdowns that the report needs.
    """
    scores, counts, fold_sizes = Scores(conventions_of(cell)), SentenceCounts(by), list[int]()
    for run in runs:
        for gold, parsed in line_up(run.sentences("gold"), run.sentences("parsed")):
            sentence = judge(gold, parsed, scores.conventions)
            scores.add(sentence)
            counts.add(sentence)
        fold_sizes.append(counts.sentences - sum(fold_sizes))
    return Result(cell, runs, scores, counts, fold_sizes)


def summarise(plan: Plan, results: Sequence[Result | Failure]) -> Iterator[Summary | Failure]:
    """Yield a `Summary` for each set of cells that differ only in seed, or a `Failure` of one."""
    seeds = plan.seed_axis
    together: dict[tuple[str, ...], list[Result | Failure]] = {}
    for result in results:
        together.setdefault(result.cell.others(seeds), []).append(result)
    for group in together.values():
        levels, settings = group[0].cell
        cell = Cell({axis: level for axis, level in levels.items() if axis != seeds}, settings)
        errors = [each.error for each in group if isinstance(each, Failure)]
        finished = [each for each in group if isinstance(each, Result)]
        yield Failure(cell, errors[0]) if errors else Summary(cell, finished)


def compare_cells(plan: Plan, summaries: Sequence[Summary]) -> Iterator[CellComparison]:
    """Yield the test on each metric for each pair of results that the plan compares.

    Two results are compared if they differ only in the setting that `plan.compare` names.
    """
    every = combinations(summaries if plan.compare else (), 2)
    pairs = [(a, b) for a, b in every if a.cell.others(plan.compare) == b.cell.others(plan.compare)]
    # Two head tables may choose different roots. DA and RA then score different words in the two
    # cells, and cannot be compared.
    same_roots = [
        (a, b)
        for a, b in pairs
        if a.cell.settings.get("head-rules") == b.cell.settings.get("head-rules")
    ]
    for metric in plan.metrics:
        tested = same_roots if metric in ("da", "ra") else pairs
        tests = [PairedTest(a.counts, b.counts, metric, plan.resampling) for a, b in tested]
        for (a, b), test, p in zip(tested, tests, holm([test.permutation_p for test in tests])):
            yield CellComparison(a, b, metric, test, p)


def unfair_comparisons(plan: Plan, comparisons: Sequence[CellComparison]) -> Iterator[str]:
    """Yield a warning for each pair of compared results that differ in more than the plan says."""
    meant = {name for level in plan.axes.get(plan.compare or "", {}).values() for name in level}
    pairs = {(str(a.cell), str(b.cell)): (a, b) for a, b, *_ in comparisons}
    for (first, second), summaries in pairs.items():
        a, b = (summary.results[0].used for summary in summaries)
        if names := choices.differences(a, b, meant):
            how = ", ".join(f"{name} {a[name]} against {b[name]}" for name in names)
            yield (
                f"“{first}” and “{second}” differ in more than {plan.compare}: {how}; to compare "
                f"only {plan.compare}, set {' and '.join(names)} in the plan"
            )


def is_significantly_best(
    result: Summary, metric: str, comparisons: Sequence[CellComparison], alpha: float
) -> bool:
    """Whether a result is significantly better on the metric than all those it was compared with.

    `alpha` is the significance level. The answer is False if the result was compared with none.
    """
    wins = [
        p < alpha and (test.difference > 0) == (b is result)
        for a, b, tested, test, p in comparisons
        if tested == metric and (a is result or b is result)
    ]
    return bool(wins) and all(wins)
