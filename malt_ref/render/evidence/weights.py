"""Explains the decision of a linear classifier or an SVM, by listing the terms of its margin."""

from collections import defaultdict
from collections.abc import Sequence

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.linear import Linear
from malt_ref.learners.svm.classifier import REST, SVMClassifier
from malt_ref.learners.svm.kernel import Point
from malt_ref.render.evidence.comparison import Amounts, Comparison, margin_text
from malt_ref.render.tables import Cell, cell_text
from malt_ref.support.errors import counted


def by_weights(
    caption: str, linear: Linear, x: Instance, names: Sequence[str], chosen: str, runner_up: str
) -> Comparison:
    """Explain why a linear classifier prefers `chosen` to `runner_up`, by listing their weights."""
    rows = [((names[f], symbol), linear.weights.get((f, symbol), {})) for f, symbol in symbols(x)]
    terms = [
        (what, (a, b, a - b))
        for what, row in [*rows, (("bias", ""), linear.bias)]
        for a, b in [(row.get(chosen, 0), row.get(runner_up, 0))]
        if a or b
    ]
    terms.sort(key=lambda term: -abs(term[1][2]))
    sums, scores = linear.sums(x), linear.scores(x)
    a, b = sums[chosen], sums[runner_up]
    claim = f"{chosen} scores {cell_text(a)} and {runner_up} {cell_text(b)}: {margin_text(a - b)}"
    if scores != sums:
        claim += f"; their probabilities are {_both_scores(scores, chosen, runner_up)}"
    columns = ("feature", "value", chosen, runner_up, "margin")
    return Comparison(caption, claim, columns, terms, (a, b, a - b))


def by_support_vectors(
    svm: SVMClassifier, instance: Instance, names: Sequence[str], chosen: str, runner_up: str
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
    return f"{cell_text(scores[chosen])} and {cell_text(scores[runner_up])}"
