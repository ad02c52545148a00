"""Maximum entropy, or multinomial logistic regression: P(k | x) ∝ exp(w_k·x).

The loss is −log P(y | x), and a smaller C regularises more. The training loop is in `ascent`. At
the optimum, each instance's β equals the distribution that the model predicts for that instance.
"""

import math
from collections.abc import Sequence

from malt_ref.learners.base import Instance
from malt_ref.learners.linear import Linear
from malt_ref.learners.linear.ascent import Sparse
from malt_ref.learners.probability import log_softmax

# In training, this is subtracted from each class's odds, P(class) / P(best class), so that unlikely
# classes get probability 0. Otherwise every dimension would get a weight for every class. A simple
# threshold would also prevent that, but training would oscillate around the threshold.
NEGLIGIBLE = 1 / 300


class Maxent(Linear):
    """A linear classifier whose scores are probabilities."""

    def scores(self, instance: Instance) -> dict[str, float]:
        """Return the probability of each class."""
        sums = self.sums(instance)
        return {self.classes[k]: p for k, p in softmax(list(sums.values())).items()}

    def log_probabilities(self, instance: Instance) -> dict[str, float]:
        return log_softmax(self.sums(instance))


def softmax(scores: Sequence[float], negligible: float = 0.0) -> Sparse:
    """Convert scores to probabilities that are proportional to exp(score), keyed by index.

    `negligible` removes very unlikely classes. It is subtracted from each class's odds, P(class) /
    P(best class), and a class is left out if its odds are then 0 or less.

    >>> softmax([0.0, math.log(3)])
    {0: 0.25, 1: 0.75}
    """
    best = max(scores)  # subtracting it keeps exp from overflowing
    least = best + math.log(negligible) if negligible else -math.inf
    odds = {k: math.exp(s - best) - negligible for k, s in enumerate(scores) if s > least}
    total = math.fsum(odds.values())  # `sum` rounds differently from one Python to the next
    return {k: share / total for k, share in odds.items()}


def improve(beta: Sparse, scores: list[float], truth: int, q: float) -> tuple[Sparse, float]:
    """Take one step of maximum entropy training. Return an instance's new β, and the violation.

    β (the dual variables) is a distribution over the classes, and the violation is how far the old
    β was from optimal. `scores` has w·x for each class, `truth` is the correct class, and q is
    C‖x‖².

    It is a Newton step from β towards p, the distribution that the model predicts. The step ends
    before p, because changing β also changes the weights, which moves p towards β.
    """
    p = softmax(scores, NEGLIGIBLE)
    d = {k: p.get(k, 0.0) - beta.get(k, 0.0) for k in beta | p}
    if not any(d.values()):
        return beta, 0.0
    midway = {k: beta.get(k, 0.0) + dk / 2 + NEGLIGIBLE for k, dk in d.items()}
    entropy = math.fsum(
        dk * dk / midway[k] for k, dk in d.items()
    )  # the entropy's curvature along d
    step = entropy / (entropy + q * math.fsum(dk * dk for dk in d.values()))
    moved = {k: beta.get(k, 0.0) + step * dk for k, dk in d.items()}
    kept = {k: share for k, share in moved.items() if k in p or share > NEGLIGIBLE**2}
    return kept, max(map(abs, d.values()))
