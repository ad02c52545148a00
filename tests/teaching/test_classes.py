"""Grading a whole class: each student gets one row, for every kind of submission."""

import csv
import io
import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from malt_ref.teaching.assignments import smo
from tests.teaching.solutions import RIGHT, edited
from tests.teaching.test_any_system import solution

GOOD, BAD = RIGHT["smo"], edited("smo", ("alpha[s] * y[s] *", "alpha[s] *"))
SPLIT = {"smo.py": "from helper import *", "helper.py": GOOD}


def notebook(*cells):
    code = [{"cell_type": "code", "source": cell.splitlines(True)} for cell in cells]
    return json.dumps({"cells": [{"cell_type": "markdown", "source": "# Mine"}, *code]})


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def within(prefix, files):
    return {prefix + name: content for name, content in files.items()}


def lay_out(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        if name.endswith("/"):
            Path(name).mkdir()
        else:
            Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


KINDS = {  # what one student's folder holds, and the status that it earns
    "plain": ({"smo.py": GOOD}, "passed"),
    "wrong": ({"smo.py": BAD}, "wrong"),
    "helper": (SPLIT | {"test_it.py": "assert 0", "notes.md": ""}, "passed"),
    "renamed": ({"hw5 (1).py": GOOD, "plots.py": "import matplotlib"}, "passed"),
    "notepad": ({"smo.py.txt": "\ufeff" + GOOD}, "passed"),
    "notebook": ({"Untitled.ipynb": notebook("%pip install x\n!ls", GOOD, "%%bash\nls")}, "passed"),
    "starter too": (
        {"smo.py": "def pair(): raise NotImplementedError", "a.ipynb": notebook(GOOD)},
        "passed",
    ),
    "old try": ({"smo.py": GOOD, "old/smo.py": BAD, "smo2.py": BAD}, "passed"),
    "zip": ({"a.zip": zipped(within("hw/", SPLIT) | {"__MACOSX/hw/._smo.py": "\0"})}, "passed"),
    "copier": ({"smo.py": "import malt_ref\n" + GOOD}, "forbidden"),
    "empty": ({"": ""}, "missing"),
    "essay": ({"smo.pdf": "%PDF"}, "missing"),
    "cut zip": ({"a.zip": zipped(SPLIT)[:99]}, "missing"),
    "cut notebook": ({"smo.ipynb": notebook(GOOD)[:99]}, "exception"),
    "=1+1": ({"smo.py": "raise ValueError('\\n=2+2')"}, "exception"),
}


@pytest.fixture
def marks(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(smo, "PARTS", smo.PARTS[:1])

    def run(*paths, column="status"):
        _, out, err = cli("check", "smo", *paths, "--csv", "--time-limit", 30)
        rows = list(csv.DictReader(io.StringIO(out)))
        assert err == "" and len({row["student"] for row in rows}) == len(rows)
        assert not any(cell.strip()[:1] in tuple("=+-@") for row in rows for cell in row.values())
        return {row["student"].lstrip("'"): row[column] for row in rows}

    return run


@pytest.mark.parametrize("form", ["folder", "each folder", "zip", "Moodle"])
def test_every_kind_of_submission_gets_one_row(form, marks):
    files = {}
    for number, (name, (own, _)) in enumerate(KINDS.items()):
        folder = f"{name}_{number}_assignsubmission_file_" if form == "Moodle" else name
        files |= within(f"{folder}/" if form == "Moodle" else f"class/{folder}/", own)
    lay_out(files if "folder" in form else {"class.zip": zipped(files)})
    paths = {"folder": ["class"], "each folder": Path("class").glob("*")}.get(form, ["class.zip"])
    assert marks(*paths) == {name: status for name, (_, status) in KINDS.items()}


@pytest.mark.parametrize("prefix", ["{}_4711{}_9001_", "{}_4711{}_assignsubmission_file_"])
def test_files_that_canvas_or_moodle_have_renamed_find_each_other(prefix, marks):
    files = {
        **within(prefix.format("berg", 1), {"smo-1.py": SPLIT["smo.py"], "helper.py": GOOD}),
        **within(prefix.format("li", 2), {"work.ipynb": notebook(BAD), "report.pdf": ""}),
        **within(prefix.format("ng", 3), {"all.zip": zipped(SPLIT)}),
        "roy_LATE_47114_text.html": "Sorry",
    }
    lay_out({"submissions.zip": zipped(files)})
    expected = {"berg": "passed", "li": "wrong", "ng": "passed", "roy": "missing"}
    assert marks("submissions.zip") == expected
    assert marks("submissions.zip", column="note")["roy"] == "late; no Python in text.html"


def test_loose_files_are_students_unless_they_are_helpers(marks):
    files = {
        "al.py": "import tools\n" + GOOD,
        "tools.py": "",
        "al.pdf": "",
        "bo.zip": zipped(SPLIT),
    }
    lay_out(within("class/", files | {"cy.docx": "", "di.py": "", ".DS_Store": ""}))
    assert marks("class") == {"al": "passed", "bo": "passed", "cy": "missing", "di": "unwritten"}


def test_one_students_folder_is_one_submission_and_groups_are_not(marks):
    lay_out(
        {
            "all/one/al/smo.py": GOOD,
            "all/one/al/a.txt": "",
            "all/one/bo/smo.py": BAD,
            "all/cy/x.py": GOOD,
        }
    )
    assert marks("all/one/al") == {"al": "passed"}
    assert marks("all") == {"cy": "passed", "one/al": "passed", "one/bo": "wrong"}
    assert marks(*Path("all").glob("*/*/smo.py")) == {"al": "passed", "bo": "wrong"}


def test_a_zip_cannot_write_outside_its_folder_or_fill_the_disk(marks, tmp_path, monkeypatch):
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("smo.py", b"#" * (101 << 20))
    outside = zipped({str(tmp_path / "out.py"): GOOD})
    lay_out({"class/al.zip": outside, "class/bo.zip": bomb.getvalue()})
    assert "more than 100 MB" in marks("class", column="note")["bo"]
    assert not Path("out.py").exists()


@pytest.mark.skipif(sys.platform == "win32", reason="the service runs on Linux")
def test_the_autograder_runs_as_gradescope_runs_it(cli, program, tmp_path):
    system = f"{Path(__file__).with_name('unpublished.py')}:Shuttle"
    options = ["--system", system, "--time-limit", 2, "--gradescope", tmp_path / "a.zip"]
    assert "hidden test cases use --seed " in cli("check", "transitions", *options).err
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        archive.extractall(tmp_path / "source")
        assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111
    shutil.copy(tmp_path / "source/run_autograder", tmp_path)
    # A Python in which malt_ref is not installed.
    (tmp_path / "python3").write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "$@"')
    (tmp_path / "python3").chmod(0o755)
    bash, bare = program("bash"), {"PATH": f"{tmp_path}:/usr/bin:/bin"}
    subprocess.run([bash, tmp_path / "source/setup.sh"], env=bare, check=True)
    right = solution("own")
    for source, scores, expected in [
        (right, "1111 1111", "passed"),
        (right.replace("(B[0], S[-1])", "(S[-1], B[0])"), "1100 1100", "swapping head and"),
        (right.replace("if ended(*c) or", "if n > 8 or ended(*c) or"), "1111 1110", "n=9"),
        (right.replace("    c = initial(n)", "    while True: pass"), "1110 1110", "never ends"),
        (None, "0000 0000", "nothing was handed in"),
    ]:
        shutil.rmtree(tmp_path / "submission", ignore_errors=True)
        lay_out({f"{tmp_path}/submission/{'hw.py' if source else ''}": source})
        subprocess.run([bash, tmp_path / "run_autograder"], env=bare, cwd="/", check=True)
        results = json.loads((tmp_path / "results/results.json").read_text())
        tests = results["tests"]
        assert "".join(str(test["score"]) for test in tests) == scores.replace(" ", "")
        assert results["score"] == scores.count("1") and expected in str(tests)
        assert [test["visibility"] for test in tests] == ["visible"] * 4 + ["after_published"] * 4
