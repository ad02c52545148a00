"""The classes in tests/inputs/classes, each of which a release graded wrongly."""

import sys

import pytest

from tests.pages import PROJECT
from tests.teaching.hand_ins import LONG_LIMIT, rows_of

CLASSES = PROJECT / "tests/inputs/classes"
BY_GROUP = "--layout", "{group}/{student}"
# For each class: each student's score and a part of their note, the files of nobody, and any flags.
RIGHT = {
    "one-solver": ({"ann": 2, "bob": (0, "oracle.pdf"), "cy": (0, "notes.docx")}, []),
    "group-one-solver": ({"ann": 2, "bob": (0, "oracle.pdf"), "cy": 1, "di": 2}, [], *BY_GROUP),
    "groups": ({"ann": 2, "bob": 0, "cy": 1, "di": 2}, [], *BY_GROUP),
    "with-brief": ({"ann": 2, "bob": 0, "cy": 1}, ["oracle.md"]),
    "starter-inside": ({"ann": 2, "bob": 0}, ["oracle.md", "oracle.py"]),
    "numbered-names": ({"hw_3_2024_ann": 2, "hw_3_2024_bob": 0, "hw_3_2024_cy": 1}, []),
    "dates": ({"oracle_2026_01_ann": 2, "oracle_2026_01_bob": 0}, []),
    "helper": ({"ann": 2, "bob": 0, "cy": 1, "li": 0, "math": 0}, []),
    "imports-a-classmate": (
        {"bob": (0, "No module named 'oracle'"), "cy": 0, "oracle": (2, "whose work")},
        [],
    ),
    "canvas-second-try": ({"leeann": (2, "the last upload")}, []),
    "canvas-anonymous": ({"anon_Qr7Lm": (2, "late"), "anon_aB3xZ": 2}, []),
    "standard-output": ({"nbmod": 2, "reconf": 2, "utf16": 2, "wrap": 2}, []),
    "newer-python": (
        {"ann": 2, "bob": 2 if sys.version_info >= (3, 12) else (0, "needs Python 3.12")},
        [],
    ),
    "endless": ({"ann": 0, "bob": 0}, [], "--time-limit", 1),
    "blackboard-download": ({"astudent": 2, "bstudent": (2, "2 attempts")}, []),
    "notebook-colab-cell": ({"student-a": (2, "from google.colab import files")}, []),
    "notebook-display": ({"student-a": 2}, []),
    "notebook-exported-script": ({"student-a": 2}, []),
    "notebook-ipython-syntax": ({"student-a": 2}, []),
    "notebook-renamed-by-browser": ({"student-a": 2}, []),
}


@pytest.fixture(autouse=True)
def short_sentences(monkeypatch):
    """These tests are about the files, so the solutions get only the short test cases."""
    monkeypatch.setattr("malt_ref.teaching.assignments.cases.GradingOptions.lengths", _short)


def _short(options, longest=None):
    return range(1, 4)


def test_every_class_has_a_right_result():
    assert {path.name for path in CLASSES.iterdir()} == RIGHT.keys()


@pytest.mark.parametrize("name", RIGHT)
def test_a_class_gets_its_right_result(cli, name):
    students, strays, *flags = RIGHT[name]
    _, out, err = cli(
        "grade", "oracle", CLASSES / name, "--csv", "--time-limit", LONG_LIMIT, *flags
    )
    rows = rows_of(out)
    assert rows.keys() == students.keys()
    for student, expected in students.items():
        score, note = expected if isinstance(expected, tuple) else (expected, "")
        assert rows[student]["score"] == str(score) and note in rows[student]["note"]
    lines = [line for line in err.splitlines() if "nobody" in line]
    assert len(lines) == len(strays) and all(map(str.__contains__, lines, strays))


@pytest.mark.parametrize("command", ["check", "grade"])
@pytest.mark.parametrize("name", ["groups", "group-one-solver"])
def test_groups_are_not_guessed(cli, command, name):
    status, out, err = cli(command, "oracle", CLASSES / name)
    assert (status, out) == (2, "")
    assert '4 students: ann, bob, cy and di\n      add --layout "{group}/{student}"' in err
    assert "2 students: " in err and "--roster" in err


def test_a_classmates_file_does_not_replace_a_module_of_python(cli):
    rows = rows_of(cli("check", "oracle", CLASSES / "helper", "--csv").out)
    assert rows["bob"]["status"] == "wrong" and rows["bob"]["note"] == ""
