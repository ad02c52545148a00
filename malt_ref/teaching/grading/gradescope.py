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
from malt_ref.teaching.assignments.catalogue import Location, load
from malt_ref.teaching.assignments.folder import make_cases
from malt_ref.teaching.classes.files import HandIn, Lister
from malt_ref.teaching.grading.grader import Rules, grade
from malt_ref.teaching.grading.results import rounded
from malt_ref.teaching.grading.submission import choose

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
from malt_ref.cli.own_code import named
from malt_ref.systems import get_system
from malt_ref.teaching.grading.gradescope import write_results

system = get_system(named("system", {system!r}), {root!r})
write_results("..", {module!r}, system, {seed}, {points!r}, {seconds}, {partial_credit})
"""
# For the public and the hidden test cases: the folder that holds those of an assignment's folder,
# the end of each test's name, and when students see its result.
PUBLIC, HIDDEN = ("public", "", "visible"), ("hidden", ", hidden", "after_published")


def write_autograder(
    path: str, where: Location, own_code: Sequence[Path], seed: int, **settings: Any
) -> None:
    """Write a Gradescope autograder for the assignment at `where` to the zip file `path`.

    `own_code` lists the source files of the teacher's own transition system, if any. `seed` and
    `settings` are written into the grading script, as the arguments of `write_results`.
    """
    module = None if isinstance(where, Path) else where
    script = GRADE.format(module=module, seed=seed, **settings)
    files = {"setup.sh": SETUP, "run_autograder": RUN, "grade.py": script}
    contents = {name: text.encode() for name, text in files.items()}
    contents |= {f"system/{file.name}": file.read_bytes() for file in own_code}
    if isinstance(where, Path):  # a student's code could read the solution, so it is left out
        contents |= make_cases(where, None).files(PUBLIC[0])
        contents |= make_cases(where, seed).files(HIDDEN[0])
    contents |= resources.contents()
    with atomic.writing_bytes(path) as output, zipfile.ZipFile(output, "w") as archive:
        for name, content in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, so that the scripts stay executable
            entry.external_attr = (0o100755 if name in files else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def write_results(
    root: str,
    module: str | None,
    system: TransitionSystem,
    seed: int,
    points: dict[str, float],
    seconds: float,
    partial_credit: bool,
) -> None:
    """Grade the files in `root`/submission, and write `root`/results/results.json for Gradescope.

    `module` names a built-in assignment, or is None if the test cases are in the current folder.
    Each part earns its points once on the public cases, and once on the hidden ones from `seed`.
    """
    tests: list[dict[str, Any]] = []
    notes = []
    with TemporaryDirectory() as scratch:
        files = Lister(scratch).files(str(Path(root, "submission").resolve()))
        files = [file._replace(shown="/".join(["submission", *file.parts])) for file in files]
        for (folder, ending, visibility), chosen in (PUBLIC, None), (HIDDEN, seed):
            options = GradingOptions(system, chosen if module else None)
            assignment = load(module or Path(folder), options).with_points(points)
            submission = choose(HandIn("", "", "submission", files), assignment)
            made = grade(assignment, submission, Rules(seconds, partial_credit, scratch=scratch))
            notes.append(made.note())
            for result in made.results:
                tests.append(
                    {
                        "name": result.part + ending,
                        "score": rounded(result.score),
                        "max_score": rounded(result.max_score),
                        "status": "passed" if result.status == "passed" else "failed",
                        "output": f"{result.status}\n{result.feedback}".strip(),
                        "visibility": visibility,
                    }
                )
    summary = "; ".join(filter(None, [f"Graded {submission.file}", notes[0]]))
    score = rounded(sum(test["score"] for test in tests))
    Path(root, "results").mkdir(exist_ok=True)
    with atomic.writing(Path(root, "results", "results.json")) as file:
        json.dump({"score": score, "output": summary, "tests": tests}, file, indent=1)
