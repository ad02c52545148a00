from pathlib import Path

import pytest

import malt_ref as malt

TREES = malt.read(malt.sample("economic-news.conllu"))
MODEL = malt.train(TREES, learner="knn")


@pytest.mark.parametrize("wrong", [TREES, "A dog.", malt.Sentence(["A", "dog"])])
@pytest.mark.parametrize(
    "call", [malt.derive, malt.projectivize, malt.deprojectivize, malt.Debugger, MODEL.derive]
)
def test_what_is_not_one_sentence_is_refused(call, wrong):
    with pytest.raises(malt.MaltError, match=r"not a (list|str); `read\(path\)`"):
        call(wrong)


@pytest.mark.parametrize("wrong", [Path("a.conllu"), ["A dog."], [["A", "dog"]], None])
@pytest.mark.parametrize(
    "call",
    [malt.train, MODEL.parse, lambda x: malt.evaluate(x, TREES), lambda x: malt.write(x, "-")],
)
def test_what_is_not_a_list_of_sentences_is_refused(call, wrong):
    with pytest.raises(malt.MaltError, match=r"`read\(path\)` gives a list of sentences"):
        call(wrong)


def test_one_sentence_counts_as_a_list_of_one(tmp_path):
    [tree] = TREES
    assert malt.evaluate(tree, tree).words == 9
    malt.write(tree, tmp_path / "one")
    assert malt.read(tmp_path / "one") == TREES
