"""Check the five conditions on a dependency graph (Hall, Nivre and Nilsson 2006, section 2.1).

Each condition has a function that returns None if the condition holds. Otherwise it returns a
*witness*: the arcs or nodes that break the condition. A graph that meets the first four conditions
is a tree rooted at node 0. The fifth, projectivity, is optional, and so are its two weaker forms,
planarity and two-planarity (Gómez-Rodríguez and Nivre 2010).

>>> cycle(Graph(3, [(0, 1), (2, 3), (3, 2)]))
[2, 3]
>>> crossing_arcs(Graph(3, [(0, 2), (2, 3), (3, 1)]))
(Arc(head=3, dependent=1, label=None), Arc(head=0, dependent=2, label=None))
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

from malt_ref.graph import ROOT, Arc, Graph, Sentence, subtree
from malt_ref.support.errors import MaltError


def arc_into_root(graph: Graph) -> Arc | None:
    """Return an arc that ends in node 0, or None if there is none.

    The condition is ROOT: node 0 has no head.
    """
    return next((arc for arc in graph.arcs if arc.dependent == ROOT), None)


def two_heads(graph: Graph) -> tuple[Arc, Arc] | None:
    """Return two arcs that end in the same node, or None if no node has two heads.

    The condition is SINGLE-HEAD: if i → j, then no other arc ends in j.
    """
    neighbours = pairwise(graph.arcs)  # a graph keeps its arcs in order of their dependents
    return next(((a, b) for a, b in neighbours if a.dependent == b.dependent), None)


def disconnected_word(graph: Graph) -> int | None:
    """Return a word that is not connected to node 0, or None if all words are.

    The condition is CONNECTEDNESS: a path joins every word to node 0, if arcs may be followed in
    either direction.
    """
    both_ways = _successors(pair for i, j, _ in graph.arcs for pair in ((i, j), (j, i)))
    connected = _reachable(ROOT, both_ways)
    return next((node for node in graph.nodes if node not in connected), None)


def cycle(graph: Graph) -> list[int] | None:
    """Return the nodes of a cycle, each the head of the next, or None if there is no cycle.

    The condition is ACYCLICITY: if i → j, then not j →* i.
    """
    dependents = _successors(arc[:2] for arc in graph.arcs)
    for start in graph.nodes:
        path = [start]
        while path:  # depth first, using up the arcs, so that none is followed twice
            if not dependents[path[-1]]:
                path.pop()
            elif (node := dependents[path[-1]].pop()) in path:
                return path[path.index(node) :]
            else:
                path.append(node)
    return None


def crossing_arcs(graph: Graph) -> tuple[Arc, Arc] | None:
    """Return a non-projective arc and an arc that crosses it, or None if there is no such pair.

    The condition is PROJECTIVITY: if i → j, then i →* k for every k between i and j. In a tree with
    node 0 before the words, this is the same as having no arcs that cross.
    """
    pairs = ((arc, other) for arc in nonprojective_arcs(graph) for other in graph.arcs)
    return next((pair for pair in pairs if cross(*pair)), None)


def nonplanar_pair(graph: Graph) -> tuple[Arc, Arc] | None:
    """Return two arcs between words that cross, or None if the graph is planar.

    The condition is PLANARITY: no two arcs cross, not counting arcs from node 0. So, unlike
    projectivity, it allows an arc to pass above a root word.

    >>> print(nonplanar_pair(Graph(3, [(0, 2), (2, 3), (3, 1)])))
    None
    """
    pairs = combinations([arc for arc in graph.arcs if arc.head != ROOT], 2)
    return next((pair for pair in pairs if cross(*pair)), None)


def odd_crossings(graph: Graph, root: bool = False) -> list[Arc] | None:
    """Return arcs that prove that the graph is not two-planar, or None if it is two-planar.

    The condition is TWO-PLANARITY: each arc can be drawn above or below the words, so that no two
    cross. The result is an odd number of arcs. Each crosses the next, and the last crosses the
    first, so they cannot alternate between above and below. Arcs from node 0 count only if `root`
    is set.
    """
    arcs = [arc for arc in graph.arcs if root or arc.head != ROOT]
    # For each arc, a shortest chain of crossing arcs that leads to it. Arcs with a chain of odd
    # length go on one side of the words, and those with an even length on the other.
    path: dict[Arc, list[Arc]] = {}
    for start in arcs:
        agenda = [] if start in path else [start]
        path.setdefault(start, [start])
        for arc in agenda:
            for other in (other for other in arcs if cross(arc, other)):
                if other not in path:
                    path[other] = [*path[arc], other]
                    agenda.append(other)
                elif len(path[other]) == len(path[arc]):
                    shared = sum(a == b for a, b in zip(path[arc], path[other]))
                    return path[arc][shared - 1 :] + path[other][shared:][::-1]
    return None


def cross(a: Arc, b: Arc) -> bool:
    """Return whether two arcs cross when both are drawn above the words."""
    (i, j), (k, m) = sorted([sorted(a[:2]), sorted(b[:2])])
    return i < k < j < m


def nonprojective_arcs(graph: Graph) -> list[Arc]:
    """Return the non-projective arcs: those that span a word that is not below the arc's head."""
    dependents = _successors(arc[:2] for arc in graph.arcs)
    found = []
    for arc in graph.arcs:
        between = range(min(arc[:2]) + 1, max(arc[:2]))
        if between and not _reachable(arc.head, dependents).issuperset(between):
            found.append(arc)
    return found


