"""Each student on a roster gets one row, and a gradebook gets its marks back."""

from pathlib import Path

import pytest

from malt_ref.teaching.classes.roster import read_roster
from tests.teaching.hand_ins import RIGHT_TINY, lay_out

# Gradebooks as the platforms export them, with {} for the cells of the column to fill.
CANVAS = (
    "Student;ID;SIS User ID;SIS Login ID;Section;Tiny (456);Final Score\r\n"
    ";;;;;Manual Posting;\r\n"
    "    Points Possible;;;;;2,00;(read only)\r\n"
    "Åberg, José;101;007;jab;A;{};8,50\r\nLi, Bo;102;008;bli;A;{};\r\nNg, Cy;103;;cng;A;{};\r\n"
    "Student, Test;999;;abc;A;;\r\n"
)
MOODLE = (
    '"First name","Last name","ID number","Email address","Assignment: Tiny (Real)"\n'
    '"José","Åberg","2","jab@x.org","{}"\n"Bo","Li","1","bli@x.org","{}"\n'
    '"Cy","Ng","","cng@x.org","{}"\n'
)
WORKSHEET = (
    "Identifier,Status,Grade,Maximum Grade,Feedback comments\n"
    'Participant 1,Submitted,{},2.00,"a\nb"\nParticipant 2,,{},2.00,\nParticipant 3,,{},2.00,\n'
)
BLACKBOARD = (
    '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Tiny [Total Pts: 2 Score] |12"\r\n'
    '"Åberg"\t"José"\t"jab"\t""\t"{}"\r\n"Li"\t"Bo"\t"bli"\t""\t"{}"\r\n'
    '"Ng"\t"Cy"\t"cng"\t""\t"{}"\r\n'
)
BY_MOODLE = "José Åberg_1_assignsubmission_file/a.py", "Bo Li_2_assignsubmission_file/a.py"
BY_BLACKBOARD = [f"Tiny_{name}_attempt_2026-10-05-14-02-11_a.py" for name in ("jab", "bli")]


@pytest.mark.parametrize(
    "gradebook, encoding, files, column, half",
    [
        (CANVAS, "utf-8-sig", ["åbergjosé_101_7_a.py", "libo_LATE_102_8_a.py"], "Tiny", "0,5"),
        (MOODLE, "utf-8", BY_MOODLE, "tiny", "0.5"),
        (
            WORKSHEET,
            "utf-8-sig",
            [f"Participant_{name.partition('_')[2]}" for name in BY_MOODLE],
            "Grade",
            "0.5",
        ),
        (BLACKBOARD, "utf-16", BY_BLACKBOARD, "Tiny", "0.5"),
    ],
    ids=["Canvas", "Moodle", "worksheet", "Blackboard"],
)
@pytest.mark.parametrize("absent, kept", [("", "0"), ("EX", "EX")])
def test_only_one_column_of_a_gradebook_changes(
    cli, tiny, gradebook, encoding, files, column, half, absent, kept
):
    lay_out({"book.xls": gradebook.format("", "9", absent).encode(encoding)})
    lay_out({f"class/{files[0]}": RIGHT_TINY, f"class/{files[1]}": RIGHT_TINY.replace("2 *", "")})
    flags = "--roster", "book.xls", "--points", "twice=1.5,both=0.5", "--column", column
    status, _, err = cli("grade", "./tiny", "class", *flags, "-o", "new.xls")
    assert status == 1 and "warning" not in err
    assert Path("new.xls").read_bytes() == gradebook.format(2, half, kept).encode(encoding)


@pytest.mark.parametrize(
    "flags, message",
    [
        ("--column Quiz -o new.csv", "give --column one of 'Student', 'ID'"),
        ("--column ID -o new.csv", "says who the students are"),
        ("--column Tiny", "the copy with -o"),
        ("--column Tiny -o book.csv", "an input of this command"),
        ("--column Tiny -o new.csv --points both=9", "are 2 in the gradebook, but 10 here"),
    ],
)
def test_a_mistake_with_a_gradebook(cli, tiny, flags, message):
    lay_out({"book.csv": CANVAS.format("", "", ""), "class/bli.py": ""})
    assert message in cli("grade", "./tiny", "class", "--roster", "book.csv", *flags.split()).err
    assert Path("book.csv").read_bytes().decode() == CANVAS.format("", "", "")


@pytest.mark.parametrize(
    "text, people",
    [
        ("\n# group A\nAnn Lee\n\n  Li, Bo \n", [("Ann Lee", ""), ("Li, Bo", "")]),
        ("Ann Lee\ts123\nbo@x.org;Bo Li\n", [("Ann Lee", "s123"), ("Bo Li", "bo@x.org")]),
        ("s123\ns124\n", [("s123", ""), ("s124", "")]),
        ("Name\nAnn Lee\nLi, Bo\n", [("Ann Lee", ""), ("Li, Bo", "")]),
        ("Nr,Surname,Name,E-mail\n1,Lee,Ann,al@x.org\n", [("Ann Lee", "al@x.org")]),
        ("Identifier,Full name\nTeilnehmer/in12,Ann Lee\n", [("Ann Lee", "12")]),
    ],
)
def test_the_forms_of_a_roster(here, text, people):
    lay_out({"roster": text})
    assert [(person.name, person.id) for person in read_roster("roster").people] == people


