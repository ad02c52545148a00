"""The parser in one file is the package's parser."""

import ast
import runpy
import subprocess
import sys

import pytest

import malt_ref as malt
from tests.conftest import some
from tests.pages import PROJECT

FILE = PROJECT / "tutorials/minimalt.py"
OPTIONS = {"learner": "knn", "features": "phi5", "root": "none", "pseudo_projective": "none"}
TRAIN, TEST = malt.sample("en-train.conllu"), malt.sample("en-test.conllu")


def test_it_makes_the_packages_trees_on_the_samples():
    """These are the parser's own trees, before a model joins their stray roots."""
    parser = malt.train(malt.read(TRAIN), **OPTIONS).parser
    gold = some(malt.read(TEST), 4)
    trees = [parser.parse(sentence) for sentence in gold]
    mini = runpy.run_path(str(FILE))
    guide, unseen = mini["train"](mini["read"](TRAIN)), some(mini["read"](TEST), 4)
    parses = [mini["parse"](sentence, guide) for sentence in unseen]
    assert parses == [{d: (h, label) for h, d, label in t.graph.arcs if h} for t in trees]
    labelled = [t.with_arcs(t.heads, [label or "root" for label in t.labels]) for t in trees]
    assert mini["las"](unseen, parses) == malt.evaluate(gold, labelled).las > 80


def test_it_runs_alone_on_files_of_ones_own(tmp_path):
    """The files are those that Windows would save, and no package is on the path."""
    own = malt.sample("sv.conllu").read_text(encoding="utf-8")
    (tmp_path / "own").write_bytes(own.replace("\n", "\r\n").encode("utf-8-sig"))
    command = [sys.executable, "-I", "-S", FILE, "own", "own"]
    shown = subprocess.check_output(command, cwd=tmp_path, text=True)
    assert "parsing 8 sentences" in shown
    assert float(shown.split()[-1]) > 80


def test_it_is_short_and_needs_only_the_standard_library():
    text = FILE.read_text(encoding="utf-8")
    nodes = list(ast.walk(ast.parse(text)))
    used = [n.module for n in nodes if isinstance(n, ast.ImportFrom)]
    used += [alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names]
    assert set(used) <= sys.stdlib_module_names
    assert sum(bool(line.strip()) for line in text.splitlines()) <= 150


@pytest.mark.parametrize("text", ["", "Not a treebank.", "1\tword\n", "1\tword" + "\t_" * 8])
def test_it_refuses_what_is_no_treebank(tmp_path, text):
    (tmp_path / "own").write_text(text)
    with pytest.raises(SystemExit, match="own is not a treebank"):
        runpy.run_path(str(FILE))["read"](tmp_path / "own")
