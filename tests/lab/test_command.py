import re
import shutil
import subprocess
from pathlib import Path

import pytest

from malt_ref.lab import runtime


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_the_page_is_opened_and_a_users_text_stays_text(cli, monkeypatch):
    monkeypatch.setattr("webbrowser.open", (opened := []).append)
    word = "</script><svg/onload=x>$data"
    Path('a"<b>.tab').write_text(f"{word}\tX\t0\t{word}\n")
    assert cli("lab", "--treebank", 'a"<b>.tab', "--text", f"{word}/X b/Y").status == 0
    page = Path("lab.html").read_text(encoding="utf-8")
    assert opened == [Path("lab.html").resolve().as_uri()]
    assert "<svg/onload" not in page and "<b>.tab" not in page
    assert set(re.findall(r"https?://[\w.]+", page)) == {
        "https://cdn.jsdelivr.net",
        "http://www.w3.org",
    }


@pytest.mark.parametrize(
    "words, message",
    [
        (["--offline"], "needs npm"),
        (["--runtime", "."], "is missing; on a computer with npm"),
        (["--model", "sample:sv.conllu"], "sample:sv.conllu: "),
        (["--treebank", "nowhere"], "nowhere: cannot read"),
        (["--treebank", "-"], "give a file"),
        (["--test", "-"], "give a file"),
        (["--tabs", "parse,games"], "unknown tab 'games'"),
        (["--tabs", "play", "--text", "Hi"], "add parse to --tabs"),
        (["-o", "nowhere/lab.html"], "nowhere"),
    ],
)
def test_a_failure_is_explained_and_leaves_no_page(cli, monkeypatch, words, message):
    monkeypatch.setenv("PATH", "")
    status, _, err = cli("lab", *words)
    assert (status, list(Path().iterdir())) == (2, []) and message in err


def test_the_teacher_is_told_what_the_page_cannot_do(cli):
    small = "--tabs", "train", "--treebank", "sample:sv.conllu"
    assert "only 8 sentences" in cli("lab", *small).err
    assert "--test" not in cli("lab", *small, "--test", "sample:en-test.conllu").err
    Path("sv.conllu").write_text("ja\tX\t0\troot\n")
    assert "two files named sv.conllu" in cli("lab", *small, "--test", "sv.conllu").err
    flags = "--tabs", "assignments", "--assignment", "oracle", "--system", "2planar"
    assert "starts with arc-eager" in cli("lab", *flags).err


def test_a_failure_of_npm_is_passed_on(cli, monkeypatch):
    failed = subprocess.CompletedProcess([], 1, "", "npm error code ENOTFOUND\nmore")
    monkeypatch.setattr(shutil, "which", lambda name: name)
    monkeypatch.setattr(subprocess, "run", lambda *_, **__: failed)
    assert "(npm error code ENOTFOUND); on a computer with npm" in cli("lab", "--offline").err


def test_an_installed_runtime_is_used_unless_it_is_changed(cli, packed):
    for file, content in (files := runtime.files(packed)).items():
        Path("node_modules", file).parent.mkdir(parents=True, exist_ok=True)
        Path("node_modules", file).write_bytes(content)
    assert runtime.files(".") == runtime.files("node_modules") == files
    for title in "Mozilla Public License", "PYTHON SOFTWARE FOUNDATION", "Marijn Haverbeke":
        assert title in runtime.licences(files)
    Path("node_modules/pyodide/pyodide.mjs").write_text("alert(1)")
    assert (
        "pyodide.mjs of pyodide 314.0.8 is of another version" in cli("lab", "--runtime", ".").err
    )
