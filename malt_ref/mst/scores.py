"""Tables of arc scores, which are the only input to a decoder.

`scores[h][d]` is the score of the arc h → d, for the nodes 0 to n. No tree has an arc into node 0
or from a node to itself, so column 0 and the diagonal are never read.
"""

import math
from collections.abc import Sequence
from itertools import permutations

from malt_ref.graph import ROOT, Heads
from malt_ref.support.errors import MaltError

ScoreTable = Sequence[Sequence[float]]

NO_ARC = -math.inf  # the score that forbids an arc


def tree_score(scores: ScoreTable, heads: Heads) -> float:
    """Return the score of a tree: the sum of `scores[h][d]` over its arcs h → d.

    `heads` gives the head of each node, with None for node 0. The paper writes s(x, y) = Σ s(h, d).

    >>> tree_score([[0, 1, 5], [0, 0, 2], [0, 3, 0]], [None, 2, 0])
    8
    """
    return sum(scores[h][d] for d, h in enumerate(heads) if h is not None)


def require_table(scores: ScoreTable) -> None:
    """Raise an error unless the table is square, and each arc's score is finite or -inf."""
    if {len(row) for row in scores} != {len(scores)}:
        raise MaltError("a score table must be square: give each node, 0 to n, a row and a column")
    for h, d in permutations(range(len(scores)), 2):
        if d != ROOT and not _is_score(scores[h][d]):
            remedy = "give a finite number, or -inf for no arc"
            raise MaltError(f"the arc {h} → {d} scores {scores[h][d]!r}; {remedy}")


def no_tree(kind: str, single_root: bool) -> MaltError:
    """Return the error for a score table that forbids so many arcs that no tree is possible."""
    wanted = f"{kind} with a single root" if single_root else kind
    cause = f"every {wanted} needs an arc that scores -inf, which means that it is forbidden"
    return MaltError(f"{cause}; allow more arcs by giving them finite scores")


def _is_score(value: float) -> bool:
    try:
        return value < math.inf  # also false for NaN
    except TypeError:
        return False
