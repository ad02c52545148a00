"""The evidence for one decision of an SVM: its votes, margins and support vectors."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Protocol

from malt_ref.learners.base import Instance
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.smo import Machine
from malt_ref.support.table import Table

ClassPair = tuple[int, int]

SHOWN = 5  # the number of support vectors in an explanation


class Trained(Protocol):
    """The attributes and methods of an `SVMClassifier` that an explanation uses."""

    kernel: Kernel
    dimensions: dict[tuple[int, str], int]
    classes: list[str]
    machines: dict[ClassPair, Machine]
    sigmoids: dict[ClassPair, Any]

    @property
    def one_versus_all(self) -> bool: ...
    def point(self, instance: Instance) -> Point: ...
    def decision_values(self, x: Point) -> dict[ClassPair, float]: ...
    def scores(self, instance: Instance) -> dict[str, float]: ...


def explain(svm: Trained, instance: Instance, names: Sequence[str]) -> list[Table]:
    """Return three tables that explain an SVM's decision.

    They show the score of each class, the winner's margin over each other class, and the support
    vectors with the most influence on the smallest of those margins.
    """
    scores = svm.scores(instance)
    ranked = sorted(scores.items(), key=lambda scored: -scored[1])
    if svm.sigmoids:
        tables = [Table("Probabilities", ("class", "probability"), tuple(ranked))]
    elif svm.one_versus_all:
        tables = [Table("Decision values", ("class", "against the rest"), tuple(ranked))]
    else:
        tables = [Table("Votes", ("class", "votes"), tuple(ranked))]
    if not svm.machines:  # there is only one class
        return tables

    x, best = svm.point(instance), ranked[0][0]
    winner = svm.classes.index(best)
    margins = {
        pair: f if pair[0] == winner else -f
        for pair, f in svm.decision_values(x).items()
        if winner in pair
    }
    pairs = sorted(margins, key=margins.__getitem__)
    rows = tuple((_other_class(svm, pair, winner), margins[pair]) for pair in pairs)
    return [
        *tables,
        Table(f"Margins of {best}, narrowest first", ("against", "margin"), rows),
        _support_vectors(svm, x, pairs[0], winner, names),
    ]


def _support_vectors(
    svm: Trained, x: Point, pair: ClassPair, winner: int, names: Sequence[str]
) -> Table:
    """Return a table of the support vectors with the most influence on one pairwise decision.

    A vector's influence is its term in the decision value, signed so that a positive one favours
    the winner.
    """
    machine, sign = svm.machines[pair], 1 if pair[0] == winner else -1
    best, other = svm.classes[winner], _other_class(svm, pair, winner)
    terms = [(sign * β, svm.kernel(xs, x), xs) for xs, β in zip(machine.vectors, machine.β)]
    terms.sort(key=lambda term: -abs(term[0] * term[1]))
    shared = sorted((symbol, d) for symbol, d in svm.dimensions.items() if d in x)

    def agreement(xs: Point) -> str:
        return " ".join(f"{names[feature]}={value}" for (feature, value), d in shared if d in xs)

    rows = tuple(
        (best if β > 0 else other, abs(β), K, β * K, agreement(xs)) for β, K, xs in terms[:SHOWN]
    )
    title = f"Most influential support vectors, {best} against {other}"
    return Table(title, ("class", "α", "kernel", "influence", "agrees on"), rows)


def _other_class(svm: Trained, pair: ClassPair, winner: int) -> str:
    """Return the name of the winner's opponent in a pair of classes.

    In one-versus-all, the opponent is called "the rest".
    """
    other = pair[1] if pair[0] == winner else pair[0]
    return "the rest" if svm.one_versus_all else svm.classes[other]
