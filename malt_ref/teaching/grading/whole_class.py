"""Grade every student of a class, and write the sheet of marks and the feedback files."""

import json
import re
from collections import Counter, defaultdict
from collections.abc import Generator, Iterator, Sequence
from pathlib import Path

from malt_ref.formats.sheet import records
from malt_ref.render.text import shown, width
from malt_ref.support import atomic
from malt_ref.support.errors import counted
from malt_ref.support.parallel import ordered_map
from malt_ref.support.paths import portable_name
from malt_ref.teaching.assignments.cases import Assignment
from malt_ref.teaching.checker.wording import listed
from malt_ref.teaching.classes.names import words
from malt_ref.teaching.grading.grader import Rules, grade
from malt_ref.teaching.grading.results import Grade
from malt_ref.teaching.grading.submission import Submission


def grade_all(
    assignment: Assignment, submissions: Sequence[Submission], rules: Rules, jobs: int
) -> Generator[Grade, None, None]:
    """Yield the grade of each submission in order, grading `jobs` of them at a time."""
    yield from ordered_map(_grade, (assignment, rules), submissions, jobs)


def _grade(shared: tuple[Assignment, Rules], submission: Submission) -> Grade:
    return grade(shared[0], submission, shared[1])


def with_copies_noted(grades: Sequence[Grade]) -> list[Grade]:
    """Return the grades, with a note on each student whose code is identical to another's.

    A file with nothing written in it, such as the starter file, is not a copy. Nor is the one file
    that the members of a group share.
    """
    by_code: dict[str, dict[str, str]] = defaultdict(dict)  # the student of each file
    for each in grades:
        if any(result.status not in ("unwritten", "missing") for result in each.results):
            by_code[each.submission.code].setdefault(each.submission.file, each.submission.student)

    def noted(each: Grade) -> Grade:
        files = by_code.get(each.submission.code, {})
        others = [student for file, student in files.items() if file != each.submission.file]
        notes = [f"identical to the code of {listed(others)}"] if others else []
        return each._replace(private_notes=notes)

    return list(map(noted, grades))


def lines(grades: Sequence[Grade], format: str) -> Iterator[str]:
    """Yield the lines of the marks, in the format "csv", "json" or "text"."""
    if format == "csv":
        return records(each.as_row() for each in grades)
    if format == "json":
        return (json.dumps(each.as_json()) + "\n" for each in grades)
    return (f"{each.summary()}\n" for each in grades)


def table(grades: Sequence[Grade]) -> Iterator[str]:
    """Yield a line for each student, with the name, score, status and note in columns."""
    rows = [
        (shown(each.submission.student), f"{each.score:g} of {each.max_score:g}", each.status)
        for each in grades
    ]
    widths = [max(map(width, column)) for column in zip(*rows)]
    for row, each in zip(rows, grades):
        cells = (cell + " " * (room - width(cell)) for cell, room in zip(row, widths))
        yield "  ".join([*cells, each.note()]).rstrip() + "\n"


def summary(grades: Sequence[Grade]) -> str:
    """Return one sentence that counts the students, and those with each status."""
    statuses = Counter(each.status for each in grades).most_common()
    counts = ", ".join(f"{count} {status}" for status, count in statuses)
    return f"Graded {counted(len(grades), 'student')}: {counts}."


def python_warning(grades: Sequence[Grade]) -> str | None:
    """Return a warning that names any students whose code needs a newer Python than this one."""
    late = [each.submission for each in grades if each.needs_newer_python]
    if not late:
        return None
    version = "{}.{}".format(*max(each.need.version for each in late if each.need))
    names = shown(listed((each.student for each in late), most=10))
    return f"this Python is too old for the code of {names}; grade again with Python {version}"


def feedback_paths(submissions: Sequence[Submission], folder: str) -> list[Path]:
    """Return a different path in `folder` for each student's feedback, named after the student."""
    namesakes = Counter(words(each.student) for each in submissions)
    taken, paths = set(), list[Path]()
    for each in submissions:
        name = f"{each.student} {each.id}" if namesakes[words(each.student)] > 1 else each.student
        name = portable_name(re.sub(r"[\ud800-\udfff]", "_", name)[:60].strip(" .") or "student")
        while words(name) in taken:  # some systems do not distinguish case or accents in names
            name += f" {len(paths) + 1}"
        taken.add(words(name))
        paths.append(Path(folder, f"{name}.txt"))
    return paths


def write_feedback(each: Grade, path: Path) -> None:
    """Write the report that one student gets back. It does not name any other student."""
    heading = f"{shown(each.submission.student)}: {each.score:g} of {each.max_score:g} points"
    with atomic.writing(path) as file:
        file.write(f"Assignment {each.assignment}\n{heading}\n\n{each}\n")
