"""Eisner's (1996) algorithm: the best projective tree, in O(n³) time and O(n²) space.

A word collects its left and its right dependents separately. So the head of a span is always at one
of its ends, and the chart needs no third index. We write a span with its head first, whether the
head is its left end or its right end:

    complete[h, e]      h, and all its descendants on one side, of which e is the farthest
    incomplete[h, d]    the arc h → d and the words between; d may get more dependents beyond it
"""

from __future__ import annotations

from malt_ref.graph import ROOT
from malt_ref.mst.scores import NO_ARC, ScoreTable, no_tree, require_table


def eisner(scores: ScoreTable, *, single_root: bool = False) -> list[int | None]:
    """Return the head of each node in the highest-scoring projective tree.

    `scores[h][d]` is the score of the arc h → d, and -inf forbids the arc. With `single_root`, node
    0 gets exactly one dependent. The head of node 0 is None.

    >>> scores = [[0, 9, 8], [0, 0, 1], [0, 3, 0]]
    >>> eisner(scores), eisner(scores, single_root=True)
    ([None, 0, 0], [None, 2, 0])
    """
    require_table(scores)
    n = len(scores) - 1
    C: list[list[float]] = [[0] * (n + 1) for _ in scores]  # the best score of each complete span
    I: list[list[float]] = [[0] * (n + 1) for _ in scores]  # noqa: E741  and of each incomplete one

    def joins(s: int, t: int) -> list[float]:
        """Return the score of each way to divide the nodes s to t into two complete spans.

        For each r from s to t - 1, node s heads the span s to r, and t heads the span r + 1 to t.
        """
        # For a single root, node 0 may take a dependent only while its own span is still empty.
        splits = [ROOT] if single_root and s == ROOT else range(s, t)
        return [C[s][r] + C[t][r + 1] for r in splits]

    def completions(h: int, e: int) -> list[float]:
        """Return the score of each way to build the complete span from the head h to the end e.

        There is one way for each node d that can be the farthest dependent of h in the span. It
        joins the incomplete span from h to d with the complete span from d to e.
        """
        return [I[h][d] + C[d][e] for d in _towards(e, h)]

    for width in range(1, n + 1):
        for s in range(n + 1 - width):
            t = s + width
            under = max(joins(s, t))
            for h, d in [(s, t)] if s == ROOT else [(s, t), (t, s)]:
                I[h][d] = under + scores[h][d]
                C[h][d] = max(completions(h, d))
    if C[ROOT][n] == NO_ARC:
        raise no_tree("projective tree", single_root)

    # Recover the tree by splitting the best complete span into its parts. It has few parts, so
    # finding their best splits again costs less than keeping a back pointer for every span.
    heads: list[int | None] = [None] * (n + 1)
    spans = [(ROOT, n)]
    while spans:
        h, e = spans.pop()
        if h != e:
            d = _towards(e, h)[_argmax(completions(h, e))]
            heads[d] = h
            s, t = sorted((h, d))
            r = s + _argmax(joins(s, t))
            spans += [(s, r), (t, r + 1), (d, e)]
    return heads


def _towards(start: int, stop: int) -> range:
    """Return the numbers from `start` up or down to `stop`, not including `stop`."""
    return range(start, stop, 1 if start < stop else -1)


def _argmax(values: list[float]) -> int:
    return values.index(max(values))
