"""The neural learner starts from word vectors, and names the line of any fault in their file."""

import gzip
from pathlib import Path

import pytest

from malt_ref.learners import get_learner
from malt_ref.learners.neural.network import UNKNOWN
from malt_ref.learners.neural.vectors import read_vectors, start_from_vectors
from malt_ref.support.errors import MaltError, MaltNote

pytestmark = pytest.mark.usefixtures("here")
GLOVE = "the 0.5 -1 2e-1\n1984 1 2 3\n"


@pytest.mark.parametrize(
    "content",
    [
        GLOVE.encode(),
        f"2 3\n{GLOVE}".replace("\n", " \n").encode(),  # word2vec ends each line with a space
        f"2 3\n{GLOVE}\n".replace("\n", "\r\n").encode("utf-8-sig"),
        GLOVE.replace(" ", "\t").encode("utf-16"),
        gzip.compress(GLOVE.encode()),
    ],
    ids=["glove", "word2vec", "windows", "tabs", "gzip"],
)
def test_both_formats_are_read_as_people_save_them(content):
    Path("v").write_bytes(content)
    assert list(read_vectors("v")) == [("the", [0.5, -1, 0.2]), ("1984", [1, 2, 3])]


def test_a_word_may_contain_spaces():
    Path("v").write_text("a 1 2\n. . . 3 4\n1\xa0000 5 6\n", encoding="utf-8")
    assert [word for word, _ in read_vectors("v")] == ["a", ". . .", "1\xa0000"]


@pytest.mark.parametrize(
    "content, says",
    [
        (
            b"a 1 2\nb 1\n",
            "v:2: this line has a word and 1 number, but a vector in this file has 2",
        ),
        (b"a 1 2\n\nb 1 2 3\n", "v:3: this line has a word and 3 numbers, but"),
        (
            b"2 3\na 1 2\n",
            "v:2: this line has a word and 2 numbers, but a vector in this file has 3",
        ),
        (b"a 1 2\nb 0,5 2\n", "v:2: '0,5' is not a finite number"),
        (b"a 1 nan\n", "v:1: 'nan' is not a finite number"),
        (b"a 1 1e999\n", "v:1: '1e999' is not a finite number"),
        (b"a\nb\n", "v:1: this line has a word and 0 numbers;"),
        (b"3 2\na 1 2\n", "v:1: this line says that there are 3 vectors, but there are 1"),
        (b"\n", "v: there are no word vectors here"),
        (b"1 2\nthe \x00\x00\x80\x3f\x00\x00\x00\x40\n", "v.*text format"),
        (b"a " + b"1 " * 1001, "v:1: a vector may have at most 1,000 numbers"),
    ],
    ids=range(11),
)
def test_a_bad_file_is_refused_with_its_line(content, says):
    Path("v").write_bytes(content)
    with pytest.raises(MaltError, match=says):
        list(read_vectors("v"))


def test_a_word_gets_its_own_vector_or_else_that_of_the_word_in_another_case():
    Path("v").write_text("The 1 1\nthe 2 2\nParis 3 3\ndon’t 4 4\nunused 5 5\n", encoding="utf-8")
    E = {
        "word": dict.fromkeys([UNKNOWN, "the", "THE", "paris", "don't", "new"]),
        "tag": {"the": [9]},
    }
    with pytest.warns(MaltNote, match="v has vectors for 4 of the 5 words"):
        start_from_vectors(E, "v", lambda size: [0] * size)
    assert list(E["word"].values()) == [[0, 0], [2, 2], [1, 1], [3, 3], [4, 4], [0, 0]]
    assert E["tag"] == {"the": [9]}
    with pytest.raises(MaltError, match="no word of the training data has a vector"):
        start_from_vectors({"word": {UNKNOWN: [], "hund": []}}, "v", list)
    with pytest.raises(MaltError, match="no feature reads a word"):
        start_from_vectors({"tag": {UNKNOWN: []}}, "v", list)


@pytest.mark.parametrize(
    "options, name",
    [
        ("-v my_vectors-v2.txt -h 3", "my_vectors-v2.txt"),
        ('-h_3 -v "C:\\My Files\\v.txt"', "C:\\My Files\\v.txt"),
        ("-v _data/v.txt -h 3", "_data/v.txt"),
        ("-h_3_-v_a_b.txt", "a_b.txt"),
    ],
)
def test_a_files_name_may_contain_the_separators_of_options(options, name):
    learner = get_learner("neural", options)
    assert (learner.vectors, learner.hidden) == (name, 3)


def test_a_model_keeps_its_vectors_and_does_not_need_their_file(cli):
    Path("v.txt").write_text("news 0.1 0.2 0.3\n")
    flags = "--learner", "neural", "--learner-options=-v v.txt -h 8 -d 2"
    status, _, err = cli("train", "sample:economic-news.conllu", *flags, "-o", "m")
    assert status == 0 and "note: v.txt has vectors for 1 of the 9 words" in err
    assert cli("train", "sample:economic-news.conllu", *flags, "-o", "v.txt").status == 2
    Path("v.txt").write_text("news 1e9 -1e9 1e9\n")
    assert (
        "make their numbers" in cli("train", "sample:economic-news.conllu", *flags, "-o", "m").err
    )
    Path("v.txt").unlink()
    assert cli("parse", "m", "sample:economic-news.conllu").status == 0
    assert "v.txt: " in cli("train", "sample:economic-news.conllu", *flags, "-o", "m").err
