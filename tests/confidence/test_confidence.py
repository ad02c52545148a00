"""Margins, calibration, the choice of sentences, and `eval --by confidence`."""

import json
import random
from dataclasses import replace
from math import inf

import pytest

import malt_ref as malt
from malt_ref.confidence import calibration, selection
from malt_ref.confidence.margins import Margins, parse_with_margins
from malt_ref.confidence.signals import SIGNALS, Assessment, doubt, from_margins
from malt_ref.formats.certainty import confidence_of, with_confidence, without_certainty
from malt_ref.guide import Guide
from malt_ref.model import calibrating
from malt_ref.systems import ArcHybrid

ENGLISH = malt.read("sample:en-train.conllu")
TRAIN, DEV, TEST = ENGLISH[::8], ENGLISH[1::8], malt.read("sample:en-test.conllu")
QUICK = {"learner_options": "-i 3", "tagger": "hmm"}


@pytest.fixture(scope="module")
def model():
    return malt.train(TRAIN, dev=DEV, **QUICK)


def test_margins_worked_by_hand():
    class Fixed:
        def scores(self, instance):
            return {"LA+det": 5, "LA+amod": 4.5, "SH": 3, "RA+root": 1}

        def rank(self, instance):
            return list(self.scores(instance))

    guide = Guide(ArcHybrid(), malt.FeatureModel(["p(stack[0])"]), Fixed())
    [(tree, margins)] = parse_with_margins(guide, [malt.sentence("the dog")])
    assert margins == [
        Margins(inf, inf, top=0, front=1, dependent=0),  # only SH is legal
        Margins(2, 0.5, top=1, front=2, dependent=1),  # LA+det beats SH by 2, and LA+amod by 0.5
        Margins(inf, inf, top=0, front=2, dependent=0),
        Margins(inf, inf, top=2, front=0, dependent=2),  # only RA is legal, and it has one label
    ]
    the, dog = from_margins(tree, margins).signals
    assert the == (doubt(2), doubt(0.5), doubt(2), 0, doubt(2) / 2, 0, True)
    assert dog == (0, 0, 0, doubt(2), doubt(2) / 2, 0, False) and len(dog) == SIGNALS


def test_logistic_regression_recovers_the_weights_that_made_the_data():
    chance, right, wrong = random.Random(1), malt.sentence("a", "0"), malt.sentence("a")
    rows = [(chance.random(), chance.random()) for _ in range(4000)]
    trees = [
        right if chance.random() < calibration.probability([2, -4, 1], x) else wrong for x in rows
    ]
    parses = [Assessment(tree, [x]) for tree, x in zip(trees, rows)]
    assert calibration.fit(parses, [right] * len(rows)) == pytest.approx([2, -4, 1], abs=0.3)
    assert (
        calibration.probability(calibration.fit(parses[:1] * 500, trees[:1] * 500), rows[0]) > 0.99
    )


@pytest.mark.filterwarnings("ignore:the input has no")
def test_confidence_changes_no_tree_and_predicts_the_mistakes(model):
    bare = [malt.sentence([word.form for word in tree]) for tree in TEST]
    means = []
    for sentences in TEST, bare:
        parsed = malt.parse_with_confidence(model, sentences)
        assert list(map(without_certainty, parsed)) == model.parse(sentences)
        scores = malt.evaluate(TEST, parsed).as_json(["confidence"])
        assert scores["auc"] > 0.7 and scores["calibration_error"] < 0.1
        means.append(sum(confidence_of(word) for tree in parsed for word in tree))
    assert means[0] > 1.1 * means[1]  # predicted tags make it less certain


@pytest.mark.filterwarnings("error")
def test_calibrating_changes_no_weight(model):
    usual, held_out = malt.train(TRAIN, **QUICK), malt.train(TRAIN, calibrate=True, **QUICK)
    assert usual.parts()["parser"] == held_out.parts()["parser"] == model.parts()["parser"]
    assert held_out.calibration not in (None, model.calibration) and not usual.calibration
    rest, held = calibrating.held_out(TRAIN)
    assert sorted(map(str, rest + held)) == sorted(map(str, TRAIN))
    assert len(held) == pytest.approx(len(TRAIN) / 5, abs=2)


