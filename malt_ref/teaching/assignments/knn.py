"""Assignment 4: MVDM and k-NN. Where the vote is tied, any of the winners is right."""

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
    tabled,
    unless,
)

TAGS, CLASSES, UNSEEN = ("ADJ", "DET", "NOUN"), ("LA", "RA", "SH"), "X"
Row = tuple[str, ...]


class Data(NamedTuple):
    instances: list[Row]
    classes: list[str]

    def given(self, feature: int, value: str) -> dict[int, float]:
        """P(class | value)."""
        seen = [CLASSES.index(c) for row, c in zip(*self) if row[feature] == value]
        return {c: count / len(seen) for c, count in sorted(Counter(seen).items())}

    def delta(self, feature: int, a: str, b: str) -> float:
        p, q = self.given(feature, a), self.given(feature, b)
        return metrics.mvdm(p, q) if p and q else float(a != b)

    def deltas(self, x: Row, y: Row) -> list[float]:
        return [self.delta(feature, a, b) for feature, (a, b) in enumerate(zip(x, y))]

    def picture(self, distances: Sequence[float] = ()) -> str:
        columns = [f"feature {i}" for i in range(len(self.instances[0]))]
        rows = [(*row, c, *distances[i : i + 1]) for i, (row, c) in enumerate(zip(*self))]
        return tabled([*columns, "class", *["distance"] * bool(distances)], rows)


def _data(terms: GradingOptions, widths: Sequence[int]) -> Iterator[tuple[Data, Row]]:
    """Seeded training sets, the shortest first, each with a query."""
    random = terms.random()
    for size, width, _ in product(terms.lengths(9), widths, range(30 // len(widths))):
        rows = [tuple(random.choices(TAGS, k=width)) for _ in range(size)]
        query = tuple(random.choices([*TAGS, *TAGS, UNSEEN], k=width))
        yield Data(rows, random.choices(CLASSES, k=size)), query


def mvdm(ask: Ask, terms: GradingOptions) -> None:
    for data, (other,) in _data(terms, [1]):
        values = [value for (value,) in data.instances]
        for a, b in dict.fromkeys([(values[0], values[-1]), (other, values[0]), (other, other)]):
            right, why = data.delta(0, a, b), "; ".join(_shares(data, v) for v in {a: 0, b: 0})
            arguments = {"values": values, "classes": data.classes, "a": a, "b": b}
            judge, mistake = partial(_near, right, why), partial(_mvdm_mistake, data, a, b)
            ask(Case("mvdm", arguments, f"{right:g}", judge, data.picture, mistake))


def distance(ask: Ask, terms: GradingOptions) -> None:
    for data, x in _data(terms, [1, 2, 3]):
        y = data.instances[-1]
        deltas = data.deltas(x, y)
        why = "feature by feature, δ is " + ", ".join(f"{delta:g}" for delta in deltas)
        arguments, judge = {**data._asdict(), "x": x, "y": y}, partial(_near, sum(deltas), why)
        mistake = partial(_distance_mistake, data, x, y)
        ask(Case("distance", arguments, f"{sum(deltas):g}", judge, data.picture, mistake))


def classify(ask: Ask, terms: GradingOptions) -> None:
    for (data, query), k in product(_data(terms, [1, 2, 3]), (1, 2, 3)):
        distances = [round(sum(data.deltas(query, row)), 9) for row in data.instances]
        groups = nearest_groups(sorted((d, row) for row, d in enumerate(distances)), k)
        votes = Counter(data.classes[row] for group in groups for row in group.rows)
        winners = [c for c in votes if votes[c] == max(votes.values())]
        tally = ", ".join(f"{c} {count}" for c, count in votes.most_common())
        why = f"all instances within {groups[-1].distance:g} vote: {tally}"
        arguments, judge = {**data._asdict(), "query": query, "k": k}, partial(_among, winners, why)
        picture, mistake = (
            partial(data.picture, distances),
            partial(_vote_mistake, data, distances, k),
        )
        ask(Case("classify", arguments, one_of(winners), judge, picture, mistake))


def _shares(data: Data, value: str) -> str:
    shares = [f"P({CLASSES[c]} | {value}) = {p:.3g}" for c, p in data.given(0, value).items()]
    return ", ".join(shares) or f"{value} was never seen"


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
        ("forgetting the half", 2 * data.delta(0, a, b)),
        ("dividing by all rows, and not by those with the value", joint),
    ):
        yield from [name] * is_near(answer, value)


def _distance_mistake(data: Data, x: Row, y: Row, answer: Any) -> Iterator[str]:
    for name, value in (
        ("using the first column for every feature", sum(map(partial(data.delta, 0), x, y))),
        ("taking the mean in place of the sum", sum(data.deltas(x, y)) / len(x)),
        ("counting mismatches in place of δ", sum(a != b for a, b in zip(x, y))),
    ):
        yield from [name] * is_near(answer, value)


def _vote_mistake(data: Data, distances: list[float], k: int, answer: Any) -> Iterator[str]:
    near = sorted(distances)[:k]
    if answer in (c for c, distance in zip(data.classes, distances) if distance in near):
        yield "counting k instances, and not k distances"


PARTS = [mvdm, distance, classify]
