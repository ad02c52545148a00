"""Read the students' answers to an exam from a CSV file, and find the sheet of each row.

A row may identify its sheet by the student's name, by an id, and by the sheet's code. If these
disagree, the command stops, so nobody is marked against another student's tree.
"""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from malt_ref.support import textio
from malt_ref.support.errors import MaltError, Place
from malt_ref.teaching.classes.roster import HEADERS, Person, known_columns, person_in_row
from malt_ref.teaching.exams.exam import Exam, Sheet
from malt_ref.teaching.exams.students import CODE, Register
from malt_ref.teaching.worksheets.answers import columns_matching, csv_rows

GET_BLANK = "`malt-ref exam blank` writes a file with the right columns"


class Answer(NamedTuple):
    """One row of the CSV file of answers.

    `sheet` is the student's own sheet, or None if the exam has no such student. `coded` is the
    sheet whose code the row gives, if any.
    `moves` has the text for each exercise, by its number. `note` says if the row's name or id is
    not the one in the exam file.
    """

    place: Place
    student: str
    sheet: Sheet | None
    coded: Sheet | None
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
    file, register = textio.name_of(path), Register(exam.sheets)
    (line, header), *rows = _table(list(textio.lines(path, encoding)), Place(file))
    moves = _move_columns(header, list(exam.tables), Place(file, line))
    codes = _code_columns(header, [cells for _, cells in rows], register)
    columns = _student_columns(header, moves, bool(codes), Place(file, line))
    people = [_person(cells, columns) for _, cells in rows]
    # A web form may number its rows in a column called ID. Such ids say nothing about students.
    has_ids = any(register.by_id(text) for person in people for text in person.ids)
    for (line, cells), person in zip(rows, people):
        place, texts = Place(file, line), {number: cells[k] for number, k in moves.items()}
        if any(cells[len(header) :]):  # the moves had commas, but no quotation marks around them
            if list(moves.values()) != [len(header) - 1] or " " in cells[len(header) - 1]:
                cause = "this row has more cells than the first row; name every column there"
                remedy = "put quotation marks around a cell with commas"
                raise MaltError(f"{cause}, and {remedy}", place)
            texts = dict.fromkeys(moves, ", ".join(filter(None, cells[len(header) - 1 :])))
        coded = _coded_sheet([cells[k] for k in codes], register, place)
        sheet, note = _sheet_of(person if has_ids else person._replace(ids=()), register, place)
        if coded and not sheet:
            sheet, note = coded, f"found by the code; the row has the name {person.name}"
        name = person.name or "".join(person.ids[:1])
        yield Answer(place, name, sheet, coded, texts, note if person.name else "")


def _table(lines: list[str], place: Place) -> list[tuple[int, list[str]]]:
    """Return the rows with their line numbers. The separator is the one that the header uses."""
    tables = {separator: csv_rows(lines, separator, place) for separator in "\t;,"}
    separator = max(tables, key=lambda s: len(tables[s][0][1]) if tables[s] else 0)
    if not (rows := tables[separator]):
        raise MaltError(f"this file is empty; {GET_BLANK}", place)
    strict, start = csv.reader(lines, delimiter=separator, strict=True, skipinitialspace=True), 1
    try:
        for _ in strict:
            start = strict.line_num + 1
    except csv.Error:  # an open quotation mark would make the later rows part of one cell
        cause = "a quotation mark in this row is not closed, or has text after it; correct the row"
        raise MaltError(cause, place._replace(line=start)) from None
    header = rows[0][1]
    while not header[-1]:
        header.pop()  # a spreadsheet may add empty columns
    return [(line, cells + [""] * (len(header) - len(cells))) for line, cells in rows]


def _code_columns(header: list[str], rows: list[list[str]], register: Register) -> list[int]:
    """Return the columns that hold the sheets' codes, by their headings or by their cells."""
    named = columns_matching(header, r"^(sheet|code|sheet code)$")
    likely = columns_matching(header, r"\b(sheet|code)\b")

    def is_code(column: int, cell: str) -> bool:
        return bool(register.by_code(cell) or (column in likely and CODE.fullmatch(cell.upper())))

    return [k for k in range(len(header)) if k in named or any(is_code(k, row[k]) for row in rows)]


def _move_columns(header: list[str], exercises: list[int], place: Place) -> dict[int, int]:
    """Return the column of each exercise. Several headings must have the exercises' numbers."""
    found = columns_matching(header, r"\bmoves?(?![a-z])")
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
    others = set(columns_matching(header, r"\b(name|student)\b"))
    others -= {*columns.values(), *moves.values()}
    if not has_names and len(others) == 1:  # a web form's question, such as "Your name"
        columns["name"] = others.pop()
    if not (has_codes or columns.keys() - HEADERS["group"].split()):
        cause = "cannot tell which column has the students' names; give it the heading `student`"
        raise MaltError(cause, place)
    return columns


def _person(cells: list[str], columns: dict[str, int]) -> Person:
    """Return the name and the ids in a row. The name is empty if the row has only ids."""
    names = {heading: k for heading, k in columns.items() if heading not in HEADERS["id"].split()}
    return Person(person_in_row(cells, 0, names).name, person_in_row(cells, 0, columns).ids)


def _coded_sheet(cells: list[str], register: Register, place: Place) -> Sheet | None:
    """Return the sheet whose code is in these cells of a row, or None if they are empty."""
    code, *others = {cell.upper() for cell in cells if cell} or [""]
    if others:
        raise MaltError("this row has several sheet codes; leave only one of them", place)
    if code and not register.by_code(code):
        cause = f"this exam file has no sheet {code}; check the code on the student's paper"
        raise MaltError(f"{cause}, and use the exam file that the sheets were made from", place)
    return register.by_code(code)


def _sheet_of(person: Person, register: Register, place: Place) -> tuple[Sheet | None, str]:
    """Return the sheet of the student in a row, and a note if the name or the id is unknown."""
    named = register.find(person.name)
    by_id = {text: sheet for text in person.ids if (sheet := register.by_id(text))}
    for text, sheet in by_id.items():
        if (first := named or next(iter(by_id.values()))) is not sheet:
            cause = f"this row is {first.name}'s, but the id {text} belongs to {sheet.name}"
            remedy = "correct the row, or delete a column that does not hold students' ids"
            raise MaltError(f"{cause}; {remedy}", place)
    if named:
        is_unknown = person.ids and named.ids and not by_id
        return named, f"found by the name; the row has the id {person.ids[0]}" if is_unknown else ""
    for text, sheet in by_id.items():
        return sheet, f"found by the id {text}; the row has the name {person.name}"
    return None, ""
