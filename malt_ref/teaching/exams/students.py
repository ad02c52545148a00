"""Give each student a sheet, and find a student's sheet by name, by id or by the sheet's code."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count

from malt_ref.support import textio
from malt_ref.support.errors import MaltError, Place
from malt_ref.teaching.classes.names import words
from malt_ref.teaching.classes.roster import Person, Roster
from malt_ref.teaching.exams.exam import Exam, Sheet
from malt_ref.teaching.worksheets import student_names

# A code has no digits, which a spreadsheet might change, and no vowels, so that it is never a word.
CODE_LETTERS, CODE_LENGTH = "BCDFGHJKLMNPRSTVWXZ", 5
CODE = re.compile(f"[{CODE_LETTERS}]{{{CODE_LENGTH}}}")


def name_key(name: str) -> tuple[str, ...]:
    """Return the form in which names are compared. It ignores case, accents and the words' order.

    >>> name_key("Núñez, José") == name_key("jose NUNEZ")
    True
    """
    return tuple(sorted(words(name.casefold()))) or (name.strip(),)


def require_different_names(roster: Roster) -> None:
    """Raise an error if two names on the roster could be confused when the exam is marked."""
    student_names(len(roster.people))  # this checks the size of the class
    first: dict[tuple[str, ...], Person] = {}
    for person in roster.people:
        if (other := first.setdefault(name_key(person.name), person)) is not person:
            cause = f"{person.name} has the same name as {other.name} in row {other.row + 1}, so "
            cause += "their answers could be confused"
            remedy = "add a middle name or a number to one of the names, or remove one"
            raise MaltError(
                f"{cause}; {remedy}", Place(textio.name_of(roster.path), person.row + 1)
            )


class Register:
    """Finds the sheets of an exam. An id that several students have identifies none of them."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._names = {name_key(sheet.name): sheet for sheet in sheets}
        self._codes = {sheet.code: sheet for sheet in sheets}
        ids = [(key, sheet) for sheet in sheets for key in set(map(_id_key, sheet.ids))]
        times = Counter(key for key, _ in ids)
        self._ids = {key: sheet for key, sheet in ids if times[key] == 1}

    def by_name(self, name: str) -> Sheet | None:
        return self._names.get(name_key(name))

    def by_id(self, text: str) -> Sheet | None:
        return self._ids.get(_id_key(text)) if text.strip() else None

    def find(self, text: str) -> Sheet | None:
        """Return the sheet with this name or this id. "3" also finds the sheet of "student 3"."""
        numbered = self.by_name(f"student {text}") if text.isdigit() else None
        return self.by_name(text) or self.by_id(text) or numbered

    def by_code(self, code: str) -> Sheet | None:
        return self._codes.get(code.strip().upper())


def with_students(exam: Exam, people: Iterable[Person]) -> Exam:
    """Return the exam with a sheet for each of these students who has none. No sheet is changed.

    In each exercise, a new student gets the sentence that the fewest students have.
    """
    register, sheets = Register(exam.sheets), list(exam.sheets)
    uses = [Counter(sheet.sentences[k] for sheet in sheets) for k in range(len(exam.tasks))]
    codes = {sheet.code for sheet in sheets}
    for person in people:
        if _has_sheet(person, register):
            continue
        numbers: list[str] = []
        for task, used in zip(exam.tasks, uses):
            numbers.append(min(task.sentences, key=lambda n: (n in numbers, used[n])))
            used[numbers[-1]] += 1
        exercises = [(task.kind, str(exam.trees[n])) for task, n in zip(exam.tasks, numbers)]
        content = exam.course.system.name, exam.course.system.root, person.name, exercises
        code = next(c for c in (_code((content, k)) for k in count()) if c not in codes)
        codes.add(code)
        sheets.append(Sheet(person.name, list(person.ids), code, numbers))
    return replace(exam, sheets=sheets)


def _has_sheet(person: Person, register: Register) -> bool:
    """Return whether a student has a sheet. Raise an error if the name and the ids disagree."""
    named = register.by_name(person.name)
    with_id = next(filter(None, map(register.by_id, person.ids)), None)
    if with_id and with_id is not named:
        cause = f"{person.name} has the id of {with_id.name}, who is in the exam already"
        raise MaltError(f"{cause}; use the exam's name on the roster, or correct the id")
    if named and not with_id:
        has_other_id = named.ids and person.ids and not {*named.ids} & {*person.ids}
        spellings = {unicodedata.normalize("NFC", n).casefold() for n in (named.name, person.name)}
        if has_other_id or len(spellings) > 1:
            cause = f"{person.name} may be {named.name}, who is in the exam with another "
            cause += "id" if has_other_id else "spelling"
            remedy = "if so, write the name and id as in the exam; if not, add a middle name"
            raise MaltError(f"{cause}; {remedy}")
    return named is not None


def _id_key(text: str) -> str:
    """Return the form in which ids are compared. A spreadsheet may drop the zeros at the start."""
    return text.strip().casefold().lstrip("0")


def _code(content: object) -> str:
    """Return some letters that are computed from the content, and that change if it changes."""
    digest = hashlib.sha256(ascii(content).encode()).digest()
    return "".join(CODE_LETTERS[byte % len(CODE_LETTERS)] for byte in digest[:CODE_LENGTH])
