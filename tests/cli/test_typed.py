"""Tests of sentences and trees that are typed on the command line, and of the toy model."""

import io
import json
import sys

import pytest

import malt_ref as malt

DOG = "--text", "The dog barked", "--heads", "2 3 0"


def test_one_line_to_a_picture(cli, tmp_path):
    status, _, err = cli("draw", "--text", "The cat sat on the mat.", "-o", tmp_path / "cat.svg")
    assert (status, err.count("\n")) == (0, 1) and "toy" in err
    assert (tmp_path / "cat.svg").read_text(encoding="utf-8").count(">nsubj<") == 1


@pytest.mark.parametrize(
    ("more", "system"),
    [([], "arc-hybrid"), (["--system=swap"], "swap"), (["--tags=DT NN VBD"], None)],
)
def test_the_toy_moves_unless_a_system_is_named(cli, more, system):
    [made] = json.loads(cli("derive", *DOG[:2], "--to=json", *more).out)
    assert (made["system"], made["heads"]) == (system or "arc-hybrid", [2, 3, 0])


def test_a_typed_tree_needs_no_model(cli, monkeypatch):
    moves = "SH LA+det SH LA+nsubj RA+root"
    labelled = *DOG, "--labels", "det nsubj root"
    assert cli("derive", *labelled, "--to=moves") == (0, moves + "\n", "")
    assert cli("check", *labelled, "--moves", moves).status == 0
    assert cli("check", *labelled, "--moves", "SH SH").status == 1
    assert "error" not in cli("derive", *DOG, "--model=sample:en.malt").out
    assert "VERB" in cli("draw", *DOG, "--tags", "DET NOUN VERB").out
    monkeypatch.setattr(sys, "stdin", io.StringIO("step\n"))
    assert "step 1: SH" in cli("debug", *DOG).out


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"heads": [2, 3]}, r"barked\(3\) has no head"),
        ({"heads": [2, 3, 0, 3]}, r"'3' comes after the last word, barked\(3\)"),
        ({"heads": "2 x 0"}, r"the head of dog\(2\) is 'x'"),
        ({"heads": [2, 7, 0]}, r"dog\(2\) has the head 7"),
        ({"heads": [2, 1, 0]}, r"The\(1\).* cycle"),
        ({"heads": [2, 3, 0], "labels": ["det"]}, r"dog\(2\) has no label"),
        ({"labels": "det nsubj root"}, "give the heads too"),
    ],
)
def test_an_error_names_its_word(columns, message):
    with pytest.raises(malt.MaltError, match=message):
        malt.sentence("The dog barked", **columns)


@pytest.mark.parametrize(
    "words",
    [
        ["draw"],
        ["draw", "file", *DOG],
        ["derive", "file", *DOG[2:]],
        ["check", *DOG[:2], "--moves=SH"],
    ],
)
def test_a_file_or_a_text(cli, words):
    status, _, err = cli(*words)
    assert status == 2 and ("--text" in err or "--heads" in err)


def test_typed_text_gets_no_warning_from_a_model_with_the_hmm(cli, tmp_path):
    malt.train(malt.read(malt.sample("en-train.conllu"))[:20], tagger="hmm").save(tmp_path / "m")
    assert cli("parse", tmp_path / "m", "--text", "The dog barked at the cat.").err == ""


def test_the_toy_is_cached_where_it_can_be(tmp_path, monkeypatch):
    small, trained = malt.train(malt.read(malt.sample("economic-news.conllu"))), []
    monkeypatch.setattr("malt_ref.model.toy.train", lambda *_, **__: trained.append(1) or small)

    def trainings():
        assert malt.load("sample:en.malt").parse("news")[0].heads == (None, 0)
        return len(trained)

    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    assert (trainings(), trainings()) == (1, 1)
    [cached] = tmp_path.glob("malt-ref/*")
    cached.write_text("damaged")
    assert (trainings(), trainings()) == (2, 2)
    monkeypatch.setattr("malt_ref.support.resources.fingerprint", lambda *_: "edited")
    assert trainings() == 3
    monkeypatch.setenv("XDG_CACHE_HOME", str(cached))  # a file, so no folder can be made in it
    assert trainings() == 4
