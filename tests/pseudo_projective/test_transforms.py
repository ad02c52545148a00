import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from malt_ref.pseudo_projective import (
    COVERED_ROOTS,
    ORDERS,
    SCHEMES,
    Lifter,
    deprojectivize,
    lifts,
    marks,
    projectivize,
)
from malt_ref.support.errors import MaltError, MaltWarning
from tests.trees import all_trees, ancestors, is_projective, tree, trees

# "A hearing is scheduled on the issue today ."
HEARING = tree([2, 3, 0, 3, 2, 7, 5, 4, 3], "det sbj root vc nmod det pc adv p".split())  # noqa: SIM905

schemes, orders = st.sampled_from(SCHEMES), st.sampled_from(ORDERS)
lifters = st.builds(Lifter, schemes, st.sampled_from(COVERED_ROOTS), orders)


def relabelled(sentence, data, labels):
    drawn = [data.draw(st.sampled_from(labels)) for _ in sentence]
    return sentence.with_arcs(sentence.heads, [None, *drawn])


@pytest.mark.parametrize(
    "scheme, labels",
    [
        ("baseline", "det sbj root vc nmod det pc adv p"),
        ("head", "det sbj root vc nmod|sbj det pc adv|vc p"),
        ("path", "det sbj% root vc% nmod| det pc adv| p"),
        ("head+path", "det sbj% root vc% nmod|sbj det pc adv|vc p"),
    ],
)
def test_each_scheme_on_one_tree(scheme, labels):
    lifted = projectivize(HEARING, scheme)
    assert lifts(HEARING) == [(5, 2, 3), (8, 4, 3)]
    assert lifted.heads[1:] == (2, 3, 0, 3, 3, 7, 5, 3, 3)
    assert " ".join(lifted.labels[1:]) == labels
    assert (deprojectivize(lifted, scheme) == HEARING) == ("head" in scheme)


@pytest.mark.parametrize(
    "covered_roots, heads, labels",
    [
        ("none", (0, 0, 0), ("a|c", "b", "c")),
        ("ignore", (3, 0, 0), ("a", "b", "c")),
        ("left", (3, 1, 0), ("a", "b|null", "c")),
        ("right", (3, 3, 0), ("a", "b|null", "c")),
        ("head", (3, 3, 0), ("a", "b|null", "c")),
    ],
)
def test_covered_roots(covered_roots, heads, labels):
    gold = tree([3, 0, 0], ["a", "b", "c"])
    lifted = projectivize(gold, covered_roots=covered_roots)
    assert (lifted.heads[1:], lifted.labels[1:]) == (heads, labels)
    assert deprojectivize(lifted) == gold


def plain_lifts(heads, order):
    """The definition, with no bookkeeping: look at every arc again after each lift."""
    lengths = {node: abs(head - node) for node, head in enumerate(heads, 1)}
    while crossing := [
        node
        for node, head in enumerate(heads, 1)
        for between in range(min(node, head) + 1, max(node, head))
        if head not in ancestors(heads, between)
    ]:
        rank = lengths.get if order == "shortest" else lambda node: -len(ancestors(heads, node))
        node = min(crossing, key=rank)
        head = heads[node - 1]
        heads[node - 1] = heads[head - 1]
        yield node, head, heads[node - 1]


@given(trees(), orders)
def test_the_agenda_lifts_as_the_definition_does(gold, order):
    assert lifts(gold, order=order) == list(plain_lifts(list(gold.heads[1:]), order))


@given(trees(), schemes, st.sampled_from(["none", "left", "right", "head"]), orders)
def test_a_lifted_tree_is_projective(gold, scheme, covered_roots, order):
    lifted = projectivize(gold, scheme, covered_roots=covered_roots, order=order)
    assert is_projective(lifted.heads[1:])


def test_all_small_trees_are_changed_only_if_they_must_be():
    for gold in all_trees(4):
        lifted = projectivize(gold)
        assert is_projective(lifted.heads[1:])
        assert (lifted == gold) == is_projective(gold.heads[1:])


@given(trees(projective=True), lifters)
def test_lifting_leaves_a_projective_tree_unchanged(gold, lifter):
    assert lifter.lift(gold) == gold and lifter.lifted == 0


@given(trees(), lifters, st.data())
def test_lowering_any_marks_gives_a_tree_without_them(parse, lifter, data):
    marks = ["a", "b%", "a|b", "b|a%", "a|", "b|%", "a|null", "a|b|c"]
    lowered = lifter.lower(relabelled(parse, data, marks))
    heads = lowered.heads[1:]
    assert all(ancestors(heads, node)[-1] == 0 for node in range(1, len(heads) + 1))
    assert set(lowered.labels[1:]) <= {"a", "b"}


@given(trees(), lifters, st.data())
def test_any_gold_label_survives(gold, lifter, data):
    gold = relabelled(
        gold, data, ["a|b", "%", "a%", "|", "null", "a|null", "&bar;", "&|", "&", None]
    )
    lifted = lifter.lift(gold)
    assert Lifter(lifter.scheme).lower(lifted).labels == gold.labels
    assert [marks.parse(d or "_").label for d in lifted.labels] == [d or "_" for d in gold.labels]


@given(trees())
def test_the_head_scheme_is_exact_for_one_lifted_word_among_distinct_labels(gold):
    gold = gold.with_arcs(gold.heads, [f"l{node}" for node in range(len(gold) + 1)])
    lifter = Lifter()
    lifted = lifter.lift(gold)
    assert lifter.lifted > 1 or lifter.lower(lifted) == gold


@pytest.mark.parametrize("label", ["null", "a|b", "a%"])
def test_a_label_that_looks_like_a_mark_is_escaped_with_a_warning(label):
    gold = tree([0, 1, 1, 2], ["root", label, "c", "d"])
    with pytest.warns(MaltWarning, match="ambiguous"):
        assert deprojectivize(projectivize(gold)) == gold


@pytest.mark.parametrize("lifted_by", SCHEMES[1:])
@pytest.mark.parametrize("lowered_by", SCHEMES)
def test_the_wrong_scheme_gets_a_warning(lifted_by, lowered_by):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        deprojectivize(projectivize(HEARING, lifted_by), lowered_by)
    # The marks of head are some of those of head+path.
    fits = lifted_by == lowered_by or (lifted_by, lowered_by) == ("head", "head+path")
    assert len(caught) == (not fits)


def test_the_deepest_tree_overflows_nothing():
    chain = tree([*range(1998), 1997, 1998], [*1997 * ["a"], "b", "c", "d"])
    assert deprojectivize(projectivize(chain)) == chain != projectivize(chain)
    lifter = Lifter()
    lifter.lower(chain.with_arcs(chain.heads, [*chain.labels[:-1], "d|absent"]))
    assert (lifter.lowered, lifter.not_lowered) == (0, 1)


@pytest.mark.parametrize("transform", [projectivize, deprojectivize])
@pytest.mark.parametrize("heads", [[0, 3, 2], [0, 3], [0, None]])
def test_what_is_not_a_tree_is_refused(transform, heads):
    with pytest.raises(MaltError, match="not a tree"):
        transform(tree(heads))


@pytest.mark.parametrize("option", ["scheme", "covered_roots", "order"])
def test_unknown_options(option):
    with pytest.raises(MaltError, match="'odd'; choose from"):
        projectivize(HEARING, **{option: "odd"})
