"""The evidence for one decision of an SVM: its votes, margins and support vectors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, Protocol

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.comparison import Amounts, Comparison, margin_text
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.smo import Machine
from malt_ref.support.errors import counted
from malt_ref.support.table import Cell, Table, number_text

ClassPair = tuple[int, int]
REST = -1  # in one-versus-all: all the other classes together

SHOWN = 5  # the number of support vectors in an explanation


class Trained(Protocol):
    """The members of an `SVMClassifier` that are used to explain it and to save it."""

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


def by_support_vectors(
    svm: Trained, instance: Instance, names: Sequence[str], chosen: str, runner_up: str
) -> list[Comparison]:
    """Explain why an SVM prefers `chosen` to `runner_up`, as two `Comparison` objects.

    The first states the votes or scores of the two classes. The second lists the terms of the
    margin between them, Σₛ βₛ K(xₛ, x) − ρ. Here x is the instance, xₛ is a support vector, βₛ is
    its signed coefficient, K is the kernel, and −ρ is the bias.
    """
    x, a, b = svm.point(instance), svm.classes.index(chosen), svm.classes.index(runner_up)
    if svm.one_versus_all:
        signs = {(a, REST): +1, (b, REST): -1}
    else:
        signs = {(a, b): +1} if a < b else {(b, a): -1}
    β: dict[Point, float] = defaultdict(float)  # positive if the vector favours the chosen class
    for pair, sign in signs.items():
        for vector, βs in zip(svm.machines[pair].vectors, svm.machines[pair].β):
            β[vector] += sign * βs
    terms: list[tuple[Point | None, Amounts]] = [(v, (β[v] * svm.kernel(v, x),)) for v in β]
    terms.append((None, (-sum(sign * svm.machines[pair].ρ for pair, sign in signs.items()),)))
    terms.sort(key=lambda term: -abs(term[1][0]))
    # Rare values have the highest dimension numbers. They say the most, so they are listed first.
    ones = {
        svm.dimensions[s]: f"{names[s[0]]}={s[1]}" for s in symbols(instance) if s in svm.dimensions
    }

    def describe(vector: Point | None) -> tuple[Cell, ...]:
        if vector is None:
            return "bias", "", "", ""
        shared = " ".join(ones[d] for d in sorted(vector & x, reverse=True))
        return chosen if β[vector] > 0 else runner_up, shared, abs(β[vector]), svm.kernel(vector, x)

    f, scores = svm.decision_values(x), _both_scores(svm.scores(instance), chosen, runner_up)
    margin = sum(sign * f[pair] for pair, sign in signs.items())
    if svm.sigmoids:
        summary = f"the probabilities of {chosen} and {runner_up} are {scores}"
    elif svm.one_versus_all:
        summary = f"against all other classes, {chosen} and {runner_up} score {scores}"
    else:
        voters = counted(len(svm.classes) - 1, "pairwise classifier")
        summary = f"{chosen} and {runner_up} get {scores} votes, from {voters} each"
    vectors = counted(len(β), "support vector")
    claim = f"{chosen} against {runner_up}: {margin_text(margin)}, from {vectors}"
    columns = ("favours", "shared values, rarest first", "α", "kernel", "margin")
    return [
        Comparison("scores" if svm.sigmoids or svm.one_versus_all else "votes", summary),
        Comparison("margin", claim, columns, terms, (margin,), describe),
    ]


def _both_scores(scores: dict[str, float], chosen: str, runner_up: str) -> str:
    return f"{number_text(scores[chosen])} and {number_text(scores[runner_up])}"
