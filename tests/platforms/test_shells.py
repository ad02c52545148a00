"""What differs between the shells and terminals of Windows and the others.

The fixture `windows` makes the package follow Windows's rules on any system. `.ci/wine` runs these
tests on Windows Python too.
"""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref.cli import COMMANDS, command_parser, wildcards
from malt_ref.support import shell
from tests.pages import PROJECT

NEWS = malt.sample("economic-news.conllu")


@pytest.fixture
def windows(tmp_path, monkeypatch):
    monkeypatch.setattr(shell, "WINDOWS", True)
    monkeypatch.chdir(tmp_path)
    for name in "b.conllu", "a.conllu", "[1].conll":
        shutil.copy(NEWS, name)


def test_a_pattern_stands_for_the_files_that_match_it(cli, windows):
    assert cli("train", "*.conllu", "--learner", "knn", "-o", "pattern.malt").status == 0
    cli("train", "a.conllu", "b.conllu", "--learner", "knn", "-o", "names.malt")
    assert Path("pattern.malt").read_bytes() == Path("names.malt").read_bytes()
    assert cli("eval", "a.*", "[1].con??").status == 0


@pytest.mark.parametrize(
    "pattern, said",
    [
        ("*.tab", "*.tab: no file matches this pattern"),
        ("*.conllu", "matches 2 files (a.conllu, b.conllu), but one is needed here"),
        ("sample:*", "unknown sample '*'"),
    ],
)
def test_a_pattern_for_one_file_must_match_exactly_one(cli, windows, pattern, said):
    status, _, err = cli("validate", pattern)
    assert status == 2 and said in err


def test_a_sentence_and_a_layout_are_not_patterns(cli, windows):
    assert "*" in cli("derive", "--text", "*", "--heads", "0").out
    Path("class").mkdir()
    for name in "ann_1.py", "bo_2.py":
        Path("class", name).touch()
    out = cli("grade", "smo", "cl*", "--list", "--csv", "--layout", "{student}_*").out
    assert [line.split(",")[0] for line in out.splitlines()[1:]] == ["ann", "bo"]


def test_only_windows_expands_patterns(cli, windows, monkeypatch):
    monkeypatch.setattr(shell, "WINDOWS", False)
    assert "a.*: cannot read this file" in cli("validate", "a.*").err


def test_each_listed_input_is_an_argument_of_some_command():
    names = {action.dest for name in COMMANDS for action in command_parser(name)._actions}
    assert set(wildcards.INPUTS) <= names


@pytest.mark.parametrize("text", ["a", "a b", "it's", "{x}_*", "$HOME", 'a"b', "a\\b", "a!", ""])
def test_quoting_for_a_posix_shell(text, monkeypatch):
    monkeypatch.setattr(shell, "WINDOWS", False)
    assert shlex.split(shell.quoted(text)) == [text]
    assert shell.quoted(text).startswith("'") == (text in ("$HOME", 'a"b', "a\\b", "a!"))


def test_quoting_for_windows(cli, windows):
    assert shell.quoted(r"C:\class\ann.py") == r"C:\class\ann.py"
    assert shell.quoted("C:\\my class\\") == r'"C:\my class\\"'
    assert ' -m jupyterlab "my notes"\n' in cli("tutorials", "my notes").out


@pytest.mark.parametrize(
    "on_path, command",
    [
        ({"python": sys.executable, "py": "py.exe"}, "python"),
        ({"python": "WindowsApps/python.exe", "py": "py.exe"}, "py"),
        ({}, "python"),
    ],
)
def test_the_command_for_python_on_windows(windows, monkeypatch, on_path, command):
    monkeypatch.setattr(shutil, "which", on_path.get)
    assert shell.python() == command


@pytest.mark.parametrize("variable", ["WT_SESSION", "SOMETHING_ELSE"])
def test_the_old_console_gets_no_colour_codes(cli, windows, monkeypatch, variable):
    monkeypatch.setattr(os, "environ", {variable: "1"})
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    with open(os.devnull) as nothing:
        monkeypatch.setattr(sys, "stdin", nothing)
        assert ("\x1b[" in cli("debug", NEWS).out) == (variable == "WT_SESSION")


def start(*words, **options):
    command = [sys.executable, "-m", "malt_ref", *words]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(command, cwd=PROJECT, **pipes, **options)


@pytest.mark.parametrize("command, status", [("convert", 0), ("validate", 1)])
def test_a_reader_may_close_the_pipe(command, status):
    cycle = (PROJECT / "tests/inputs/cycle.conllu").read_bytes()
    with start(command, "-") as process:
        process.stdout.close()
        process.stdin.write(cycle * 200 if status else NEWS.read_bytes())
        process.stdin.close()
        assert (process.stderr.read(), process.wait()) == (b"", status)


def test_a_pipe_gets_utf8_and_lf_whatever_the_code_page():
    tree = "1\tŁódź\t_\tX\t_\t_\t0\troot\t_\t_\n\n"
    from_powershell = tree.replace("\n", "\r\n").encode("utf-16")
    with start("convert", "-", env={**os.environ, "PYTHONIOENCODING": "cp1252"}) as process:
        assert process.communicate(from_powershell)[0].endswith(tree.encode())
