"""The autograder runs as Gradescope would run it, in a Python that does not have malt-ref."""

import json
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.teaching.hand_ins import RIGHT_TINY, lay_out
from tests.teaching.test_any_system import solution

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the service runs on Linux")


@pytest.fixture
def autograder(cli, program, tmp_path):
    """Unpack and set up an autograder. Return a function that gives its results for a solution."""
    bash, bare = program("bash"), {"PATH": f"{tmp_path}:/usr/bin:/bin"}

    def results(source):
        shutil.rmtree(tmp_path / "submission", ignore_errors=True)
        lay_out({f"{tmp_path}/submission/{'hw.py' if source else ''}": source})
        subprocess.run([bash, tmp_path / "run_autograder"], env=bare, cwd="/", check=True)
        return json.loads((tmp_path / "results/results.json").read_text())

    def set_up(*words):
        said = cli("check", *words, "--gradescope", tmp_path / "a.zip").err
        assert "hidden test cases use --seed " in said
        with zipfile.ZipFile(tmp_path / "a.zip") as archive:
            archive.extractall(tmp_path / "source")
            assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111
        shutil.copy(tmp_path / "source/run_autograder", tmp_path)
        (tmp_path / "python3").write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "$@"')
        (tmp_path / "python3").chmod(0o755)
        subprocess.run([bash, tmp_path / "source/setup.sh"], env=bare, check=True)
        return results

    return set_up


def test_a_built_in_assignment_with_a_teachers_own_system(autograder):
    system = f"{Path(__file__).parents[1] / 'unpublished.py'}:Shuttle"
    run = autograder("transitions", "--system", system, "--time-limit", 2)
    right = solution("own")
    for source, scores, expected in [
        (right, "1111 1111", "passed"),
        (right.replace("(B[0], S[-1])", "(S[-1], B[0])"), "1100 1100", "swapping head and"),
        (right.replace("if ended(*c) or", "if n > 8 or ended(*c) or"), "1111 1110", "n=9"),
        (right.replace("    c = initial(n)", "    while True: pass"), "1110 1110", "never ends"),
        (None, "0000 0000", "nothing was handed in"),
    ]:
        results = run(source)
        tests = results["tests"]
        assert "".join(str(test["score"]) for test in tests) == scores.replace(" ", "")
        assert results["score"] == scores.count("1") and expected in str(tests)
        assert [test["visibility"] for test in tests] == ["visible"] * 4 + ["after_published"] * 4


def test_a_teachers_own_assignment_with_points_and_partial_credit(autograder, tiny):
    run = autograder("./tiny", "--points", "twice=5", "--partial-credit")
    assert not any(b"TEACHER ONLY" in path.read_bytes() for path in Path("source").rglob("*.*"))
    _, public_answer = json.loads(Path("source/public/cases.json").read_text())[-1]
    remembered = f"def both(items): return {public_answer}"
    results = run(RIGHT_TINY.replace("2 * n", "2 * (n % 8)") + remembered)
    assert [(test["score"], test["max_score"]) for test in results["tests"]] == [
        (4, 5),
        (1, 1),
        (4, 5),
        (0, 1),
    ]
    assert results["score"] == 9
