"""Running an assignment's parts against a solution, and the report that comes of it."""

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
from malt_ref.teaching.assignments.student import Apart, Reply, Student
from malt_ref.teaching.assignments.submissions import Submission

PART_LIMIT = 20  # a part may take as long as this many calls that each use all their time


class Result(NamedTuple):
    """`status` is "passed", "wrong", "missing" or a fault of `Reply`.

    `cases` counts the right answers, and `mistake` is the misconception that a wrong one suggests.
    """

    part: str
    status: str
    cases: int
    feedback: str = ""
    mistake: str = ""


class Grade(NamedTuple):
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
        notes = ["it uses malt_ref"] * (self.status == "forbidden") + [self.submission.note]
        said = f"{self.submission.file}: {self.score} of {len(self.results)} parts pass"
        return shown("; ".join(filter(None, [said, *notes])))

    def __str__(self) -> str:
        lines, told = [], set[str]()
        width = max(len(result.part) for result in self.results)
        for part, status, cases, feedback, _ in self.results:
            count = f" ({counted(cases, 'case')})" * (status == "passed")
            lines.append(f"{part:{width}}  {status}{count}")
            # One fault may fail many parts, and one unwritten function is enough to go on with.
            news = re.sub(r"(?m)^expected .*", "", feedback)
            if news and news not in told and not (told and status == "unwritten"):
                lines += ["", indent(feedback, "    "), ""]
                told.add(news)
        return "\n".join([*lines, self.summary()])


class _Failed(Exception):
    """Ends a part at its first failing case, which is its smallest."""


def grade(
    assignment: str,
    submission: Submission | str,
    seconds: float = TIME_LIMIT,
    terms: GradingOptions | None = None,
    start: type[Student] = Apart,
) -> Grade:
    """Run the code in a file, with the user's rights, and give a point for each part it passes."""
    name = named(assignment)
    if isinstance(submission, str):
        submission = Submission("", "", submission, submission)
    parts: list[Part] = import_module(f"{__package__}.{name}").PARTS
    if not submission.path:
        said = f"there is no solution to grade: {shown(submission.note)}"
        return Grade(name, submission, [Result(p.__name__, "missing", 0, said) for p in parts])
    results = []
    for result in _results(parts, submission, seconds, terms or GradingOptions(), start):
        if result.status == "forbidden":  # what passed before may have come by the same way
            return Grade(name, submission, [result._replace(part=p.__name__) for p in parts])
        results.append(result)
    return Grade(name, submission, results)


def grade_all(
    assignment: str, submissions: list[Submission], seconds: float, terms: GradingOptions, jobs: int
) -> Iterator[Grade]:
    return ordered_map(_grade, (assignment, seconds, terms), submissions, jobs)


def _grade(shared: tuple[str, float, GradingOptions], submission: Submission) -> Grade:
    return grade(shared[0], submission, *shared[1:])


def _results(
    parts: list[Part],
    submission: Submission,
    seconds: float,
    terms: GradingOptions,
    start: type[Student],
) -> Iterator[Result]:
    file = submission.file
    with ExitStack() as started:
        student, loading = None, Reply()
        for part in parts:
            if not loading.fault and not (student and student.running):
                student = started.enter_context(closing(start(submission.path, seconds)))
                loading = student.load()
            if loading.fault:
                lines = ["expected  a file that loads", *_fault(loading, file), *_printed(loading)]
                yield Result(part.__name__, loading.fault, 0, joined(lines))
            elif student:
                yield _run(part, terms, student, file)


def _run(part: Part, terms: GradingOptions, student: Student, file: str) -> Result:
    right, waited = 0, 0.0

    def ask(case: Case) -> Any:
        nonlocal right, waited
        start = time.monotonic()
        reply = student.call(case.function, case.arguments.values())
        waited += time.monotonic() - start
        if not reply.fault and waited > (limit := PART_LIMIT * max(student.seconds, TIME_LIMIT)):
            reply = Reply(fault="timeout", what=f"too slow: this part took over {limit:g} seconds")
        why = None if reply.fault else case.judge(reply.answer)
        if reply.fault or why is not None:
            mistake = _mistake(case, reply)
            feedback = _feedback(case, reply, why, mistake, file)
            raise _Failed(Result(part.__name__, reply.fault or "wrong", right, feedback, mistake))
        right += 1
        return reply.answer

    try:
        part(ask, terms)
    except _Failed as failed:
        result: Result = failed.args[0]
        return result
    return Result(part.__name__, "passed", right)


def _mistake(case: Case, reply: Reply) -> str:
    if reply.fault in (None, "exception"):
        # An answer of the wrong shape shows no misconception, and the judge has said what it lacks.
        with suppress(AttributeError, LookupError, TypeError, ValueError, MaltError):
            return next(iter(case.mistake(RAISED if reply.fault else reply.answer)), "")
    return ""


def _feedback(case: Case, reply: Reply, why: str | None, mistake: str, file: str) -> str:
    arguments = ", ".join(f"{name}={value!r}" for name, value in case.arguments.items())
    lines = [*case.picture().splitlines(), f"call      {case.function}({arguments})"]
    lines.append(f"expected  {case.expected() if callable(case.expected) else case.expected}")
    if reply.fault:
        lines += _fault(reply, file)
    else:
        lines.append(f"got       {reply.shown}")
        lines += [f"why       {why}"] * bool(why)
        if reply.answer is None:
            lines.append("note      a function that ends without `return` gives None")
    lines += [f"likely    {mistake}"] * bool(mistake)
    return joined([*lines, *_printed(reply)])


def _fault(reply: Reply, file: str) -> list[str]:
    place = [f"at        {file}:{reply.line}: {reply.source}"] if reply.line else []
    return [f"but       {reply.what}", *place]


def _printed(reply: Reply) -> list[str]:
    lines = reply.printed.splitlines()
    lines[10:] = ["…"] * (len(lines) > 10)
    return [f"{'' if row else 'printed':10}{line}" for row, line in enumerate(lines)]
