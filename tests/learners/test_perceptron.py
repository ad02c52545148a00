import random

import pytest

from malt_ref.learners import Setting, get_learner, restore
from malt_ref.learners.linear import Linear
from malt_ref.learners.linear.factored import Factored
from malt_ref.learners.linear.perceptron import SCALE, Averaged, Schedule
from malt_ref.learners.saving import state
from malt_ref.support.errors import MaltError


def noisy(seed, n=80):
    chance = random.Random(seed)
    instances = [
        (chance.choice("abc"), chance.choice("defgh"), tuple(sorted(chance.sample("xyz", k % 3))))
        for k in range(n)
    ]
    return instances, [x[0].upper() if chance.random() < 0.7 else "D" for x in instances]


def test_the_totals_give_the_mean_of_the_weights_after_each_round():
    instances, classes = noisy(1)
    weights, schedule = Averaged(list("ABCD"), [True] * 3), Schedule(len(instances), 3, seed=1)
    history = []
    for _, k, rounds_left in schedule:
        weights.teach(instances[k], classes[k], 1, rounds_left)
        history.append({d: dict(row) for d, row in weights.weights.items()})
    mean = weights.average(schedule.averaged, 0).weights
    assert mean
    for dimension, row in mean.items():
        for name in "ABCD":
            seen = [w.get(dimension, {}).get(name, 0) for w in history[-schedule.averaged :]]
            assert abs(row.get(name, 0) - SCALE * sum(seen) / len(seen)) <= 0.5


@pytest.mark.parametrize("options", ["", "-i 2 -m 5", "-m 3 -w 2"])
@pytest.mark.parametrize("seed", range(3))
def test_the_fast_version_learns_the_same_weights(options, seed):
    plain, fast = (
        get_learner("perceptron", options, Setting(seed, plain=plain)).fit(*noisy(seed))
        for plain in (True, False)
    )
    assert plain.weights and fast == plain


def test_it_separates_what_can_be_separated():
    instances, _ = noisy(2)
    classes = ["yes" if "x" in x[2] else x[0] for x in instances]
    classifier = get_learner("perceptron").fit(instances, classes)
    assert [classifier.rank(x)[0] for x in instances] == classes


@pytest.mark.parametrize("plain", [True, False])
def test_one_class_needs_no_weights(plain):
    classifier = get_learner("perceptron", "", Setting(plain=plain)).fit([("a",)], ["A"])
    assert classifier.rank(("b",)) == ["A"] and not classifier.weights


def test_light_symbols_are_dropped():
    full, pruned = (get_learner("perceptron", o).fit(*noisy(3)).weights for o in ("", "-w 1.5"))
    assert 0 < len(pruned) < len(full)
    assert all(row == full[d] and max(map(abs, row.values())) >= 15 for d, row in pruned.items())


@pytest.mark.parametrize("options", ["-i 0", "-m -1", "-w x", "-e 0.5", "-z 1"])
def test_bad_options_are_named(options):
    with pytest.raises(MaltError, match=options[:2]):
        get_learner("perceptron", options)


@pytest.mark.parametrize("weight", [3, 0.1])
def test_a_linear_classifier_is_restored_exactly(weight):
    weights = {(0, "a"): {"B": weight}, (1, "x"): {"A": -1, "B": 2}}
    linear = Linear("perceptron", ["A", "B"], weights, {"A": 1})
    assert restore(state(linear)) == linear


def test_an_explanation_lists_what_tells_the_best_two_apart():
    weights = {(0, "a"): {"A": 9, "B": 9}, (1, "x"): {"A": 1}, (1, "y"): {"A": 2, "B": -3}}
    [table] = Linear("perceptron", ["B", "A"], weights).explain(("a", ("x", "y")), ["f", "g"])
    assert table.columns == ("feature", "value", "A", "B")
    assert table.rows == (("g", "y", 2, -3), ("g", "x", 1, 0))


def test_the_kind_is_chosen_before_the_label():
    kinds = Linear("perceptron", ["SH", "LA"], {(0, "a"): {"SH": 2, "LA": 1}})
    labels = Linear("perceptron", ["LA+x", "LA+y"], {(0, "a"): {"LA+x": 47, "LA+y": 50}})
    factored = Factored(kinds, {"SH": Linear("perceptron", ["SH"]), "LA": labels})
    assert list(factored.rank(("a",))) == ["SH", "LA+y", "LA+x"]
    assert factored.scores(("a",)) == {"SH": 2, "LA+y": 1, "LA+x": -2}
    assert restore(state(factored)) == factored


def test_a_kind_that_was_never_trained_is_not_the_runner_up():
    kinds = Linear("perceptron", ["SH", "LA", "NA"], {(0, "a"): {"SH": 2, "LA": -2}})
    factored = Factored(kinds, {kind: Linear("perceptron", [kind]) for kind in kinds.classes})
    [table] = factored.explain(("a",), ["f"])
    assert table.columns[2:] == ("SH", "LA")
