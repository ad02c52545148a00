"""Write an exam's sheets and keys, and the list of who has which sentence."""

from collections.abc import Iterable, Iterator
from random import Random

from malt_ref.render.text import clipped
from malt_ref.support.errors import counted
from malt_ref.support.table import Table
from malt_ref.teaching.exams.exam import Exam, Sheet
from malt_ref.teaching.exams.making import WORK, work
from malt_ref.teaching.worksheets import preface_of
from malt_ref.teaching.worksheets.exercises import KINDS
from malt_ref.teaching.worksheets.typesetting import Element, Heading, RunningHead, typeset_parts

LABELS_NEEDED = "Write the label of every arc that you build."
LABELS_OPTIONAL = "You may leave out the labels of the arcs. A wrong label counts as a mistake."


def typeset_exam(exam: Exam, sheets: Iterable[Sheet], to: str, key: bool, two_sided: bool) -> str:
    """Return one Markdown or LaTeX document with these sheets, or their answers if `key` is set.

    With `two_sided`, each sheet has an even number of pages, so no paper has two students' pages.
    """
    preface = preface_of((task.kind for task in exam.tasks), exam.course)
    parts: list[Element] = []
    for sheet in sheets:
        parts.append(RunningHead(_running_head(exam, sheet, key), two_sided))
        parts += [*_opening(exam, sheet, key), *([] if key else preface)]
        parts += _exercises(exam, sheet, key)
    return typeset_parts(parts, to)


def sentence_table(exam: Exam) -> Table:
    """Return a table of the sentences of each exercise, with the students who have them."""
    rows = []
    for place, task in enumerate(exam.tasks, 1):
        for number in task.sentences:
            tree = exam.trees[number]
            names = [sheet.name for sheet in exam.sheets if sheet.sentences[place - 1] == number]
            amount = counted(work(task.kind, tree, exam.course), WORK[task.kind])
            students = "; ".join(names) or "(spare)"
            rows.append((f"{place} {task.kind}", number, amount, str(tree), students))
    title = f"{exam.heading.title}: the sentences of each exercise"
    return Table(title, ("exercise", "number", "work", "sentence", "students"), tuple(rows))


def summary(exam: Exam) -> Iterator[str]:
    """Yield a line for each exercise, which says how much work it is."""
    for place, task in enumerate(exam.tasks, 1):
        amounts = [work(task.kind, exam.tree(sheet, place), exam.course) for sheet in exam.sheets]
        least = f"{min(amounts)} to " if min(amounts) < max(amounts) else ""
        amount = least + counted(max(amounts), WORK[task.kind])
        yield f"exercise {place} ({task.kind}, {_points(task.points)}): {amount} for each student"


def _points(points: float) -> str:
    return f"{points:g} point{'' if points == 1 else 's'}"


def _running_head(exam: Exam, sheet: Sheet, key: bool) -> str:
    """Return the line at the top of each page. A long title is shortened to fit."""
    title = clipped(exam.heading.title, max(10, 70 - len(sheet.name)))
    return f"{sheet.name} · {'key to ' if key else ''}sheet {sheet.code} · {title}"


def _opening(exam: Exam, sheet: Sheet, key: bool) -> Iterator[Element]:
    """Yield the title, the course and the date, and the student's name."""
    title, course, date = exam.heading
    yield Heading(1, f"{title}: key" if key else title)
    total = _points(sum(task.points for task in exam.tasks))
    yield " · ".join(filter(None, [course, date, f"{total} in total"]))
    ids = [f"({text})" for text in sheet.ids[:1] if text != sheet.name]
    yield " ".join(["Student:", sheet.name, *ids, f"· sheet {sheet.code}"])


def _exercises(exam: Exam, sheet: Sheet, key: bool) -> Iterator[Element]:
    """Yield the questions of a sheet, or their answers.

    The random choices within an exercise depend only on the sheet's code, so a key always fits.
    """
    for place, (task, number) in enumerate(zip(exam.tasks, sheet.sentences), 1):
        random = Random(f"{sheet.code} {place}")
        exercise = KINDS[task.kind].make(exam.trees[number], exam.course, random)
        source = f"; sentence {number}" if key else ""
        yield Heading(2, f"{place}. {exercise.title} ({_points(task.points)}{source})")
        if task.kind == "table" and not key:
            yield LABELS_NEEDED if exam.require_labels else LABELS_OPTIONAL
        yield from exercise.answer if key else exercise.question
