"""The order in which lowering searches for a head, worked by hand.

The last word of each tree was lifted. The label `x|obj` says that its head had the label `obj`.
"""

from malt_ref import deprojectivize
from malt_ref.pseudo_projective import Lifter
from tests.trees import tree


def new_head(heads, labels):
    return deprojectivize(tree(heads, labels.split()), "head").heads[-1]


def test_the_search_is_breadth_first():
    """Word 2 is one level below word 1, and word 4 is two levels below, so word 2 is found first.

    A depth-first search would go down from word 3, which is nearer to word 5, and find word 4.

        1 root ─┬─ 2 obj
                ├─ 3 obl ── 4 obj
                └─ 5 x|obj
    """
    assert new_head([0, 1, 1, 3, 1], "root obj obl obj x|obj") == 2


def test_a_whole_level_is_searched_before_the_next():
    """Words 3 and 6 are both `obj`, but word 6 is on the second level and word 3 on the third.

        1 root ─┬─ 4 obl ── 2 nmod ── 3 obj
                ├─ 5 obl ── 6 obj
                └─ 7 x|obj
    The same holds with the two branches exchanged.
    """
    assert new_head([0, 4, 2, 1, 1, 5, 1], "root nmod obj obl obl obj x|obj") == 6
    assert new_head([0, 1, 2, 1, 4, 5, 1], "root obl obj obl nmod obj x|obj") == 3


def test_among_siblings_the_nearest_to_the_lifted_word_is_chosen():
    assert new_head([0, 1, 1, 1], "root obj obj x|obj") == 3


def test_the_path_scheme_follows_the_marks_to_their_end():
    """The marks lead from word 2 to word 3. Word 4, the other child of word 2, is not marked."""
    lifted = tree([0, 1, 2, 2, 1], ["root", "a%", "b%", "c", "x|"])
    assert deprojectivize(lifted, "path").heads[-1] == 3


def test_the_path_scheme_ignores_a_nearer_word_that_is_not_marked():
    lifted = tree([0, 1, 1, 1], ["root", "a%", "b", "x|"])
    assert deprojectivize(lifted, "path").heads[-1] == 2


def test_a_lifter_counts_the_arcs_that_it_moves():
    lifter, gold = Lifter(), tree([0, 1, 1, 2], ["root", "obj", "obl", "x"])
    assert lifter.lower(lifter.lift(gold)) == gold
    assert (lifter.lifted, lifter.lowered, lifter.not_lowered) == (1, 1, 0)
