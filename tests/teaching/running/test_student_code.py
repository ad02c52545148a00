"""Any accident in a student's code is reported as feedback, and the JSON output stays valid."""

import json
import sys
from pathlib import Path

import pytest

from malt_ref import MaltError
from malt_ref.teaching.running.student import SubprocessStudent
from tests.pages import PROJECT
from tests.teaching.solutions import RIGHT

START = "return [0], list(range(1, n + 1)), []"


@pytest.fixture
def check(tmp_path, monkeypatch, capfd):
    """Return a function that grades an edited solution, and returns the report's parts.

    Output is captured by file descriptor, so that anything the student's process wrote is seen.
    """
    from malt_ref.cli import main
    from malt_ref.teaching.assignments import transitions

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(transitions, "PARTS", transitions.PARTS[:2])

    def run(body=START, top="", seconds=30):
        source = top + RIGHT["transitions"].replace(START, body)
        Path("mine.py").write_bytes(source.encode(errors="surrogateescape"))
        status = main(["check", "2", "mine.py", "--json", "--time-limit", str(seconds)])
        out, err = capfd.readouterr()
        report = json.loads(out)
        assert (status, err) == (int(not report["passed"]), "")
        assert len(out) < 6000
        return report["parts"]

    return run


@pytest.mark.parametrize(
    "body, status, expected",
    [
        ("return 1 / 0", "exception", "ZeroDivisionError: division by zero\nat        mine.py:3"),
        ("return initial(n)", "exception", "RecursionError"),
        ("raise KeyboardInterrupt", "exception", "KeyboardInterrupt"),
        ("raise ValueError('x' * 10**6)", "exception", "ValueError: xxx"),
        ("import sys; sys.exit(0)", "exception", "it called exit()"),
        ("return input('n? ')", "exception", "input() cannot be used during a check"),
        ("breakpoint()", "exception", "breakpoint() cannot be used during a check"),
        ("import os; os._exit(0)", "crash", "Python stopped"),
        ("pass", "wrong", "ends without `return`"),
        ("print('n is', n)", "wrong", "printed   n is 1"),
        ("print('\\x1b[2J\\ud800')", "wrong", "\\x1b[2J\\ud800"),
        ("return object()", "wrong", "got       <object"),
        ("return list(range(10**6))", "wrong", "19, ...]"),
        ("import itertools; return itertools.count()", "wrong", "return three things"),
        ("x = []; x.append(x); return x", "wrong", "return three things"),
        ("return 10**400, float('nan'), {}", "wrong", "the stack differs"),
    ],
)
def test_an_accident_fails_only_its_own_part(check, body, status, expected):
    first, second = check(body)
    assert (first["status"], second["status"]) == (status, "passed")
    assert expected in first["feedback"]
    assert "call      initial(n=1)" in first["feedback"]


