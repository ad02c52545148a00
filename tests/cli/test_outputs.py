"""An output is what its name says, and never harms an input."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref.support import endings

NEWS, TEST = "sample:economic-news.conllu", "sample:en-test.conllu"
ROOT = Path(__file__).parents[2]
SCORE = ["eval", NEWS, NEWS]
EXERCISE = ["exercise", TEST, "--kinds", "table"]


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def process(*words, **streams):
    command = [sys.executable, "-m", "malt_ref", *words]
    return subprocess.run(command, env=os.environ | {"PYTHONPATH": str(ROOT)}, **streams)


@pytest.mark.parametrize(
    ("words", "name", "flags"),
    [
        (["convert", NEWS], "t.csv", ["--to", "csv"]),
        (["convert", NEWS], "t.XML", ["--to", "xml"]),
        (["convert", "sample:economic-news.tab"], "t.conllu", ["--to", "conllu"]),
        (["convert", "sample:economic-news.tab"], "t.conll", ["--to", "tab"]),
        (["convert", NEWS], "t.txt", ["--to", "conllu"]),
        (["parse", "sample:en.malt", NEWS], "t.tab", ["--to", "tab"]),
        (["projectivize", NEWS], "t.conllx", ["--to", "conllx"]),
        (["deprojectivize", NEWS], "t.xml.gz", ["--to", "xml"]),
        (["derive", NEWS], "d.tex", ["--to", "latex"]),
        (["derive", NEWS], "d.md", ["--to", "markdown"]),
        (["derive", NEWS], "d.json", ["--to", "json"]),
        (["derive", NEWS], "d.out", ["--to", "table"]),
        (SCORE, "s.json", ["--json"]),
        (SCORE, "s.csv", ["--csv"]),
        (["compare", NEWS, NEWS, NEWS], "c.json", ["--json"]),
        (EXERCISE, "e.tex", ["--to", "latex"]),
        (["draw", NEWS], "d.gv", ["--to", "dot"]),
    ],
)
def test_the_ending_chooses_the_format_and_a_flag_wins(cli, words, name, flags):
    other = "other.pdf.gz" if name.endswith(".gz") else "other.pdf"
    assert cli(*words, "-o", name).status == cli(*words, *flags, "-o", other).status == 0
    assert Path(name).read_bytes() == Path(other).read_bytes()


@pytest.mark.parametrize(
    ("words", "name", "listed"),
    [
        (EXERCISE, "e.pdf", ".md, .tex or .csv"),
        (EXERCISE, "e.html", ".md, .tex or .csv"),
        ([*EXERCISE, "--key"], "e.csv", ".md or .tex"),
        ([*SCORE, "--by", "distance"], "d.html", ".txt, .json, .csv, .md, .tex, .svg"),
        (["compare", NEWS, NEWS, NEWS], "c.xlsx", ".txt, .json, .csv"),
        (["convert", NEWS], "t.xlsx", ".conllu, .conllx, .tab, .xml, .csv or .tsv"),
        (["parse", "sample:en.malt", NEWS], "t.json", ".conllu"),
        (["derive", NEWS], "d.png", ".txt, .json, .md or .tex"),
        (["draw", NEWS], "d.jpg", ".svg, .png, .pdf, .dot, .tex, .html or .txt"),
        (["instances", NEWS], "i.csv", ".tsv"),
        (["classify", "a", "b"], "c.json", ".txt"),
        (["train", NEWS], "m.conllu", ".malt"),
        (["lab"], "lab.zip", ".html"),
        (["grade", "knn", "class"], "marks.xlsx", ".csv, .json or .txt"),
    ],
)
def test_an_ending_that_a_command_cannot_write_is_refused(cli, words, name, listed):
    status, _, err = cli(*words, "-o", name)
    assert status == 2 and f"end the name with {listed}" in err and not os.listdir()


def test_the_manual_lists_every_known_ending():
    page = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
    assert [ending for ending in endings.FORMATS if f"`{ending}`" not in page] == []


def test_a_web_page_shows_every_sentence_up_to_a_limit(cli, monkeypatch):
    trees = malt.read(TEST)
    assert cli("draw", TEST, "--gold", TEST, "-o", "all.html") == (0, "", "")
    assert Path("all.html").read_text(encoding="utf-8").count("<section") == len(trees)
    monkeypatch.setenv("MALT_REF_MAX_PAGE_SENTENCES", "3")
    status, _, err = cli("draw", TEST, "--system", "arc-eager", "-o", "all.html")
    page = Path("all.html").read_text(encoding="utf-8")
    assert page.count('class="mp-data"') == 3 and page.count("new ResizeObserver") == 1
    assert status == 0 and all("only the first 3 sentences" in text for text in (err, page))
    assert cli("draw", TEST, "--sentence", "2", "-o", "one.html").status == 0
    assert Path("one.html").read_text(encoding="utf-8") == malt.draw(trees[1]).source("html")


def test_a_web_page_says_which_trees_the_system_cannot_build(cli):
    malt.write([*malt.read("sample:nonprojective.conllu")[:1], *malt.read(NEWS)], "two.conllu")
    status, _, err = cli("draw", "two.conllu", "--system", "arc-eager", "-o", "two.html")
    page = Path("two.html").read_text(encoding="utf-8")
    assert status == 0 and "warning: two.conllu:" in err
    assert page.count("Not drawn") == page.count('class="mp-data"') == 1


@pytest.mark.parametrize(
    "words",
    [["convert"], ["parse", "sample:en.malt"], ["validate"], ["check", "oracle", "--csv"]],
    ids=lambda words: words[0],
)
def test_printing_into_an_input_is_refused(words):
    name = "f.py" if words[0] == "check" else "f"
    shutil.copy(malt.sample("economic-news.conllu"), name)
    with open(name, "ab") as file:
        done = process(*words, name, stdout=file, stderr=subprocess.PIPE)
    assert done.returncode == 2 and b"an input of this command" in done.stderr
    assert Path(name).read_bytes() == malt.sample("economic-news.conllu").read_bytes()


@pytest.mark.parametrize("words", [["convert"], ["parse", "sample:en.malt"]])
def test_a_table_is_rewritten_only_if_all_its_cells_are_read(cli, words):
    for text in "word,head,notes\nGo,0,ask Kim\n", "Homework,\nword,head\nGo,0\n":
        Path("s.csv").write_text(text)
        status, _, err = cli(*words, "s.csv", "-o", "s.csv")
        assert status == 2 and "cells that are not read" in err
        assert Path("s.csv").read_text() == text
    Path("s.csv").write_text("word,head\nGo,0\n")
    assert cli(*words, "s.csv", "-o", "s.csv").status == 0 and str(malt.read("s.csv")[0]) == "Go"


def test_an_experiment_goes_on_when_nobody_reads_its_messages():
    Path("plan.ini").write_text(
        f"[grid]\ntrain = {NEWS}\ntest = {NEWS}\nlearner = knn, perceptron\n"
    )
    reading, writing = os.pipe()
    os.close(reading)
    done = process("experiment", "plan.ini", "-o", "r", stdout=writing, stderr=writing)
    os.close(writing)
    assert done.returncode == 0 and "perceptron" in Path("r/accuracy.csv").read_text()


def test_two_messages_say_what_is_allowed(cli):
    assert "from 0 up" in cli("draw", NEWS, "--step", "-1").err
    plan = f"[grid]\ntrain = {NEWS}\ntest = {NEWS}\nlearner = knn, svm\nsystem = swap, arc-eager\n"
    Path("plan.ini").write_text(plan + "[report]\ncompare = system, learner\n")
    assert "takes one axis" in cli("experiment", "plan.ini", "-o", "r").err
