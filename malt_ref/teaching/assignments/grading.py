"""Grade a solution: run each part of an assignment on it, and build the report."""

from __future__ import annotations

import re
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, suppress
from importlib import import_module
from textwrap import indent
from typing import Any, NamedTuple

from malt_ref.render.text import joined, shown
from malt_ref.support.errors import MaltError, counted
from malt_ref.support.parallel import ordered_map
from malt_ref.teaching.assignments import TIME_LIMIT, named
from malt_ref.teaching.assignments.cases import RAISED, Case, GradingOptions, Part
from malt_ref.teaching.assignments.student import Reply, Student, SubprocessStudent
from malt_ref.teaching.assignments.submissions import Submission

PART_LIMIT = 20  # the time limit of a whole part, as a multiple of the limit for one call


class Result(NamedTuple):
    """The result of grading one part of an assignment.

    `status` is "passed", "wrong", "missing" (no file to grade), or a `Reply.failure` such as
    "timeout". `cases` is the number of test cases that were answered correctly. `mistake` names the
    misunderstanding that probably caused a wrong answer.
    """

    part: str
    status: str
    cases: int
    feedback: str = ""
    mistake: str = ""


class Grade(NamedTuple):
    """The results of one submission on all the parts of an assignment. `str` returns the report."""

    assignment: str
    submission: Submission
    results: list[Result]

    @property
    def score(self) -> int:
        return sum(result.status == "passed" for result in self.results)

    @property
    def passed(self) -> bool:
        return self.score == len(self.results)

    @property
    def status(self) -> str:
        """The status of the first part of the assignment that failed, or "passed" if none did."""
        return next((r.status for r in self.results if r.status != "passed"), "passed")

    def as_json(self) -> dict[str, Any]:
        return {
            "assignment": self.assignment,
            "file": self.submission.file,
            "score": self.score,
            "max_score": len(self.results),
            "passed": self.passed,
            "parts": [result._asdict() for result in self.results],
            **{name: getattr(self.submission, name) for name in ("student", "id", "note")},
        }

    def as_row(self) -> dict[str, str | int]:
        """Return this student's row in the teacher's CSV table: score, statuses and feedback."""
        student, id, file, _, note = self.submission
        return {
            "student": student,
            "id": id,
            "score": self.score,
            "max_score": len(self.results),
            "status": self.status,
            **{result.part: result.status for result in self.results},
            "mistakes": "; ".join(dict.fromkeys(filter(None, (r.mistake for r in self.results)))),
            "file": file,
            "note": note,
            "feedback": "" if self.passed else str(self),
        }

    def summary(self) -> str:
        """Return one line: the file's name, how many parts of the assignment pass, and notes."""
        forbidden = "it uses malt_ref" if self.status == "forbidden" else ""
        score = f"{self.submission.file}: {self.score} of {len(self.results)} parts pass"
        return shown("; ".join(filter(None, [score, forbidden, self.submission.note])))

    def __str__(self) -> str:
        lines, seen = [], set[str]()
        width = max(len(result.part) for result in self.results)
        for part, status, cases, feedback, _ in self.results:
            count = f" ({counted(cases, 'case')})" if status == "passed" else ""
            lines.append(f"{part:{width}}  {status}{count}")
            # One error may fail many parts, so the same feedback is shown only once. Feedback on an
            # unwritten function is shown only if there was no feedback before it.
            details = re.sub(r"(?m)^expected .*", "", feedback)
            if details and details not in seen and not (seen and status == "unwritten"):
                lines += ["", indent(feedback, "    "), ""]
                seen.add(details)
        return "\n".join([*lines, self.summary()])


class _Failed(Exception):
    """Raised at the first failing test case, to stop grading that part of the assignment.

    Its argument is the `Result`. The test cases run smallest first, so the student sees the
    smallest one that fails.
    """


def grade(
    assignment: str,
    submission: Submission | str,
    seconds: float = TIME_LIMIT,
    options: GradingOptions | None = None,
    runner: type[Student] = SubprocessStudent,
) -> Grade:
    """Grade one submission, or the Python file at a path, with one point for each part that passes.

    The student's code runs with the user's permissions. `seconds` is the time limit for each call.
    `runner` decides whether the code runs in a separate process or in this one.
    """
    name = named(assignment)
    if isinstance(submission, str):
        submission = Submission("", "", submission, submission)
    parts: list[Part] = import_module(f"{__package__}.{name}").PARTS
    if not submission.path:
        feedback = f"there is no solution to grade: {shown(submission.note)}"
        return Grade(name, submission, [Result(p.__name__, "missing", 0, feedback) for p in parts])
    results = []
    for result in _results(parts, submission, seconds, options or GradingOptions(), runner):
        if result.status == "forbidden":  # all parts fail: earlier ones may have used malt_ref too
            return Grade(name, submission, [result._replace(part=p.__name__) for p in parts])
        results.append(result)
    return Grade(name, submission, results)


