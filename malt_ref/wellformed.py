"""The five conditions on a dependency graph (Hall, Nivre and Nilsson 2006, section 2.1).

Each function returns a witness that its condition fails, or None if it holds. A graph that meets
the first four is a tree rooted at node 0; the fifth, projectivity, is optional. So are the two
weaker forms of it, planarity and two-planarity (Gómez-Rodríguez and Nivre 2010).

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
    """ROOT: node 0 has no head."""
    return next((arc for arc in graph.arcs if arc.dependent == ROOT), None)


def two_heads(graph: Graph) -> tuple[Arc, Arc] | None:
    """SINGLE-HEAD: if i → j, then no other arc ends in j."""
    neighbours = pairwise(graph.arcs)  # a graph keeps its arcs in order of their dependents
    return next(((a, b) for a, b in neighbours if a.dependent == b.dependent), None)


def disconnected_word(graph: Graph) -> int | None:
    """CONNECTEDNESS: a path joins every word to node 0, if arcs may be followed either way."""
    both_ways = _successors(pair for i, j, _ in graph.arcs for pair in ((i, j), (j, i)))
    connected = _reachable(ROOT, both_ways)
    return next((node for node in graph.nodes if node not in connected), None)


def cycle(graph: Graph) -> list[int] | None:
    """ACYCLICITY: if i → j, then not j →* i. In the witness, each node is the head of the next."""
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
    """PROJECTIVITY: if i → j, then i →* k for every k between i and j.

    In a tree whose root stands before the words, that is the same as having no arcs that cross.
    The witness is a non-projective arc, and one that crosses it.
    """
    pairs = ((arc, other) for arc in nonprojective_arcs(graph) for other in graph.arcs)
    return next((pair for pair in pairs if cross(*pair)), None)


def nonplanar_pair(graph: Graph) -> tuple[Arc, Arc] | None:
    """PLANARITY: no two arcs between words cross. Unlike projectivity, it lets one cover a root.

    >>> print(nonplanar_pair(Graph(3, [(0, 2), (2, 3), (3, 1)])))
    None
    """
    pairs = combinations([arc for arc in graph.arcs if arc.head != ROOT], 2)
    return next((pair for pair in pairs if cross(*pair)), None)


def odd_crossings(graph: Graph, root: bool = False) -> list[Arc] | None:
    """TWO-PLANARITY: each arc can be drawn above or below the words, so that no two cross.

    The witness is an odd number of arcs, each of which crosses the next, and the last the first:
    they cannot take turns. With `root`, the arcs from node 0 must be drawn too.
    """
    arcs = [arc for arc in graph.arcs if root or arc.head != ROOT]
    path: dict[Arc, list[Arc]] = {}  # a shortest chain of crossings to it; its length is its side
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
    """Whether two arcs cross when both are drawn above the words."""
    (i, j), (k, m) = sorted([sorted(a[:2]), sorted(b[:2])])
    return i < k < j < m


def nonprojective_arcs(graph: Graph) -> list[Arc]:
    """The arcs that span a word which their head does not dominate."""
    dependents = _successors(arc[:2] for arc in graph.arcs)
    found = []
    for arc in graph.arcs:
        between = range(min(arc[:2]) + 1, max(arc[:2]))
        if between and not _reachable(arc.head, dependents).issuperset(between):
            found.append(arc)
    return found


class Fault(NamedTuple):
    """A condition that fails: its name, the witness in words, and the word to look at first."""

    condition: str
    witness: str
    node: int

    def __str__(self) -> str:
        return f"{self.condition}: {self.witness}"


def faults(subject: Sentence | Graph, projective: bool = False) -> Iterator[Fault]:
    """Each way in which a sentence or a graph is not a tree, or not a projective one."""
    graph = subject.graph if isinstance(subject, Sentence) else subject
    name = subject.name if isinstance(subject, Sentence) else str

    def spelt(arc: Arc) -> str:
        return f"{name(arc.head)} → {name(arc.dependent)}"

    for head, node, _ in graph.arcs:
        if head not in graph.nodes or node not in graph.nodes:
            said = f"{name(node)} has the head {head}, but the nodes are 0 to {graph.n}"
            yield Fault("no such node", said, node)
            return
    if arc := arc_into_root(graph):
        yield Fault("root", f"node 0 has the head {name(arc.head)}", arc.head)
    if pair := two_heads(graph):
        a, b = pair
        said = f"{name(a.dependent)} has two heads, {name(a.head)} and {name(b.head)}"
        yield Fault("single head", said, a.dependent)
    if nodes := cycle(graph):
        said = f"the arcs {' → '.join(map(name, [*nodes, nodes[0]]))} form a cycle"
        if len(nodes) == 1:  # which is how some tools mark a root
            said = f"{name(nodes[0])} is its own head, but a root has head 0"
        yield Fault("acyclic", said, nodes[0])
    if lost := disconnected_word(graph):
        headless = (node for node in graph.nodes[1:] if not graph.heads_of(node))
        if top := next(headless, None):
            yield Fault("connected", f"{name(top)} has no head", top)
        else:
            yield Fault("connected", f"no path joins {name(lost)} to the root", lost)
    if projective and (pair := crossing_arcs(graph)):
        a, b = pair
        yield Fault("projective", f"the arc {spelt(a)} crosses {spelt(b)}", a.dependent)


def is_tree(sentence: Sentence) -> bool:
    """A word has at most one head, so it is enough that the root dominates them all."""
    return len(subtree(sentence.dependents, ROOT)) > len(sentence)


def require_tree(sentence: Sentence) -> None:
    """Refuse a sentence whose heads do not form a tree."""
    if not is_tree(sentence):
        fault = next(faults(sentence))
        remedy = "mend the heads (`malt-ref validate` lists every such sentence)"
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
