"""The linear multi-class SVM of Crammer and Singer (2001), which is MaltParser's default learner.

The true class should score at least 1 more than every other class. The loss is the amount by which
it fails to do so. As in MaltParser, C is 0.1 and there is no bias.

The training loop is in `ascent`. There the tolerance -e limits the mean violation of optimality,
while in LIBLINEAR it limits the largest. Our 0.02 is as accurate as LIBLINEAR's 0.1.
"""

from malt_ref.learners.linear.ascent import Sparse


def improve(beta: Sparse, scores: list[float], truth: int, q: float) -> tuple[Sparse, float]:
    """Take one step of linear SVM training. Return an instance's best β, and the violation.

    β (the dual variables) is a distribution over the classes, and the violation is how far the old
    β was from optimal. `scores` has w·x for each class, `truth` is the correct class, and q is
    C‖x‖².

    It moves β by 1 / q times the gradient, and then finds the nearest distribution. The gradient is
    the scores, with the margin 1 subtracted for the correct class. β is optimal when it is above 0
    only for the classes with the highest gradient.
    """
    gradient = [*scores[:truth], scores[truth] - 1, *scores[truth + 1 :]]
    lowest = min(gradient[k] for k in beta)
    violation = max(gradient) - lowest
    if not violation:
        return beta, violation
    stepped = {k: beta.get(k, 0.0) + g / q for k, g in enumerate(gradient) if g >= lowest}
    return nearest_distribution(stepped), violation


def nearest_distribution(point: Sparse) -> Sparse:
    """Return the probability distribution that is nearest to a point.

    It subtracts the same amount from every value, stopping at 0, so that the values sum to 1.

    >>> nearest_distribution({0: 1.0, 1: 0.5, 2: 0.125})
    {0: 0.75, 1: 0.25}
    """
    total, cut = -1.0, 0.0
    for count, value in enumerate(sorted(point.values(), reverse=True), 1):
        if count > 1 and value <= cut:
            break
        total += value
        cut = total / count
    kept = {k: value - cut for k, value in point.items() if value > cut}
    return kept if len(kept) > 1 else dict.fromkeys(kept, 1.0)  # exactly 1, despite rounding
