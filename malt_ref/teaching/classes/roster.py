"""Read a roster: a list of names, or a table such as the gradebook of a course platform."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from malt_ref.support import textio
from malt_ref.support.errors import MaltError, Place
from malt_ref.teaching.classes.names import joined, words

SEPARATORS = "\t,;:"  # a table with one column gets the first, which no name contains
# The headers that mark each kind of column, without spaces or accents. The order of the ids is the
# order in which one is chosen for the sheet of marks.
HEADERS = {
    "name": "student name fullname studentname namn nombre nom vollstandigername",
    "first": "firstname firstnames givenname givennames forename forenames first fornamn "
    "vorname prenom",
    "last": "lastname surname familyname last efternamn nachname nomdefamille apellidos",
    "id": "id identifier username studentid idnumber studentnumber studentno userid sisuserid "
    "sisloginid login loginid matrikelnummer emailaddress email",
    "group": "group groupname team",
}
MOODLE_PARTICIPANT = "identifier"
# Canvas adds these rows to a gradebook, for the points of each column and for a teacher's trials.
CANVAS_ROWS = {("points", "possible"), ("student", "test"), ("test", "student")}


class Person(NamedTuple):
    """One student on a roster.

    `ids` has the student's numbers, usernames and email addresses. `participant` is the number in
    Moodle's file names, which only its grading worksheet gives. `row` is an index of the rows.
    """

    name: str
    ids: Sequence[str] = ()
    participant: str = ""
    group: str = ""
    row: int = 0

    @property
    def id(self) -> str:
        return self.participant or "".join(self.ids[:1])


class Roster(NamedTuple):
    """The students on a roster file. If it is a table, `rows` has its cells, the header first."""

    path: str
    people: list[Person]
    rows: Sequence[list[str]] = ()
    separator: str = ","


def read_roster(path: str, encoding: str | None = None) -> Roster:
    """Read a table whose first row names its columns, or else a list with a name on each line."""
    lines, name = list(textio.lines(path, encoding)), textio.name_of(path)
    while lines and not lines[0].strip():
        del lines[0]
    separator = max(SEPARATORS, key=lambda s: len(known_columns(_rows(lines[:1], s, name)[0])))
    rows = _rows(lines, separator, name)
    if columns := known_columns(rows[0]):
        people = [person_in_row(cells, row, columns) for row, cells in enumerate(rows) if row]
        is_canvas = "sisloginid" in columns or "section" in map(_header, rows[0])
        extra = [p for p in people if is_canvas and words(p.name) in CANVAS_ROWS]
        roster = Roster(path, [p for p in people if p.name and p not in extra], rows, separator)
    else:
        roster = Roster(path, _listed(lines, name))
    if not roster.people:
        raise MaltError("this roster has no students; write one name on each line", Place(name))
    _require_distinct(roster.people, name)
    return roster


def _rows(lines: list[str], separator: str, name: str) -> list[list[str]]:
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator)
    try:
        return list(reader) or [[]]
    except csv.Error as error:
        cause = f"cannot read this row ({error}); check its quotation marks"
        raise MaltError(cause, Place(name, reader.line_num)) from None


def _header(cell: str) -> str:
    return joined(words(cell))


def known_columns(header: list[str]) -> dict[str, int]:
    """Return the position of each header in a table's first row that is one of `HEADERS`."""
    known = " ".join(HEADERS.values()).split()
    return {_header(cell): k for k, cell in [*enumerate(header)][::-1] if _header(cell) in known}


def person_in_row(cells: list[str], row: int, columns: dict[str, int]) -> Person:
    """Return the student in one row of a table. The name is empty if the row has no student."""

    def values(headers: str) -> list[str]:
        found = (cells[columns[h] :][:1] for h in headers.split() if h in columns)
        return [text for cell in found if (text := "".join(cell).strip())]

    ids, name = values(HEADERS["id"]), values(HEADERS["name"])[:1]
    first, last = values(HEADERS["first"])[:1], values(HEADERS["last"])[:1]
    # Beside a column for one half of the name, a column "Name" holds the other half.
    parts = first + last if first and last else first + name + last
    # Moodle writes "Participant 12", and in other languages it leaves out the space.
    number = re.fullmatch(r"\D{6,}(\d+)", "".join(values(MOODLE_PARTICIPANT)))
    group = "".join(values(HEADERS["group"])[:1])
    return Person(" ".join(parts or ids[:1]), ids, number[1] if number else "", group, row)


def _listed(lines: list[str], name: str) -> list[Person]:
    """Return the students of a list with no header. An id may stand beside each name.

    Commas separate the parts of a name, as in "Lee, Ann". An id has a digit or an @ in it.
    """
    people = []
    for number, line in enumerate(lines, 1):
        cells = [cell.strip(' "') for cell in re.split("[,;\t]", line) if cell.strip(' "')]
        if len(known_columns(cells)) >= 2:
            cause = "this line names the columns, so it must be the first line of the roster"
            raise MaltError(f"{cause}; delete the lines above it", Place(name, number))
        if len(cells) > 4:
            raise MaltError(
                "this is not a list of names, and no column has a header that is known; name the "
                "columns in the first row, such as `Name,ID` or `First name,Last name,Email`",
                Place(name, number),
            )
        ids = [cell for cell in cells if re.fullmatch(r"\S*[\d@]\S*", cell)]
        if words(line) and not line.startswith("#"):
            names = [cell for cell in cells if cell not in ids] or ids[:1]
            people.append(Person(", ".join(names), ids if len(cells) > 1 else (), row=number - 1))
    return people


def _require_distinct(people: list[Person], name: str) -> None:
    """Raise an error if two students have the same name and the same ids, or no ids."""
    seen = set()
    for person in people:
        if (key := (person.name, *person.ids)) in seen:
            cause = f"{person.name} is on this roster twice"
            remedy = "remove one line, or give each student an id, as in `Ann Lee, 1042`"
            raise MaltError(f"{cause}; {remedy}", Place(name, person.row + 1))
        seen.add(key)
