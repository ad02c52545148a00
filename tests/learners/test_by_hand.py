"""The learners' formulas, on examples worked by hand. None of these tests needs a peer."""

import math
from random import Random

import pytest

from malt_ref.learners import Setting, get_learner
from malt_ref.learners.base import value_text
from malt_ref.learners.knn.ib1 import ranking
from malt_ref.learners.knn.memory import remember
from malt_ref.learners.knn.weights import information_gain
from malt_ref.learners.linear.perceptron import Perceptron
from malt_ref.learners.svm.kernel import Kernel, Point
from malt_ref.learners.svm.probability import held_out_values, platt
from malt_ref.learners.svm.smo import Side


def test_information_gain_weights_each_value_by_its_frequency():
    """H(C) is 1 bit. The value "a" leaves 1 bit in half of the instances; the others leave none."""
    memory = remember([("a",), ("a",), ("b",), ("c",)], ["X", "Y", "X", "Y"])
    assert information_gain(memory.features[0], memory.class_counts) == 0.5


def test_the_classes_after_the_winner_are_also_ranked_by_their_votes():
    """The parser needs them if the winner is illegal. Class 0 is the most frequent in training."""
    memory = remember([("a",)] * 4, ["X", "X", "Y", "Z"])
    assert ranking({0: 1.0, 1: 2.0, 2: 3.0}, memory) == [2, 1, 0]


def test_the_sigmoid_kernel_adds_its_constant():
    kernel = Kernel("sigmoid", γ=0.5, r=0.25)
    assert kernel(Point({1, 2, 3}), Point({2, 3})) == math.tanh(0.5 * 2 + 0.25)


def test_platt_scaling_meets_its_targets_where_it_can():
    """With two values of f the fit is exact: (3 + 1) / (3 + 2) for +1, and 1 / (1 + 2) for −1."""
    sigmoid = platt([(2.0, +1)] * 3 + [(-1.0, -1)])
    assert (sigmoid(2.0), sigmoid(-1.0)) == pytest.approx((4 / 5, 1 / 3), abs=1e-4)


def test_each_point_is_held_out_once_from_a_machine_trained_on_four_fifths():
    points = [Point({k}) for k in range(10)]

    def train(positive, negative):
        seen = [*positive.points, *negative.points]
        assert len(seen) == 8
        return lambda x: -1 if x in seen else min(x)

    values = held_out_values(Side(points[:5], 1), Side(points[5:], 1), train, Random(1))
    assert sorted(values) == [(k, +1 if k < 5 else -1) for k in range(10)]


def test_the_perceptron_averages_the_last_seven_tenths_of_its_rounds():
    schedule = Perceptron(epochs=2).schedule(examples=5)
    assert [left for _, _, left in schedule] == [7, 7, 7, 7, 6, 5, 4, 3, 2, 1]


def test_a_small_treebank_gets_a_wider_margin_unless_the_user_chose_one():
    default, chosen = (get_learner("perceptron", x, Setting(parser=True)) for x in ("", "-m 5"))
    assert [default.online_options(words).margin for words in (24_999, 25_000)] == [140, 70]
    assert chosen.online_options(24_999).margin == 5


def test_a_set_is_written_with_bars_and_an_empty_one_as_a_blank():
    assert [value_text(value) for value in ("a", ("a", "b"), ())] == ["a", "a|b", "_"]
