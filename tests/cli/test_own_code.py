"""`--learner FILE.py:CLASS` and `--features FILE.py:NAME`, in every command that takes them."""

import io
from pathlib import Path

import pytest

import malt_ref as malt

SOURCE = (Path(__file__).parents[1] / "own_learner.py").read_text(encoding="utf-8")
LEARNER, FEATURES = ("--learner", "mine.py:Full"), ("--features", "mine.py:few")
OWN = *LEARNER, *FEATURES
PLAN = "[grid]\ntrain = train.conllu\ntest = test.conllu\n"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    Path("mine.py").write_text(SOURCE, encoding="utf-8")
    malt.write(malt.read(malt.sample("en-train.conllu"))[::20], "train.conllu")
    malt.write(malt.read(malt.sample("en-test.conllu"))[::20], "test.conllu")


def edit(old, new):
    """Change the user's file, and return the number of the changed line."""
    Path("mine.py").write_text(SOURCE.replace(old, new), encoding="utf-8")
    return SOURCE[: SOURCE.index(old)].count("\n") + 1


def test_they_work_in_every_command(cli, monkeypatch):
    trained = cli("train", "train.conllu", *OWN, "-o", "m.malt")
    assert "features few (4 features), learner Full, tagger hmm" in trained.err
    needs = cli("parse", "m.malt", "test.conllu")
    assert needs.status == 2 and "depth, <lambda> and the learner Full" in needs.err
    for beam in 1, 3:
        parse = "parse", "m.malt", "test.conllu", *OWN, "--beam", beam
        assert "\troot\t" in cli(*parse).out
    assert cli(*parse, "--jobs", 2).out == cli(*parse).out
    model = "test.conllu", "--model", "m.malt", *OWN
    assert "RA+root" in cli("derive", *model, "--to", "moves").out
    assert "<svg" in cli("draw", *model, "--beam", 2, "--to", "svg").out
    monkeypatch.setattr("sys.stdin", io.StringIO("step 3\nwhy\nfeatures\n"))
    said = cli("debug", *model, "--beam", 2).out
    assert "What I saw" in said and "final winner" in said and "depth" in said
    assert cli("instances", "train.conllu", *FEATURES, "-o", "i.tsv").status == 0
    assert "What I saw" in cli("classify", "i.tsv", "i.tsv", *OWN, "--explain").out
    assert "depth" in cli("exercise", "train.conllu", *FEATURES).out
    assert "the lab cannot run" in cli("lab", "--model", "m.malt", "--no-open").err
    assert "uses no code of your own" in cli("parse", "sample:en.malt", "test.conllu", *OWN).err
    assert "give --model too" in cli("derive", "test.conllu", *LEARNER).err


def test_workers_get_lambdas_from_a_file_whose_name_is_taken(cli):
    edit("self.seen = {}", "self.seen, self.f = {}, lambda: 0")
    Path("own").mkdir()
    Path("mine.py").rename("own/json.py")
    flags = "--learner", "own/json.py:Full", "--features", "own/json.py:few"
    split = "--split", "p(stack[0])", "--split-threshold", 60
    for jobs in 1, 2:
        done = cli("train", "train.conllu", *flags, *split, "--jobs", jobs, "-o", f"{jobs}.malt")
        assert done.status == 0, done.err
    assert Path("1.malt").read_bytes() == Path("2.malt").read_bytes()


@pytest.mark.parametrize(
    ("old", "new", "jobs", "error"),
    [
        ('state["seen"]', 'state["sen"]', 1, "KeyError"),
        ("[Minimal.rank(self, x) for x in instances]", "1 / 0", 2, "ZeroDivisionError"),
        ("min(len(c.stack), 3)", "open('absent')", 1, "FileNotFoundError"),
        ("min(len(c.stack), 3)", "next(iter([]))", 1, "StopIteration"),
        ("import log", "import lug", 1, "ImportError"),
    ],
)
def test_an_exception_shows_the_file_and_line(cli, old, new, jobs, error):
    cli("train", "train.conllu", *OWN, "-o", "m.malt")
    line = edit(old, new)
    status, _, err = cli("parse", "m.malt", "test.conllu", *OWN, "--jobs", jobs, "-o", "p.conllu")
    assert status == 2 and err.startswith(f"mine.py:{line}: {error}")
    assert not Path("p.conllu").exists()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--learner", "mine.py"), "name the class too"),
        (("--learner", "mine.py:Ful"), "this file defines Minimal, Full"),
        (("--learner", "mine.py:depth"), "lacks fit"),
        (("--learner", "mine.py:Minimal"), "lacks state()"),
        (("--learner", "best"), "unknown learner 'best'"),
        (("--features", "mine.py:depth"), "depth is the parser's only feature"),
        ((*LEARNER, "--learner-options=-k 1"), "only for the built-in learners"),
    ],
)
def test_a_mistake_in_the_flags_is_explained(cli, flags, message):
    assert message in cli("train", "train.conllu", *flags, "-o", "m.malt").err


def test_a_plan_uses_only_the_code_that_the_command_names(cli):
    Path("plan.ini").write_text(f"{PLAN}learner = knn, mine.py:Full\n")
    edit("import log", "import log; open('ran', 'w').close()")
    assert "add --learner mine.py:Full" in cli("experiment", "plan.ini", "-o", "out").err
    assert not Path("ran").exists()

    command = "experiment", "plan.ini", "-o", "out", "--learner", Path("mine.py:Full").absolute()
    done = cli(*command)
    assert done.status == 0 and "basic-stack (14)" in done.out
    assert "differ in more than learner: system arc-eager against arc-hybrid, features" in done.err
    assert "Warning" in Path("out/accuracy.md").read_text(encoding="utf-8")
    assert 'arc-eager,"phi5 (14)","hmm' in Path("out/accuracy.csv").read_text(encoding="utf-8")
    assert "2 finished before" in cli(*command).err
    line = edit("self.seen = {}", "self.seen = {}[0]")
    again = cli(*command)
    assert again.status == 1 and "1 finished before" in again.err
    assert f"mine.py:{line}: KeyError" in again.err


def test_a_fair_comparison_has_no_warning_and_an_unused_part_is_an_error(cli):
    Path("plan.ini").write_text(f"{PLAN}system = arc-eager\nlearner = knn, Minimal\n")
    command = "experiment", "plan.ini", "-o", "out", "--learner", "mine.py:Minimal"
    done = cli(*command, "--features", "mine.py:more", "--jobs", 2)
    assert done.status == 0 and done.out.count("phi2 + depth (8)") == 2
    assert "warning" not in done.err
    assert "does not use mine.py:Full" in cli(*command, *LEARNER).err
