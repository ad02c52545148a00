"""The names that Moodle, Canvas and Blackboard give to the files of a download."""

import json

import pytest

from tests.teaching.hand_ins import RIGHT_TINY, lay_out, zipped

WRONG = "def twice(n): return 0"
UUID = "0b7e4c1a-52f3-4d6b-9a10-3c5e8f2d7b64"
WEEK = "HW_1 tiny_{}_attempt_2026-10-0{}-09-00-40"


@pytest.mark.parametrize(
    "name, student, id, note",
    [
        ("Jane Doe_123_assignsubmission_file/a.py", "Jane Doe", "123", ""),
        ("Jane Doe_123_assignsubmission_file_/src/a.py", "Jane Doe", "123", ""),
        ("Jane Doe_123_assignsubmission_file_my_1_2_a.py", "Jane Doe", "123", ""),
        ("Jane Doe_123_assignsubmission_onlinetext/onlinetext.html", "Jane Doe", "123", ""),
        ("Team A_7_assignsubmission_file/a.py", "Team A", "7", ""),
        ("Team A-Jane Doe_123_assignsubmission_file_/a.py", "Team A-Jane Doe", "123", ""),
        ("Default group_assignsubmission_file/a.py", "Default group", "", ""),
        ("Teilnehmer in_123_assignsubmission_file/a.py", "Teilnehmer in", "123", ""),
        ("doejane_123_4567_hw_1_2_a.py", "doejane", "123", ""),
        ("doejane_LATE_123_4567_a.py", "doejane", "123", "late"),
        ("garcíajosé_123_text.html", "garcíajosé", "123", ""),
        ("王伟_LATE_123_link.html", "王伟", "123", "late"),
        ("team_1_123_4567_a.py", "team_1", "123", ""),
        ("anon_aB3xZ_4567_a.py", "anon_aB3xZ", "aB3xZ", ""),
        ("LATE_anon_12345_4567_a.py", "anon_12345", "12345", "late"),
        ("HW 1_jane.doe2_attempt_2026-10-05-14-02-11_a.py", "jane.doe2", "jane.doe2", ""),
        ("HW_1_1234_attempt_2026-10-05-14-02-11.txt", "1234", "1234", ""),
    ],
)
def test_the_fields_of_a_name(cli, here, name, student, id, note):
    lay_out({"all.zip": zipped({name: "", "brief.pdf": ""})})
    listed = cli("grade", "smo", "all.zip", "--list", "--json").out
    own, stray = map(json.loads, listed.splitlines())
    assert (own["student"], own["id"], own["note"]) == (student, id, note)
    assert (len(own["files"]), stray["note"]) == (1, "belongs to nobody")


def test_anonymous_students_on_moodle_differ_only_by_id(owners):
    lay_out({f"class/Participant_{k}_assignsubmission_file/smo.py": "" for k in (4, 5)})
    assert owners("class", key="id").keys() == {"4", "5"}


@pytest.mark.parametrize("copy", ["-1", "-7", f"-{UUID}"])
def test_canvas_grades_the_later_upload(tiny, copy):
    files = {"al_1_10_tiny.py": "from own import *", "al_1_9_own.py": WRONG}
    lay_out({"all.zip": zipped(files | {f"al_1_11_own{copy}.py": RIGHT_TINY})})
    [row] = tiny("all.zip").values()
    assert (row["score"], row["note"]) == ("2", "the last upload of own.py is graded")


def test_blackboard_grades_the_last_attempt_that_has_code(tiny):
    attempts = {
        ("a_lee", 1, "_tiny.py"): RIGHT_TINY,
        ("a_lee", 2, "_new.py"): WRONG,
        ("bo", 1, "_tiny.py"): RIGHT_TINY + "#",
        ("bo", 2, "_report.pdf"): "",
        ("cy", 1, ".txt"): RIGHT_TINY,
    }
    lay_out({"all.zip": zipped({WEEK.format(*key) + key[2]: x for key, x in attempts.items()})})
    assert {student: (row["score"], row["note"]) for student, row in tiny("all.zip").items()} == {
        "a_lee": ("0", "2 attempts: the last is graded"),
        "bo": ("2", "2 attempts: the last one with Python code is graded"),
        "cy": ("0", "nothing was handed in"),
    }


def test_work_beside_a_download_gets_a_row_but_the_starter_does_not(owners):
    names = "Al_1_assignsubmission_file/smo.py", "bo.py", "cy/smo.py", "smo.py", "Timetable.pdf"
    lay_out({f"class/LING 101/{name}": "" for name in names})
    found = owners("class")
    assert found.keys() == {"Al", "bo", "cy", ""} and len(found[""]) == 2


def test_several_downloads_make_one_class(owners):
    lay_out({"class/mon.zip": zipped({"al_1_7_smo.py": "", "bo_2_8_smo.py": ""})})
    lay_out({"class/tue.zip": zipped({"Cy_3_assignsubmission_file/smo.py": ""})})
    assert owners("class").keys() == owners("class/mon.zip", "class/tue.zip").keys()
    assert owners("class").keys() == {"al", "bo", "Cy"}


@pytest.mark.parametrize(
    "names, students",
    [
        ("al_2026_10_smo.py bo_2026_11_smo.py", "al_2026_10_smo bo_2026_11_smo"),
        ("hw_3_101_al.py hw_3_102_bo.py", "hw_3_101_al hw_3_102_bo"),
        ("al/smo.py al/trial_1_2_a.txt bo/smo.py", "al bo"),
    ],
)
def test_names_that_only_look_like_those_of_canvas(owners, names, students):
    lay_out({f"class/{name}": "" for name in names.split()})
    assert list(owners("class")) == students.split()


def test_names_that_may_or_may_not_be_from_canvas(owners):
    lay_out({"class/ling_5_101_al.py": "", "class/ling_5_102_bo.py": ""})
    assert "1 student: ling\n      add --layout canvas\n  2 students" in owners("class")
    assert list(owners("class", "--layout", "canvas")) == ["ling"]
    assert list(owners("class", "--layout", "ling_5_{id}_{student}")) == ["al", "bo"]
