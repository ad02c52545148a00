"""A user's own system, features and learner, written as people first write them."""

import pytest

import malt_ref as malt
from malt_ref.systems import get_system
from malt_ref.systems.arc_eager import ArcEager
from tests.trees import tree

TRAIN = malt.read(malt.sample("en-train.conllu"))[:4]


class Alphabetical:
    def fit(self, instances, classes):
        self.classes = sorted(set(classes))
        return self

    def rank(self, instance):
        return self.classes


class Forgetful(Alphabetical):
    def fit(self, instances, classes):
        pass


class Predicts(Alphabetical):
    def rank(self, instance):
        return "SH"


class WithInit(ArcEager):
    def __init__(self, colour):
        super().__init__()
        self.colour = colour


class Stuck(ArcEager):
    def effect(self, c, move):
        return c


def depth(c):
    return len(c.stack)


def test_what_a_feature_returns_is_converted_to_strings():
    values = [3, None, True, "a", ["b", 1], {"z", "y"}]
    features = malt.FeatureModel([lambda c, value=value: value for value in values])
    assert features(ArcEager().initial(tree([0]))) == (
        "3",
        "None",
        "True",
        "a",
        ("b", "1"),
        ("y", "z"),
    )


@pytest.mark.parametrize("learner", ["perceptron", "knn", "svm"])
def test_a_feature_may_count(learner):
    as_text = malt.train(TRAIN, features=[lambda c: str(depth(c))], learner=learner)
    assert malt.train(TRAIN, features=depth, learner=learner).parse(TRAIN) == as_text.parse(TRAIN)


def test_a_system_with_its_own_init_takes_another_root():
    system = WithInit("red")
    moved = get_system(system, "none")
    assert (moved.root, moved.colour, system.root) == ("none", "red", "stack")
    with pytest.raises(malt.MaltError, match="unknown root"):
        get_system(system, "top")


def test_a_system_that_never_ends_is_stopped():
    with pytest.raises(malt.MaltError, match="has not ended in 116 moves"):
        malt.derive(tree([2, 0]), Stuck())


def test_a_learner_may_be_given_as_a_class():
    assert malt.train(TRAIN, learner=Alphabetical).settings["learner"] == "Alphabetical"


@pytest.mark.parametrize(
    ("choice", "cause"),
    [
        ({"learner": object()}, "lacks fit"),
        ({"learner": Forgetful()}, "fit must return a classifier"),
        ({"learner": Predicts()}, r"such as \['SH'\]"),
        ({"features": [3]}, "3 is not a feature"),
    ],
)
def test_a_part_that_breaks_its_protocol_is_named(choice, cause):
    with pytest.raises(malt.MaltError, match=cause):
        malt.train(TRAIN, **choice).parse(TRAIN)


def test_the_debugger_says_where_a_model_goes():
    with pytest.raises(malt.MaltError, match="model=…"):
        malt.Debugger(TRAIN[0], malt.train(TRAIN, learner="knn"))


def test_a_split_over_an_own_learner_goes_to_workers_but_not_to_a_file(tmp_path):
    model = malt.train(TRAIN, learner=Alphabetical(), split="p(stack[0])", split_threshold=3)
    assert model.parse(TRAIN, jobs=2) == model.parse(TRAIN)
    with pytest.raises(malt.MaltError, match="Alphabetical cannot be saved"):
        model.save(tmp_path / "m")


def test_a_lambda_cannot_go_to_a_worker():
    model = malt.train(TRAIN, features=[lambda c: "a"], learner="knn")
    with pytest.raises(malt.MaltError, match="at the top of a module"):
        model.parse(TRAIN, jobs=2)


def test_a_model_is_not_loaded_under_another_system(tmp_path):
    malt.train(TRAIN, learner="knn").save(tmp_path / "m")
    with pytest.raises(malt.MaltError, match="swap is not the model's system, which is arc-eager"):
        malt.load(tmp_path / "m", system="swap")