@pytest.mark.parametrize("learner", ["knn", "svm", "maxent"])
def test_other_learners_have_confidences(learner):
    other = malt.train(TRAIN[:15], learner=learner, features="phi2", backwards=True, dev=DEV[:15])
    parsed = malt.parse_with_confidence(other, TEST[:10])
    assert list(map(without_certainty, parsed)) == other.parse(TEST[:10])
    assert len({confidence_of(word) for tree in parsed for word in tree}) > 10


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"dev": TRAIN[:10]}, r"there are 0 \(10 of the 10 dev sentences are in the training data"),
        ({"calibrate": True}, "train on at least 500 words"),
        (
            {"dev": [t.with_arcs(t.heads, [None for _ in t.heads]) for t in DEV]},
            "most dev labels are not",
        ),
        ({"calibrate": True, "system": "eisner"}, "eisner is graph-based"),
    ],
)
def test_no_calibration_is_made_up(options, message):
    with pytest.raises(malt.MaltError, match=message):
        malt.train(TRAIN[:10], **options)


def test_the_least_certain_come_first_once_each_and_with_ids():
    doubts = {"a": 0.1, "b": 0.5, "c": 0.3, "d": 0.2}
    parses = [Assessment(malt.sentence(text), doubts=[doubts[text]]) for text in "abcbdc"]
    chosen = [parse.tree for parse in selection.least_certain(parses, 3)]
    assert [(str(tree), tree.extras[-1][1][-1]) for tree in chosen] == [*zip("bcd", "235")]


@pytest.mark.usefixtures("here")
class TestCommands:
    @pytest.mark.parametrize("format", ["conllu", "conllx", "tab"])
    def test_parse_writes_confidences_that_eval_and_draw_read(self, cli, model, format, recwarn):
        model.save("m")
        malt.write(TEST[:12], "in", format)
        assert cli("parse", "m", "in", "--confidence", "-o", "out").status == 0
        trees = malt.read("out")
        assert [tree.heads for tree in trees] == [t.heads for t in model.parse(malt.read("in"))]
        assert all(any("# confidence = 0." in line for _, line in t.extras) for t in trees)
        assert "calibration error" in cli("eval", "in", "out", "--by", "confidence").out
        assert f" {confidence_of(trees[0].word(1)):.2f}" in cli("draw", "out").out
        assert "onfidence" not in cli("parse", "m", "out").out  # old values are not kept

    def test_the_least_certain_sentences_are_the_harder_ones(self, cli, model):
        replace(model, calibration=None).save("m")
        cli("parse", "m", "sample:en-test.conllu", "--least-certain", 15, "-o", "out")
        gold_of, chosen = {tree.extras[0]: tree for tree in TEST}, malt.read("out")
        las = malt.evaluate([gold_of[tree.extras[0]] for tree in chosen], chosen).las
        assert len(chosen) == 15 and las < malt.evaluate(TEST, model.parse(TEST)).las - 5

    def test_a_model_without_a_calibration_says_how_to_get_one(self, cli, model):
        model.save("m")
        replace(model, calibration=None).save("bare")
        for words, advice in (["bare"], "--calibrate or --dev"), (["m", "--beam=2"], "out --beam"):
            status, out, error = cli("parse", *words, "--text", "Dogs bark.", "--confidence")
            assert (status, out) == (2, "") and advice in error
        assert "MISC" in cli("parse", "m", "--text", "Hi", "--confidence", "-o", "a.xml").err

    def test_a_few_sentences_do_not_replace_the_input(self, cli, model):
        model.save("m")
        malt.write(TEST[:5], "in")
        assert "would be lost" in cli("parse", "m", "in", "--least-certain", 2, "-o", "in").err
        assert malt.read("in") == TEST[:5]

    def test_eval_worked_by_hand(self, cli):
        """Words 1 and 4 are wrong. Of the four pairs of a right and a wrong word, one is a tie."""
        gold, parsed = malt.sentence("a b c d", "2 0 2 2"), malt.sentence("a b c d", "3 0 2 3")
        malt.write([gold], "gold")
        malt.write([with_confidence(parsed, [0.3, 0.9, 0.8, 0.8])], "parsed")
        scores = json.loads(cli("eval", "gold", "parsed", "--by", "confidence", "--json").out)
        assert [(*row.values(),) for row in scores["by_confidence"]] == [
            ("0.3-0.4", 1, 30, 0),
            ("0.8-0.9", 2, 80, 50),
            ("0.9-1.0", 1, 90, 100),
        ]
        assert scores["auc"] == 3.5 / 4
        assert scores["calibration_error"] == pytest.approx((0.3 + 2 * 0.3 + 0.1) / 4)
        assert "parse with --confidence" in cli("eval", "gold", "gold", "--by", "confidence").err
