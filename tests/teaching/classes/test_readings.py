"""A class without a roster is read only if its names have one reading."""

import os
import re
import shlex
import zipfile
from pathlib import Path

import pytest

from tests.teaching.hand_ins import lay_out, zipped


def class_of(names):
    lay_out({f"class/{name.replace('+', ' ')}": "" for name in names.split()})


@pytest.mark.parametrize(
    "names, students, strays",
    [
        ("al.py bo.ipynb cy.pdf di.ipynb.json smo.md marks.csv README.txt", "al bo cy di", 3),
        ("al.py al.pdf bo.py smo.py smo.md", "al bo", 2),
        ("1.py 2.py", "1 2", 0),
        ("submission1.py submission2.py", "submission1 submission2", 0),
        ("ann.lee.py ann.li.py", "ann.lee ann.li", 0),
        ("al/smo.py bo/ cy/a.pdf di.py smo.py timetable.pdf data/a.txt", "al bo cy di", 3),
        ("hw/al/smo.py hw/bo/hw/smo.py README.md", "al bo", 1),
        ("submission_1/smo.py submission_2/smo.py a.yml", "submission_1 submission_2", 1),
        ("al/smo.py al/old/smo.py al/trees.py al/kernel.py bo/smo.py", "al bo", 0),
        ("al/smo.py al/trees.py al/kernel.py bo/smo.py bo/trees.py bo/kernel.py", "al bo", 0),
        ("al/main.py al/utils.py bo/svm.py bo/test_svm.py bo/essay.pdf", "al bo", 0),
        ("al/src/smo.py al/tests/test_smo.py al/figures/a.png bo/bo_smo.py bo/bo.pdf", "al bo", 0),
        ("smo.py helper.py smo.md essay.pdf old/smo.py", "class", 0),
    ],
)
def test_a_class_with_one_reading(owners, names, students, strays):
    class_of(names)
    found = owners("class")
    assert len(found.pop("", [])) == strays
    assert list(found) == students.split()


@pytest.mark.parametrize(
    "names, readings",
    [
        ("mon/al.py mon/bo.py tue/cy.py", ["mon tue", "al bo cy", "al bo tue"]),
        ("mon/al.py mon/bo.pdf tue/cy.py tue/di.pdf", ["mon tue", "al bo cy di"]),
        ("mon/al.py mon/bo.pdf tue/cy.py", ["mon tue", "al bo cy", "al bo tue"]),
        ("mon/al/smo.py mon/bo/a.docx tue/cy/smo.py", ["mon tue", "al bo cy", "al bo tue"]),
        ("al/smo.py bo/smo.py late/cy/a.pdf", ["al bo", "cy al bo"]),
        ("al/smo.py late/bo.py late/cy.pdf", ["al late", "bo cy al"]),
        ("mon/smo.py mon/al/smo.py mon/bo/smo.py di/smo.py", ["di mon", "al bo di"]),
        ("mon/al.py mon/bo.py tue/al.py tue/bo.py", ["mon tue", "mon/al mon/bo tue/al tue/bo"]),
        ("x/mon/al.py x/mon/bo.py x/tue/cy.py x/tue/di.py y/ed.py", ["x y", "al bo cy di y"]),
        ("al/v1/smo.py al/v2/smo.py bo/smo.py", ["al bo", "v1 v2 bo"]),
        ("al_smo.py al_helper.py bo_smo.py", ["al_helper al_smo bo_smo", "al bo"]),
        ("smo.py trees.py", ["smo trees"]),
    ],
)
def test_a_class_with_several_readings_shows_the_flags_that_choose_them(owners, names, readings):
    class_of(names)
    error = owners("class")
    assert "cannot tell who the students are" in error and "--roster" in error
    flags = re.findall("add (--layout .*)", error)
    chosen = [" ".join(filter(None, owners("class", *shlex.split(each)))) for each in flags]
    assert chosen == readings


def test_check_does_not_take_a_students_own_modules_for_classmates(cli, owners):
    class_of("smo.py trees.py kernel.py")
    assert "may be one student's folder" in cli("check", "smo", "class").err
    assert list(owners("class")) == ["kernel", "smo", "trees"]


def test_a_layout_can_find_the_name_inside_a_files_name(owners):
    class_of("al_smo.py al_helper.py bo_smo.py smo.md")
    found = owners("class", "--layout", "{student}_*")
    assert {student: len(files) for student, files in found.items()} == {"al": 2, "bo": 1, "": 1}
    assert list(owners("class", "--layout", "{student}_smo.py")) == ["al", "bo", ""]


@pytest.mark.parametrize(
    "layout, message",
    [("{name}", "needs {student}"), ("{student}/{student}", "only once"), ("x/{id}", "al.py")],
)
def test_a_layout_that_cannot_work(owners, layout, message):
    class_of("al.py")
    assert message in owners("class", "--layout", layout)


def test_zip_files_as_windows_and_macos_write_them(owners):
    with zipfile.ZipFile("class.zip", "w") as archive:
        for name in "class/al\\smo.py", "class/Jose12/smo.py", "__MACOSX/class/._al", "class/bo/":
            archive.writestr(name, "")
    Path("class.zip").write_bytes(Path("class.zip").read_bytes().replace(b"e12", "és".encode()))
    assert list(owners("class.zip", "--layout", "{student}")) == ["Josés", "al", "bo"]


def test_a_damaged_download_is_an_error(owners):
    lay_out({"class.zip": zipped({"al.py": "x" * 99})[:50]})
    assert "cannot unpack this zip file" in owners("class.zip")


@pytest.mark.skipif(os.name == "nt", reason="links need special rights")
def test_links_cause_no_loop_and_no_traceback(tiny):
    class_of("al/ bo/tiny.py")
    os.symlink("..", "class/al/up")
    os.symlink("nowhere", "class/al/tiny.py")
    assert tiny("class")["al"]["note"] == "tiny.py: cannot read this file"


def test_the_list_as_text(cli, here):
    class_of("al_LATE_1_7_smo.py smo.md")
    assert cli("grade", "smo", "class", "--list").out.replace("\\", "/").splitlines() == [
        "al (1): late",
        "    class/al_LATE_1_7_smo.py",
        "belongs to nobody",
        "    class/smo.md",
    ]
