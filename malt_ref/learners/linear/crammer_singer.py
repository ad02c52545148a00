"""The linear multi-class SVM of Crammer and Singer (2001), which is MaltParser's default learner.

The loss is how far the true class falls short of beating every other by 1. As in MaltParser, C is
0.1 and there is no bias. Training is in `ascent`, where -e bounds the mean violation and not the
largest; 0.02 there is as accurate as LIBLINEAR's 0.1.
"""

from malt_ref.learners.linear.ascent import Sparse


def improve(beta: Sparse, scores: list[float], truth: int, q: float) -> tuple[Sparse, float]:
    """The best β: a step along the gradient, projected back onto the distributions.

    The gradient is the score, less the margin for the true class. β is right when all of it lies
    on the classes where that is highest.
    """
    gradient = [*scores[:truth], scores[truth] - 1, *scores[truth + 1 :]]
    lowest = min(gradient[k] for k in beta)
    fault = max(gradient) - lowest
    if not fault:
        return beta, fault
    stepped = {k: beta.get(k, 0.0) + g / q for k, g in enumerate(gradient) if g >= lowest}
    return nearest_distribution(stepped), fault


def nearest_distribution(point: Sparse) -> Sparse:
    """Lower all by the same amount, stopping at 0, so that they sum to 1.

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
