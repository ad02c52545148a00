"""Small cases that can be worked by hand. Each runs on the plain and on the fast version."""

import json
import pickle
import subprocess
import sys
from math import exp, log2

import pytest

from malt_ref.learners import Setting, get_learner, restore
from malt_ref.learners.saving import state
from malt_ref.model.storage import archive
from malt_ref.support.errors import MaltError


@pytest.fixture(params=["plain", "fast"])
def fit(request):
    """`fit("-k 1", "ab:X ac:Y")`: each letter is a feature, and the class follows the colon."""

    def fit(options, text):
        pairs = [word.split(":") for word in text.split()]
        learner = get_learner("knn", options, Setting(plain=request.param == "plain"))
        return learner.fit([tuple(letters) for letters, _ in pairs], [c for _, c in pairs])

    return fit


AT_THREE_DISTANCES = "aaaz:X aazz:Y azaz:Y azzz:Z"  # from aaaa, they lie at 1, 2, 2 and 3


@pytest.mark.parametrize(
    ("options", "votes"),
    [
        ("-k 1", {"X": 1}),
        ("-k 2", {"Y": 2, "X": 1}),  # k counts distances, not instances
        ("-k 9", {"Y": 2, "X": 1, "Z": 1}),
        ("-k 3 -d ID", {"X": 1, "Y": 1, "Z": 1 / 3}),
        ("-k 3 -d IL", {"Y": 2, "X": 1, "Z": 1}),  # 1, ½ + ½, 0 is a tie; then too few groups
        ("-k 2 -d IL", {"X": 1, "Y": 0}),
        ("-k 3 -d ED", {"X": exp(-1), "Y": 2 * exp(-2), "Z": exp(-3)}),
        ("-k 2 -d ED:0.5:2", {"X": exp(-0.5), "Y": 2 * exp(-2)}),
        ("-k 2 -m O:I2-3", {"X": 1, "Y": 2, "Z": 1}),
    ],
)
def test_votes(fit, options, votes):
    assert fit(f"-w 0 {options}", AT_THREE_DISTANCES).scores(tuple("aaaa")) == pytest.approx(votes)


@pytest.mark.parametrize("decay", ["ED:9999", "ED:9999:9999"])
def test_a_vote_too_small_to_hold_still_counts(fit, decay):
    assert fit(f"-w 0 -k 2 -d {decay}", AT_THREE_DISTANCES).scores(tuple("aaaa"))["Y"] == 2 * 2**-52


@pytest.mark.parametrize(
    ("options", "training", "winner"),
    [
        ("", "az:X za:Y zz:Y", "Y"),  # one more group settles it
        ("", "az:X za:Y zz:Z yy:Z", "Z"),  # even for a class outside the tie
        ("", "aaz:X aza:Y azz:Z zzz:Y zzz:Z zzz:Z", "Y"),  # then the commonest of those tied
        ("", "za:Y az:X", "Y"),  # then the first seen
        ("", "aa:X aa:Y az:Z az:Z", "Z"),  # a tie among exact matches is voted on again
        ("+x", "aa:X aa:Y az:Z az:Z", "X"),  # but not under +x
        ("-k 2", "aa:X az:Y az:Y", "Y"),
        ("-k 2 +x", "aa:X az:Y az:Y", "X"),
        ("-k 2 +x -x", "aa:X az:Y az:Y", "Y"),
        ("", "aa:X aa:Y aa:Y", "Y"),  # duplicates count
        ("", "yy:X", "X"),  # one class, and only unseen values
        ("-w 1", "yy:X zz:X", "X"),  # every weight is 0
        ("-w 4 -m J", "yy:X yy:Y yy:Y", "Y"),
        ("-a 1", "aa:X aa:Y zz:Y", "Y"),
    ],
)
def test_winners(fit, options, training, winner):
    query = ("a",) * training.index(":")
    assert next(iter(fit(f"-w 0 {options}", training).rank(query))) == winner


def test_at_k_1_an_identical_instance_outvotes_others_at_distance_0(fit):
    training = "ap:X aq:Y bp:Y bp:Y bq:X bq:X"  # under MVDM, all are 0 apart
    assert fit("-w 0 -m M", training).scores(("a", "p")) == {"X": 1}


VALUES = "a:X a:X a:X a:Y b:X b:Y c:Z"


@pytest.mark.parametrize(
    ("options", "a_to_b"),
    [
        ("-m M", 0.25),
        ("-m M -L 2", 0.25),
        ("-m M -L 3", 1.0),  # b is too rare
        ("-m J", (0.25 * log2(1.5) + 0.25 * log2(2)) / 2),
        ("-m O", 0.25),  # the table shows MVDM even if the metric is overlap
    ],
)
def test_the_mvdm_table(fit, options, a_to_b):
    table = fit(options, VALUES).mvdm_table(["f"], "f")
    assert table.columns == ("value", "frequency", "a", "b", "c")
    assert table.rows[0] == ("a", 4, 0.0, pytest.approx(a_to_b), 1.0)


