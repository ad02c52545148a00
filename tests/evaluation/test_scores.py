import csv
import json
import math

import pytest
from hypothesis import given

from malt_ref.evaluation import evaluate
from malt_ref.evaluation.label_maps import LabelMap
from malt_ref.formats import write
from malt_ref.graph import Sentence, Word
from malt_ref.support.errors import MaltError, MaltWarning
from tests.trees import tree, trees

FORMS = ["My", "dog", "eats", "fish", "."]
GOLD = [
    tree([2, 3, 0, 3, 3], ["nmod:poss", "nsubj", "root", "obj", "punct"], FORMS),
    tree([0, 1], ["root", "punct"], ["Go", "!"]),
    tree([2, 0], ["nsubj", "root"], ["Cats", "sleep"]),
]
PARSED = [
    tree([2, 3, 0, 3, 4], ["nmod", "nsubj", "root", "obj", "punct"], FORMS),
    GOLD[1],
    tree([0, 1], ["root", "obj"], ["Cats", "sleep"]),
]


@pytest.mark.parametrize(
    ("metric", "included", "excluded"),
    [
        ("uas", 6 / 9, 5 / 7),
        ("las", 5 / 9, 4 / 7),
        ("la", 6 / 9, 4 / 7),
        ("uem", 1 / 3, 2 / 3),
        ("lem", 1 / 3, 1 / 3),
        ("da", 4 / 6, 3 / 4),
        ("ra", 2 / 3, 2 / 3),
    ],
)
def test_each_metric_on_a_worked_example(metric, included, excluded):
    assert getattr(evaluate(GOLD, PARSED), metric) == pytest.approx(100 * included)
    assert getattr(evaluate(GOLD, PARSED, punct="exclude"), metric) == pytest.approx(100 * excluded)


def test_subtypes_and_label_maps_apply_to_both_sides():
    for gold, parsed in (GOLD, PARSED), (PARSED, GOLD):
        assert evaluate(gold, parsed, subtypes="cut").las == pytest.approx(600 / 9)
        assert evaluate(gold, parsed, label_map=LabelMap(["* dep"])).la == 100


def test_the_text_says_how_it_scored():
    assert "punctuation included, whole labels" in str(evaluate(GOLD, PARSED))
    text = str(evaluate(GOLD, PARSED, punct="exclude", subtypes="cut"))
    assert "words scored: 7; punctuation excluded, label subtypes cut" in text


def test_tagging_accuracy_always_counts_punctuation():
    gold = Sentence([Word("Go", upos="VERB", head=0), Word("!", upos="PUNCT", head=1)])
    parsed = Sentence([gold.words[0], gold.words[1]._replace(upos="SYM")])
    assert evaluate([gold], [parsed], punct="exclude").ta == 50


def test_tags_are_compared_across_formats():
    gold = Sentence([Word("Go", upos="VERB", xpos="VB", head=0)])
    conllx = Sentence(gold.words, tag_column="xpos")
    assert evaluate([gold], [conllx]).ta == 100
    for tag, accuracy in ("VERB", 100), ("VB", 100), ("NN", 0), ("_", 0):
        tab = Sentence([Word("Go", xpos=tag, head=0)], tag_column="xpos")
        assert evaluate([gold], [tab]).ta == accuracy


def test_by_label():
    rows = {row.pop("label"): row for row in evaluate(GOLD, PARSED).by("label")}
    assert list(rows["obj"].values()) == [1, 2, 1, 50, 100, pytest.approx(200 / 3)]
    assert list(rows["punct"].values()) == [2, 2, 1, 50, 50, 50]
    assert rows["nmod"]["precision"] == 0 and math.isnan(rows["nmod"]["recall"])


def test_by_arc_length():
    rows = evaluate(GOLD, PARSED).by("distance")
    counts = [(row["distance"], row["gold"], row["parsed"], row["right"]) for row in rows]
    assert counts[:3] == [("root", 3, 3, 2), ("1", 5, 6, 4), ("2", 1, 0, 0)]
    flat = [tree([0] + [1] * 8)]
    assert [row["gold"] for row in evaluate(flat, flat).by("distance")] == [1, 1, 1, 4, 2]


