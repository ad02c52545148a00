"""The grader for assignment 1: the conditions that make a dependency graph well-formed.

A student's function returns a witness: a node, arc or cycle that shows that a condition is broken.
Any valid witness is accepted.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import combinations, pairwise, permutations
from typing import Any

from malt_ref import wellformed
from malt_ref.graph import ROOT, Graph
from malt_ref.teaching.assignments.cases import (
    SWAPPED,
    Ask,
    Case,
    GradingOptions,
    are_nodes,
    drawn,
    one_of,
    pairs,
    unless,
)

Mistake = Callable[[Graph, Any], Iterator[str]]


def graphs(options: GradingOptions) -> Iterator[Graph]:
    """Yield the graphs to test with, the smallest first.

    First come all graphs of one or two words, and the graphs of three words with at most four arcs.
    Then come random trees: unchanged, and with one arc removed, reversed or added.
    """
    for n, most in (1, 2), (2, 6), (3, 4):
        for count in range(most + 1):
            for arcs in combinations(permutations(range(n + 1), 2), count):
                yield Graph(n, arcs)
    random = options.random()
    for tree in options.trees(every=0, more=15):
        if (n := len(tree)) > 3:
            whole = pairs(tree.graph.arcs)
            (i, j), *rest = random.sample(whole, n)
            head, dependent = random.sample(range(n + 1), 2)
            for changed in rest, whole, [*rest, (j, i)], [*whole, (head, dependent)]:
                yield Graph(n, changed)


def two_heads(ask: Ask, options: GradingOptions) -> None:
    def witnesses(graph: Graph) -> list[Any]:
        return [node for node in graph.nodes if len(graph.heads_of(node)) > 1]

    def mistake(graph: Graph, answer: Any) -> Iterator[str]:
        if answer is None and witnesses(graph) in ([ROOT], [graph.n]):
            yield (
                "overlooking node 0" if witnesses(graph) == [ROOT] else "overlooking the last word"
            )
        if len(graph.dependents_of(answer)) > 1:
            yield SWAPPED

    _ask_for(ask, "two_heads", graphs(options), witnesses, mistake)


def disconnected(ask: Ask, options: GradingOptions) -> None:
    def witnesses(graph: Graph) -> list[Any]:
        arcs = pairs(graph.arcs)
        joined = _reachable_from_root(Graph(graph.n, [*arcs, *((j, i) for i, j in arcs)]))
        return [node for node in graph.nodes if node not in joined]

    def mistake(graph: Graph, answer: Any) -> Iterator[str]:
        touched = {node for arc in pairs(graph.arcs) for node in arc}
        if answer is None and touched.issuperset(witnesses(graph)):
            yield "assuming that every word with an arc is connected to node 0"
        if answer in touched - _reachable_from_root(graph):
            yield "following arcs in one direction only"

    _ask_for(ask, "disconnected", graphs(options), witnesses, mistake)


def cycle(ask: Ask, options: GradingOptions) -> None:
    def mistake(graph: Graph, answer: Any) -> Iterator[str]:
        found = wellformed.cycle(graph)
        if found and answer is None and found[0] not in _reachable_from_root(graph):
            yield "searching only from node 0"
        if not found and answer and wellformed.two_heads(graph) is not None:
            yield "mistaking two paths to the same node for a cycle"

    for graph in graphs(options):
        found = wellformed.cycle(graph)
        expected = f"a cycle, such as {found}" if found else "None"
        judge = partial(_judge_cycle, graph) if found else partial(_judge_witness, [])
        ask(_case("cycle", graph, expected, judge, mistake))


def nonprojective(ask: Ask, options: GradingOptions) -> None:
    def witnesses(graph: Graph) -> list[Any]:
        return pairs(wellformed.nonprojective_arcs(graph))

    def mistake(graph: Graph, answer: Any) -> Iterator[str]:
        if answer is None and all(head > dependent for head, dependent in witnesses(graph)):
            yield "overlooking arcs that point left"
        if tuple(answer[::-1]) in witnesses(graph):
            yield SWAPPED
        if not witnesses(graph) and abs(answer[0] - answer[1]) > 1:
            yield "checking only direct dependents, and not all dominated words"
        if tuple(answer) in pairs(graph.arcs) and witnesses(graph):
            yield "assuming that every crossed arc is non-projective"

    _ask_for(ask, "nonprojective", (tree.graph for tree in options.trees()), witnesses, mistake)


def _reachable_from_root(graph: Graph) -> set[int]:
    """Return the nodes that can be reached from node 0 by following arcs, including node 0."""
    found = {ROOT}
    for _ in graph.nodes:
        found |= {dependent for head, dependent in pairs(graph.arcs) if head in found}
    return found


def _ask_for(
    ask: Ask,
    function: str,
    cases: Iterable[Graph],
    witnesses: Callable[[Graph], list[Any]],
    mistake: Mistake,
) -> None:
    """Test the student's function named `function` on each graph in `cases`.

    `witnesses(graph)` lists the acceptable answers, such as the words that break a condition on
    trees. The student's function must return one of them, or None if the list is empty.
    """
    for graph in cases:
        valid = witnesses(graph)
        ask(_case(function, graph, one_of(valid), partial(_judge_witness, valid), mistake))


def _case(
    function: str, graph: Graph, expected: str, judge: Callable[[Any], str | None], mistake: Mistake
) -> Case:
    arguments = {"n": graph.n, "arcs": sorted(pairs(graph.arcs))}
    picture = partial(drawn, graph)
    return Case(function, arguments, expected, judge, picture, partial(mistake, graph))


def _judge_witness(valid: list[Any], answer: Any) -> str | None:
    if isinstance(answer, bool):
        return "return a witness (the node or arc that breaks the condition) or None, not a bool"
    if not valid:
        return unless(answer is None, "this graph meets the condition, so return None")
    if answer is None:
        return "this graph breaks the condition, so return a witness"
    return unless((tuple(answer) if are_nodes(answer) else answer) in valid)


def _judge_cycle(graph: Graph, answer: Any) -> str | None:
    """Return None if the answer lists the nodes of a cycle in the graph, or else what is wrong.

    The list may start at any node, go in either direction, and repeat its first node at the end.
    """
    if not are_nodes(answer) or len(answer) < 2:
        return "this graph has a cycle" if answer is None else "return a list of the cycle's nodes"
    closed = answer if answer[0] == answer[-1] else [*answer, answer[0]]
    forward, backward = (
        [arc for arc in pairwise(nodes) if arc not in pairs(graph.arcs)]
        for nodes in (closed, closed[::-1])
    )
    return "there is no arc {} → {}".format(*forward[0]) if forward and backward else None


PARTS = [two_heads, disconnected, cycle, nonprojective]
