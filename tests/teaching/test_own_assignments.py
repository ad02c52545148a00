"""An assignment that is a teacher's own folder: its handout, its judge, and its faults."""

import gzip
import io
import json
import re
import shlex
import shutil
import zipfile
from base64 import b64decode
from pathlib import Path

import pytest

from malt_ref.teaching.assignments import teacher_code
from malt_ref.teaching.assignments.judging import same
from tests.pages import PROJECT
from tests.teaching.hand_ins import RIGHT_TINY, TINY, lay_out, within

JUDGE = """
def judge_both(answer, expected, items):
    items.clear()
    return sorted(answer) == sorted(expected) or "each item must be there twice"

def mistakes_twice(answer, expected, n):
    if answer == n * n:
        yield "squaring"

def picture_twice(n):
    return "|" * n
"""


def feedback(cli, where, source):
    Path("mine.py").write_text(source, encoding="utf-8")
    return cli("check", where, "mine.py", "--time-limit", 30).out


def test_a_student_checks_their_work_without_the_teachers_folder(cli, tiny, monkeypatch):
    lay_out({"tiny/judge.py": JUDGE, "tiny/cases.py": TINY["cases.py"] + "POINTS = {'both': 2}"})
    written = cli("check", "./tiny", "--starter", "out", "--seed", 5).out.replace("\\", "/").split()
    files = "tiny.md", "tiny.py", "tiny-cases/cases.json", "tiny-cases/judge.py"
    assert written == [f"out/{file}" for file in files]
    assert not any("TEACHER ONLY" in Path(file).read_text() for file in written)
    wrong = "def twice(n): return n * n\ndef both(items): return items"
    teachers = feedback(cli, "./tiny", wrong)
    assert not list(Path().rglob("__pycache__"))
    shutil.rmtree("tiny")
    assert feedback(cli, "out", wrong) == teachers
    monkeypatch.chdir("out")
    assert Path("tiny.py").read_text() == (
        '"""Check your work with:  malt-ref check tiny-cases tiny.py\n"""\n\n\n'
        'def twice(n):\n    """Return 2n."""\n    raise NotImplementedError\n\n\n'
        "def both(items):\n    raise NotImplementedError\n"
    )
    command = shlex.split(re.search("malt-ref (check.*)", Path("tiny.md").read_text())[1])
    assert "twice is not written yet" in cli(*command).out
    assert "    |\n    call      twice(n=1)\n    expected  2\n    got       1\n" in teachers
    assert "likely    squaring" in teachers and "why       each item must be there" in teachers
    assert "for 3 of 3 points" in feedback(cli, "tiny-cases", RIGHT_TINY)
    assert "does not have the right form" in feedback(cli, "tiny-cases", "def both(x): return 1")
    assert "only the public test cases" in cli(*command, "--seed", 1).err
    Path("tiny-cases/cases.json").write_text("[1]")
    assert "damaged" in cli(*command).err


def test_a_handout_of_the_first_format_still_checks_a_solution(cli, here):
    handout = PROJECT / "tests/inputs/handouts/tiny-cases-1"
    assert "2 of 2 parts pass" in feedback(cli, handout, RIGHT_TINY)


def test_a_seed_gives_other_cases_in_every_job(cli, tiny):
    cli("check", "./tiny", "--starter", "out")
    _, answer = json.loads(Path("out/tiny-cases/cases.json").read_text())[-1]
    lay_out({"class/al.py": f"def both(items): return {answer}", "class/bo.py": RIGHT_TINY})
    lay_out({"tiny/judge.py": JUDGE})
    assert tiny("class")["al"]["both"] == "passed"
    hidden = tiny("class", "--seed", 1)
    assert [row["both"] for row in hidden.values()] == ["wrong", "passed"]
    assert hidden == tiny("class", "--seed", 1, "--jobs", 2) != tiny("class", "--seed", 2)


def test_any_plain_data_can_be_an_argument_or_an_answer(cli, here):
    solution = (
        "from collections import Counter, deque\n\n@(lambda f: f)\n"
        "def score(table: Counter, *more, k=(1, 2)):\n    print('noise')\n    table.clear()\n"
        "    return {(0, 1): {frozenset(more[0])}, 'x': [10**30, 0.1, list(range(3000))]}\n"
    )
    cases = "import solution\ndef score(random):\n    return [({(1, 2): 'a'}, {3}, None)]"
    lay_out({"a b/brief.md": "\ufeff# Å\r\n", "a b/solution.py": solution, "a b/cases.py": cases})
    lay_out({"al.py": solution.replace("table.clear()", "assert table[1, 2] and more[0] - {4}")})
    status, out, err = cli("grade", "a b", "al.py", "--csv")
    assert status == 0 and out.startswith('student,id,score,max_score,status,"score (part)",'), err
    cli("check", "a b", "--starter")
    starter = Path("a b.py").read_text()
    assert (
        'check "a b-cases" "a b.py"' in starter and "from collections import Counter\n" in starter
    )
    assert "\ndef score(table: Counter, *more, k=(1, 2)):\n    raise" in starter
    assert cli("check", "a b-cases", "al.py").status == 0


