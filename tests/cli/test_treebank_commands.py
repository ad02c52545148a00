"""Tests of the commands `validate`, `convert`, `projectivize` and `deprojectivize`."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

INPUTS = Path(__file__).parents[1] / "inputs"
CONVERT = [sys.executable, "-m", "malt_ref", "convert"]
PROJECT = Path(__file__).parents[2]


def test_validate_names_the_line_the_condition_and_the_witness(cli):
    status, out, _ = cli("validate", INPUTS / "cycle.conllu")
    assert status == 1
    assert "cycle.conllu:8: sentence 2: acyclic: the arcs Wet(1) → ropes(2) → Wet(1)" in out


def test_crossing_arcs_are_an_error_only_when_asked(cli):
    assert cli("validate", INPUTS / "non-projective.conllu").status == 0
    status, out, _ = cli("validate", INPUTS / "non-projective.conllu", "--projective", "--json")
    report = json.loads(out)
    assert (status, report["words"], report["nonprojective_arcs"]) == (1, 11, 1)
    assert [(f["line"], f["condition"]) for f in report["faults"]] == [(13, "projective")]


@pytest.mark.parametrize("command", ["convert", "projectivize", "deprojectivize"])
@pytest.mark.parametrize("name, line", [("cycle.conllu", 8), ("head-out-of-range.conllu", 10)])
def test_a_bad_tree_stops_the_command_and_keeps_the_old_output(cli, tmp_path, command, name, line):
    (tmp_path / "out").write_text("old")
    status, _, err = cli(command, INPUTS / name, "-o", tmp_path / "out")
    assert status == 2 and err.startswith(f"{INPUTS / name}:{line}: not a tree")
    assert (tmp_path / "out").read_text() == "old"


def test_a_file_is_converted_in_place(cli, tmp_path):
    path = tmp_path / "file"
    path.write_bytes((INPUTS / "latin1.conll").read_bytes())
    assert "--encoding" in cli("convert", path, "-o", path).err
    assert cli("convert", path, "--encoding", "latin-1", "--to", "tab", "-o", path).status == 0
    assert "möss\tNN\t2\tOO\n" in path.read_text(encoding="utf-8")


def test_the_tag_column_can_be_chosen(cli, tmp_path):
    (tmp_path / "in").write_text("1\tRun\t_\tVERB\tVB\t_\t0\troot\t_\t_\n")
    for flags, tag in ([], "VERB"), (["--tag-column", "xpos"], "VB"), (["--from", "conllx"], "VB"):
        assert cli("convert", tmp_path / "in", "--to", "tab", *flags).out.split()[1] == tag


@pytest.mark.parametrize("scheme", ["head", "path", "head+path"])
def test_labels_with_bars_and_percent_signs_survive_a_file(cli, tmp_path, scheme):
    gold, lifted = INPUTS / "labels-with-bar-and-percent.conll", tmp_path / "lifted"
    err = cli("projectivize", gold, "--scheme", scheme, "--report", "-o", lifted).err
    assert ":6: leaked(6) moves from crate(2) to arrived(3)" in err
    assert err.count("ambiguous") == 1 and "arcs lifted: 1" in err
    assert cli("validate", lifted, "--projective").status == 0
    _, out, err = cli("deprojectivize", lifted, "--scheme", scheme)
    assert (out, err) == (gold.read_text(), "arcs lowered: 1; marked, but no head found: 0\n")


def test_output_is_utf8_whatever_the_locale():
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONIOENCODING": "ascii"}
    data = (INPUTS / "utf8-bom.conllu").read_bytes()
    done = subprocess.run(
        [*CONVERT, "-"], input=data, capture_output=True, cwd=PROJECT, env=os.environ | ascii_only
    )
    assert done.stdout == data[3:]


def test_a_closed_pipe_ends_quietly(tmp_path):
    (tmp_path / "in").write_bytes(2000 * (INPUTS / "crlf.conllu").read_bytes())
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*CONVERT, tmp_path / "in"], cwd=PROJECT, **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
