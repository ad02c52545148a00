"""Mark the students' moves, each against the tree that the exam file records for that student."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.support.errors import MaltError, warn
from malt_ref.teaching.checker import Verdict, check
from malt_ref.teaching.checker.findings import label_error
from malt_ref.teaching.exams.answers import Answer
from malt_ref.teaching.exams.exam import Exam, Sheet

Row = dict[str, str | int | float]


class Marking(NamedTuple):
    """The teacher's choices for marking.

    `partial` gives points for the share of the arcs that are built. `keep_last` marks only the last
    row of a student who has several. `swapped` allows a student to have used another's sheet.
    """

    partial: bool = False
    keep_last: bool = False
    swapped: bool = False


class Mark(NamedTuple):
    """The result of one answer. `share` is the part of the points that it earns, from 0 to 1."""

    share: float
    status: str
    arcs: str = ""
    feedback: str = ""
    warning: str = ""  # why the teacher should check how the answer was typed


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
    if exam.remade and not all(answer.coded for answer in latest.values()):
        cause = "this exam file replaced an earlier one, and some answers have no sheet code"
        warn(f"{cause}; check that the codes on the papers are those of `malt-ref exam blank`")
    for sheet in exam.sheets:
        if sheet.code in latest:
            yield _marked_row(exam, sheet, latest[sheet.code], marking)
        else:
            yield _row(exam, sheet, dict.fromkeys(exam.tables, Mark(0, "missing")), "")
    for answer in unknown:
        note = "no student of the exam has this row's name, id or code, so the row is not marked"
        warn(f"{answer.place}: {answer.student or 'no name'}: {note}")
        marks = dict.fromkeys(exam.tables, Mark(0, "unknown student"))
        row = _row(exam, Sheet(answer.student, (), "", ()), marks, note)
        yield {key: "" if key.startswith(("score", "points")) else v for key, v in row.items()}


def _marked_row(exam: Exam, own: Sheet, answer: Answer, marking: Marking) -> Row:
    """Return the marks for one student's answers, and warn of anything doubtful in them."""
    used, notes = answer.coded or own, [answer.note]
    if used is not own:
        notes.append(f"sheet {used.code} was made for {used.name}")
        if not marking.swapped:
            remedy = "correct the row, or if this student really used that sheet, add --swapped"
            raise MaltError(f"this row is {own.name}'s, but {notes[-1]}; {remedy}", answer.place)
    marks = {k: _mark(exam, exam.tree(used, k), answer.moves[k], marking) for k in exam.tables}
    notes += [f"exercise {k}: {mark.warning}" for k, mark in marks.items() if mark.warning]
    if note := "; ".join(filter(None, notes)):
        warn(f"{answer.place}: {own.name}: {note}")
    return _row(exam, own._replace(code=used.code), marks, note)


def _one_of(earlier: Answer, later: Answer, marking: Marking) -> Answer:
    """Return the row to mark, of two rows for one student. An empty row counts as no answer."""
    is_same = later.moves == earlier.moves and later.coded == earlier.coded
    if is_same or not any(later.moves.values()):
        return earlier
    if not any(earlier.moves.values()):
        return later
    if not marking.keep_last:
        cause = f"{later.student or 'this student'} has other answers in line {earlier.place.line}"
        remedy = "delete one of the rows, or add --keep-last to mark each student's last row"
        raise MaltError(f"{cause}; {remedy}", later.place)
    note = "only the last of this student's rows is marked"
    return later._replace(note="; ".join(filter(None, [later.note, note])))


def _mark(exam: Exam, gold: Sentence, text: str, marking: Marking) -> Mark:
    """Return the mark for the moves that a student wrote for one tree."""
    if not text.strip():
        return Mark(0, "missing")
    unreadable = Mark(0, "unreadable", warning="the moves cannot be read, so they get no points")
    try:
        verdict = check(gold, text, exam.course.system, require_labels=exam.require_labels)
    except MaltError as error:
        return unreadable._replace(feedback=error.cause)
    if not verdict and not verdict.moves:
        return unreadable._replace(feedback="there is no move in this text")
    # Under some conventions no move builds the arc from ROOT, so only the oracle's arcs count.
    needed = len(exam.course.derive(gold).last_config.arcs)
    built = needed if verdict else min(needed, _right_arcs(verdict, gold, exam.require_labels))
    share = 1 if verdict else built / needed if marking.partial and needed else 0
    return Mark(share, verdict.status, f"{built} of {needed}", str(verdict), _typing(exam, verdict))


def _typing(exam: Exam, verdict: Verdict) -> str:
    """Return a warning if an answer has a label that no tree of the exam has, or else ""."""
    labels = [move.label for move in verdict.moves if move.label] if not verdict else []
    known = {label.casefold() for tree in exam.trees.values() for label in tree.labels if label}
    odd = [label for label in labels if label.casefold() not in known]
    return f"{odd[0]!r} is read as a label; check that it is not a typing mistake" if odd else ""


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
