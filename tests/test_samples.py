"""The sample treebanks are well formed, and are what their README says."""

import re

import pytest

from malt_ref import formats, wellformed
from malt_ref.support.resources import sample, shipped

FILES = sorted(path.name for path in shipped("data/samples").iterdir() if path.suffix != ".md")
CONLLU = [name for name in FILES if name.endswith(".conllu")]
TABLE_ROW = re.compile(r"^\| `(.+?)` \|.*\| (\d+) \| (\d+) \| (\d+) \|$", re.MULTILINE)


def read(name):
    return formats.read(sample(name))


def nonprojective(sentences):
    return sum(bool(wellformed.nonprojective_arcs(sentence.graph)) for sentence in sentences)


def counts(sentences):
    return [len(sentences), sum(map(len, sentences)), nonprojective(sentences)]


def comment(sentence, key):
    start = f"# {key} = "
    (value,) = [line.removeprefix(start) for _, line in sentence.extras if line.startswith(start)]
    return value


def test_the_readme_gives_the_counts_of_every_file():
    rows = TABLE_ROW.findall(sample("README.md").read_text(encoding="utf-8"))
    stated = {name: [int(number) for number in numbers] for name, *numbers in rows}
    assert stated == {name: counts(read(name)) for name in FILES}


@pytest.mark.parametrize(("name", "least"), [("en-train.conllu", 400), ("en-test.conllu", 70)])
def test_each_english_part_is_large_enough_and_has_crossing_arcs(name, least):
    sentences = read(name)
    assert len(sentences) >= least
    assert nonprojective(sentences) >= 3


@pytest.mark.parametrize("name", FILES)
def test_every_sentence_is_a_labelled_tree_with_one_root(name):
    for sentence in read(name):
        assert list(wellformed.faults(sentence)) == [], str(sentence)
        assert all(word.label for word in sentence), str(sentence)
        tops = [(w.head, w.label) for w in sentence if w.head == 0 or w.label == "root"]
        assert tops == [(0, "root")], str(sentence)


@pytest.mark.parametrize("name", CONLLU)
def test_the_text_comment_spells_the_words(name):
    for sentence in read(name):
        assert comment(sentence, "text").replace(" ", "") == str(sentence).replace(" ", "")


def test_no_sentence_or_id_occurs_twice_in_or_between_files():
    sentences = [sentence for name in CONLLU for sentence in read(name)]
    assert len({str(sentence).lower() for sentence in sentences}) == len(sentences)
    assert len({comment(sentence, "sent_id") for sentence in sentences}) == len(sentences)


def test_every_label_of_the_test_part_can_be_learnt():
    train, test = (
        {word.label for sentence in read(name) for word in sentence}
        for name in ("en-train.conllu", "en-test.conllu")
    )
    assert test <= train


@pytest.mark.parametrize("suffix", ["conllu", "conll", "tab", "xml"])
def test_every_format_holds_the_same_textbook_tree(suffix):
    (sentence,) = read(f"economic-news.{suffix}")
    assert str(sentence) == "Economic news had little effect on financial markets ."
    assert sentence.heads[1:] == (2, 3, 0, 5, 3, 8, 8, 5, 3)
    assert " ".join(sentence.labels[1:]) == "amod nsubj root amod obj case amod nmod punct"


def test_the_hearing_sentence_has_one_nonprojective_arc():
    sentence = read("nonprojective.conllu")[0]
    assert comment(sentence, "text") == "A hearing is scheduled on the issue today."
    assert wellformed.nonprojective_arcs(sentence.graph) == [(2, 7, "nmod")]
