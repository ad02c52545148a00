"""Write marks into a copy of a gradebook, which is how a course platform takes them back.

Only the cells of one column change. The encoding, the separator and the line ends stay the same.
"""

import codecs
import csv
import io
import re
from collections.abc import Sequence

from malt_ref.support import sources
from malt_ref.support.errors import MaltError, Place
from malt_ref.teaching.classes.names import words
from malt_ref.teaching.classes.roster import Roster, known_columns

# What Canvas, Blackboard and Moodle add to the title of an assignment in a column's header.
ADDED = re.compile(r" *\(\d+\)$| *\[[^][]*\] *\|\d+$|^[^:]*: *(?=.*\(\D+\)$)| *\(\D+\)$")
MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


class Gradebook:
    """The column of a roster's table that `title` names. `encoding` is the user's, if any."""

    def __init__(self, roster: Roster, title: str, encoding: str | None = None) -> None:
        if not roster.rows:
            cause = "--column needs a gradebook, but this roster is only a list of names"
            raise MaltError(f"{cause}; export the gradebook, and give that", Place(roster.path))
        self.roster, header = roster, roster.rows[0]
        found = [k for k, cell in enumerate(header) if cell.strip() == title] or [
            k for k, cell in enumerate(header) if words(ADDED.sub("", cell)) == words(title)
        ]
        if len(found) != 1:
            cause = f"{'several columns are' if found else 'no column is'} named {title!r}"
            choices = ", ".join(repr(header[k]) for k in found or range(len(header)))
            raise MaltError(f"{cause}; give --column one of {choices}", Place(roster.path, 1))
        self.column = found[0]
        if self.column in known_columns(header).values():
            cause = f"the column {title!r} says who the students are"
            raise MaltError(f"{cause}; give --column a column for marks", Place(roster.path, 1))
        self.original = b"".join(sources.chunks(roster.path))
        self.mark = next((mark for mark in MARKS if self.original.startswith(mark)), b"")
        self.encoding = MARKS.get(self.mark) or encoding or "utf-8"

    def max_score(self) -> float | None:
        """Return the points that the platform expects for full marks, if the file says so."""
        header, *rows = self.roster.rows
        texts = re.findall(r"\[[^][\d]*([\d.,]+)[^][]*\] *\|\d+$", header[self.column])
        for cells in rows:
            row = dict(zip(map(words, header), cells))
            texts += [row["maximum", "grade"]] if ("maximum", "grade") in row else []
            if ("points", "possible") in map(words, cells[:2]):
                texts += cells[self.column :][:1]
        number = re.fullmatch(r"\d+([.,]\d\d?)?", texts[0].strip()) if texts else None
        return float(number[0].replace(",", ".")) if number else None

    def filled(self, scores: Sequence[float | None]) -> bytes:
        """Return the file with a score for each student, in the order of the roster.

        None is for a student who handed in nothing. That student gets 0, unless the cell already
        holds something, such as a mark that the work was excused.
        """
        rows, separator = [row[:] for row in self.roster.rows], self.roster.separator
        for person, score in zip(self.roster.people, scores, strict=True):
            row = rows[person.row]
            row += [""] * (self.column + 1 - len(row))
            if score is not None or row[self.column].strip() in ("", "-"):
                row[self.column] = f"{score or 0:g}".replace(".", "," if separator == ";" else ".")
        text = self.original[len(self.mark) :].decode(self.encoding, "replace")
        all_quoted = re.match(rf'("[^"]*"{separator})+"[^"]*"\r?\n', text)
        csv.writer(
            output := io.StringIO(),
            delimiter=separator,
            lineterminator="\r\n" if "\r\n" in text else "\n",
            quoting=csv.QUOTE_ALL if all_quoted else csv.QUOTE_MINIMAL,
        ).writerows(rows)
        return self.mark + output.getvalue().encode(self.encoding)
