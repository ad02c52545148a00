"""Grade a submission: run each part of an assignment on it, and collect the results."""

import time
from contextlib import closing, suppress
from math import floor
from typing import Any, NamedTuple

from malt_ref.render.text import shown
from malt_ref.teaching.assignments import TIME_LIMIT
from malt_ref.teaching.assignments.cases import Assignment, Case, Part
from malt_ref.teaching.grading import feedback
from malt_ref.teaching.grading.other_system import WRONG, other_system
from malt_ref.teaching.grading.results import Grade, Result
from malt_ref.teaching.grading.submission import Submission
from malt_ref.teaching.running.student import Reply, Student, SubprocessStudent
from malt_ref.teaching.running.values import from_json, from_json_as_lists

PART_LIMIT = 20  # the time limit of a whole part, as a multiple of the limit for one call
MOST_SLOW_STATEMENTS = 3  # the most statements of a notebook that are skipped for being slow
MOST_NOTED = 2  # the most skipped statements that the note describes


class Rules(NamedTuple):
    """How a submission is run and scored.

    `seconds` is the time limit for each call. With `partial_credit`, a part earns the share of its
    test cases that are right. `runner` decides whether the code runs in a separate process or in
    this one. `scratch` is the folder for temporary files.
    """

    seconds: float = TIME_LIMIT
    partial_credit: bool = False
    runner: type[Student] = SubprocessStudent
    scratch: str | None = None


def grade(assignment: Assignment, submission: Submission, rules: Rules) -> Grade:
    """Grade one submission. The student's code runs with the user's permissions."""

    def all_parts_fail(result: Result) -> Grade:
        results = [result._replace(part=p.name, max_score=p.points) for p in assignment.parts]
        return Grade(assignment.name, submission, results)

    if not submission.path:
        why = f"there is no solution to grade: {shown('; '.join(submission.notes))}"
        return all_parts_fail(Result("", "missing", 0, why))
    with (
        submission.own_folder(rules.scratch) as path,
        closing(_Run(path, submission.file, rules)) as run,
    ):
        results = []
        for part in assignment.parts:
            results.append(run.result(part, rules.partial_credit))
            if results[-1].status == "forbidden":  # earlier parts may have used malt_ref too
                return all_parts_fail(results[-1]._replace(score=0))
        notes = run.notes()
        if written_for := other_system(assignment, submission.code, results, run.status):
            notes.insert(0, f"written for another system ({written_for})")
            results = [_without_blame(result, written_for) for result in results]
    return Grade(assignment.name, submission, results, notes, written_for)


def _without_blame(result: Result, written_for: str) -> Result:
    """Replace the diagnosis of a wrong answer with the system that the file was written for."""
    if result.status not in WRONG:
        return result
    why = f"this file was written for {written_for}, but the assignment uses another system"
    return result._replace(status="other system", feedback=why, mistake="")


class _Stop(Exception):
    """Raised at the first failing test case, to stop grading that part of the assignment.

    The test cases run smallest first, so the student sees the smallest one that fails.
    """


class _Run:
    """Runs test cases on the student's file at `path`, which the feedback calls `file`.

    After a timeout or a crash, the file is loaded again for the next part.
    """

    def __init__(self, path: str, file: str, rules: Rules) -> None:
        self.path, self.file, self.rules = path, file, rules
        self.student: Student | None = None
        self.loading, self.too_slow = Reply(), list[int]()

    def close(self) -> None:
        if self.student:
            self.student.close()

    def _loaded(self) -> Student | None:
        """Return the running solution, after loading it if needed. Return None if that fails."""
        while not self.loading.failure and not (self.student and self.student.running):
            self.student = self.rules.runner(self.path, self.rules.seconds, self.too_slow)
            self.loading = self.student.load()
            if self.loading.slow_statement and len(self.too_slow) < MOST_SLOW_STATEMENTS:
                self.too_slow.append(self.loading.slow_statement)
                self.loading = Reply()
        return None if self.loading.failure else self.student

    @property
    def skipped(self) -> list[Reply]:
        """The statements that failed while the file was loaded."""
        return [Reply(**fields) for fields in self.loading.skipped]

    def notes(self) -> list[str]:
        """Return remarks on the statements that failed while the file was loaded."""
        texts = list(dict.fromkeys(map(feedback.skipped_text, self.skipped)))
        more = [f"{len(texts) - MOST_NOTED} more"] if texts[MOST_NOTED:] else []
        return [f"skipped {' and '.join(texts[:MOST_NOTED] + more)}"] if texts else []

    def status(self, part: Part) -> str:
        return self.result(part, partial_credit=False).status

    def result(self, part: Part, partial_credit: bool) -> Result:
        """Run a part's test cases: all of them for partial credit, or else until one fails."""
        if not (student := self._loaded()):
            why = feedback.on_loading(self.loading, self.file)
            return Result(part.name, self.loading.failure or "", 0, why, max_score=part.points)
        result, right, total = Result(part.name, "passed", 0, max_score=part.points), 0, 0
        waited, limit = 0.0, PART_LIMIT * max(student.seconds, TIME_LIMIT)

        def ask(case: Case) -> Any:
            nonlocal result, right, total, waited
            total += 1
            if not student.running or waited > limit:
                return None  # an earlier case has failed, and the rest are only counted
            start = time.monotonic()
            reply = student.call(case.function, case.arguments.values())
            waited += time.monotonic() - start
            if waited > limit and not reply.failure:
                what = f"too slow: this part took over {limit:g} seconds"
                reply = Reply(failure="timeout", what=what)
            answer = (from_json if case.exact_types else from_json_as_lists)(reply.answer)
            why = None if reply.failure else case.judge(answer)
            if not reply.failure and why is None:
                right += 1
                return answer
            if result.status == "passed" or reply.failure == "forbidden":
                mistake = feedback.likely_mistake(case, reply, answer)
                text = feedback.on_case(case, reply, why, mistake, self.file, self.skipped)
                status = reply.failure or "wrong"
                result = result._replace(status=status, feedback=text, mistake=mistake)
            if not partial_credit or (reply.failure == "unwritten" and not right):
                raise _Stop
            return None

        with suppress(_Stop):
            part.run(ask)
        share = right / total if partial_credit else 0
        # Partial credit is rounded down, so that only a right solution gets full marks.
        score = part.points if result.status == "passed" else floor(100 * part.points * share) / 100
        return result._replace(cases=right, score=score)
