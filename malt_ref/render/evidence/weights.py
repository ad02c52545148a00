"""The evidence of a linear classifier or an SVM: a margin is a sum, so its terms can be listed."""

from collections import defaultdict
from collections.abc import Sequence

from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.linear import Linear
from malt_ref.learners.svm.classifier import REST, SVMClassifier
from malt_ref.learners.svm.kernel import Point
from malt_ref.render.evidence.comparison import Amounts, Comparison, lead
from malt_ref.render.tables import Cell, cell_text
from malt_ref.support.errors import counted


def by_weights(
    caption: str, linear: Linear, x: Instance, names: Sequence[str], chosen: str, runner_up: str
) -> Comparison:
    """Each feature's weight for the two classes."""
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
    claim = f"{chosen} scores {cell_text(a)} and {runner_up} {cell_text(b)}: {lead(a - b)}"
    if scores != sums:
        claim += f"; their probabilities are {_pair(scores, chosen, runner_up)}"
    columns = ("feature", "value", chosen, runner_up, "lead")
    return Comparison(caption, claim, columns, terms, (a, b, a - b))


def by_support_vectors(
    svm: SVMClassifier, instance: Instance, names: Sequence[str], chosen: str, runner_up: str
) -> list[Comparison]:
    """The standing of the two classes among all, and the terms β K(xₛ, x) − ρ between them."""
    x, a, b = svm.point(instance), svm.classes.index(chosen), svm.classes.index(runner_up)
    if svm.one_versus_all:
        signs = {(a, REST): +1, (b, REST): -1}
    else:
        signs = {(a, b): +1} if a < b else {(b, a): -1}
    β: dict[Point, float] = defaultdict(float)  # above 0 if the vector speaks for the chosen class
    for duel, sign in signs.items():
        for vector, βs in zip(svm.machines[duel].vectors, svm.machines[duel].β):
            β[vector] += sign * βs
    terms: list[tuple[Point | None, Amounts]] = [(v, (β[v] * svm.kernel(v, x),)) for v in β]
    terms.append((None, (-sum(sign * svm.machines[duel].ρ for duel, sign in signs.items()),)))
    terms.sort(key=lambda term: -abs(term[1][0]))
    # Dimensions are numbered from the commonest, and it is the rare ones that tell.
    ones = {
        svm.dimensions[s]: f"{names[s[0]]}={s[1]}" for s in symbols(instance) if s in svm.dimensions
    }

    def describe(vector: Point | None) -> tuple[Cell, ...]:
        if vector is None:
            return "bias", "", "", ""
        shared = " ".join(ones[d] for d in sorted(vector & x, reverse=True))
        return chosen if β[vector] > 0 else runner_up, shared, abs(β[vector]), svm.kernel(vector, x)

    f, scores = svm.decision_values(x), svm.scores(instance)
    margin = sum(sign * f[duel] for duel, sign in signs.items())
    if svm.sigmoids:
        standing = (
            f"the probabilities of {chosen} and {runner_up} are {_pair(scores, chosen, runner_up)}"
        )
    elif svm.one_versus_all:
        standing = (
            f"against the rest, {chosen} and {runner_up} score {_pair(scores, chosen, runner_up)}"
        )
    else:
        duels = counted(len(svm.classes) - 1, "duel")
        standing = (
            f"of {duels} each, {chosen} and {runner_up} win {_pair(scores, chosen, runner_up)}"
        )
    claim = (
        f"{chosen} against {runner_up}: {lead(margin)}, from {counted(len(β), 'support vector')}"
    )
    columns = ("vector of", "shares, rarest first", "α", "kernel", "lead")
    return [
        Comparison("scores" if svm.sigmoids or svm.one_versus_all else "votes", standing),
        Comparison("margin", claim, columns, terms, (margin,), describe),
    ]


def _pair(scores: dict[str, float], chosen: str, runner_up: str) -> str:
    return f"{cell_text(scores[chosen])} and {cell_text(scores[runner_up])}"
