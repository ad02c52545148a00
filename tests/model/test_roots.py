from hypothesis import given

from malt_ref.model.roots import Roots
from malt_ref.wellformed import faults
from tests.trees import is_projective, tree, trees

SINGLE = Roots.learn([tree([2, 0, 2], ["det", "TOP", "punct"])] * 30 + [tree([0, 0], ["TOP", "x"])])


def test_extra_roots_join_the_one_that_the_parser_chose():
    repaired = SINGLE.repair(tree([0, 0, 0, 3], [None, "TOP", None, "TOP"]))
    assert repaired == tree([2, 0, 2, 3], ["det", "TOP", "punct", "det"])


def test_a_treebank_of_several_roots_keeps_them_and_their_labels():
    roots = Roots.learn([tree([0, 0], ["Pred", "AuxK"])])
    assert roots.repair(tree([0, 0, 0], ["x", "AuxK", None])).labels[1:] == ("Pred", "AuxK", "Pred")


def test_an_unlabelled_treebank_gives_no_labels():
    roots = Roots.learn([tree([0, 1], [None, None])])
    assert roots.repair(tree([0, 0], [None, None])) == tree([0, 1], [None, None])


@given(trees())
def test_repair_leaves_one_root_and_crosses_no_arcs(parsed):
    repaired = SINGLE.repair(parsed)
    assert not list(faults(repaired, projective=is_projective(parsed.heads[1:])))
    assert [word.label for word in repaired if word.head == 0 or word.label == "TOP"] == ["TOP"]


def test_the_largest_subtree_becomes_the_root_if_the_parser_chose_none():
    """Words 1, 2 and 5 have no head. Word 2 has three words in its subtree, and the others one."""
    parsed = tree([0, 0, 2, 2, 0], [None, None, "det", "det", None])
    assert SINGLE.repair(parsed).heads[1:] == (2, 0, 2, 2, 2)


def test_a_word_with_the_root_label_is_preferred_to_a_larger_subtree():
    parsed = tree([0, 0, 2, 2, 0], [None, None, "det", "det", "TOP"])
    assert SINGLE.repair(parsed).heads[1:] == (5, 5, 2, 2, 0)
