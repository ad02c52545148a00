"""The edges of the address and attribute functions, on examples worked by hand."""

import pytest

from malt_ref import Config, FeatureModel
from malt_ref.features import addresses, attributes
from tests.trees import tree

START = Config.start(tree([0] * 5), (0, 3), (5,))


def test_the_first_word_has_no_previous_word_and_the_last_has_no_next():
    assert [addresses.pred(START, node) for node in (0, 1, 2)] == [None, None, 1]
    assert [addresses.succ(START, node) for node in (0, 4, 5)] == [None, 5, None]


def test_the_context_is_counted_from_its_top():
    c = START.but(context=(1, 2, 4))
    assert [addresses.context(c, k) for k in range(4)] == [4, 2, 1, None]


def test_the_outermost_descendants_may_be_grandchildren():
    c = START.with_arc(3, 2).with_arc(2, 1).with_arc(3, 4).with_arc(4, 5)
    assert FeatureModel(["w(ldesc(stack[0]))", "w(rdesc(stack[0]))"])(c) == ("w1", "w5")


def test_large_distances_and_counts_share_a_value():
    assert [attributes.bucket(n) for n in (4, 5, 9, 10, 11)] == ["4", "5", "5", "10", "10"]
    assert [attributes.few(n) for n in range(4)] == ["0", "1", "2", "2"]


@pytest.mark.parametrize(
    ("form", "case", "is_mark"),
    [
        ("EU", "upper", False),
        ("Oslo", "title", False),
        ("e-mail", "lower", False),
        ("3.5", "none", False),
        ("?!", "none", True),
    ],
)
def test_the_case_of_a_word_and_whether_it_is_punctuation(form, case, is_mark):
    assert (attributes.case(form), attributes.is_mark(form)) == (case, is_mark)


def test_a_set_from_a_python_feature_does_not_depend_on_its_order():
    assert FeatureModel([lambda c: set("fedcba")])(START) == (tuple("abcdef"),)
