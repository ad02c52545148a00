"""What differs between the files of Windows, macOS and Linux: names, locks and line ends."""

import os
import subprocess
import sys
import threading
import unicodedata
from contextlib import contextmanager
from pathlib import Path

import pytest

import malt_ref as malt
from malt_ref.support import atomic, paths
from malt_ref.support.errors import MaltError
from tests.conftest import missing
from tests.pages import PROJECT

NEWS = malt.sample("economic-news.conllu")

only_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows has this rule")


@pytest.fixture(autouse=True)
def _here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@contextmanager
def locked(path):
    """Open a file on Windows as Excel can: so that no other program may open it."""
    import _winapi

    handle = _winapi.CreateFile(path, _winapi.GENERIC_READ, 0, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


@pytest.mark.parametrize("words", [["validate", "."], ["parse", ".", NEWS]])
def test_a_folder_is_not_an_input_file(cli, words):
    assert ".: cannot read this file: it is a folder; name a file inside it" in cli(*words).err


@pytest.mark.parametrize("slash", sorted({"/", os.sep}))
def test_an_output_that_ends_in_a_slash_names_a_folder(cli, slash):
    assert "it names a folder" in cli("convert", NEWS, "-o", f"new{slash}").err
    assert os.listdir() == []


def test_a_name_that_windows_forbids_is_refused_before_the_work(cli, monkeypatch):
    monkeypatch.setattr(paths, "WINDOWS", True)
    with pytest.raises(MaltError, match="Windows does not allow ':' in a name"):
        atomic.check_writable("run 12:30.malt")
    assert "Windows does not allow '\"' in a name" in cli("validate", 'my class"').err
    assert os.listdir() == []


@only_windows
def test_the_names_of_devices(cli):
    assert cli("convert", NEWS, "-o", "NUL").status == 0
    assert "keeps the name LPT7 for a device" in cli("convert", NEWS, "-o", "lpt7").err
    assert os.listdir() == []


@only_windows
def test_a_file_that_is_open_in_another_program(cli):
    Path("open.csv").write_text("old")
    with locked("open.csv"):
        assert "may have it open; close it there" in cli("validate", "open.csv").err
        with pytest.raises(MaltError, match="may have it open; close it there"):
            atomic.check_writable("open.csv")
    with open("open.csv"):  # this program lets others write, but not replace the file
        assert "may have it open; close it there" in cli("convert", NEWS, "-o", "open.csv").err
    assert os.listdir() == ["open.csv"] and Path("open.csv").read_text() == "old"


@only_windows
def test_a_file_that_is_open_for_a_moment_is_replaced():
    Path("out").write_text("old")
    with open("out") as scanner, atomic.writing("out") as file:
        file.write("new")
        threading.Timer(0.1, scanner.close).start()
    assert Path("out").read_text() == "new"


def test_a_scratch_folder_with_a_read_only_file_is_deleted():
    with paths.scratch_folder(".") as folder:
        Path(folder, "file").touch(mode=0o400)
    assert os.listdir() == []


def test_a_scratch_folder_that_is_in_use_is_no_error():
    with paths.scratch_folder(".") as folder:
        Path(folder, "file").touch()
        command = [sys.executable, "-c", "print(flush=True); input()"]
        user = subprocess.Popen(command, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        user.stdout.readline()
    user.communicate(b"\n")
    assert list(Path().glob("*/file")) == []


def test_a_layout_matches_the_decomposed_names_of_macos(cli):
    for name in "Zoë", "José":
        path = Path(unicodedata.normalize("NFD", f"class/övning/{name}.py"))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
    out = cli("grade", "smo", "class", "--list", "--csv", "--layout", "övning/{student}").out
    assert [line.split(",")[0] for line in out.splitlines()[1:]] == ["José", "Zoë"]


def test_a_roster_is_recognised_under_another_name(cli):
    Path("class").mkdir()
    Path("class/ann.py").touch()
    Path("class/roster.csv").write_text("Name\nAnn\n")
    other_name = "class/ROSTER.csv"
    if not os.path.exists(other_name):  # this file system does not ignore case
        os.link("class/roster.csv", other_name := "ROSTER.csv")
    status, out, _ = cli("grade", "smo", "class", "--list", "--roster", other_name)
    assert status == 0 and "ann.py" in out and "roster.csv" not in out


@pytest.mark.skipif(sys.platform == "win32", reason="`.ci/wine` clones as Git for Windows does")
def test_git_for_windows_keeps_the_line_ends(program, tmp_path):
    if not (PROJECT / ".git").exists():
        missing("needs a clone of the repository")
    files = "data/samples/en-train.conllu", ".ci/run"
    git = [program("git"), "-c", "core.autocrlf=true", "checkout-index", f"--prefix={tmp_path}/"]
    subprocess.run([*git, *files], cwd=PROJECT, check=True)
    assert not any(b"\r" in Path(file).read_bytes() for file in files)
