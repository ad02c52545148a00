"""The order in which lowering searches for a head, worked by hand.

In each tree the last word has the label `x|obj`: it was lifted from a head with the label `obj`.
"""

from malt_ref import deprojectivize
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