def grade_all(
    assignment: str,
    submissions: list[Submission],
    seconds: float,
    options: GradingOptions,
    jobs: int,
) -> Iterator[Grade]:
    """Yield the grade of each submission in order, grading `jobs` of them at a time."""
    return ordered_map(_grade, (assignment, seconds, options), submissions, jobs)


def _grade(shared: tuple[str, float, GradingOptions], submission: Submission) -> Grade:
    return grade(shared[0], submission, *shared[1:])


def _results(
    parts: list[Part],
    submission: Submission,
    seconds: float,
    options: GradingOptions,
    runner: type[Student],
) -> Iterator[Result]:
    """Grade a submission, and yield the result of each part of the assignment.

    After a timeout or a crash, the student's file is loaded again for the next part.
    """
    file = submission.file
    with ExitStack() as started:
        student, loading = None, Reply()
        for part in parts:
            if not loading.failure and not (student and student.running):
                student = started.enter_context(closing(runner(submission.path, seconds)))
                loading = student.load()
            if loading.failure:
                lines = ["expected  a file that loads", *_failure_lines(loading, file)]
                lines += _printed(loading)
                yield Result(part.__name__, loading.failure, 0, joined(lines))
            elif student:
                yield _run(part, options, student, file)


def _run(part: Part, options: GradingOptions, student: Student, file: str) -> Result:
    """Grade one part of an assignment: run its test cases until one fails. Return the result."""
    right, waited = 0, 0.0

    def ask(case: Case) -> Any:
        nonlocal right, waited
        start = time.monotonic()
        reply = student.call(case.function, case.arguments.values())
        waited += time.monotonic() - start
        if not reply.failure and waited > (limit := PART_LIMIT * max(student.seconds, TIME_LIMIT)):
            what = f"too slow: this part took over {limit:g} seconds"
            reply = Reply(failure="timeout", what=what)
        why = None if reply.failure else case.judge(reply.answer)
        if reply.failure or why is not None:
            mistake = _mistake(case, reply)
            feedback = _feedback(case, reply, why, mistake, file)
            raise _Failed(Result(part.__name__, reply.failure or "wrong", right, feedback, mistake))
        right += 1
        return reply.answer

    try:
        part(ask, options)
    except _Failed as failed:
        result: Result = failed.args[0]
        return result
    return Result(part.__name__, "passed", right)


def _mistake(case: Case, reply: Reply) -> str:
    """Return the misunderstanding that probably explains a failed test case, or "" if unknown."""
    if reply.failure in (None, "exception"):
        # An answer of the wrong type may raise an error here. `case.judge` has already reported it.
        with suppress(AttributeError, LookupError, TypeError, ValueError, MaltError):
            return next(iter(case.mistake(RAISED if reply.failure else reply.answer)), "")
    return ""


def _feedback(case: Case, reply: Reply, why: str | None, mistake: str, file: str) -> str:
    """Return the text that explains a failed test case to the student."""
    arguments = ", ".join(f"{name}={value!r}" for name, value in case.arguments.items())
    lines = [*case.picture().splitlines(), f"call      {case.function}({arguments})"]
    lines.append(f"expected  {case.expected() if callable(case.expected) else case.expected}")
    if reply.failure:
        lines += _failure_lines(reply, file)
    else:
        lines.append(f"got       {reply.shown}")
        if why:
            lines.append(f"why       {why}")
        if reply.answer is None:
            lines.append("note      a function that ends without `return` returns None")
    if mistake:
        lines.append(f"likely    {mistake}")
    return joined([*lines, *_printed(reply)])


def _failure_lines(reply: Reply, file: str) -> list[str]:
    """Return feedback lines on why the student's code gave no answer, and at which line."""
    place = [f"at        {file}:{reply.line}: {reply.source}"] if reply.line else []
    return [f"but       {reply.what}", *place]


def _printed(reply: Reply) -> list[str]:
    """Return the first ten lines that the student's code printed, formatted for the feedback."""
    lines = reply.printed.splitlines()
    lines[10:] = ["…"] if len(lines) > 10 else []
    return [f"{'' if row else 'printed':10}{line}" for row, line in enumerate(lines)]
