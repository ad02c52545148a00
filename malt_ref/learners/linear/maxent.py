"""Maximum entropy, or multinomial logistic regression: P(k | x) ∝ exp(w_k·x).

The loss is −log P(y | x), and a smaller C regularises more. Training is in `ascent`; at the
optimum, each instance's β is the model's own distribution for it.
"""

import math
from collections.abc import Sequence

from malt_ref.learners.base import Instance
from malt_ref.learners.linear import Linear
from malt_ref.learners.linear.ascent import Sparse

# In training, this much is taken off each class's odds against the best, so that unlikely classes
# become impossible. Otherwise every dimension would get a weight for every class. A sharp cut-off
# would do that too, but training would swing to and fro across it.
NEGLIGIBLE = 1 / 300


class Maxent(Linear):
    def scores(self, instance: Instance) -> dict[str, float]:
        """The probability of each class."""
        sums = self.sums(instance)
        return {self.classes[k]: p for k, p in softmax(list(sums.values())).items()}


def softmax(scores: Sequence[float], negligible: float = 0.0) -> Sparse:
    """
    >>> softmax([0.0, math.log(3)])
    {0: 0.25, 1: 0.75}
    """
    best = max(scores)  # subtracting it keeps exp from overflowing
    least = best + math.log(negligible) if negligible else -math.inf
    odds = {k: math.exp(s - best) - negligible for k, s in enumerate(scores) if s > least}
    total = math.fsum(odds.values())  # `sum` rounds differently from one Python to the next
    return {k: share / total for k, share in odds.items()}


def improve(beta: Sparse, scores: list[float], truth: int, q: float) -> tuple[Sparse, float]:
    """One Newton step from β towards the model's distribution p.

    It stops short of p, since moving β also moves the weights, and so brings p to meet it.
    """
    p = softmax(scores, NEGLIGIBLE)
    d = {k: p.get(k, 0.0) - beta.get(k, 0.0) for k in beta | p}
    if not any(d.values()):
        return beta, 0.0
    midway = {k: beta.get(k, 0.0) + dk / 2 + NEGLIGIBLE for k, dk in d.items()}
    entropy = math.fsum(dk * dk / midway[k] for k, dk in d.items())  # its curvature along d
    step = entropy / (entropy + q * math.fsum(dk * dk for dk in d.values()))
    moved = {k: beta.get(k, 0.0) + step * dk for k, dk in d.items()}
    kept = {k: share for k, share in moved.items() if k in p or share > NEGLIGIBLE**2}
    return kept, max(map(abs, d.values()))