def test_the_mvdm_table_of_chosen_values(fit):
    classifier = fit("-m M", VALUES)
    assert classifier.mvdm_table(["f"], "f", ["c", "b"]).rows == (("c", 1, 0, 1), ("b", 2, 1, 0))
    with pytest.raises(MaltError, match="never has the value 'q'"):
        classifier.mvdm_table(["f"], "f", ["q"])
    with pytest.raises(MaltError, match="no feature 'g'; choose from f"):
        classifier.mvdm_table(["f"], "g")


def test_the_weight_table(fit):
    table = fit("-w 2 -m M:I3", "apu:X aqu:X bru:Y bsu:Y").weight_table(["tag", "word", "same"])
    assert table.columns == ("feature", "values", "metric", "weight", "GR", "IG", "X2", "SV")
    assert table.rows == (
        ("tag", 2, "M", 1, 1, 1, 4, 1),
        ("word", 4, "M", 1, 0.5, 1, 4, 1),
        ("same", 1, "I", 0, 0, 0, 0, 0),
    )


def test_an_explanation_adds_up(fit):
    classifier = fit("-w 1 -m M -k 3 -d ID", "ap:X ap:X aq:Y bq:X br:Z cr:Z")
    neighbours, differences, votes = classifier.explain(("b", "p"), ["left", "right"])
    assert len(neighbours.rows) >= 3
    for number, distance, *_ in neighbours.rows:
        assert sum(r[-1] for r in differences.rows if r[0] == number) == pytest.approx(distance)
    for name, total in votes.rows:
        assert sum(r[-1] for r in neighbours.rows if r[2] == name) == pytest.approx(total)
    assert [name for name, _ in votes.rows] == classifier.rank(("b", "p"))


def test_an_explanation_says_how_a_tie_ended_and_what_it_leaves_out(fit):
    assert "for k = 2" in fit("-w 0", "az:X za:Y zz:Y").explain(("a", "a"), "12")[-1].title
    assert "the tie goes to" in fit("-w 0", "az:X za:Y").explain(("a", "a"), "12")[-1].title
    crowd = fit("-w 0", " ".join(f"{letter}:X" for letter in "bcdefghijklmnop"))
    assert crowd.explain(("a",), "1")[0].title == "Neighbours (the first 12 of 15)"


def test_igtree_stops_at_the_first_mismatch_and_backs_off(fit):
    tree = fit(
        "-a 1 -w 2", "pa:X qa:X ra:Y pb:Z qb:Z rb:Z pb:Z"
    )  # the second feature is tested first
    assert list(tree.rank(("r", "a"))) == ["Y", "X", "Z"]
    assert tree.scores(("s", "a")) == {"X": 2, "Y": 1}
    assert tree.scores(("r", "c")) == {"Z": 4, "X": 2, "Y": 1}
    path, _ = tree.explain(("r", "a"), ["f", "g"])
    assert path.rows == (("(root)", "", 7, "Z"), ("g", "a", 3, "X"), ("f", "r", 1, "Y"))


@pytest.mark.parametrize(
    ("instances", "classes", "cause"),
    [
        ([], [], "no training instances"),
        ([("a",)], [], "1 instances but 0 classes"),
        ([("a",), ("a", "b")], ["X", "Y"], "same number of features"),
        ([()], ["X"], "at least one feature"),
    ],
)
def test_bad_training_data(instances, classes, cause):
    with pytest.raises(MaltError, match=cause):
        get_learner("knn").fit(instances, classes)


def test_a_query_of_the_wrong_length(fit):
    with pytest.raises(MaltError, match="trained on 2 features, but this instance has 1"):
        fit("", "aa:X").rank(("a",))


@pytest.mark.parametrize("options", ["-m M:O1 -k 2 -d ED:2 -w 3 +x", "-a 1"])
def test_a_classifier_survives_a_file_and_another_process(options, tmp_path):
    instances = [("a", ("p", "q")), ("a", "p|q"), ("b", ()), ("b", ()), ("c", ("p",))]
    classifier = get_learner("knn", options).fit(instances, list("XYZZX"))
    expected = [classifier.scores(instance) for instance in instances]
    assert expected[0] != expected[1]  # the set of p and q differs from the string "p|q"
    archive.save(tmp_path / "model", {"knn": state(classifier)})
    script = (
        "import json, sys; from malt_ref.model.storage import archive;"
        "from malt_ref.learners import restore;"
        "knn = restore(archive.load(sys.argv[1])['knn']);"
        f"print(json.dumps([knn.scores(instance) for instance in {instances}]))"
    )
    printed = subprocess.check_output([sys.executable, "-c", script, tmp_path / "model"])
    assert json.loads(printed) == expected
    assert state(restore(state(classifier))) == state(classifier)
    sent = pickle.loads(pickle.dumps(classifier))  # as --jobs sends it to a worker
    assert [sent.scores(instance) for instance in instances] == expected
