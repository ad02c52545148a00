"""`malt-ref grade`: the sheet, the feedback files, points, and stopping."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.pages import PROJECT
from tests.teaching.hand_ins import (
    LONG_LIMIT,
    RIGHT_TINY,
    assignment,
    graded,
    lay_out,
    rows_of,
    within,
)
from tests.teaching.solutions import RIGHT, edited

NEARLY = RIGHT_TINY.replace("2 * n", "2 * n if n != 3 else 0")


def test_the_sheet_has_the_columns_of_check_and_the_mark_that_excel_needs(cli, tiny):
    lay_out({"class/Zoë.py": RIGHT_TINY, "class/=1+1.py": NEARLY})
    for _ in range(2):  # the sheet is not taken for a student's file in the second run
        status, out, err = cli("grade", "./tiny", "class", "-o", "class/marks.csv")
        assert (status, out, err) == (1, "", "Graded 2 students: 1 wrong, 1 passed.\n")
    sheet = Path("class/marks.csv").read_bytes().decode()
    assert sheet == "\ufeff" + cli("check", "./tiny", "class", "--csv").out
    assert sheet.splitlines()[0].endswith("status,twice,both,mistakes,file,note,feedback")
    assert "\n'=1+1," in sheet and "\nZoë," in sheet
    cli("grade", "./tiny", "class", "-o", "marks.json")
    lines = Path("marks.json").read_text().splitlines()
    assert [json.loads(line)["score"] for line in lines] == [1, 2]


def test_each_student_gets_a_feedback_file_that_names_no_other(cli, tiny):
    files = {"a1.py": NEARLY, "a2.py": NEARLY.replace("\n", "\r\n"), "s3.py": "", "s4.py": ""}
    lay_out(within("class/", files))
    lay_out({"roster": "Name,ID\nAl Li,a1\nAl Li,a2\n../Cy,s3\nDi,s4\nEd,s5"})
    rows = cli("grade", "./tiny", "class", "--roster", "roster", "--feedback", "back").out
    assert rows.splitlines() == [
        "Al Li  1 of 2  wrong      identical to the code of Al Li",
        "Al Li  1 of 2  wrong      identical to the code of Al Li",
        "../Cy  0 of 2  unwritten",
        "Di     0 of 2  unwritten",
        "Ed     0 of 2  missing    nothing was handed in",
    ]
    reports = {path.stem: path.read_text("utf-8") for path in Path("back").iterdir()}
    assert reports.keys() == {"Al Li a1", "Al Li a2", "_Cy", "Di", "Ed"}
    assert reports["Al Li a1"].startswith("Assignment tiny\nAl Li: 1 of 2 points\n\ntwice  wrong")
    assert "twice(n=3)" in reports["Al Li a1"] and "identical" not in str(reports)


def test_nearly_right_code_outscores_code_that_never_finishes(tiny):
    endless = RIGHT_TINY.replace("    return 2", "    while n > 1: pass\n    return 2")
    lay_out({"class/al.py": NEARLY, "class/bo.py": endless})
    flags = "class", "--points", "twice=3,both=0.5", "--time-limit", 1
    rows = tiny(*flags, "--partial-credit").values()
    assert [(row["score"], row["max_score"]) for row in rows] == [("3.2", "3.5"), ("1.1", "3.5")]
    assert "twice  wrong (right in 9 cases: 2.7 of 3 points)" in next(iter(rows))["feedback"]
    assert tiny("class/al.py", *flags[1:])["al"]["score"] == "0.5"


def test_partial_credit_for_an_oracle_counts_the_moves_after_a_wrong_one(here):
    rare_slip = edited("oracle", ("    if gold[s] == b:", "    if gold[s] == b and len(gold) > 3:"))
    slip, constant = (
        graded(assignment("oracle"), source, "oracle", partial_credit=True).score
        for source in (rare_slip, "def oracle(*c): return 'SH'")
    )
    assert slip == 0.99 and 0.1 < constant < 0.4


def test_features_are_graded_on_another_treebank_with_its_own_targets(cli, here):
    lay_out({"class/al.py": RIGHT["features"]})
    own = "--train", "sample:sv.conllu", "--test", "sample:sv.conllu", "--targets", "50,100"
    on_english = *own[:3], "sample:en-test.conllu", *own[4:]
    rows = (rows_of(cli("grade", "7", "class", "--csv", *x).out)["al"] for x in (own, on_english))
    assert [(row["model"], row["LAS 50"], row["max_score"]) for row in rows] == [
        ("passed", "passed", "3"),
        ("passed", "wrong", "3"),
    ]


@pytest.mark.parametrize(
    "words, message",
    [
        ("smo class -o marks.xlsx", "end the name with .csv"),
        ("smo class -o nowhere/marks.csv", "its folder does not exist"),
        ("smo class --csv -o class/al.py", "an input of this command"),
        ("smo class --feedback class", "could be overwritten"),
        ("smo class --feedback class/al.py", "class/al.py"),
        ("smo class --points step=2,stpe=1", "unknown part 'stpe'; choose from gradient"),
        ("smo class --points 3", "as in oracle=3"),
        ("smo class --targets 70", "only for the assignment `features`"),
        ("features class --test sample:sv.conllu", "--train, --test and --targets together"),
        ("features class --train class/al.py --test x --targets 1", "al.py"),
        ("smo nothing", "nothing: there is no .py file here"),
        ("class smo", "name the assignment first"),
    ],
)
def test_bad_usage_is_refused_before_any_code_runs(cli, here, words, message):
    lay_out({"class/al.py": (code := f"open({os.path.abspath('ran')!r}, 'w')")})
    status, out, err = cli("grade", *words.split())
    assert (status, out) == (2, "") and message.replace("/", os.sep) in err.replace("/", os.sep)
    assert not Path("ran").exists() and Path("class/al.py").read_text() == code


def test_progress_is_shown(cli, tiny, monkeypatch):
    clock = iter(range(0, 1000, 10))
    monkeypatch.setattr(
        "malt_ref.support.progress.time", type("", (), {"monotonic": clock.__next__})
    )
    lay_out({"class/al.py": "", "class/bo.py": ""})
    assert "grading: 1 of 2 (50%)" in cli("grade", "./tiny", "class").err


def is_running(process):
    try:
        return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def wait_until(condition):
    deadline = time.monotonic() + LONG_LIMIT
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_stopping_leaves_no_process_and_no_sheet(tiny, tmp_path, stop, jobs):
    stubborn = f"""import os, signal
signal.signal(signal.SIGINT, signal.SIG_IGN), signal.signal(signal.SIGTERM, signal.SIG_IGN)
os.fork()
open({str(tmp_path / "running")!r} + f"/{{os.getpid()}}", "w")
sum(range(10**15))
"""
    lay_out({"class/al.py": stubborn, "class/bo.py": stubborn, "running/": "", "temp/": ""})
    lay_out({"marks.csv": "old"})
    words = "./tiny", "class", "--jobs", str(jobs), "--time-limit", "600", "-o", "marks.csv"
    command = subprocess.Popen(
        [sys.executable, "-m", "malt_ref", "grade", *words],
        env={**os.environ, "PYTHONPATH": str(PROJECT), "TMPDIR": str(tmp_path / "temp")},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert wait_until(lambda: len(os.listdir("running")) == 2 * jobs)
    command.send_signal(getattr(signal, stop))
    assert b"Traceback" not in command.communicate()[1]
    assert wait_until(lambda: not any(map(is_running, os.listdir("running"))))
    assert Path("marks.csv").read_text() == "old" and not list(Path().glob(".malt*"))
    assert stop == "SIGKILL" or os.listdir("temp") == []
