"""A solution gets the same report in the grader's process as in a separate process.

An audit hook cannot be removed, so this test runs the grader itself in a subprocess.
"""

import json
import signal
import subprocess
import sys

import pytest

from tests.pages import PROJECT
from tests.teaching.solutions import RIGHT

START = "return [0], list(range(1, n + 1)), []"
BODIES = {
    START: "passed",
    f"print('n is', n); import sys; sys.setrecursionlimit(50); {START}": "passed",
    "import sys; sys.stdout.reconfigure(errors='strict'); sys.stdout.buffer.write(b'x')": "wrong",
    "return 1 / 0": "exception",
    "return input()": "exception",
    "import sys; sys.exit()": "exception",
    "return (": "exception",
    "print(n)": "wrong",
    "raise NotImplementedError": "unwritten",
    "while True: pass": "timeout",
    "exec('try:\\n while True: pass\\nexcept BaseException: pass')": "timeout",
    "from malt_ref.systems.arc_eager import ArcEager": "forbidden",
    "import importlib; importlib.import_module('malt_ref')": "forbidden",
    f"open({str(PROJECT / 'malt_ref/parser.py')!r})": "forbidden",
}
CHECKER = """
import json, signal, sys
from malt_ref.teaching.grading.grader import Rules, grade
from malt_ref.teaching.grading.submission import in_place
from malt_ref.teaching.running import in_process, student
from tests.teaching.hand_ins import assignment
made = assignment("transitions")
del made.parts[2:]
signal.signal(signal.SIGALRM, signal.SIG_IGN)
signal.setitimer(signal.ITIMER_REAL, 0.05, 0.05)
for source in json.load(sys.stdin):
    with open(sys.argv[1], "w") as file:
        file.write(source)
    seconds = 0.5 if "while True" in source else 30
    runners = in_process.InProcessStudent, student.SubprocessStudent
    both = [grade(made, in_place(sys.argv[1], made), Rules(seconds, runner=r)) for r in runners]
    print(json.dumps([both[0].status, *map(str, both)]))
signal.setitimer(signal.ITIMER_REAL, 0)
"""


@pytest.mark.skipif(not hasattr(signal, "SIGALRM"), reason="needs SIGALRM")
def test_the_reports_are_the_same(tmp_path):
    sources = json.dumps([RIGHT["transitions"].replace(START, body) for body in BODIES])
    command = [sys.executable, "-c", CHECKER, tmp_path / "mine.py"]
    lines = subprocess.check_output(command, input=sources, cwd=PROJECT, text=True).splitlines()
    statuses, in_process, in_subprocess = zip(*map(json.loads, lines))
    assert statuses == tuple(BODIES.values())
    assert in_process == in_subprocess
