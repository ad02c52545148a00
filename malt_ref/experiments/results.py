"""Score each cell of an experiment from its saved parses, and compare cells by McNemar's test."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from malt_ref.evaluation.label_maps import read_label_map
from malt_ref.evaluation.metrics import METRICS
from malt_ref.evaluation.scores import Scores
from malt_ref.evaluation.verdicts import Conventions, judge, line_up
from malt_ref.experiments import choices
from malt_ref.experiments.plan import Cell, Plan
from malt_ref.experiments.significance import Contingency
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
    trials: dict[str, list[bool]]  # for each metric, whether each word or sentence was right

    @property
    def used(self) -> dict[str, str]:
        """The system, the features and the tagger that its runs used."""
        return dict(self.runs[0].facts().get("used", choices.UNKNOWN))

    def mean(self, fact: str) -> float:
        """Return a mean over the runs. `fact` is "learning", "parsing" or "training_sentences".

        The first two are times in seconds, and the last is a number of sentences.
        """
        return float(sum(run.facts()[fact] for run in self.runs) / len(self.runs))


class CellComparison(NamedTuple):
    """McNemar's test, on one metric, between two results that differ in only one setting."""

    a: Result
    b: Result
    metric: str
    test: Contingency


def conventions_of(cell: Cell) -> Conventions:
    """Return the scoring options (punctuation, subtypes and label map) among these settings."""
    get = cell.settings.get
    label_map = None
    if path := get("label-map"):
        label_map = read_label_map(path)
        label_map.name = path.name  # a report must read the same on every machine
    return Conventions(get("punct", "include"), get("subtypes", "keep"), label_map)


def score(cell: Cell, runs: list[Run]) -> Result:
    """Score the saved parses for one combination of settings against the gold trees.

    There is one run for each test fold. They are scored together and not averaged, so every word
    has the same weight.
    """
    scores = Scores(conventions_of(cell))
    trials: dict[str, list[bool]] = {key: [] for key in METRICS}
    for run in runs:
        for gold, parsed in line_up(run.sentences("gold"), run.sentences("parsed")):
            sentence = judge(gold, parsed, scores.conventions)
            scores.add(sentence)
            for key, metric in METRICS.items():
                trials[key] += metric.trials(sentence)
    return Result(cell, runs, scores, trials)


def compare_cells(plan: Plan, results: Sequence[Result]) -> Iterator[CellComparison]:
    """Yield McNemar's test on each metric, for each pair of results that the plan compares.

    Two results are compared if they differ only in the setting that `plan.compare` names.
    """
    for a, b in combinations(results if plan.compare else (), 2):
        if a.cell.others(plan.compare) == b.cell.others(plan.compare):
            # Two head tables may choose different roots. DA and RA then score different words
            # in the two cells, and cannot be compared.
            same_roots = a.cell.settings.get("head-rules") == b.cell.settings.get("head-rules")
            for metric in plan.metrics:
                if same_roots or metric not in ("da", "ra"):
                    test = Contingency()
                    test.add(a.trials[metric], b.trials[metric])
                    yield CellComparison(a, b, metric, test)


def unfair_comparisons(plan: Plan, comparisons: Sequence[CellComparison]) -> Iterator[str]:
    """Yield a warning for each pair of compared results that differ in more than the plan says."""
    meant = {name for level in plan.axes.get(plan.compare or "", {}).values() for name in level}
    pairs = {(str(a.cell), str(b.cell)): (a, b) for a, b, _, _ in comparisons}
    for (first, second), results in pairs.items():
        a, b = (result.used for result in results)
        if names := choices.differences(a, b, meant):
            how = ", ".join(f"{name} {a[name]} against {b[name]}" for name in names)
            yield (
                f"“{first}” and “{second}” differ in more than {plan.compare}: {how}; to compare "
                f"only {plan.compare}, set {' and '.join(names)} in the plan"
            )


def is_significantly_best(
    result: Result, metric: str, comparisons: Sequence[CellComparison], alpha: float
) -> bool:
    """Whether a result is significantly better on the metric than all those it was compared with.

    `alpha` is the significance level. The answer is False if the result was compared with none.
    """
    wins = [
        test.p < alpha and (test.only_a > test.only_b) == (a is result)
        for a, b, tested, test in comparisons
        if tested == metric and (a is result or b is result)
    ]
    return bool(wins) and all(wins)
