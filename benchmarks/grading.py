"""Grading a class, beside a class three times as large and beside release 1aa1023. By the clock."""

from __future__ import annotations

import io
import subprocess
import sys
import time
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.harness import PROJECT, Bench, Row, Unavailable, Usage, compared, turns
from tests.teaching.solutions import MISTAKES, RIGHT, edited

RELEASE = "1aa1023"
ENDLESS = "def oracle(*arguments):\n    while True: pass\n"


def write_class(path: Path, size: int) -> None:
    """Write a Moodle zip. Of each 20 solutions, 14 are right, five are wrong and one never ends."""
    wrong = [edited("oracle", mistake[:2]) for mistake in MISTAKES["oracle"].values()]
    solutions = [*[RIGHT["oracle"]] * 14, *wrong, ENDLESS]
    with zipfile.ZipFile(path, "w") as archive:
        for k in range(size):
            code = f"# student {k}\n{solutions[k % len(solutions)]}"
            archive.writestr(f"Student {k}_{k}_assignsubmission_file/oracle.py", code)


def run(bench: Bench) -> Iterator[Row]:
    packed = subprocess.run(
        ["git", "archive", "--format=zip", RELEASE], cwd=PROJECT, capture_output=True
    )
    if packed.returncode:
        raise Unavailable(f"the commit {RELEASE} is missing; use a full clone")
    zipfile.ZipFile(io.BytesIO(packed.stdout)).extractall(release := bench.work / "release")
    subprocess.run([sys.executable, "-m", "compileall", "-q", release / "malt_ref"], check=True)
    scores = {}

    def grading(size: int, command: str, package: Path) -> Usage:
        write_class(bench.work / "class.zip", size)
        words = [command, "oracle", "class.zip", "--seed", "1", "--json"]
        environment, start = bench.environment | {"PYTHONPATH": str(package)}, time.perf_counter()
        done = subprocess.run(
            [sys.executable, "-m", "malt_ref", *words],
            cwd=bench.work,
            env=environment,
            capture_output=True,
        )
        scores[size, command] = done.stdout.count(b'"passed": true')
        return Usage(time.perf_counter() - start, 0)

    ours, released, large = turns(
        partial(grading, 100, "grade", PROJECT),
        partial(grading, 100, "check", release),
        partial(grading, 300, "grade", PROJECT),
    )
    note = f"{scores[100, 'grade']} pass here, and {scores[100, 'check']} there"
    yield compared("100 students", f"`check` at {RELEASE}", ours, released)._replace(note=note)
    note = f"{scores[300, 'grade']} pass"
    yield compared("300 students", "100 students", large, ours)._replace(note=note)