class Fault(NamedTuple):
    """A well-formedness condition that a graph breaks.

    `condition` is its name, `witness` describes what breaks it, and `node` is the word to look at
    first.
    """

    condition: str
    witness: str
    node: int

    def __str__(self) -> str:
        return f"{self.condition}: {self.witness}"


def faults(subject: Sentence | Graph, projective: bool = False) -> Iterator[Fault]:
    """Yield a `Fault` for each condition on trees that a sentence or a graph breaks.

    Projectivity is checked only if `projective` is set.
    """
    graph = subject.graph if isinstance(subject, Sentence) else subject
    name = subject.name if isinstance(subject, Sentence) else str

    def arc_text(arc: Arc) -> str:
        return f"{name(arc.head)} → {name(arc.dependent)}"

    for head, node, _ in graph.arcs:
        if head not in graph.nodes or node not in graph.nodes:
            witness = f"{name(node)} has the head {head}, but the nodes are 0 to {graph.n}"
            yield Fault("no such node", witness, node)
            return
    if arc := arc_into_root(graph):
        yield Fault("root", f"node 0 has the head {name(arc.head)}", arc.head)
    if pair := two_heads(graph):
        a, b = pair
        witness = f"{name(a.dependent)} has two heads, {name(a.head)} and {name(b.head)}"
        yield Fault("single head", witness, a.dependent)
    if nodes := cycle(graph):
        witness = f"the arcs {' → '.join(map(name, [*nodes, nodes[0]]))} form a cycle"
        if len(nodes) == 1:  # which is how some tools mark a root
            witness = f"{name(nodes[0])} is its own head, but a root has head 0"
        yield Fault("acyclic", witness, nodes[0])
    if disconnected := disconnected_word(graph):
        headless = (node for node in graph.nodes[1:] if not graph.heads_of(node))
        if top := next(headless, None):
            yield Fault("connected", f"{name(top)} has no head", top)
        else:
            yield Fault(
                "connected", f"no path joins {name(disconnected)} to the root", disconnected
            )
    if projective and (pair := crossing_arcs(graph)):
        a, b = pair
        yield Fault("projective", f"the arc {arc_text(a)} crosses {arc_text(b)}", a.dependent)


def is_tree(sentence: Sentence) -> bool:
    """Return whether a sentence's heads form a tree.

    A word has at most one head, so it is enough to check that every word is below node 0.
    """
    return len(subtree(sentence.dependents, ROOT)) > len(sentence)


def require_tree(sentence: Sentence) -> None:
    """Raise an error if a sentence's heads do not form a tree."""
    if not is_tree(sentence):
        fault = next(faults(sentence))
        remedy = "correct the heads (`malt-ref validate` lists every such sentence)"
        if fault.condition == "no such node":
            remedy += ", or remove any blank line inside the sentence"
        raise MaltError(f"not a tree: {fault.witness}; {remedy}", sentence.place_of(fault.node))


def _successors(pairs: Iterable[tuple[int, int]]) -> dict[int, list[int]]:
    successors = defaultdict(list)
    for node, successor in pairs:
        successors[node].append(successor)
    return successors


def _reachable(start: int, successors: dict[int, list[int]]) -> set[int]:
    seen, agenda = {start}, [start]
    while agenda:
        for node in successors[agenda.pop()]:
            if node not in seen:
                seen.add(node)
                agenda.append(node)
    return seen
