"""The scores of a cell, from the parses that its runs left, and the tests between cells."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from malt_ref.evaluation.label_maps import read_label_map
from malt_ref.evaluation.metrics import METRICS
from malt_ref.evaluation.scores import Scores
from malt_ref.evaluation.verdicts import Conventions, judge, line_up
from malt_ref.experiments.plan import Cell, Plan
from malt_ref.experiments.significance import Contingency
from malt_ref.experiments.store import Run
from malt_ref.support.errors import MaltError


class Failure(NamedTuple):
    cell: Cell
    error: MaltError


class Result(NamedTuple):
    cell: Cell
    runs: list[Run]
    scores: Scores
    trials: dict[str, list[bool]]  # by metric

    def mean(self, fact: str) -> float:
        """The mean over the runs of "learning" or "parsing" time, or "training_sentences"."""
        return float(sum(run.facts()[fact] for run in self.runs) / len(self.runs))


class Duel(NamedTuple):
    """McNemar's test between two cells that differ only on the plan's `compare` axis."""

    a: Result
    b: Result
    metric: str
    test: Contingency


def conventions_of(cell: Cell) -> Conventions:
    get = cell.settings.get
    label_map = None
    if path := get("label-map"):
        label_map = read_label_map(path)
        label_map.name = path.name  # a report must read the same on every machine
    return Conventions(get("punct", "include"), get("subtypes", "keep"), label_map)


def score(cell: Cell, runs: list[Run]) -> Result:
    """Folds are pooled, so every word weighs the same whichever fold it fell in."""
    scores = Scores(conventions_of(cell))
    trials: dict[str, list[bool]] = {key: [] for key in METRICS}
    for run in runs:
        for gold, parsed in line_up(run.sentences("gold"), run.sentences("parsed")):
            sentence = judge(gold, parsed, scores.conventions)
            scores.add(sentence)
            for key, metric in METRICS.items():
                trials[key] += metric.trials(sentence)
    return Result(cell, runs, scores, trials)


def duels(plan: Plan, results: Sequence[Result]) -> Iterator[Duel]:
    for a, b in combinations(results if plan.compare else (), 2):
        if a.cell.others(plan.compare) == b.cell.others(plan.compare):
            # Two head tables may disagree on which words are roots, leaving nothing to pair.
            same_roots = a.cell.settings.get("head-rules") == b.cell.settings.get("head-rules")
            for metric in plan.metrics:
                if same_roots or metric not in ("da", "ra"):
                    test = Contingency()
                    test.add(a.trials[metric], b.trials[metric])
                    yield Duel(a, b, metric, test)


def is_starred(result: Result, metric: str, fought: Sequence[Duel], alpha: float) -> bool:
    """Whether a cell is significantly better than each cell that it was tested against."""
    wins = [
        test.p < alpha and (test.only_a > test.only_b) == (a is result)
        for a, b, tested, test in fought
        if tested == metric and (a is result or b is result)
    ]
    return bool(wins) and all(wins)
