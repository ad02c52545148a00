import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from malt_ref.learners import Setting, get_learner, restore
from malt_ref.learners.base import symbols
from malt_ref.learners.saving import state
from malt_ref.support.errors import MaltError, MaltWarning

both = pytest.mark.parametrize("name", ["maxent", "linear-svm"])


def noisy(seed, n=60):
    choose = random.Random(seed).choice
    instances = [
        (choose("abc"), choose("xyz"), tuple(sorted({choose("pq"), choose("qr")})))
        for _ in range(n)
    ]
    return instances, [
        choose([a.upper(), a.upper(), "A" if b == "x" else "D"]) for a, b, _ in instances
    ]


@both
@given(seed=st.integers(0, 999), n=st.integers(1, 30))
def test_fast_and_plain_scores_agree(name, seed, n):
    instances, classes = noisy(seed, n)
    fast, plain = (
        get_learner(name, "-e 0.0001", Setting(plain=plain)).fit(instances, classes)
        for plain in (False, True)
    )
    for instance in instances:
        assert fast.scores(instance) == pytest.approx(plain.scores(instance), abs=0.005)


@both
def test_the_optimum_is_that_of_scikit_learn(name):
    sklearn = pytest.importorskip("sklearn.svm"), pytest.importorskip("sklearn.linear_model")
    instances, classes = noisy(1)
    dimensions = sorted({dimension for instance in instances for dimension in symbols(instance)})
    rows = [[int(d in set(symbols(instance))) for d in dimensions] for instance in instances]
    common = {"C": 0.5, "tol": 1e-8, "fit_intercept": False, "max_iter": 100_000}
    if name == "maxent":
        peer = sklearn[1].LogisticRegression(**common).fit(rows, classes)
        expected = peer.predict_proba(rows)
    else:
        peer = sklearn[0].LinearSVC(multi_class="crammer_singer", **common).fit(rows, classes)
        expected = peer.decision_function(rows)
    ours = get_learner(name, "-c 0.5 -e 0.00001 -B -1 -i 99999").fit(instances, classes)
    for instance, theirs in zip(instances, expected):
        assert ours.scores(instance) == pytest.approx(dict(zip(peer.classes_, theirs)), abs=0.01)


def test_maxent_gives_probabilities_and_keeps_them_when_restored():
    instances, classes = noisy(2)
    classifier = get_learner("maxent").fit(instances, classes)
    for instance in [*instances, ("new", "new", ())]:
        scores = restore(state(classifier)).scores(instance)
        assert scores == classifier.scores(instance)
        assert sum(scores.values()) == pytest.approx(1)
        assert max(scores, key=scores.get) == classifier.rank(instance)[0]


@both
def test_a_decision_is_explained_by_its_heaviest_feature(name):
    classifier = get_learner(name).fit([("a", "x"), ("b", "x")] * 5, ["A", "B"] * 5)
    [table] = classifier.explain(("b", "x"), ["first", "second"])
    assert table.rows[0][:2] == ("first", "b")


@both
def test_degenerate_data(name):
    learner = get_learner(name)
    assert learner.fit([("a",)], ["A"]).rank(("b",)) == ["A"]
    assert learner.fit([((),), ((),), ((),)], ["A", "B", "B"]).rank(((),))[0] == "B"
    assert learner.fit([("a",)] * 3, ["A", "B", "B"]).rank(("a",))[0] == "B"
    with pytest.raises(MaltError, match="no training instances"):
        learner.fit([], [])


@both
def test_stopping_early_is_reported(name):
    with pytest.warns(MaltWarning, match="limit of 1 passes"):
        get_learner(name, "-i 1").fit(*noisy(3))


@pytest.mark.parametrize("options", ["-s 2", "-B 5", "-w1 3", "-c 0"])
def test_an_option_that_we_lack_is_refused_by_name(options):
    with pytest.raises(MaltError, match=options.split()[0]):
        get_learner("linear-svm", options)


@pytest.mark.filterwarnings("error")
def test_maxent_settles_when_most_classes_are_nearly_impossible():
    choose = random.Random(1).randrange
    instances = [tuple(str(choose(3 + 5 * f)) for f in range(25)) for _ in range(120)]
    classes = [str(choose(1 + choose(40))) for _ in instances]
    classifier = get_learner("maxent", "-e 0.001 -i 60").fit(instances, classes)
    assert [classifier.rank(instance)[0] for instance in instances] == classes
