"""The Assignments tab in a browser. With MALT_REF_THOROUGH, it checks every known mistake."""

import re
import sys
from pathlib import Path

from tests.conftest import THOROUGH
from tests.teaching.hand_ins import RIGHT_TINY, TINY, lay_out, rows_of, within
from tests.teaching.running.test_versions import NEEDS, graded_with, oldest_python
from tests.teaching.solutions import MISTAKES, RIGHT, edited


def test_the_marks_are_those_of_the_command_line(lab, cli):
    def marks_are_the_same(name, code):
        lab.choose("assignment", name)
        lab.write(code)
        lab.press("Check")
        Path(f"{name}.py").write_text(code)
        reports = lab.text(".report") + "\n", cli("check", name, f"{name}.py").out
        ours, theirs = (re.sub(r"Error: .*", "", x) for x in reports)  # Pythons word these apart
        assert ours == theirs

    lab.tab("assignments")
    if THOROUGH:
        for name in RIGHT:
            marks_are_the_same(name, RIGHT[name])
            for mistake in MISTAKES[name].values():
                marks_are_the_same(name, edited(name, mistake[:2]))
    marks_are_the_same("oracle", edited("oracle", next(iter(MISTAKES["oracle"].values()))[:2]))
    marks_are_the_same("wellformed", edited("wellformed", ("[[node] for node in", "[[0] for _ in")))
    marks_are_the_same("knn", "from malt_ref import graph")
    marks_are_the_same("lifting", "def lift(heads):\n    while True: print(heads)\n")
    marks_are_the_same("lifting", "def lift(heads):\n    breakpoint()\n")
    assert "breakpoint() cannot be used" in lab.text(".report")
    marks_are_the_same("smo", RIGHT["smo"])
    assert len(lab.all(".parts .passed")) == 3
    lab.write("def broken(:")
    assert not lab.all(".parts span, .report") and lab.all(".outdated")


def test_work_stays_with_its_assignment_and_system(lab):
    # The first release of the lab saved solutions under these keys.
    lab.run("localStorage['malt-ref oracle arc-hybrid'] = '# hybrid'")
    lab.run("localStorage['malt-ref knn arc-eager'] = '# knn'")
    lab.follow("tab=assignments&assignment=oracle&system=arc-hybrid")
    assert lab.code() == "# hybrid"
    assert not {"yamada-matsumoto", "2planar"} & set(lab.menu("system")[0])
    lab.choose("assignment", "knn")
    assert lab.code() == "# knn"
    lab.choose("assignment", "features")
    assert "Train tab" in lab.text("article") and "import malt_ref as" not in lab.text("article")
    lab.choose("assignment", "oracle")
    assert (lab.value("system"), lab.code()) == ("arc-hybrid", "# hybrid")
    lab.write(RIGHT["oracle"])
    lab.press("Check")
    assert "written for “System” arc-eager" in lab.text(".report")

    lab.run("Storage.prototype.setItem = () => { throw new Error('full') }")
    lab.write("# newer")
    lab.choose("assignment", "knn")
    lab.choose("assignment", "oracle")
    assert lab.code() == "# newer" and lab.all("#unsaved")


def test_a_teachers_own_assignment_gets_the_same_marks_as_under_any_python(browser, own_page):
    lay_out(within("tiny/", TINY))
    lab, scores, pythons = browser, [], (oldest_python(), sys.executable)
    lab.open(own_page("--assignment", "./tiny", "--assignment", "3", "--tabs", "assignments"))
    assert lab.menu("assignment")[0] == ["tiny", "oracle"] and lab.text("article h2") == "Twice"
    solutions = {RIGHT_TINY + code: minor for code, minor in NEEDS.items()}
    solutions[RIGHT_TINY.replace("2 * n", "n")] = 10
    for k, (code, minor) in enumerate(solutions.items()):
        lab.write(code)
        lab.press("Check")
        scores.append(len(lab.all(".parts .passed")))
        assert (f"needs Python 3.{minor}" in lab.text(".warning")) == (minor > 10)
        lay_out({f"class/s{k:02}.py": code})
    assert scores == [2] * len(NEEDS) + [1]
    for python in pythons:
        rows = rows_of(graded_with(python, "./tiny", "class").stdout).values()
        for row, score, minor in zip(rows, scores, solutions.values(), strict=True):
            assert row["score"] == str(score) or f"needs Python 3.{minor} " in row["note"]


def test_a_request_is_tried_once_more_after_a_crash(lab):
    crashing = "import ctypes\nctypes.c_int.from_address(0xFFFFFFF0).value = 1"
    crash_once = """
        const code = arguments[0], post = Worker.prototype.postMessage;
        window.checks = 0;
        Worker.prototype.postMessage = function (message) {
            const first = message.name === "assignments.check" && ++window.checks === 1;
            post.call(this, first ? { ...message, args: { ...message.args, code } } : message);
        };
    """
    lab.run(crash_once, crashing)
    lab.follow("tab=assignments&assignment=smo")
    lab.write(RIGHT["smo"])
    lab.press("Check")
    assert len(lab.all(".parts .passed")) == 3 and lab.run("return checks") == 2

    lab.write(crashing)
    lab.press("Check")
    assert "Python stopped (" in lab.text(".error") and lab.run("return checks") == 4
