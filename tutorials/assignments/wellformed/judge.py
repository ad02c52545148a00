"""The judges of the assignment `wellformed`, which accept any witness, and its known mistakes."""

from itertools import pairwise

from malt_ref import Graph, draw
from malt_ref.wellformed import nonprojective_arcs

SWAPPED = "swapping head and dependent"


def judge_two_heads(answer, expected, n, arcs):
    return _judge(answer, _with_two_heads(n, arcs))


def judge_disconnected(answer, expected, n, arcs):
    return _judge(answer, _disconnected(n, arcs))


def judge_nonprojective(answer, expected, n, arcs):
    return _judge(tuple(answer) if isinstance(answer, list) else answer, _nonprojective(n, arcs))


def judge_cycle(answer, expected, n, arcs):
    """Accept a cycle that starts at any node, goes in either direction, or repeats its start."""
    if answer is None or expected is None:
        return _judge(answer, expected or [])
    if not isinstance(answer, list | tuple) or len(answer) < 2:
        return "return a list of the cycle's nodes"
    closed = list(answer) if answer[0] == answer[-1] else [*answer, answer[0]]
    missing = [arc for arc in pairwise(closed) if arc not in arcs]
    backwards = all(arc in arcs for arc in pairwise(closed[::-1]))
    return not missing or backwards or "there is no arc {} → {}".format(*missing[0])


def _judge(answer, witnesses):
    """Return True if the answer is a witness, or is None and there is no witness."""
    if isinstance(answer, bool):
        return "return a witness (the node or arc that breaks the condition) or None, not a bool"
    if not witnesses:
        return answer is None or "this graph meets the condition, so return None"
    if answer is None:
        return "this graph breaks the condition, so return a witness"
    return answer in witnesses


def mistakes_two_heads(answer, expected, n, arcs):
    if answer is None and _with_two_heads(n, arcs) == [0]:
        yield "overlooking node 0"
    if answer is None and _with_two_heads(n, arcs) == [n]:
        yield "overlooking the last word"
    if sum(head == answer for head, _ in arcs) > 1:
        yield SWAPPED


def mistakes_disconnected(answer, expected, n, arcs):
    with_arc = {node for arc in arcs for node in arc}
    if answer is None and with_arc.issuperset(_disconnected(n, arcs)):
        yield "assuming that every word with an arc is connected to node 0"
    if answer in with_arc - _below_root(arcs):
        yield "following arcs in one direction only"


def mistakes_cycle(answer, expected, n, arcs):
    if answer is None and expected[0] not in _below_root(arcs):
        yield "searching only from node 0"
    if answer and expected is None and _with_two_heads(n, arcs):
        yield "mistaking two paths to the same node for a cycle"


def mistakes_nonprojective(answer, expected, n, arcs):
    witnesses = _nonprojective(n, arcs)
    if answer is None and all(head > dependent for head, dependent in witnesses):
        yield "overlooking arcs that point left"
    head, dependent = answer
    if (dependent, head) in witnesses:
        yield SWAPPED
    if not witnesses and abs(head - dependent) > 1:
        yield "checking only direct dependents, and not all dominated words"
    if witnesses and (head, dependent) in arcs:
        yield "assuming that every crossed arc is non-projective"


def _picture(n, arcs):
    """Draw the arcs and the nodes, but not the notes below them, which would give the answer."""
    above, root, below = str(draw(Graph(n, arcs))).partition("ROOT")
    return above + root + below.partition("\n")[0]


picture_two_heads = picture_disconnected = picture_cycle = picture_nonprojective = _picture


def _with_two_heads(n, arcs):
    return [node for node in range(n + 1) if sum(d == node for _, d in arcs) > 1]


def _disconnected(n, arcs):
    joined = _below_root(arcs + [(dependent, head) for head, dependent in arcs])
    return [node for node in range(n + 1) if node not in joined]


def _nonprojective(n, arcs):
    return [(arc.head, arc.dependent) for arc in nonprojective_arcs(Graph(n, arcs))]


def _below_root(arcs):
    """Return the nodes that can be reached from node 0 by following arcs, including node 0."""
    found = {0}
    for _ in arcs:
        found |= {dependent for head, dependent in arcs if head in found}
    return found
