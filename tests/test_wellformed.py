from itertools import combinations, product

import pytest

from malt_ref import wellformed
from malt_ref.graph import Arc, Graph
from malt_ref.support.errors import MaltError
from tests.trees import all_heads, is_projective, tree

CONDITIONS = (
    wellformed.arc_into_root,
    wellformed.two_heads,
    wellformed.disconnected_word,
    wellformed.cycle,
)


@pytest.mark.parametrize(
    ("condition", "arcs", "witness"),
    [
        (wellformed.arc_into_root, [(1, 0), (1, 2), (1, 3)], Arc(1, 0)),
        (wellformed.two_heads, [(0, 1), (0, 2), (1, 3), (2, 3)], (Arc(1, 3), Arc(2, 3))),
        (wellformed.disconnected_word, [(0, 1), (2, 3)], 2),
        (wellformed.cycle, [(0, 1), (1, 2), (2, 3), (3, 1)], [1, 2, 3]),
        (wellformed.cycle, [(0, 1), (2, 2)], [2]),
        (wellformed.crossing_arcs, [(0, 1), (1, 3), (0, 2)], (Arc(1, 3), Arc(0, 2))),
    ],
)
def test_each_condition_gives_its_witness(condition, arcs, witness):
    assert condition(Graph(3, arcs)) == witness
    assert condition(Graph(3, [(0, 2), (2, 1), (2, 3)])) is None


def test_the_first_four_conditions_hold_of_the_trees_and_of_nothing_else():
    trees = {frozenset(zip(heads, (1, 2, 3))) for heads in all_heads(3)}
    for size in range(5):
        for arcs in combinations(product(range(4), repeat=2), size):
            holds = all(condition(Graph(3, arcs)) is None for condition in CONDITIONS)
            assert holds == (frozenset(arcs) in trees)
            assert holds == (not list(wellformed.faults(Graph(3, arcs))))


def test_arcs_cross_in_just_the_non_projective_trees():
    for heads in all_heads(5):
        assert (wellformed.crossing_arcs(tree(heads).graph) is None) == is_projective(heads)


@pytest.mark.parametrize(
    ("heads", "message"),
    [
        ([2, 1, 0], r"w1\(1\) → w2\(2\) → w1\(1\) form a cycle"),
        ([0, 7], r"w2\(2\) has the head 7, but the nodes are 0 to 2"),
        ([2, None, 0], r"w2\(2\) has no head"),
    ],
)
def test_a_sentence_that_is_no_tree_is_refused_in_words(heads, message):
    with pytest.raises(MaltError, match=message):
        wellformed.require_tree(tree(heads))


def fewest_planes(arcs):
    """Straight from the definition: try each way to share the arcs among one plane, or two."""
    crossing = [(a, b) for a, b in combinations(range(len(arcs)), 2) if crosses(arcs[a], arcs[b])]
    sharings = product((0, 1), repeat=len(arcs))
    return 1 if not crossing else 3 - any(all(s[a] != s[b] for a, b in crossing) for s in sharings)


def crosses(a, b):
    return not {*a[:2]} & {*b[:2]} and sum(min(a[:2]) < end < max(a[:2]) for end in b[:2]) == 1


@pytest.mark.parametrize("root", [False, True])
def test_planarity_and_two_planarity_fail_with_a_witness(root):
    seen = set()
    for heads in all_heads(6)[::11]:
        graph = tree(heads).graph
        seen.add(planes := fewest_planes([arc for arc in graph.arcs if root or arc.head]))
        pair, odd = wellformed.nonplanar_pair(graph), wellformed.odd_crossings(graph, root)
        assert root or (crosses(*pair) if planes > 1 else pair is None)
        assert (odd is None) == (planes < 3)
        if odd:
            assert len(set(odd)) == len(odd) and len(odd) % 2
            assert all(map(crosses, odd, [*odd[1:], odd[0]]))
    assert seen == {1, 2, 3}
