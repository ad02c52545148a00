"""The Chu-Liu-Edmonds algorithm: find the best tree, projective or not, in O(n²) time and space.

Each word takes its best head. If that makes no cycle, the result is the best tree. Otherwise, there
is a best tree that has all the arcs of the cycle except one. So the cycle is contracted into one
new node, and the search continues in the smaller graph (Chu and Liu 1965; Edmonds 1967).

The scores after a contraction are those of McDonald, Pereira, Ribarov and Hajič (2005). Their
algorithm is recursive. We keep a list of the contractions instead, so that they can be shown, and
so that a long sentence cannot overflow the call stack.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from malt_ref.graph import ROOT
from malt_ref.mst.scores import NO_ARC, ScoreTable, no_tree, require_table

Incoming = dict[int, dict[int, float]]  # a weighted graph: dependent → head → score


class Link(NamedTuple):
    """The best arc between a cycle and a node outside it: its score, and its end in the cycle."""

    score: float
    member: int


class Contraction(NamedTuple):
    """A cycle that Chu-Liu-Edmonds replaced by one new node. New nodes are numbered from n + 1."""

    node: int
    cycle: dict[int, int]  # the head of each member
    score: float  # s(C), the sum of the cycle's arcs
    entering: dict[int, Link]  # for each head outside the cycle, its best arc into the cycle
    leaving: dict[int, Link]  # for each dependent outside, its best arc from the cycle

    def __str__(self) -> str:
        arcs = ", ".join(f"{h} → {d}" for d, h in self.cycle.items())
        lines = [f"the cycle {arcs} scores {self.score} and becomes node {self.node}"]
        for h, (score, d) in self.entering.items():
            lines.append(f"  {h} → {self.node} scores {score}, by way of {h} → {d}")
        for d, (score, h) in self.leaving.items():
            lines.append(f"  {self.node} → {d} scores {score}, by way of {h} → {d}")
        return "\n".join(lines)


def chu_liu_edmonds(scores: ScoreTable, *, single_root: bool = False) -> list[int | None]:
    """Return the head of each node in the highest-scoring tree, which may be non-projective.

    `scores[h][d]` is the score of the arc h → d, and -inf forbids the arc. With `single_root`, node
    0 gets exactly one dependent. The head of node 0 is None.

    >>> john_saw_mary = [[0, 9, 10, 9], [0, 0, 20, 3], [0, 30, 0, 30], [0, 11, 0, 0]]
    >>> chu_liu_edmonds(john_saw_mary)
    [None, 2, 0, 2]
    """
    heads, contracted = _contract_all(scores, single_root)
    for contraction in reversed(contracted):
        _expand(heads, contraction)
    return [None, *[heads[d] for d in range(1, len(scores))]]


def contractions(scores: ScoreTable, *, single_root: bool = False) -> list[Contraction]:
    """Return the cycles that `chu_liu_edmonds` contracts for the same arguments, in order.

    Print a `Contraction` to see its cycle and the scores of the new node's arcs.
    """
    return _contract_all(scores, single_root)[1]


def _contract_all(
    scores: ScoreTable, single_root: bool
) -> tuple[dict[int, int], list[Contraction]]:
    """Contract cycles until the best heads form a tree. Return the heads and the contractions."""
    require_table(scores)
    nodes = list(range(len(scores)))
    graph = {
        d: {h: scores[h][d] for h in nodes if h != d and scores[h][d] != NO_ARC} for d in nodes[1:]
    }

    def best_head(d: int) -> int:
        if not graph[d]:
            raise no_tree("tree", single_root)
        # For a single root, choose node 0 only if there is no other head. This is like a huge
        # penalty on each arc from node 0. So the best tree has only one such arc, and the ranking
        # of the trees with one such arc does not change.
        heads = [h for h in graph[d] if not (single_root and h == ROOT)]
        return max(heads, key=graph[d].__getitem__, default=ROOT)

    heads = {d: best_head(d) for d in graph}
    contracted: list[Contraction] = []
    while cycle := _find_cycle(heads):
        node = len(scores) + len(contracted)
        contracted.append(_contract(graph, cycle, node))
        heads = {d: node if h in cycle else h for d, h in heads.items() if d not in cycle}
        heads[node] = best_head(node)
    if single_root and list(heads.values()).count(ROOT) > 1:
        raise no_tree("tree", single_root)
    return heads, contracted


def _find_cycle(heads: dict[int, int]) -> dict[int, int]:
    """Return one cycle in `heads`, as a map from dependent to head, or {} if there is none."""
    reached_from = {ROOT: ROOT}
    for start in heads:
        node = start
        while node not in reached_from:
            reached_from[node] = start
            node = heads[node]
        if reached_from[node] == start:  # the path from `start` has returned to one of its nodes
            cycle = {}
            while node not in cycle:
                cycle[node] = heads[node]
                node = heads[node]
            return cycle
    return {}


def _contract(graph: Incoming, cycle: dict[int, int], node: int) -> Contraction:
    """Replace the cycle in `graph` by the new `node`, and return a record of this contraction."""
    inside = {d: graph.pop(d) for d in cycle}
    score = sum(inside[d][h] for d, h in cycle.items())
    # An arc that enters at d replaces the cycle's own arc into d, and keeps the rest.
    entering = _best_links(
        (h, arc - inside[d][cycle[d]] + score, d)
        for d in cycle
        for h, arc in inside[d].items()
        if h not in cycle
    )
    leaving = _best_links((d, graph[d].pop(h), h) for d in graph for h in cycle if h in graph[d])
    graph[node] = {h: link.score for h, link in entering.items()}
    for d, link in leaving.items():
        graph[d][node] = link.score
    return Contraction(node, cycle, score, entering, leaving)


def _best_links(arcs: Iterable[tuple[int, float, int]]) -> dict[int, Link]:
    """Map each node outside a cycle to the best arc between that node and the cycle.

    Each item of `arcs` is (the node outside, the arc's score, the node in the cycle).
    """
    best: dict[int, Link] = {}
    for outside, score, member in arcs:
        if outside not in best or score > best[outside].score:
            best[outside] = Link(score, member)
    return best


def _expand(heads: dict[int, int], contraction: Contraction) -> None:
    """Undo a contraction in `heads`: replace the new node by the members of its cycle.

    The member at which the tree enters the cycle gets the outside head, which breaks the cycle.
    """
    node, cycle, _, entering, leaving = contraction
    head = heads.pop(node)
    heads |= {d: leaving[d].member for d, h in heads.items() if h == node}
    heads |= cycle
    heads[entering[head].member] = head
