"""The result of grading one submission, as a report, as a row of a sheet, and as JSON."""

import re
import sys
from collections.abc import Sequence
from textwrap import indent
from typing import Any, NamedTuple

from malt_ref.render.text import shown
from malt_ref.support.errors import counted
from malt_ref.teaching.grading.submission import Submission

COLUMNS = ("student", "id", "score", "max_score", "status", "mistakes", "file", "note", "feedback")


class Result(NamedTuple):
    """The result of grading one part of an assignment.

    `status` is "passed", "wrong", "missing" (no file to grade), "other system", or a
    `Reply.failure` such as "timeout". `cases` is the number of test cases that were answered
    correctly. `mistake` names the misunderstanding that probably caused a wrong answer.
    """

    part: str
    status: str
    cases: int
    feedback: str = ""
    mistake: str = ""
    score: float = 0
    max_score: float = 1

    def as_json(self) -> dict[str, Any]:
        return self._asdict() | {"score": rounded(self.score), "max_score": rounded(self.max_score)}


def rounded(points: float) -> float:
    """Round points to two decimals. A whole number is returned as an int, so it prints as one."""
    points = round(points, 2)
    return int(points) if points == int(points) else points


class Grade(NamedTuple):
    """The results of one submission on all the parts of an assignment. `str` returns the report.

    `notes` are remarks on running the code. `written_for` has the flags of another transition
    system, if the code is for that one. `private_notes` name other students, so they are left out
    of the report.
    """

    assignment: str
    submission: Submission
    results: list[Result]
    notes: Sequence[str] = ()
    written_for: str | None = None
    private_notes: Sequence[str] = ()

    @property
    def score(self) -> float:
        return rounded(sum(result.score for result in self.results))

    @property
    def max_score(self) -> float:
        return rounded(sum(result.max_score for result in self.results))

    @property
    def passed(self) -> bool:
        return self.status == "passed"

    @property
    def status(self) -> str:
        """The status of the first part of the assignment that failed, or "passed" if none did."""
        return next((r.status for r in self.results if r.status != "passed"), "passed")

    @property
    def needs_newer_python(self) -> bool:
        """Whether a part failed, and the code uses something that this Python does not have."""
        need = self.submission.need
        return not self.passed and need is not None and need.version > sys.version_info[:2]

    def python_warning(self) -> str | None:
        """Return a warning for the student, if the code uses something that Python 3.10 lacks."""
        if not (need := self.submission.need):
            return None
        return f"your code {need}. Your teacher may have only Python 3.10, so write it another way"

    def note(self, private: bool = True) -> str:
        """Return all the remarks on this submission, in one line."""
        notes = [*self.submission.notes, *self.notes, *(self.private_notes if private else ())]
        if self.needs_newer_python:
            running = "{}.{}".format(*sys.version_info)
            notes.insert(0, f"{self.submission.need}, but was graded with Python {running}")
        return shown("; ".join(notes))

    def as_json(self) -> dict[str, Any]:
        return {
            "assignment": self.assignment,
            "file": self.submission.file,
            "score": self.score,
            "max_score": self.max_score,
            "passed": self.passed,
            "parts": [result.as_json() for result in self.results],
            "student": self.submission.student,
            "id": self.submission.id,
            "note": self.note(),
        }

    def as_row(self) -> dict[str, Any]:
        """Return this student's row in the teacher's CSV table: score, statuses and feedback."""
        return {
            "student": self.submission.student,
            "id": self.submission.id,
            "score": self.score,
            "max_score": self.max_score,
            "status": self.status,
            **{f"{r.part} (part)" if r.part in COLUMNS else r.part: r.status for r in self.results},
            "mistakes": "; ".join(dict.fromkeys(filter(None, (r.mistake for r in self.results)))),
            "file": self.submission.file,
            "note": self.note(),
            "feedback": "" if self.passed else str(self),
        }

    def summary(self, private: bool = True) -> str:
        """Return one line: the file's name, how many parts of the assignment pass, and notes."""
        passed, parts = sum(r.status == "passed" for r in self.results), len(self.results)
        line = f"{self.submission.file or self.submission.student}: {passed} of {parts} parts pass"
        if (self.score, self.max_score) != (passed, parts):
            line += f", for {self.score:g} of {self.max_score:g} points"
        forbidden = "it uses malt_ref" if self.status == "forbidden" else ""
        return "; ".join(filter(None, [shown(line), forbidden, self.note(private)]))

    def __str__(self) -> str:
        lines, seen = [], set[str]()
        width = max(len(result.part) for result in self.results)
        for part, status, cases, feedback, _, score, max_score in self.results:
            count = f" ({counted(cases, 'case')})" if status == "passed" else ""
            if status != "passed" and score:
                count = f" (right in {counted(cases, 'case')}: {score:g} of {max_score:g} points)"
            lines.append(f"{part:{width}}  {status}{count}")
            # One error may fail many parts, so the same feedback is shown only once. Feedback on an
            # unwritten function is shown only if there was no feedback before it.
            details = re.sub(r"(?m)^expected .*", "", feedback)
            if details and details not in seen and not (seen and status == "unwritten"):
                lines += ["", indent(feedback, "    "), ""]
                seen.add(details)
        return "\n".join([*lines, self.summary(private=False)])
