"""What a diagram marks, and where its parts go."""

from itertools import combinations, product

import pytest
from hypothesis import given

from malt_ref import Derivation, Graph, MaltError, derive, projectivize
from malt_ref.render.content.diagram import diagram
from malt_ref.render.content.history import at_step, history
from malt_ref.render.layouts.arcs import LABEL, place
from malt_ref.render.text import text_width
from malt_ref.systems import ROOTS, SYSTEMS
from tests.render.samples import HEARING, NEWS, ODD, Repair, graphs
from tests.trees import tree, trees


def marked(d):
    return {(*edge.arc[:2], edge.text, *edge.marks) for edge in d.edges if edge.marks}


def test_wrong_heads_and_wrong_labels_have_different_signs():
    gold = tree([2, 0, 2], ["det", "root", "obj"])
    assert marked(diagram(tree([3, 0, 2], ["det", "root", "obl"]), gold)) == {
        (3, 1, "× det", "wrong-head", "crossing"),
        (2, 1, "det", "missed"),
        (2, 3, "obl ≠ obj", "wrong-label"),
    }
    assert not marked(diagram(gold, gold))


def test_a_headless_word_misses_its_gold_arc_only_in_a_finished_parse():
    assert marked(diagram(tree([None, 0]), tree([2, 0]))) == {(2, 1, "l1", "missed")}
    assert not marked(diagram(derive(NEWS).configs[5], NEWS))


@pytest.mark.parametrize("other", [tree([0]), tree([2, 0], forms=["w1", "x"]), tree([9, 0])])
def test_a_gold_tree_must_fit(other):
    with pytest.raises(MaltError, match="gold tree"):
        diagram(tree([2, 0]), other)


def test_crossing_arcs_are_marked():
    assert marked(diagram(HEARING)) == {(2, 7, "nmod", "crossing")}


@pytest.mark.parametrize("scheme", ["head", "path", "head+path"])
def test_lifts_are_found_from_the_labels(scheme):
    lifted = projectivize(HEARING, scheme)
    expected = {(4, 7, f"↑ {lifted.labels[7]}", "lifted"), (2, 7, "nmod", "unlifted")}
    assert marked(diagram(lifted)) == expected


def test_a_bar_in_a_label_is_no_lift():
    assert not marked(diagram(ODD))


def test_an_ill_formed_graph_shows_its_errors():
    d = diagram(Graph(5, [(0, 1), (2, 2), (3, 4), (4, 3), (0, 5), (1, 5)]))
    assert {edge[:2] for edge in marked(d)} == {(2, 2), (3, 4), (4, 3), (0, 5), (1, 5)}
    assert "5 has two heads" in d.notes[0]
    assert "the nodes are 0 to 2" in diagram(tree([0, 7])).notes[0]
    assert diagram(tree([None, None])).notes == ()


@given(graphs() | trees())
def test_no_label_touches_a_line_or_another_label(value):
    routes = place(diagram(value)).routes
    for route in routes:
        half = text_width(route.edge.text, LABEL) / 2
        left, right = sorted([route.start, route.end])
        assert left < route.label - half <= route.label + half < right
        legs = [x for r in routes if r.level > route.level for x in (r.start, r.end)]
        assert all(abs(x - route.label) > half for x in legs)
    for a, b in combinations(routes, 2):
        (i, j), (k, m) = sorted([sorted([a.start, a.end]), sorted([b.start, b.end])])
        assert len({i, j, k, m}) == 4
        assert a.level != b.level or j < k


@pytest.mark.parametrize(("system", "root"), [*product(SYSTEMS, ROOTS), (Repair, "stack")])
def test_each_step_shows_the_arcs_of_its_configuration(system, root):
    derivation = derive(NEWS, system, root)
    h = history(derivation)
    for k, c in enumerate(derivation.configs):
        edges = at_step(h, k).edges
        built = {e.arc for e in edges if not e.below and "default" not in e.marks}
        assert built == set(c.arcs)
        before = derivation.configs[max(k - 1, 0)].arcs
        assert {e.arc for e in edges if "new" in e.marks} == built - set(before)
    assert {e.arc[:2] for e in at_step(h).edges} == {arc[:2] for arc in NEWS.graph.arcs}


def test_an_unfinished_derivation_attaches_no_headless_word_to_the_root():
    whole = derive(NEWS)
    part = Derivation(whole.system, NEWS, whole.steps[:8], NEWS)
    assert history(part).diagram.legend == []