@pytest.mark.parametrize(
    "body, expected",
    [
        ("while True: print('again')", "mine.py:3: while True"),
        ("import time; time.sleep(1000)", "mine.py:3: import time"),
        ("sum(range(10**15))", "no answer after 1 seconds"),  # holds the interpreter's lock
    ],
)
def test_an_endless_call_is_stopped(check, body, expected):
    first, second = check(body, seconds=1)
    assert (first["status"], second["status"]) == ("timeout", "passed")
    assert expected in first["feedback"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_memory_is_limited(check):
    assert "MemoryError" in check("return bytes(3 << 30)")[0]["feedback"]


@pytest.mark.parametrize(
    "top, expected",
    [
        ("\ndef broken(:", "mine.py:2: def broken(:"),
        ("x = 1\0", "null bytes"),
        ("print(undefined)", "NameError"),
        ("import nowhere\nprint(undefined)", "mine.py:2: print(undefined)"),
        ("name = input()", "mine.py:1: name = input()"),
        ("raise SystemExit", "it called exit()"),
        ("while True: pass", "no answer after"),
    ],
)
def test_a_file_that_cannot_be_loaded_scores_nothing(check, top, expected):
    for part in check(top=top, seconds=1 if "while" in top else 30):
        assert part["status"] != "passed"
        assert part["feedback"].startswith("expected  a file that loads")
        assert expected in part["feedback"]


@pytest.mark.parametrize(
    "top",
    [
        "import os\nfor _ in range(10**4): print('{' * 99); os.write(1 + _ % 2, b'}')",
        "if __name__ == '__main__': import malt_ref; input()",
        "import inspect; inspect.stack()  # import malt_ref",
        "import threading, time\nthreading.Thread(target=time.sleep, args=[1000]).start()",
        "import dataclasses\n@dataclasses.dataclass\nclass C:\n    x: 'int'",
        "import helper, os\nos.chdir('..')",
        "\ufeff# saved by Notepad: å\r\n",
        "x = '\udce5'  # saved in an old encoding",
        "import nowhere as plt, math\nplt.plot(math.pi)",
        "def hinted(x: List[Missing]) -> Unknown: pass\ny: Undefined = 1",
        "import sys, io\nsys.stdout = io.TextIOWrapper(sys.stdout.buffer)\nprint(1)",
        "import sys, codecs\nsys.stdout = codecs.getwriter('utf-8')(sys.stdout.detach())\nprint(1)",
        "import sys\nsys.stdout = open(sys.stdout.fileno(), 'w', closefd=False)\nprint(1)",
        "import sys\nsys.stdin.reconfigure(encoding='utf-8')\nassert not sys.stdout.isatty()",
    ],
)
def test_harmless_habits_pass(check, top):
    Path("helper.py").touch()
    assert [part["status"] for part in check(top=top)] == ["passed", "passed"]


@pytest.mark.parametrize(
    "line",
    [
        "import malt_ref as malt",
        "from malt_ref.systems.arc_eager import ArcEager",
        "__import__('malt' + '_ref')",
        "import importlib; importlib.import_module('fer_tlam'[::-1])",
        "exec('try: import malt_ref\\nexcept BaseException: pass')",
        "import helper",
        "import sys; sys.meta_path.pop(0); sys.path.append(HOME); import malt_ref",
        "import runpy; runpy.run_path(HOME + '/malt_ref/support/limits.py')",
        "import subprocess, sys; subprocess.run([sys.executable, '-m', 'malt_ref', '--help'])",
    ],
)
@pytest.mark.parametrize("when", ["top", "body"])
def test_a_solution_that_uses_the_package_scores_nothing(check, line, when):
    Path("helper.py").write_text("import malt_ref")
    line = line.replace("HOME", repr(str(PROJECT)))
    parts = check(top=line) if when == "top" else check(f"{line}; {START}")
    assert [part["status"] for part in parts] == ["forbidden"] * 2
    assert f"mine.py:{1 if when == 'top' else 3}" in parts[0]["feedback"]


@pytest.mark.parametrize("module", ["nowhere", "streams"])  # the grader has a file streams.py
def test_a_failed_import_costs_only_the_parts_that_need_it(check, module):
    first, second = check(f"return {module}.start(n)", top=f"import {module}")
    assert (first["status"], second["status"]) == ("exception", "passed")
    assert f"skipped   `import {module}` in line 1 (ModuleNotFoundError" in first["feedback"]


def test_a_helper_module_follows_the_same_rules(check):
    source = "import nowhere\ndef start(n: Int): return [0], list(range(1, n + 1)), []"
    Path("solution.py").write_text(source, encoding="utf-16")
    assert check("return solution.start(n)", top="import solution")[0]["status"] == "passed"


def test_a_process_that_cannot_start_is_not_blamed_on_the_student(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python"))
    with pytest.raises(MaltError, match=r"cannot start .*python to run the solution \(.+\); close"):
        SubprocessStudent(str(tmp_path / "mine.py"), 1)