def with_roster(owners, roster, names, *flags, **how):
    lay_out({"roster.txt": roster, **{f"class/{name}": "" for name in names}})
    return owners("class", "--roster", "roster.txt", *flags, **how)


@pytest.mark.parametrize(
    "name",
    [
        "SØRENSEN josé.py",
        "hw3/mon/sorensen_jose/a.py",
        "Jose\u0301Sørensen_final.ipynb",
        "josesorensen.zip",
        "smo-s1042.py",
        "sørensenjosé_77_88_a.py",
        "Sørensen, José_5_assignsubmission_file/a.py",
        "Team A-José Sørensen_5_assignsubmission_file_/a.py",
    ],
)
def test_a_whole_name_or_id_is_found_in_any_form(owners, name):
    found = with_roster(owners, "José Sørensen, s1042\nJosé\nAnn Sørensen, s104\nJo", [name])
    assert found == {"José Sørensen": [f"class/{name}"], "José": [], "Ann Sørensen": [], "Jo": []}


def test_a_part_of_a_name_is_not_enough(cli, owners):
    found = with_roster(
        owners,
        "Ann Lee\nLi\nBo",
        ["ann.py", "lisa.py", "bo-marie.py", "bo/li_notes.txt", "bo/a.py"],
    )
    assert (found["Ann Lee"], found["Li"], len(found["Bo"]), len(found[""])) == ([], [], 2, 3)
    said = cli("grade", "smo", "class", "--roster", "roster.txt").err
    assert "ann.py is not graded, since it belongs to nobody on the roster" in said


@pytest.mark.parametrize(
    "roster, names, message",
    [
        ("Ann\nBo", ["ann_bo.py"], "this fits Ann and Bo"),
        ("Ann\nBo", ["ann/bo.py"], "this fits Ann and Bo"),
        ("Li Na\nNa Li", ["li na.py"], "this fits Li Na and Na Li"),
        ("Ann Lee, 1\nAnn Lee, 2", ["Ann Lee_1_assignsubmission_file/a.py"], "Ann Lee (1) and"),
        ("Ann Lee, 11\nBo Li, 12", ["leeann_12_7_a.py"], "this fits Ann Lee (11) and Bo Li (12)"),
        ("Ann Lee", [f"Ann Lee_{k}_assignsubmission_file/a.py" for k in (1, 2)], "both this and"),
        ("Ann", ["mon/ann.py", "tue/ann.py"], "both this and"),
        ("Ann Lee", ["jo ann lee.py", "mary ann lee.py"], "both this and"),
        ("Ann\nBo", ["ann-marie.py", "bo.py"], "someone who is not on the roster"),
        ("Ann", ["anon_aB3xZ_7_a.py"], "no file here has the name or id of a student"),
        ("Ann\n\nAnn", ["ann.py"], "roster.txt:3: Ann is on this roster twice"),
        ("\n", ["ann.py"], "has no students"),
        ("a,b,c,d,e,f", ["ann.py"], "roster.txt:1: this is not a list of names"),
        ("Parsing 2026\n\nName,ID\nAnn,1", ["ann.py"], "roster.txt:3: this line names the columns"),
        ("sep=;\nName;ID\nAnn;1", ["ann.py"], "roster.txt:2: this line names the columns"),
    ],
)
def test_a_doubt_is_refused(owners, roster, names, message):
    assert message in with_roster(owners, roster, names)


def test_an_id_chooses_between_students_with_one_name(owners):
    names = "leeann_2_7_a.py", "ann_lee_s1.py"
    found = with_roster(owners, "Name,ID\nAnn Lee,s1\nAnn Lee,2", names, key="id")
    assert found == {"s1": ["class/ann_lee_s1.py"], "2": ["class/leeann_2_7_a.py"]}


def test_names_that_only_look_like_those_of_canvas(owners):
    found = with_roster(owners, "Ann Lee\nBo Li", ["mon_1_7_ann_lee.py", "tue_2_8_bo_li.py"])
    assert found == {"Ann Lee": ["class/mon_1_7_ann_lee.py"], "Bo Li": ["class/tue_2_8_bo_li.py"]}


def test_a_name_with_more_words_is_noted(tiny):
    lay_out(
        {"roster": "Ann Lee\nBo Li", "class/ling_mary_ann_lee.py": "", "class/ling_bo_li.py": ""}
    )
    notes = [row["note"] for row in tiny("class", "--roster", "roster").values()]
    assert notes == ["handed in under the name ling_mary_ann_lee", ""]


def test_each_member_of_a_group_gets_its_marks(tiny):
    roster = (
        "Identifier,Full name,Group\nParticipant 7,Al,B\nParticipant 8,Bo,A\nParticipant 9,Cy,A"
    )
    lay_out({"roster": roster, "class/A_7_assignsubmission_file/a.py": RIGHT_TINY})
    rows = tiny("class", "--roster", "roster").values()
    assert [(row["score"], row["note"]) for row in rows] == [
        ("0", "nothing was handed in"),
        *[("2", "the work of the group A")] * 2,
    ]
