"""Mark the students' moves, each against the tree that the exam file records for that student."""

import warnings
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.support.errors import MaltError, MaltWarning
from malt_ref.teaching.checker import Verdict, check
from malt_ref.teaching.checker.findings import label_error
from malt_ref.teaching.exams.answers import Answer
from malt_ref.teaching.exams.exam import Exam, Sheet
from malt_ref.teaching.worksheets.exercises import Course

Row = dict[str, str | int | float]


class Marking(NamedTuple):
    """The teacher's choices for marking.

    `partial` gives points for the share of the arcs that are built. With `require_labels`, an arc
    without a label is wrong. `keep_last` marks only the last row of a student who has several.
    """

    partial: bool = False
    require_labels: bool = False
    keep_last: bool = False


class Mark(NamedTuple):
    """The result of one answer. `share` is the part of the points that it earns, from 0 to 1."""

    share: float
    status: str
    arcs: str = ""
    feedback: str = ""


def mark_rows(exam: Exam, answers: Iterable[Answer], marking: Marking) -> Iterator[Row]:
    """Yield a row of marks for each student of the exam, and then for each unknown name."""
    latest: dict[str, Answer] = {}
    unknown = []
    for answer in answers:
        if answer.sheet is None:
            unknown.append(answer)
        elif earlier := latest.get(answer.sheet.code):
            latest[answer.sheet.code] = _one_of(earlier, answer, marking)
        else:
            latest[answer.sheet.code] = answer
    for answer in filter(lambda answer: answer.note, latest.values()):
        _warn(f"{answer.place}: {answer.note}")
    for sheet in exam.sheets:
        given = latest.get(sheet.code)
        texts = given.moves if given else dict.fromkeys(exam.tables, "")
        marks = {k: _mark(exam.tree(sheet, k), texts[k], exam.course, marking) for k in exam.tables}
        yield _row(exam, sheet, marks, given.note if given else "")
    for answer in unknown:
        note = "no sheet has this name, so the row is not marked; check its spelling"
        _warn(f"{answer.place}: {answer.student or 'no name'}: {note}")
        marks = dict.fromkeys(exam.tables, Mark(0, "unknown student"))
        row = _row(exam, Sheet(answer.student, (), "", ()), marks, note)
        yield {key: "" if key.startswith(("score", "points")) else v for key, v in row.items()}


def _one_of(earlier: Answer, later: Answer, marking: Marking) -> Answer:
    """Return the row to mark, of two rows for one student. An empty row counts as no answer."""
    if not any(later.moves.values()) or later.moves == earlier.moves:
        return earlier
    if not any(earlier.moves.values()):
        return later
    if not marking.keep_last:
        cause = f"{later.student or 'this student'} has other answers in line {earlier.place.line}"
        remedy = "delete one of the rows, or add --keep-last to mark each student's last row"
        raise MaltError(f"{cause}; {remedy}", later.place)
    note = "only the last of this student's rows is marked"
    return later._replace(note="; ".join(filter(None, [later.note, note])))


def _mark(gold: Sentence, text: str, course: Course, marking: Marking) -> Mark:
    """Return the mark for the moves that a student wrote for one tree."""
    if not text.strip():
        return Mark(0, "missing")
    try:
        verdict = check(gold, text, course.system, require_labels=marking.require_labels)
    except MaltError as error:
        return Mark(0, "unreadable", feedback=error.cause)
    # Under some conventions no move builds the arc from ROOT, so only the oracle's arcs count.
    needed = len(course.derive(gold).last_config.arcs)
    built = needed if verdict else min(needed, _right_arcs(verdict, gold, marking.require_labels))
    share = 1 if verdict else built / needed if marking.partial and needed else 0
    return Mark(share, verdict.status, f"{built} of {needed}", str(verdict))


def _right_arcs(verdict: Verdict, gold: Sentence, require_labels: bool) -> int:
    """Return how many gold arcs the moves build, before the first illegal move."""
    return len(
        {
            step.arc.dependent
            for step in verdict.derivation
            if step.arc
            and gold.heads[step.arc.dependent] == step.arc.head
            and not label_error(step, gold, require_labels)
        }
    )


def _row(exam: Exam, sheet: Sheet, marks: dict[int, Mark], note: str) -> Row:
    """Return one student's row of the table of marks."""
    points = {k: _rounded(marks[k].share * task.points) for k, task in exam.tables.items()}
    most = _rounded(sum(task.points for task in exam.tables.values()))
    row: Row = {"student": sheet.name, "id": "".join(sheet.ids[:1]), "sheet": sheet.code}
    row |= {"score": _rounded(sum(points.values())), "max_score": most}
    for k, mark in marks.items():
        row |= {f"points {k}": points[k], f"status {k}": mark.status, f"arcs {k}": mark.arcs}
        row[f"feedback {k}"] = mark.feedback
    return row | {"note": note}


def _rounded(points: float) -> int | float:
    """Round points to two decimals. A whole number becomes an int, so it prints without them."""
    rounded = round(points, 2)
    return int(rounded) if rounded == int(rounded) else rounded


def _warn(message: str) -> None:
    warnings.warn(message, MaltWarning, stacklevel=3)
