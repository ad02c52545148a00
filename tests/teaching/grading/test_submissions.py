"""Grading a whole class: each student gets one row, for every kind of submission."""

import io
import zipfile
from pathlib import Path

import pytest

from malt_ref.teaching.assignments import smo
from tests.teaching.hand_ins import lay_out, notebook, rows_of, within, zipped
from tests.teaching.solutions import RIGHT, edited

GOOD, BAD = RIGHT["smo"], edited("smo", ("alpha[s] * y[s] *", "alpha[s] *"))
SPLIT = {"smo.py": "from helper import *", "helper.py": GOOD}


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
        rows = rows_of(out)
        assert err == ""
        assert not any(c.strip()[:1] in tuple("=+-@") for r in rows.values() for c in r.values())
        return {student: row[column] for student, row in rows.items()}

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


def test_each_loose_file_is_a_student(marks):
    files = {
        "al.py": "import tools\n" + GOOD,
        "al.pdf": "",
        "bo.zip": zipped(SPLIT),
    }
    lay_out(within("class/", files | {"cy.docx": "", "di.py": "", ".DS_Store": ""}))
    assert marks("class") == {"al": "passed", "bo": "passed", "cy": "missing", "di": "unwritten"}


def test_one_students_folder_is_one_submission_and_a_group_needs_a_layout(marks):
    lay_out(
        {
            "all/one/al/smo.py": GOOD,
            "all/one/al/a.txt": "",
            "all/one/bo/smo.py": BAD,
            "all/cy/x.py": GOOD,
        }
    )
    assert marks("all/one/al") == {"al": "passed"}
    layouts = "--layout", "one/{student}", "--layout", "{student}"
    assert marks("all", *layouts) == {"cy": "passed", "al": "passed", "bo": "wrong"}
    assert marks(*Path("all").glob("*/*/smo.py")) == {"al": "passed", "bo": "wrong"}


def test_a_zip_cannot_write_outside_its_folder_or_fill_the_disk(marks, tmp_path, monkeypatch):
    with zipfile.ZipFile(bomb := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("smo.py", b"#" * (101 << 20))
    outside = zipped({str(tmp_path / "out.py"): GOOD})
    lay_out({"class/al.zip": outside, "class/bo.zip": bomb.getvalue()})
    assert "more than 100 MB" in marks("class", column="note")["bo"]
    assert not Path("out.py").exists()


def test_the_file_that_is_named_is_the_one_that_is_graded(marks):
    lay_out({f"{who}/{file}": code for who in ("al", "bo") for file, code in FIRST_TRY.items()})
    assert marks("al/v1.py", "bo/smo.py") == {"al": "wrong", "bo": "passed"}


FIRST_TRY = {"smo.py": GOOD, "v1.py": BAD}