def test_by_direction():
    rows = evaluate(GOLD, PARSED).by("direction")
    assert [list(row.values())[:4] for row in rows] == [
        ["root", 3, 3, 2],
        ["head to the left", 3, 4, 2],
        ["head to the right", 3, 2, 2],
    ]


def test_a_right_arc_counts_under_its_own_kind_on_each_side():
    # Word 1 has the right head, but its arc is non-projective only in the gold tree.
    gold, parsed = [tree([3, 0, 2])], [tree([3, 3, 0])]
    _, crossing = evaluate(gold, parsed).by("projectivity")
    assert [crossing[key] for key in ("gold", "found", "parsed", "recall")] == [1, 1, 0, 100]
    assert math.isnan(crossing["precision"])
    _, second, third, *_ = evaluate(gold, parsed).by("depth")
    assert list(second.values()) == ["2", 1, 0, 2, 1, 50, 0, 0]
    assert (third["gold"], third["found"], third["parsed"]) == (1, 1, 0)


def test_a_cycle_is_among_the_deepest():
    with pytest.warns(MaltWarning, match="cycle"):
        rows = evaluate([tree([0, 1, 2])], [tree([0, 3, 2])]).by("depth")
    assert [row["parsed"] for row in rows] == [1, 0, 0, 0, 0, 0, 2]


def test_by_tag():
    gold = Sentence(Word("w", upos=tag, head=k, label="a") for k, tag in enumerate("VNN"))
    parsed = Sentence([*gold.words[:2], Word("w", upos="V", head=1, label="a")])
    rows = [list(row.values()) for row in evaluate([gold], [parsed]).by("tag")]
    assert rows == [["N", 2, 50, 50, 100], ["V", 1, 100, 100, 100]]


def test_the_whole_matrix_as_csv(cli, tmp_path):
    gold, parsed = tmp_path / "gold.conllu", tmp_path / "parsed.conllu"
    write([tree([0, 1, 1], ["a", "a", "=b,c"])], gold)
    write([tree([0, 1, 1], ["a", "d", "a"])], parsed)
    done = cli("eval", gold, parsed, "--by", "confusion", "--csv")
    assert list(csv.reader(done.out.splitlines())) == [
        ["gold / parsed", "a", "'=b,c", "d"],
        ["a", "1", "0", "1"],
        ["'=b,c", "1", "0", "0"],
        ["d", "0", "0", "0"],
    ]
    assert "\nd,0,1,0,0.00,,0.00\n" in cli("eval", gold, parsed, "--by", "label", "--csv").out
    assert "one table" in cli("eval", gold, parsed, "--by", "tag", "--by", "depth", "--csv").err


def test_by_sentence_length():
    gold = [tree(range(n)) for n in (10, 11, 20, 40, 41)]
    rows = evaluate(gold, [*gold[:4], tree([0] * 41)]).by("length")
    found = [(row["length"], row["sentences"], row["uem"]) for row in rows]
    assert found == [("1-10", 1, 100), ("11-20", 2, 100), ("31-40", 1, 100), ("41+", 1, 0)]


def test_the_commonest_confusion_comes_first():
    rows = evaluate([*GOLD, GOLD[2]], [*PARSED, PARSED[2]]).by("confusion")
    assert rows[0] == {"gold": "nsubj", "parsed": "root", "words": 2}
    assert rows[-1] == {"gold": "nmod:poss", "parsed": "nmod", "words": 1}


def test_a_score_with_nothing_to_count_is_null_in_json():
    dots = [tree([0], forms=["..."])]
    facts = evaluate(dots, dots, punct="exclude").as_json(["label", "length", "distance"])
    assert json.loads(json.dumps(facts, allow_nan=False))["las"] is None


@given(trees())
def test_a_tree_is_perfect_against_itself(gold):
    scores = evaluate([gold], [gold])
    assert scores.las == scores.lem == scores.ra == scores.ta == 100


def test_unknown_options_are_refused():
    with pytest.raises(MaltError, match="include, exclude"):
        evaluate(GOLD, PARSED, punct="no")
    with pytest.raises(MaltError, match="label, tag, length"):
        evaluate(GOLD, PARSED).by("colour")
