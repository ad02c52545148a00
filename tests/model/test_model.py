import os
import subprocess
import sys
import warnings
from collections import Counter
from dataclasses import replace

import pytest

import malt_ref as malt
from malt_ref.learners import NAMES
from malt_ref.model.storage import archive
from malt_ref.systems import GRAPH_BASED, ROOTS, SYSTEMS
from malt_ref.systems.arc_eager import ArcEager
from malt_ref.wellformed import faults
from tests.trees import tree

QUICKER = {"neural": "-d 4 -h 24 -b 16 -i 4"}  # the tutorial tests its default options
TRAIN = malt.read(malt.sample("en-train.conllu"))[:40]
TEST = malt.read(malt.sample("en-test.conllu"))[:12]
CROSSING = malt.read(malt.sample("nonprojective.conllu"))


def without(sentences, **blanks):
    return [replace(s, words=[word._replace(**blanks) for word in s]) for s in sentences]


def assert_good(trees, least=45):
    for parsed in trees:
        assert not list(faults(parsed))
        assert [w.label for w in parsed if w.head == 0 or w.label == "root"] == ["root"]
    assert malt.evaluate(TEST, trees).las >= least


@pytest.fixture(scope="module")
def model():
    return malt.train(TRAIN, learner="knn")


@pytest.mark.parametrize("root", ROOTS)
@pytest.mark.parametrize("system", SYSTEMS)
def test_every_system_learns_to_parse_under_every_root(system, root):
    assert_good(malt.train(TRAIN, system=system, root=root, learner="knn").parse(TEST))


@pytest.mark.parametrize(
    "choice",
    [{"learner": name, "learner_options": QUICKER.get(name, "")} for name in NAMES]
    + [{"system": name} for name in GRAPH_BASED],
)
def test_a_saved_model_parses_the_same_and_never_sees_the_gold_arcs(tmp_path, choice):
    model = malt.train(TRAIN, **choice)
    model.save(tmp_path / "m")
    assert_good(model.parse(TEST))
    assert malt.load(tmp_path / "m").parse(without(TEST, head=None, label=None)) == model.parse(
        TEST
    )


@pytest.mark.parametrize("flag", [f"--learner={name}" for name in NAMES] + ["--system=eisner"])
def test_training_again_writes_an_identical_file(tmp_path, flag):
    options = f"--learner-options={QUICKER.get(flag.partition('=')[2], '')}"
    malt.write(TRAIN[:10], tmp_path / "train")
    for hash_seed in "12":
        command = [sys.executable, "-m", "malt_ref", "train", tmp_path / "train", flag, options]
        environment = {**os.environ, "PYTHONHASHSEED": hash_seed}
        subprocess.run([*command, "-o", tmp_path / hash_seed], env=environment, check=True)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()


def test_several_jobs_give_the_same_trees_in_order(model):
    assert model.parse(TEST * 20, jobs=2) == model.parse(TEST) * 20


def test_the_papers_parsers_are_one_flag_away():
    for choice in {"learner": "svm"}, {"features": "phi5"}:
        settings = malt.train(TRAIN[:5], **choice).settings
        assert (settings["system"], settings["features"]) == ("arc-eager", "phi5")
        assert settings.get("split") == ("p(input[0])" if "learner" in choice else None)


def test_a_feature_to_split_on_joins_the_model():
    model = malt.train(TRAIN, features="phi1", learner="knn", split="w(τ[0])", split_threshold=9)
    assert model.parser.features.names[-1] == "w(input[0])"
    assert len(model.parser.classifier.parts) > 1


def test_crossing_arcs_are_lifted_reported_and_lowered():
    model = malt.train(CROSSING, learner="knn", learner_options="-k 1")
    assert "4 sentences are non-projective: lifted 4 arcs, with the head scheme" in model.report
    assert model.parse(CROSSING) == CROSSING


def test_without_lifting_they_are_left_out_and_reported():
    model = malt.train(CROSSING[:1] + TRAIN[:1], learner="knn", pseudo_projective="none")
    assert any("left out 1 " in line and "hearing(2) → issue(7)" in line for line in model.report)
    with pytest.raises(malt.Underivable, match="no training tree"):
        malt.train(CROSSING, learner="knn", pseudo_projective="none")


@pytest.mark.parametrize("scheme", ["head", "path", "head+path"])
def test_labels_that_look_like_marks_survive(scheme):
    gold = tree([2, 0, 2, 1], ["a|b", "root", "c%", "d|%"])
    model = malt.train([gold], learner="knn", learner_options="-k 1", pseudo_projective=scheme)
    assert model.parse(gold) == gold


def test_untagged_words_are_tagged_and_given_tags_kept(model):
    [parsed] = model.parse("The dog barked.")
    assert parsed.tags[1::3] == ("DET", "PUNCT")
    partly = malt.Sentence([malt.Word("The", upos="X"), malt.Word("the")])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert model.parse(partly).tags[1:] == ("X", "DET")
    assert model.parse(partly, retag=True).tags[1:] == ("DET", "DET")


