"""Read the students' answers to an exam from a CSV file, and find the sheet of each row.

A row may identify its sheet by the student's name, by an id, and by the sheet's code. If these
disagree, reading stops with an error, so nobody is marked against another student's tree.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from malt_ref.support import textio
from malt_ref.support.errors import MaltError, Place
from malt_ref.teaching.classes.roster import HEADERS, Person, known_columns, person_in_row
from malt_ref.teaching.exams.exam import Exam, Sheet
from malt_ref.teaching.exams.students import Register
from malt_ref.teaching.worksheets.answers import csv_rows

GET_BLANK = "`malt-ref exam blank` writes a file with the right columns"


class Answer(NamedTuple):
    """One row of answers. `sheet` is None if the exam has no such student.

    `moves` has the text for each exercise, by its number. `note` says how the sheet was found, if
    that was not by the student's name.
    """

    place: Place
    student: str
    sheet: Sheet | None
    moves: dict[int, str]
    note: str = ""


def blank_rows(exam: Exam) -> Iterator[dict[str, str]]:
    """Yield a row for each student, with an empty cell for the moves of each `table` exercise."""
    require_tables(exam)
    has_ids = any(sheet.ids for sheet in exam.sheets)
    for sheet in exam.sheets:
        row = {"student": sheet.name, **({"id": "".join(sheet.ids[:1])} if has_ids else {})}
        yield row | {"sheet": sheet.code} | {f"moves {place}": "" for place in exam.tables}


def require_tables(exam: Exam) -> None:
    if not exam.tables:
        cause = "this exam has no `table` exercise, which is the only kind that malt-ref can mark"
        raise MaltError(f"{cause}; mark it by hand with `malt-ref exam keys`")


def read_answers(exam: Exam, path: str, encoding: str | None) -> Iterator[Answer]:
    """Yield each row of a CSV file whose first row names its columns."""
    require_tables(exam)
    file = textio.name_of(path)
    (line, header), *rows = _table(list(textio.lines(path, encoding)), Place(file))
    moves = _move_columns(header, list(exam.tables), Place(file, line))
    codes = _matching(header, r"^(sheet|code|sheet code)$")
    columns = _student_columns(header, moves, bool(codes), Place(file, line))
    register = Register(exam.sheets)
    for line, cells in rows:
        place, cells = Place(file, line), cells + [""] * (len(header) - len(cells))
        texts = {number: cells[k] for number, k in moves.items()}
        if any(cells[len(header) :]):  # the moves had commas, but no quotation marks around them
            if list(moves.values()) != [len(header) - 1]:
                cause = "this row has more cells than the first row"
                raise MaltError(f"{cause}; put quotation marks around a cell with commas", place)
            texts = dict.fromkeys(moves, ", ".join(filter(None, cells[len(header) - 1 :])))
        person, code = person_in_row(cells, line, columns), cells[codes[0]] if codes else ""
        sheet, note = _sheet_of(person, code, register, place)
        yield Answer(place, person.name, sheet, texts, note)


def _table(lines: list[str], place: Place) -> list[tuple[int, list[str]]]:
    """Return the rows with their line numbers. The separator is the one that the header uses."""
    tables = [csv_rows(lines, separator, place) for separator in "\t;,"]
    rows = max(tables, key=lambda table: len(table[0][1]) if table else 0)
    if not rows:
        raise MaltError(f"this file is empty; {GET_BLANK}", place)
    while not rows[0][1][-1]:
        rows[0][1].pop()  # a spreadsheet may add empty columns
    return rows


def _matching(header: list[str], pattern: str) -> list[int]:
    """Return the indices of the columns whose heading matches a regular expression."""
    return [k for k, cell in enumerate(header) if re.search(pattern, cell, re.IGNORECASE)]


def _move_columns(header: list[str], exercises: list[int], place: Place) -> dict[int, int]:
    """Return the column of each exercise. Several headings must have the exercises' numbers."""
    found = _matching(header, r"\bmoves?(?![a-z])")
    if len(found) == len(exercises) == 1:
        return {exercises[0]: found[0]}
    numbers = [[int(n) for n in re.findall(r"\d{1,4}", header[k])] for k in found]
    if sorted(numbers) == [[number] for number in exercises]:
        return {number: k for [number], k in zip(numbers, found)}
    wanted = ",".join(["student", *(f"moves {number}" for number in exercises)])
    cause = f"the first row must name one column for each `table` exercise, as in `{wanted}`"
    raise MaltError(f"{cause}; {GET_BLANK}", place)


def _student_columns(
    header: list[str], moves: dict[int, int], has_codes: bool, place: Place
) -> dict[str, int]:
    """Return the columns with the students' names and ids, as `known_columns` does."""
    columns = known_columns(header)
    has_names = {*HEADERS["name"].split(), *HEADERS["last"].split()} & columns.keys()
    others = set(_matching(header, r"\b(name|student)\b")) - {*columns.values(), *moves.values()}
    if not has_names and len(others) == 1:  # a web form's question, such as "Your name"
        columns["name"] = others.pop()
    if not (has_codes or columns.keys() - HEADERS["group"].split()):
        cause = "cannot tell which column has the students' names; give it the heading `student`"
        raise MaltError(cause, place)
    return columns


def _sheet_of(
    person: Person, code: str, register: Register, place: Place
) -> tuple[Sheet | None, str]:
    """Return the sheet that a row belongs to, and a note if the row's name did not find it."""
    named = register.by_name(person.name) or register.by_id(person.name)
    found = {f"the name {person.name}": named}
    found |= {f"the id {text}": register.by_id(text) for text in person.ids}
    if code:
        found[f"the sheet code {code}"] = register.by_code(code)
        if not register.by_code(code):
            cause = f"this exam file has no sheet {code}; check the code on the student's paper"
            raise MaltError(f"{cause}, and use the exam file that the sheets were made from", place)
    sheets = {clue: sheet for clue, sheet in found.items() if sheet}
    if len({sheet.code for sheet in sheets.values()}) > 1:
        readings = ", but ".join(f"{clue} means {sheet.name}" for clue, sheet in sheets.items())
        remedy = "correct the row, or delete a column that does not identify the students"
        raise MaltError(f"{readings}; {remedy}", place)
    for clue, sheet in sheets.items():
        unknown_name = person.name and not named
        return sheet, f"found by {clue}; the row has the name {person.name}" if unknown_name else ""
    return None, ""
