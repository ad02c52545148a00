"""Grading gives the same marks and files on Windows, macOS and Linux."""

import os
import subprocess
import sys
import time
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest

from malt_ref.support import paths
from tests.pages import PROJECT
from tests.teaching.hand_ins import LONG_LIMIT, RIGHT_TINY, TINY, lay_out, within, zipped


@pytest.mark.parametrize("windows", sorted({paths.WINDOWS, True}))
def test_names_that_windows_forbids(tiny, monkeypatch, windows):
    monkeypatch.setattr(paths, "WINDOWS", windows)
    files = {"Con.py": RIGHT_TINY, "who?/tiny.py": RIGHT_TINY, "who?/old. /aux.txt": ""}
    lay_out({"class.zip": zipped(files)})
    rows = tiny("class.zip", "--layout", "{student}", "--feedback", "back")
    assert [row["status"] for row in rows.values()] == ["passed", "passed"]
    assert sorted(os.listdir("back")) == ["Con_.txt", "who_.txt"]


def test_a_solution_reads_its_files_as_utf8(tiny, monkeypatch):
    monkeypatch.setenv("PYTHONUTF8", "0")
    monkeypatch.setenv("LC_ALL", "C")  # like Windows's code pages, this is not UTF-8
    solution = f"assert open('data.txt').read() == 'ő'\n{RIGHT_TINY}"
    lay_out({"class/ann/tiny.py": solution, "class/ann/data.txt": "ő"})
    assert tiny("class", "--layout", "{student}")["ann"]["status"] == "passed"


def test_an_assignment_with_windows_line_ends_gives_the_same_files(cli, here):
    made = []
    for folder, end in ("lf", "\n"), ("crlf", "\r\n"):
        files = {name: text.replace("\n", end) for name, text in TINY.items()}
        lay_out(within(f"{folder}/tiny/", files))
        cli("check", f"{folder}/tiny", "--starter", f"{folder}/out")
        files = [path for path in Path(folder, "out").rglob("*") if path.is_file()]
        made.append({path.name: path.read_bytes() for path in files})
    assert made[0] == made[1] and len(made[0]) == 3


def test_the_autograder_has_scripts_that_linux_can_run(cli, here):
    assert cli("check", "smo", "--gradescope", "out.zip").status == 0
    with zipfile.ZipFile("out.zip") as archive:
        assert "malt_ref/teaching/grading/gradescope.py" in archive.namelist()
        for name in "setup.sh", "run_autograder":
            assert archive.read(name).startswith(b"#!/usr/bin/env bash\n")
            assert archive.getinfo(name).external_attr >> 16 == 0o100755


@pytest.mark.skipif(sys.platform != "win32", reason="test_command.py tests this on Linux")
def test_a_stuck_solution_ends_after_its_grader_is_killed(tiny):
    lay_out({"al.py": "held = open('running', 'w')\nsum(range(10**15))"})
    command = [sys.executable, "-m", "malt_ref", "check", "./tiny", "al.py", "--time-limit", "1"]
    deadline = time.monotonic() + LONG_LIMIT
    with subprocess.Popen(command, env={**os.environ, "PYTHONPATH": str(PROJECT)}) as grader:
        while not os.path.exists("running"):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        grader.kill()
    while os.path.exists("running"):
        assert time.monotonic() < deadline
        with suppress(PermissionError):  # the file cannot be deleted until the solution has ended
            os.remove("running")
        time.sleep(0.05)
