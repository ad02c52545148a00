"""Running an assignment's parts against a solution, and the report that comes of it."""

from __future__ import annotations

import os
import re
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from importlib import import_module
from pathlib import Path
from textwrap import indent
from typing import Any, NamedTuple

from malt_ref.render.text import joined, shown
from malt_ref.support.errors import MaltError, Place, counted
from malt_ref.teaching.assignments import TIME_LIMIT, named
from malt_ref.teaching.assignments.cases import Case, Part
from malt_ref.teaching.assignments.student import Reply, Student

PART_LIMIT = 20  # a part may take as long as this many calls that each use all their time


class Result(NamedTuple):
    """`status` is "passed", "wrong" or a fault of `Reply`. `cases` counts the right answers."""

    part: str
    status: str
    cases: int
    feedback: str = ""


class Grade(NamedTuple):
    assignment: str
    file: str
    results: list[Result]

    @property
    def score(self) -> int:
        return sum(result.status == "passed" for result in self.results)

    @property
    def passed(self) -> bool:
        return self.score == len(self.results)

    def as_json(self) -> dict[str, Any]:
        return {
            "assignment": self.assignment,
            "file": self.file,
            "score": self.score,
            "max_score": len(self.results),
            "passed": self.passed,
            "parts": [result._asdict() for result in self.results],
        }

    def summary(self) -> str:
        return f"{shown(self.file)}: {self.score} of {len(self.results)} parts pass"

    def __str__(self) -> str:
        lines, told = [], set[str]()
        width = max(len(result.part) for result in self.results)
        for part, status, cases, feedback in self.results:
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


def solutions(paths: list[str]) -> list[str]:
    """The files that some paths name. A folder stands for the Python files in and below it."""
    files: list[str] = []
    for path in paths:
        if os.path.isdir(path):
            found = sorted(str(file) for file in Path(path).rglob("*.py") if file.is_file())
        else:
            found = [path] if path.endswith(".py") and os.path.isfile(path) else []
        if not found:
            remedy = "`malt-ref check ASSIGNMENT --starter` writes a file to start from"
            raise MaltError(f"there is no .py file here; {remedy}", Place(path))
        files += found
    return files


def grade(assignment: str, file: str, seconds: float = TIME_LIMIT) -> Grade:
    """Run the code in a file, with the user's rights, and give a point for each part it passes."""
    name = named(assignment)
    parts: list[Part] = import_module(f"{__package__}.{name}").PARTS
    return Grade(name, file, list(_results(parts, file, seconds)))


def _results(parts: list[Part], file: str, seconds: float) -> Iterator[Result]:
    with ExitStack() as started:
        student, loading = None, Reply()
        for part in parts:
            if not loading.fault and not (student and student.running):
                student = started.enter_context(closing(Student(file, seconds)))
                loading = student.load()
            if loading.fault:
                lines = ["expected  a file that loads", *_fault(loading, file), *_printed(loading)]
                yield Result(part.__name__, loading.fault, 0, joined(lines))
            elif student:
                yield _run(part, student, file)


def _run(part: Part, student: Student, file: str) -> Result:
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
            raise _Failed(reply.fault or "wrong", _feedback(case, reply, why, file))
        right += 1
        return reply.answer

    try:
        part(ask)
    except _Failed as failed:
        return Result(part.__name__, failed.args[0], right, failed.args[1])
    return Result(part.__name__, "passed", right)


def _feedback(case: Case, reply: Reply, why: str | None, file: str) -> str:
    arguments = ", ".join(f"{name}={value!r}" for name, value in case.arguments.items())
    lines = [*case.picture().splitlines(), f"call      {case.function}({arguments})"]
    lines.append(f"expected  {case.expected}")
    if reply.fault:
        lines += _fault(reply, file)
    else:
        lines.append(f"got       {reply.shown}")
        lines += [f"why       {why}"] * bool(why)
        if reply.answer is None:
            lines.append("note      a function that ends without `return` gives None")
    return joined([*lines, *_printed(reply)])


def _fault(reply: Reply, file: str) -> list[str]:
    place = [f"at        {file}:{reply.line}: {reply.source}"] if reply.line else []
    return [f"but       {reply.what}", *place]


def _printed(reply: Reply) -> list[str]:
    lines = reply.printed.splitlines()
    lines[10:] = ["…"] * (len(lines) > 10)
    return [f"{'' if row else 'printed':10}{line}" for row, line in enumerate(lines)]
