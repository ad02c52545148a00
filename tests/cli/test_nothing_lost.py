"""No command overwrites its input, copies gold syntax into a parse, or leaves temporary files."""

import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import malt_ref as malt

NEWS = malt.sample("economic-news.conllu")
INPUTS = Path(__file__).parents[1] / "inputs"
SYMLINK = pytest.param(
    os.symlink, marks=pytest.mark.skipif(os.name == "nt", reason="links need special rights")
)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "gold", "parsed":
        shutil.copy(NEWS, name)
    malt.train(malt.read(NEWS)).save("model")
    Path("features").write_text("p(input[0])\n")
    Path("text").write_text("A dog barked.\n")
    return tmp_path


@pytest.mark.parametrize("alias", [str, "./{}".format, SYMLINK, os.link])
@pytest.mark.parametrize(
    ("command", "victim"),
    [
        ("train gold -o", "gold"),
        ("train gold --features features -o", "features"),
        ("parse model gold -o", "model"),
        ("parse model text -o", "text"),
        ("eval gold parsed -o", "gold"),
        ("eval gold parsed -o", "parsed"),
        ("draw gold --to dot -o", "gold"),
        ("derive gold --model model -o", "model"),
        ("exercise gold --to markdown -o", "gold"),
        ("instances gold -o", "gold"),
    ],
)
def test_an_output_cannot_overwrite_an_input(cli, folder, command, victim, alias):
    before = Path(victim).read_bytes()
    name = alias(victim, "link") or "link" if alias in (os.symlink, os.link) else None
    status, _, err = cli(*command.split(), name or alias(victim))
    assert status == 2 and "an input of this command" in err
    assert Path(victim).read_bytes() == before


def test_malt_does_not_overwrite_its_model(cli, folder):
    assert cli("malt", "-c", "m", "-i", "gold", "-m", "learn").status == 0
    [model] = folder.glob("m.*")
    before = model.read_bytes()
    status, _, err = cli("malt", "-c", "m", "-i", "gold", "-m", "parse", "-o", model)
    assert status == 2 and "an input of this command" in err and model.read_bytes() == before


@pytest.mark.parametrize("command", ["convert --to tab", "projectivize", "parse model"])
def test_a_treebank_may_replace_itself(cli, folder, command):
    assert cli(*command.split(), "gold", "-o", "gold").status == 0
    assert str(malt.read("gold")[0]) == str(malt.read(NEWS)[0])


@pytest.mark.filterwarnings("ignore:the input has no")
def test_no_gold_syntax_survives_a_parse(cli, folder):
    [parsed] = malt.load("model").parse(malt.read(INPUTS / "empty-node.conllu")[:1])
    assert {word.deps for word in parsed} == {"_"}
    assert all(line.startswith("#") for _, line in parsed.extras)
    Path("x").write_text("1\tGo\t_\tV\tVB\t_\t0\tROOT\t0\tROOT\n")
    assert cli("parse", "model", "x").out.endswith("\t_\t_\n\n")


@pytest.mark.parametrize("name", ["cycle.conllu", "head-out-of-range.conllu"])
def test_parse_ignores_the_heads_that_it_is_given(cli, folder, name):
    assert cli("parse", "model", INPUTS / name, "-o", "out").status == 0
    assert all(map(malt.wellformed.is_tree, malt.read("out")))


def test_a_forest_keeps_its_headless_words():
    def roots(**options):
        model = malt.train(malt.read(NEWS), features="phi1", learner="knn", **options)
        return model.parse("the the the")[0].heads.count(0)

    assert roots() == 1 < roots(roots="forest")


def test_awkward_arguments(cli, folder, monkeypatch):
    assert "1\t--\t" in cli("parse", "model", "--text=--").out
    assert "1\tGo\t" in cli("parse", "model", "--text", "Go/VB home/NN").out
    shutil.copy(NEWS, "-x.conllu")
    assert cli("validate", "--", "-x.conllu").status == 0
    monkeypatch.setenv("MALT_REF_MAX_WORDS", "9" * 5000)
    assert cli("validate", "gold").status == 0


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("signal_name", ["SIGTERM", "SIGINT"])
def test_a_stop_leaves_nothing_behind(folder, signal_name):
    Path("long").write_bytes(malt.sample("en-train.conllu").read_bytes() * 40)
    before = set(folder.iterdir())
    command = [sys.executable, "-m", "malt_ref", "parse", "model", "long", "--jobs=2", "-o", "out"]

    def enable_ctrl_c():  # a background job starts with Ctrl-C ignored
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, stderr=subprocess.PIPE, preexec_fn=enable_ctrl_c) as process:
        while process.poll() is None and not any(p.stat().st_size for p in folder.glob(".*.tmp")):
            time.sleep(0.01)
        process.send_signal(getattr(signal, signal_name))
        # The workers hold this pipe too, so it closes only when all of them have ended.
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert (process.returncode, set(folder.iterdir())) == (
        128 + getattr(signal, signal_name),
        before,
    )


def test_running_out_of_memory_is_explained(cli, monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr("malt_ref.cli.derivation_arguments.derive", exhausted)
    status, _, err = cli("derive", NEWS)
    assert status == 2 and "out of memory" in err


def test_a_long_derivation_is_replayed_and_not_kept(monkeypatch):
    [tree, *_] = malt.read(malt.sample("nonprojective.conllu"))
    whole = malt.derive(tree, "covington-nonprojective")
    monkeypatch.setattr("malt_ref.derivation.LONG", 3)
    replayed = malt.derive(tree, "covington-nonprojective")
    assert len(replayed.steps.kept) < len(whole) / 5
    assert (replayed, replayed.tree, repr(replayed)) == (whole, whole.tree, repr(whole))
    assert [replayed.steps[k] for k in range(-len(whole), len(whole))] == 2 * list(whole)