def test_tags_are_found_in_the_other_column(model, tmp_path):
    malt.write(TEST, tmp_path / "test.tab", "tab")
    parsed = model.parse(malt.read(tmp_path / "test.tab"))
    assert [s.heads for s in parsed] == [s.heads for s in model.parse(TEST)]
    assert malt.train(without(TRAIN, upos="_"), learner="knn").columns.tag_column == "xpos"


def test_input_that_does_not_suit_the_model_gets_a_warning(model):
    with_lemmas = malt.train(TRAIN, features=["p(input[0])", "lemma(stack[0])"], learner="knn")
    with pytest.warns(malt.MaltWarning, match="no LEMMA, which the model's features use"):
        with_lemmas.parse(without(TEST, lemma="_", feats="_"))
    with pytest.warns(malt.MaltWarning, match="most tags are unknown"):
        model.parse(without(TEST, upos="nn"))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        model.parse(without(TEST, lemma="_", feats="_"))


def test_a_warning_says_what_became_of_the_inputs_tags(model):
    with pytest.warns(malt.MaltWarning, match="such as JJ, so it tags the words itself"):
        model.parse(malt.read(malt.sample("economic-news.tab")))
    moved = [replace(s, words=[w._replace(upos="_", xpos=w.upos) for w in s]) for s in TRAIN]
    with pytest.warns(malt.MaltWarning, match="try --tag-column upos"):
        malt.train(moved, learner="knn").parse(TEST)


class Lookup:
    """A learner of the user's own, which is also its own classifier."""

    def fit(self, instances, classes):
        self.seen = {}
        for instance, label in zip(instances, classes):
            self.seen.setdefault(instance, Counter())[label] += 1
        return self

    def rank(self, instance):
        return [label for label, _ in self.seen.get(instance, Counter()).most_common()]


class Own(ArcEager):
    pass


def depth(c):
    return str(len(c.stack))


def test_a_system_a_feature_and_a_learner_of_the_users_own(tmp_path):
    features = ["p(stack[0])", "p(input[0])", depth]
    model = malt.train(TRAIN, system=Own(), features=features, learner=Lookup())
    assert_good(model.parse(TEST), least=20)
    with pytest.raises(malt.MaltError, match="Lookup cannot be saved"):
        model.save(tmp_path / "m")

    model = malt.train(TRAIN, system=Own(), features=features)
    model.save(tmp_path / "m")
    with pytest.raises(malt.MaltError, match=r"load\(path, system="):
        malt.load(tmp_path / "m")
    with pytest.raises(malt.MaltError, match=r"load\(path, features="):
        malt.load(tmp_path / "m", system=Own)
    with pytest.raises(malt.MaltError, match="not the model's features"):
        malt.load(tmp_path / "m", system=Own, features="phi1")
    assert malt.load(tmp_path / "m", system=Own, features=features).parse(TEST) == model.parse(TEST)


@pytest.mark.parametrize(
    ("sentences", "choice", "cause"),
    [
        ([], {}, "no sentences"),
        ("train.conllu", {}, "list of sentences"),
        ([tree([2, 1])], {}, "cycle"),
        ([tree([None, None])], {}, "has no head"),
        (TRAIN, {"learner": "forest"}, "unknown learner"),
        (TRAIN, {"split_threshold": 5}, "add --split"),
        (TRAIN, {"pseudo_projective": "up"}, "unknown"),
        (TRAIN, {"system": "eisner", "features": "phi5"}, "leave out --features"),
        (TRAIN, {"learner": "knn", "beam": 2}, "beam"),
    ],
)
def test_bad_training_is_refused(sentences, choice, cause):
    with pytest.raises(malt.MaltError, match=cause):
        malt.train(sentences, **choice)


def test_a_graph_based_model_says_why_it_has_no_derivation():
    with pytest.raises(malt.MaltError, match="no transitions"):
        malt.train(TRAIN[:2], system="eisner").derive(TEST[0])


def test_a_model_with_a_part_missing_is_damaged(model, tmp_path):
    model.save(tmp_path / "m")
    archive.save(tmp_path / "m", {**archive.load(tmp_path / "m"), "parser": {}})
    with pytest.raises(malt.MaltError, match="damaged"):
        malt.load(tmp_path / "m")


def test_the_report_counts_one_in_the_singular():
    model = malt.train([tree([3, 0, 2])], learner="knn")
    assert model.report[0] == "1 sentence, 3 words"
    assert model.report[1].startswith("1 sentence is non-projective: lifted 1 arc,")


def test_a_model_with_no_tagger_is_damaged_from_the_start(model, tmp_path):
    model.save(tmp_path / "m")
    (tmp_path / "m").write_bytes((tmp_path / "m").read_bytes().replace(b'"tagger"', b'"tagges"'))
    with pytest.raises(malt.MaltError, match="damaged"):
        malt.load(tmp_path / "m")


@pytest.mark.parametrize("gold", [TRAIN[:1], TRAIN[:5], [tree([2, 0])], [tree([0])]])
def test_the_default_parser_learns_a_tiny_treebank_by_heart(gold):
    assert malt.train(gold).parse(gold) == gold
