"""Tests of `--system FILE.py:CLASS`, which loads a user's own transition system."""

import io
from pathlib import Path

import pytest

from malt_ref import MaltError, derive, read, sample

NEWS = sample("economic-news.conllu")
SOURCE = (Path(__file__).parents[1] / "teaching/unpublished.py").read_text(encoding="utf-8")
OWN = "--system", "shuttle.py:Shuttle"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    Path("shuttle.py").write_text(SOURCE, encoding="utf-8")


def test_it_works_wherever_a_system_is_named(cli, monkeypatch):
    moves = cli("derive", NEWS, *OWN, "--to", "moves").out
    assert moves.startswith("PUSH LEFT+amod")
    assert cli("check", NEWS, *OWN, "--moves", moves).out.startswith("Right")
    assert "TAKE+root" in cli("draw", NEWS, *OWN, "--to", "svg").out
    assert "LEFT+amod" in cli("instances", NEWS, *OWN).out
    assert "| BACK " in cli("exercise", NEWS, *OWN, "--kinds", "table").out
    monkeypatch.setattr("sys.stdin", io.StringIO("c\n"))
    assert "this is the gold tree" in cli("debug", NEWS, *OWN).out


def test_a_colon_in_the_path_is_not_the_one_before_the_class(cli, tmp_path):
    folder = tmp_path / ("own" if tmp_path.drive else "C:")  # on Windows, the drive has a colon
    folder.mkdir()
    path = Path("shuttle.py").rename(folder / "elsewhere.py")
    assert cli("derive", NEWS, "--system", f"{path}:Shuttle", "--to", "moves").out[:4] == "PUSH"


def test_a_model_cannot_name_the_code_but_a_command_can(cli):
    assert cli("train", NEWS, *OWN, "--learner", "knn", "-o", "m.malt").status == 0
    assert "--system FILE.py:CLASS" in cli("parse", "m.malt", NEWS).err
    assert cli("parse", "m.malt", NEWS, *OWN, "--jobs", 2, "-o", "p.conllu").status == 0
    assert read("p.conllu")[0].heads == read(NEWS)[0].heads
    assert "TAKE+root" in cli("derive", NEWS, "--model", "m.malt", *OWN).out


def test_neither_a_plan_nor_a_function_runs_a_file(cli):
    Path("shuttle.py").write_text("open('ran', 'w').close()")
    plan = f"[grid]\ntrain = {NEWS}\ntest = {NEWS}\nsystem = shuttle.py:Shuttle\n"
    Path("plan.ini").write_text(plan)
    assert "shuttle.py:Shuttle" in cli("experiment", "plan.ini", "-o", "out").err
    with pytest.raises(MaltError, match="unknown system"):
        derive(read(NEWS)[0], "shuttle.py:Shuttle")
    assert not Path("ran").exists()


def test_a_subclass_does_not_inherit_its_parents_name(cli):
    Path("json.py").write_text(
        "from malt_ref.systems.arc_eager import ArcEager\nclass Mine(ArcEager): pass"
    )
    assert '"system": "Mine"' in cli("derive", NEWS, "--system", "json.py:Mine", "--to", "json").out


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("shuttle.py", "", "", "name the class too"),
        ("other.py:Shuttle", "", "", "other.py: there is no such file"),
        ("shuttle.py:Shutle", "", "", "there is no class 'Shutle'; this file defines Shuttle"),
        (OWN[1], "as malt", "as", "shuttle.py:3: SyntaxError"),
        (OWN[1], "len(c.stack)", "len(c.stak)", "shuttle.py:10: AttributeError"),
        (OWN[1], "secret[b] == s", "secret[b + 9] == s", "shuttle.py:32: IndexError"),
        (OWN[1], "return c.with_arc", "c.with_arc", "must return a Config, not None"),
        (OWN[1], "(s, *c.buffer)", "[s, *c.buffer]", "must be tuples"),
        (OWN[1], "def oracle", "def orakel", "oracle is not written yet"),
        (OWN[1], 'malt.Move("LEFT", gold.labels[s])', '"LEFT"', "AttributeError"),
    ],
)
def test_a_bug_in_the_file_is_an_error_and_no_traceback(name, old, new, message, cli):
    Path("shuttle.py").write_text(SOURCE.replace(old, new), encoding="utf-8")
    status, _, err = cli("derive", NEWS, "--system", name)
    assert status == 2 and message in err
