"""The grader for assignment 4: MVDM and k-NN. If the vote is tied, any tied class is accepted."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any, NamedTuple

from malt_ref.learners.knn import metrics
from malt_ref.learners.knn.ib1 import nearest_groups
from malt_ref.teaching.assignments.cases import (
    Ask,
    Case,
    GradingOptions,
    is_near,
    one_of,
    rows_text,
    unless,
)

TAGS, CLASSES, UNSEEN = ("ADJ", "DET", "NOUN"), ("LA", "RA", "SH"), "X"
Row = tuple[str, ...]


class Data(NamedTuple):
    """A small training set: its instances, and the class of each one."""

    instances: list[Row]
    classes: list[str]

    def given(self, feature: int, value: str) -> dict[int, float]:
        """Return P(class | the feature has this value), as {index of the class: probability}.

        The result is empty if the value never occurs in the training set.
        """
        seen = [CLASSES.index(c) for row, c in zip(*self) if row[feature] == value]
        return {c: count / len(seen) for c, count in sorted(Counter(seen).items())}

    def delta(self, feature: int, a: str, b: str) -> float:
        """Return the MVDM distance between two values of a feature.

        If either value never occurs in the training set, return 0 for equal values and 1 for
        different ones.
        """
        p, q = self.given(feature, a), self.given(feature, b)
        return metrics.mvdm(p, q) if p and q else float(a != b)

    def deltas(self, x: Row, y: Row) -> list[float]:
        return [self.delta(feature, a, b) for feature, (a, b) in enumerate(zip(x, y))]

    def picture(self, distances: Sequence[float] = ()) -> str:
        """Return the training set as a text table, with a column of distances if they are given."""
        columns = [f"feature {i}" for i in range(len(self.instances[0]))]
        rows = [(*row, c, *distances[i : i + 1]) for i, (row, c) in enumerate(zip(*self))]
        columns += ["class", "distance"] if distances else ["class"]
        return rows_text(columns, rows)


def _data(options: GradingOptions, widths: Sequence[int]) -> Iterator[tuple[Data, Row]]:
    """Yield random (training set, query) pairs, the smallest training sets first.

    `widths` lists the numbers of features to use.
    """
    random = options.random()
    for size, width, _ in product(options.lengths(9), widths, range(30 // len(widths))):
        rows = [tuple(random.choices(TAGS, k=width)) for _ in range(size)]
        query = tuple(random.choices([*TAGS, *TAGS, UNSEEN], k=width))
        yield Data(rows, random.choices(CLASSES, k=size)), query


def mvdm(ask: Ask, options: GradingOptions) -> None:
    for data, (other,) in _data(options, [1]):
        values = [value for (value,) in data.instances]
        for a, b in dict.fromkeys([(values[0], values[-1]), (other, values[0]), (other, other)]):
            right, why = (
                data.delta(0, a, b),
                "; ".join(_probabilities_text(data, v) for v in {a: 0, b: 0}),
            )
            arguments = {"values": values, "classes": data.classes, "a": a, "b": b}
            judge, mistake = partial(_near, right, why), partial(_mvdm_mistake, data, a, b)
            ask(Case("mvdm", arguments, f"{right:g}", judge, data.picture, mistake))


def distance(ask: Ask, options: GradingOptions) -> None:
    for data, x in _data(options, [1, 2, 3]):
        y = data.instances[-1]
        deltas = data.deltas(x, y)
        why = "feature by feature, δ is " + ", ".join(f"{delta:g}" for delta in deltas)
        arguments, judge = {**data._asdict(), "x": x, "y": y}, partial(_near, sum(deltas), why)
        mistake = partial(_distance_mistake, data, x, y)
        ask(Case("distance", arguments, f"{sum(deltas):g}", judge, data.picture, mistake))


def classify(ask: Ask, options: GradingOptions) -> None:
    for (data, query), k in product(_data(options, [1, 2, 3]), (1, 2, 3)):
        distances = [round(sum(data.deltas(query, row)), 9) for row in data.instances]
        groups = nearest_groups(sorted((d, row) for row, d in enumerate(distances)), k)
        votes = Counter(data.classes[row] for group in groups for row in group.rows)
        winners = [c for c in votes if votes[c] == max(votes.values())]
        tally = ", ".join(f"{c} {count}" for c, count in votes.most_common())
        why = f"all instances at distance {groups[-1].distance:g} or less vote: {tally}"
        arguments, judge = {**data._asdict(), "query": query, "k": k}, partial(_among, winners, why)
        picture, mistake = (
            partial(data.picture, distances),
            partial(_vote_mistake, data, distances, k),
        )
        ask(Case("classify", arguments, one_of(winners), judge, picture, mistake))


def _probabilities_text(data: Data, value: str) -> str:
    """Return the probability of each class given this value of the first feature, as text."""
    probabilities = [
        f"P({CLASSES[c]} | {value}) = {p:.3g}" for c, p in data.given(0, value).items()
    ]
    return ", ".join(probabilities) or f"{value} was never seen"


def _near(right: float, why: str, answer: Any) -> str | None:
    return unless(is_near(answer, right), why)


def _among(right: list[str], why: str, answer: Any) -> str | None:
    return unless(answer in right, why)


def _mvdm_mistake(data: Data, a: str, b: str, answer: Any) -> Iterator[str]:
    if not (data.given(0, a) and data.given(0, b)):
        yield "forgetting the rule for a value that was never seen"
    rows = Counter((value, c) for (value,), c in zip(*data))
    joint = sum(abs(rows[a, c] - rows[b, c]) for c in CLASSES) / 2 / len(data.classes)
    for name, value in (
        ("forgetting to divide by 2", 2 * data.delta(0, a, b)),
        ("dividing by all rows, and not by those with the value", joint),
    ):
        if is_near(answer, value):
            yield name


def _distance_mistake(data: Data, x: Row, y: Row, answer: Any) -> Iterator[str]:
    for name, value in (
        ("using the first column for every feature", sum(map(partial(data.delta, 0), x, y))),
        ("taking the mean instead of the sum", sum(data.deltas(x, y)) / len(x)),
        ("counting mismatches instead of adding up δ", sum(a != b for a, b in zip(x, y))),
    ):
        if is_near(answer, value):
            yield name


def _vote_mistake(data: Data, distances: list[float], k: int, answer: Any) -> Iterator[str]:
    near = sorted(distances)[:k]
    if answer in (c for c, distance in zip(data.classes, distances) if distance in near):
        yield "counting k instances, and not k distances"


PARTS = [mvdm, distance, classify]
