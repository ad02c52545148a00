"""Differences that are hard to see: in words, in the case of labels, and in typing mistakes."""

from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref.evaluation import typos

CASES = Path(__file__).parents[1] / "inputs" / "cases"
TREES = malt.read("sample:en-train.conllu")


def pair(case):
    return CASES / case / "gold.conllu", CASES / case / "parsed.conllu"


def test_words_that_differ_only_in_their_normal_form(cli):
    status, _, err = cli("eval", *pair("eval-lookalike-words"))
    assert status == 2 and "the parse has accents as separate characters" in err


@pytest.mark.parametrize(
    ("form", "said"),
    [
        ("can’t", "U+2019 (right single quotation mark) where the gold has U+0027"),
        ("can't\u200b", "U+200B (zero width space) where the gold has nothing"),
        ("cаn't", "U+0430 (cyrillic small letter a) where the gold has U+0061"),
    ],
)
def test_other_words_that_look_alike(form, said):
    gold, parsed = ([malt.sentence([x, "go"], [2, 0])] for x in ("can't", form))
    with pytest.raises(malt.MaltError) as caught:
        malt.evaluate(gold, parsed)
    assert said in str(caught.value)


def test_labels_that_differ_only_in_case(cli, tmp_path):
    gold, parsed = pair("root-label-case")
    for outcome in cli("eval", gold, parsed), cli("compare", gold, gold, parsed):
        assert outcome.status == 0 and "ROOT in the parse and root in the gold" in outcome.err
    (tmp_path / "map").write_text("ROOT root\n")
    outcome = cli("eval", gold, parsed, "--label-map", tmp_path / "map")
    assert outcome.err == "" and "100.00" in outcome.out.split("LAS")[1].splitlines()[0]


def with_word(**changes):
    first, *rest = TREES[0]
    return [malt.Sentence([first._replace(**changes), *rest]), *TREES[1:]]


def test_validate_and_train_point_out_typing_mistakes(cli, tmp_path):
    malt.write(with_word(upos="NUON", label="nsbuj")[:20], path := tmp_path / "t.conllu")
    for words in ["validate"], ["train", "-o", tmp_path / "m", "--learner", "knn"]:
        status, _, err = cli(*words, path)
        assert status == 0 and "the tag 'NUON' occurs only once, and 'NOUN'" in err
        assert "t.conllu:1: the label 'nsbuj' occurs only once, and 'nsubj'" in err


@pytest.mark.parametrize(
    ("label", "is_typo"),
    [
        *((label, True) for label in ("nsub", "Nsubj", "nsubk", "nmod:pos", "puncct")),
        *((label, False) for label in ("csubj", "dobj", "obl:lmod", "clf", "topic")),
    ],
)
def test_a_rare_label_is_not_always_a_mistake(label, is_typo):
    assert len(list(typos.among(with_word(label=label)))) == is_typo


@pytest.mark.parametrize("language", ["da", "en", "nl", "sv", "tr", "vi", "zh"])
def test_real_treebanks_get_no_warning(treebanks, language):
    trees = malt.read(treebanks / f"{language}-dev.conllu")
    assert not [*typos.among(trees), *typos.among(trees[:30])]
