"""The fast version of `mst.features.score_table`. It scores arcs without listing their features.

A feature has two halves, one for the head and one for the dependent, and its weight is
`weights[first half][second half]`. Arcs with the same head, direction and class of length have the
same first halves. So those inner tables are fetched once, and `map` looks up each dependent in them
without a Python loop. The dependents are visited from the head outwards, so the set of tags between
the two words only needs one more tag at each step.

The same whole numbers are added as in the plain version, so the scores cannot differ.
"""

from __future__ import annotations

from itertools import repeat

from malt_ref.graph import ROOT
from malt_ref.mst.features import ArcFeatures, direction, distance
from malt_ref.mst.mira import Weights


def score_table(weights: Weights, f: ArcFeatures) -> list[list[int]]:
    """Return the score s(h, d) = w · f(h, d) of every possible arc, indexed as [h][d]."""
    get, zeros = dict[str, int].get, repeat(0)
    unseen: dict[str, int] = {}

    def rows(shape: str, halves: tuple[str, ...]) -> list[dict[str, int]]:
        return [weights.get(shape + half, unseen) for half in halves]

    dependents = [
        a + b for a, b in zip(f.with_direction.as_dependent, f.with_distance.as_dependent)
    ]
    scores = [[0] * len(f.nodes) for _ in f.nodes]
    for h in f.nodes:
        for side in filter(None, [range(h - 1, ROOT, -1), f.nodes[h + 1 :]]):
            of_side = rows(direction(h, side[0]), f.with_direction.as_head[h])
            between: set[str] = set()
            shape = ""
            for d in side:
                if distance(h, d) != shape:
                    shape = distance(h, d)
                    of_arc = of_side + rows(shape, f.with_distance.as_head[h])
                score = sum(map(get, of_arc, dependents[d], zeros))
                scores[h][d] = sum(
                    map(weights.get(f.ends(h, d), unseen).get, between, zeros), score
                )
                between.add(f.tags[d])
    return scores
