"""Voting, probabilities, explanations and saving, in the plain and the fast version."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import malt_ref
from malt_ref.learners import restore
from malt_ref.learners.saving import state
from malt_ref.learners.svm.classifier import SVMClassifier
from malt_ref.learners.svm.kernel import Kernel
from malt_ref.learners.svm.probability import platt
from malt_ref.model.storage import archive
from malt_ref.support.errors import MaltError, MaltWarning
from tests.learners.svm.problems import KERNELS, best, examples, fit

both_versions = pytest.mark.parametrize("plain", [True, False], ids=["plain", "fast"])
MODES = ["", "-M ova", "-b 1", "-M ova -b 1"]
NAMES = ["a", "b", "c", "d"]


def as_plain(svm):
    return SVMClassifier(svm.kernel, svm.dimensions, svm.classes, svm.machines, svm.sigmoids)


@pytest.mark.parametrize("sets", [False, True])
@pytest.mark.parametrize("options", [*KERNELS, "-t 1 -d 1 -r 2", "-t 0 -M ova", "-M ova"])
def test_both_versions_give_the_same_values_and_ranking_from_the_same_machines(options, sets):
    fast = fit(f"{options} -e 0.5", *examples(1, 150, classes=6, sets=sets))
    plain, compared = as_plain(fast), 0
    for instance in examples(2, 25, sets=sets)[0]:
        f = plain.decision_values(plain.point(instance))
        assert fast.decision_values(fast.point(instance)) == pytest.approx(f, abs=1e-9)
        if fast.one_versus_all:
            assert plain.scores(instance)[best(fast, instance)] == pytest.approx(max(f.values()))
            compared += 1
        elif min(map(abs, f.values())) > 1e-9:  # else rounding decides a vote
            assert list(fast.rank(instance)) == list(plain.rank(instance))
            compared += 1
    assert compared >= 15


@pytest.mark.parametrize("options", ["-t 0", "-t 2"])
def test_hundreds_of_features_overflow_nothing(options):
    instances = [tuple("x" * (300 - k) + "y" * k) for k in range(0, 40, 4)]
    fast = fit(options, instances, "aaaaabbbbb")
    for x in map(fast.point, instances):
        assert fast.decision_values(x) == pytest.approx(as_plain(fast).decision_values(x))


@both_versions
@pytest.mark.parametrize("mode", MODES)
def test_a_quadratic_kernel_learns_exclusive_or(plain, mode):
    instances, classes = (
        [("0", "0"), ("0", "1"), ("1", "0"), ("1", "1")],
        ["no", "yes", "yes", "no"],
    )
    svm = fit(f"-t 1 -d 2 -c 100 {mode}", instances * 5, classes * 5, plain=plain)
    assert [best(svm, instance) for instance in instances] == classes


@pytest.mark.parametrize("mode", MODES[2:])
@pytest.mark.parametrize("classes", [2, 5])
def test_probabilities_sum_to_one_and_give_the_ranking(mode, classes):
    svm = fit(f"{mode} -e 0.1", *examples(3, 60, classes))
    for instance in examples(4, 10)[0]:
        p = svm.scores(instance)
        assert sum(p.values()) == pytest.approx(1)
        assert min(p.values()) > 0
        assert [p[label] for label in svm.rank(instance)] == sorted(p.values(), reverse=True)


def test_the_seed_draws_the_folds():
    one, again, other = (fit("-b 1", *examples(3, 30, 2), seed=seed) for seed in (1, 1, 2))
    assert state(one) == state(again)
    assert one.sigmoids != other.sigmoids


def test_platts_sigmoid_meets_its_softened_targets():
    sigmoid = platt([(2.0, +1)] * 8 + [(-1.0, -1)] * 3)
    assert (sigmoid(2), sigmoid(-1)) == pytest.approx((9 / 10, 1 / 5), abs=1e-4)
    assert (sigmoid(-1e9), sigmoid(1e9)) == (0, 1)


@both_versions
@pytest.mark.parametrize("mode", MODES)
def test_one_class_is_always_the_answer(plain, mode):
    svm = fit(mode, [("a",), ("b",)], ["only", "only"], plain=plain)
    assert list(svm.rank(("c",))) == list(restore(state(svm)).rank(("a",))) == ["only"]
    assert svm.explain(("a",), NAMES)[0].rows[0][0] == "only"


@both_versions
def test_an_empty_training_set_is_an_error(plain):
    with pytest.raises(MaltError, match="no training instances"):
        fit("", [], [], plain=plain)


@both_versions
@pytest.mark.parametrize("kernel", KERNELS)
@pytest.mark.parametrize("instance", [("same",), (), ((),)])
def test_contradictions_go_to_the_majority_and_a_draw_to_the_later_class(plain, kernel, instance):
    def winner(classes, options=""):
        svm = fit(f"{kernel} {options}", [instance] * len(classes), classes, plain=plain)
        return best(svm, instance)

    assert [winner("aab"), winner("abb"), winner("ab"), winner("ba")] == list("abba")
    assert winner(["-1", "+1"]) == winner(["+1", "-1"]) == "-1"
    assert winner("aab", "-wb 3") == "b"


def test_a_weight_for_no_class_is_reported():
    with pytest.warns(MaltWarning, match="-wSH is ignored, since no instance has that class"):
        fit("-wSH 2", *examples(1, 10))


@pytest.mark.parametrize("kernel", KERNELS)
def test_an_unseen_symbol_activates_nothing(kernel):
    svm = fit(f"{kernel} -M ova", *examples(1, 30))
    assert svm.scores(("0", "new", "1", ("0", "new"))) == svm.scores(("0", (), "1", "0"))
    assert svm.scores(("0", "new", "1", "0")) != svm.scores(("0", "0", "1", "0"))


def test_the_defaults_are_libsvms_or_for_a_parser_the_papers():
    data = [("a", "b"), ("a", "c"), ("d", "c")], "xyx"
    assert fit("", *data).kernel == Kernel("rbf", γ=1 / 4, r=0, d=3)
    assert fit("", *data, parser=True).kernel == Kernel("polynomial", γ=0.2, r=0, d=2)
    assert fit("-r 0.4", *data, parser=True).kernel == Kernel("polynomial", γ=0.2, r=0.4, d=2)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("-s 1", "-s 1"),
        ("-t 4", "-t 4"),
        ("-n 0.5", "-n"),
        ("-p 0.1", "-p"),
        ("-v 5", "-v"),
        ("-c 0", "-c must be at least"),
        ("-e 0", "-e must be at least"),
        ("-g -1", "-g must be at least"),
        ("-d 1.5", "whole number"),
        ("-b 2", "at most 1"),
        ("-c", "needs a value"),
        ("-w 2", "a class and a weight"),
        ("-wc0", "a class and a weight"),
        ("-wc0 -1", "-wc0 must be at least"),
        ("-M all", "ovo, ova"),
        ("-t 1 -g 9 -d 999", "too large"),
    ],
)
def test_a_bad_option_is_refused_by_name(options, complaint):
    with pytest.raises(MaltError, match=complaint):
        fit(options, *examples(1, 10))


@both_versions
def test_an_explanation_adds_up_to_the_decision(plain):
    instances = [("DET", "the"), ("DET", "a"), ("VERB", "ran")]
    svm = fit("-t 0 -c 10 -e 0.00001", instances, ["LA", "LA", "SH"], plain=plain)
    votes, margins, vectors = svm.explain(("VERB", "a"), ["p", "w"])
    assert votes.rows == (("SH", 1), ("LA", 0))
    assert margins.rows == (("LA", pytest.approx(1 / 7, abs=1e-4)),)
    assert [(row[0], row[-1]) for row in vectors.rows] == [
        ("SH", "p=VERB"),
        ("LA", "w=a"),
        ("LA", ""),
    ]
    assert [row[3] for row in vectors.rows] == pytest.approx([4 / 7, -2 / 7, 0], abs=1e-4)


@pytest.mark.parametrize("mode", MODES)
def test_an_explanation_starts_with_the_ranking(mode):
    svm, instance = fit(f"{mode} -e 1", *examples(1, 40)), ("1", "0", "2", "0")
    scores, margins, vectors = svm.explain(instance, NAMES)
    assert [row[0] for row in scores.rows] == list(svm.rank(instance))
    assert len(margins.rows) == (1 if "ova" in mode else 3)
    assert len(vectors.rows) == 5


def test_saved_models_predict_the_same_in_a_fresh_process(tmp_path):
    data, queries = examples(5, 50, sets=True), examples(6, 10)[0]
    queries = [(*query, "a") for query in queries]
    svms = {options: fit(f"{options} -e 0.5", *data) for options in [*KERNELS, *MODES[1:]]}
    archive.save(tmp_path / "m", {str(n): state(svm) for n, svm in enumerate(svms.values())})
    script = f"""
import json, sys
from malt_ref.model.storage import archive
from malt_ref.learners import restore
parts = archive.load(sys.argv[1])
svms = [restore(parts[str(n)]) for n in range(len(parts))]
print(json.dumps([[list(svm.rank(q)), svm.scores(q)] for svm in svms for q in {queries!r}]))
"""
    command, root = (
        [sys.executable, "-c", script, tmp_path / "m"],
        Path(malt_ref.__file__).parents[1],
    )
    answers = json.loads(subprocess.run(command, cwd=root, capture_output=True, check=True).stdout)
    assert answers == [[list(s.rank(q)), s.scores(q)] for s in svms.values() for q in queries]
