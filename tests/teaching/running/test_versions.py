"""Every Python gives the same marks, or the row names the Python that is needed."""

import os
import subprocess
import sys

import pytest

from malt_ref.teaching.running.versions import newest_need
from tests.conftest import missing
from tests.pages import PROJECT
from tests.teaching.hand_ins import RIGHT_TINY, lay_out, rows_of

# Each piece of code, and the minor version of the oldest Python that runs it.
NEEDS = {
    "def f(x: List[int]) -> Tree: pass": 10,
    "import dataclasses\n@dataclasses.dataclass\nclass C:\n    x: List[C] = None": 10,
    "from typing import Self, NamedTuple\nclass P(NamedTuple):\n    x: Self": 10,
    """print(f"{' '.join('ab')} {1:>{2}} {{}} {'}'!r}", f'''{"a"} {'b'}\n''')""": 10,
    "type = [*'ab']  # except* A, or def f[T]\ndef f():\n    return[*type, '''type X = 1''']": 10,
    r"""print(f"\N{DIGIT ONE}\n{1}\t", rf"\{1}", f"{(lambda: 1)():#x} it's")""": 10,
    "try: pass\nexcept* OSError: pass": 11,
    "def f(d, k): return d[*k]": 11,
    "from math import (floor,\n  cbrt)\ndef twice(n): return cbrt(8) * n": 11,
    'print(f"a: {" ".join("ab")}")': 12,
    "print(f'{dict(a=1)['a']}')": 12,
    r"""print(f"{'\n'.join('ab')}")""": 12,
    "print(f'{1 +\n 1}')": 12,
    "def same[T](x: T): return x": 12,
    "type Arc = tuple": 12,
    "import itertools as it\nit.batched([], 1)": 12,
    "class C[T = int]: pass": 13,
    "try: pass\nexcept OSError, KeyError: pass": 14,
    "x = t'{1}'": 14,
}


def oldest_python():
    reason = "needs Python 3.10: set MALT_REF_OLDEST_PYTHON to its path"
    return os.environ.get("MALT_REF_OLDEST_PYTHON") or missing(reason)


def graded_with(python, *words):
    command = [python, "-m", "malt_ref", "grade", *words, "--csv", "--time-limit", "30"]
    environment = {**os.environ, "PYTHONPATH": str(PROJECT)}
    return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("code", NEEDS)
def test_the_version_that_code_needs(code):
    need = newest_need(code)
    assert (need.version[1] if need else 10) == NEEDS[code]


@pytest.mark.parametrize("code", ['print(f"{x")', 'print(f"{x", "y")\nif x:\n  pass', "x = '''"])
def test_a_syntax_error_is_not_taken_for_newer_syntax(code):
    assert newest_need(code) is None


def test_no_file_of_the_package_needs_a_newer_python():
    sources = (path.read_text(encoding="utf-8") for path in PROJECT.glob("malt_ref/**/*.py"))
    assert list(filter(None, map(newest_need, sources))) == []


@pytest.mark.parametrize("oldest", [False, True])
def test_the_marks_are_full_or_the_row_names_the_python_that_is_needed(tiny, oldest):
    python, minor = (oldest_python(), 10) if oldest else (sys.executable, sys.version_info[1])
    lay_out({f"class/s{k:02}.py": RIGHT_TINY + code for k, code in enumerate(NEEDS)})
    done = graded_with(python, "./tiny", "class")
    for row, needed in zip(rows_of(done.stdout).values(), NEEDS.values(), strict=True):
        if needed <= minor:
            assert row["score"] == "2", row
        else:
            assert row["score"] != "2" and row["note"].startswith(f"needs Python 3.{needed} for")
    assert ("grade again with Python 3.14" in done.stderr) == (minor < 14)


def test_a_student_is_warned_of_newer_syntax(cli, tiny):
    lay_out({"mine.py": RIGHT_TINY + "type Arc = tuple"})
    assert "Python 3.12" in cli("check", "./tiny", "mine.py").err
    lay_out({"mine.py": RIGHT_TINY})
    assert cli("check", "./tiny", "mine.py").err == ""
