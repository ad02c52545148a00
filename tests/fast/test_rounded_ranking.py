"""Rounded sums give the same ranking as exact sums, even with ties, near-ties and huge weights."""

import math
import random

import pytest

from malt_ref.compat.mco.labels import selection_sort
from malt_ref.fast.learners import rounded_ranking


@pytest.mark.parametrize("extra", [0.5, 1e-7, -3e-6, 1e9, math.inf])
def test_the_ranking_is_the_exact_one(extra, monkeypatch):
    monkeypatch.setattr(rounded_ranking, "KEPT", 3)
    rng, asked = random.Random(1), []
    choices = [0.0, 0.1, 0.2, 0.3, -0.7, 1.25, extra]
    rows = {(k, v): rng.choices(choices, k=rng.randint(0, 6)) for k in range(4) for v in "abcde"}

    def exact(instance):
        asked.append(instance)
        sums = [0.0] * 6
        for row in map(rows.get, enumerate(instance)):
            sums[: len(row)] = [a + b for a, b in zip(sums, row)]
        return selection_sort(sums)

    rank = rounded_ranking.ranker(exact, lambda k, value: rows[k, value], 4, 6)
    instances = [tuple(rng.choices("abcde", k=4)) for _ in range(300)]
    for instance in instances:
        next(rank(instance))
    assert len(asked) < 300
    assert all(list(rank(x)) == list(exact(x)) for x in instances)