@pytest.mark.parametrize(
    "answer, expected, right",
    [
        ([[1, 2]], {(1, 2)}, True),
        ([1, 1], {1, 2}, False),
        ({"a": (1,)}, {"a": [1.0]}, True),
        ({"a": 1, "b": 2}, {"a": 1}, False),
        (2.0, 2, True),
        (2.0000001, 2, False),
        (10**20 + 1, 10**20, False),
        (1, True, False),
        ("ab", ["a", "b"], False),
        (float("nan"), 1.0, False),
    ],
)
def test_which_answers_are_the_same(answer, expected, right):
    assert same(answer, expected) == right


@pytest.mark.parametrize(
    "file, old, new, message",
    [
        ("brief.md", None, None, "brief.md: this file is missing"),
        ("solution.py", "n + n", "n +", "solution.py:3: SyntaxError"),
        ("solution.py", "n + n", "1 / (n - 4)", "solution.py:3: for the test case twice(4): Zero"),
        ("solution.py", "n + n", "exit()", "solution.py:3: for the test case twice(0): SystemExit"),
        ("solution.py", "n + n", "print", "solution.py:1: an answer cannot hold a value of the"),
        ("solution.py", "def both", "def helper", "solution.py:6: cases.py has no test cases for"),
        ("solution.py", "def ", "def _", "solution.py:1: there is no function here"),
        ("solution.py", "(n)", "(n, k=len)", "solution.py:1: the default len uses a name"),
        ("cases.py", "def twice", "import nowhere\ndef twice", "cases.py:1: ModuleNotFoundError"),
        ("cases.py", "(n,)", "n", "cases.py:3: twice must yield a tuple"),
        ("cases.py", "(n,)", "n, n", "cases.py:3: these arguments do not fit twice(n)"),
        ("cases.py", "(n,)", "(random,)", "cases.py:3: an argument cannot hold a value of the"),
        ("cases.py", "(n,)", "(m,)", "cases.py:3: NameError"),
        ("cases.py", "range(10)", "()", "cases.py:1: twice yields no test case"),
        ("cases.py", "range(10)", "range(99)", "cases.py:3: twice yields more than 50 test cases"),
        ("cases.py", "both(random)", "both()", "cases.py:6: TypeError"),
        ("cases.py", "def both", "POINTS = {'b': 1}\ndef both", "cases.py:6: POINTS must be"),
        (
            "cases.py",
            "def both",
            "judge_both = 1\ndef both",
            "cases.py:6: judge_both has no effect",
        ),
        ("judge.py", "judge_both", "judge_bth", "judge.py:2: there is no part bth"),
        ("judge.py", "return sorted", "sorted", "judge.py:2: this returns None for the solution's"),
        ("judge.py", "expected, n", "n", "judge.py:6: TypeError"),
        ("judge.py", '"|" * n', '"|" + n', "judge.py:11: TypeError"),
        ("judge.py", '"|" * n', "1 / (n - 7)", "judge.py:11: ZeroDivisionError"),
        ("judge.py", "\ndef judge", "import solution\ndef judge", "judge.py:1: ModuleNotFound"),
    ],
)
def test_a_fault_is_reported_with_its_file_and_line(
    cli, here, monkeypatch, file, old, new, message
):
    monkeypatch.setattr("malt_ref.teaching.assignments.folder.MOST_CASES", 50)
    files = TINY | {"judge.py": JUDGE}
    text = files.pop(file)
    lay_out(within("tiny/", files | ({file: text.replace(old, new)} if old else {})))
    status, out, err = cli("check", "./tiny", "--starter", "out")
    assert (status, out) == (2, "") and err.startswith(str(Path("tiny", message.partition(":")[0])))
    assert message in err and not Path("out").exists()


def test_an_endless_loop_in_the_solution_is_a_fault(cli, tiny, monkeypatch):
    monkeypatch.setattr(teacher_code, "PATIENCE", 1)
    lay_out({"tiny/solution.py": "def twice(n):\n    while n > 4: n += 1"})
    said = cli("check", "./tiny", "--starter").err
    assert "solution.py:2: for the test case twice(5): TimeoutError: still running" in said


def test_a_folder_with_a_built_in_name_must_be_named_as_a_path(cli, here):
    lay_out(within("oracle/", TINY))
    assert "write ./oracle for the folder, or 3" in cli("check", "oracle", "--starter").err
    assert "2 of 2 parts pass" in feedback(cli, "./oracle", RIGHT_TINY)
    assert "students must not get" in cli("check", "./oracle", "--starter", "oracle").err


@pytest.mark.parametrize("flags", [[], ["--assignment", "./tiny"]])
def test_no_lab_page_holds_a_solution(cli, tiny, flags):
    page = cli("lab", "-o", "-", *flags).out
    packed = re.search(r'data-file="package.zip">([^<]*)', page)[1]
    archive = zipfile.ZipFile(io.BytesIO(gzip.decompress(b64decode(packed))))
    everything = page.encode() + b"".join(map(archive.read, archive.namelist()))
    assert b"TEACHER ONLY" not in everything and b"max(votes, key=votes.get)" not in everything
    assert f"malt-ref-cases/{'tiny' if flags else 'knn'}/cases.json" in archive.namelist()
