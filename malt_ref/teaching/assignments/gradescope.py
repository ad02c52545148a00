"""Build an autograder for Gradescope. It contains this package, so it needs no network.

Gradescope unpacks the zip into /autograder/source, and runs `setup.sh` once. For each student it
puts the files in /autograder/submission, runs a copy of `run_autograder` in /autograder, and reads
results/results.json.
"""

import json
import zipfile
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from malt_ref.support import atomic, resources
from malt_ref.systems import TransitionSystem
from malt_ref.teaching.assignments.cases import GradingOptions
from malt_ref.teaching.assignments.grading import grade
from malt_ref.teaching.assignments.submissions import Finder, Item

SETUP = """\
#!/usr/bin/env bash
# There is nothing to install.
python3 -c 'import sys; sys.exit(sys.version_info < (3, 10) and "this needs Python 3.10+")'
"""
RUN = """\
#!/usr/bin/env bash
set -e
cd "$(dirname "$0")"
[ -f grade.py ] || cd source
exec python3 -B grade.py
"""
GRADE = """\
from malt_ref.cli.own_system import system_named
from malt_ref.systems import get_system
from malt_ref.teaching.assignments.gradescope import write_results

system = get_system(system_named({system!r}), {root!r})
write_results("..", {name!r}, system, seed={seed}, seconds={seconds})
"""


def write_autograder(path: str, own_code: Sequence[Path], **settings: Any) -> None:
    """Write a Gradescope autograder to the zip file `path`.

    `own_code` lists the source files of the teacher's own transition system, if any. `settings` are
    written into the grading script: the assignment's `name`, and the `system`, `root`, `seed` and
    `seconds` to grade with. `system` names a built-in system or a file of `own_code`.
    """
    files = {"setup.sh": SETUP, "run_autograder": RUN, "grade.py": GRADE.format(**settings)}
    contents = {name: text.encode() for name, text in files.items()}
    contents |= {f"system/{file.name}": file.read_bytes() for file in own_code}
    contents |= resources.contents()
    with atomic.writing_bytes(path) as output, zipfile.ZipFile(output, "w") as archive:
        for name, content in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, so that the scripts stay executable
            entry.external_attr = (0o100755 if name in files else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def write_results(
    root: str, name: str, system: TransitionSystem, seed: int, seconds: float
) -> None:
    """Grade the files in `root`/submission, and write `root`/results/results.json for Gradescope.

    Each part of the assignment `name` earns one point on the public test cases, and one on the
    hidden cases made from `seed`. `seconds` is the time limit for each call.
    """
    tests = []
    with TemporaryDirectory() as scratch:
        handed_in = Item(Path(root, "submission").resolve(), "submission")
        submission = Finder(name, scratch).of_student([handed_in])
        for cases, chosen, visibility in (
            ("", None, "visible"),
            (", hidden", seed, "after_published"),
        ):
            for result in grade(name, submission, seconds, GradingOptions(system, chosen)).results:
                passed = result.status == "passed"
                tests.append(
                    {
                        "name": result.part + cases,
                        "score": int(passed),
                        "max_score": 1,
                        "status": "passed" if passed else "failed",
                        "output": f"{result.status}\n{result.feedback}".strip(),
                        "visibility": visibility,
                    }
                )
    summary = "; ".join(filter(None, [f"Graded {submission.file}", submission.note]))
    results = {"score": sum(test["status"] == "passed" for test in tests), "output": summary}
    Path(root, "results").mkdir(exist_ok=True)
    with atomic.writing(Path(root, "results", "results.json")) as file:
        file.write(json.dumps(results | {"tests": tests}, indent=1) + "\n")
