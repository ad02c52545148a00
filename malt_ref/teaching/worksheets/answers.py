"""Mark students' answers to worksheets, given as moves in a CSV file with a row per student."""

import csv
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from malt_ref.formats.sheet import unescaped
from malt_ref.graph import Sentence
from malt_ref.support import textio
from malt_ref.support.errors import MaltError, Place, warn
from malt_ref.systems import TransitionSystem
from malt_ref.teaching.checker import check
from malt_ref.teaching.worksheets import Worksheet

Row = dict[str, str | int]
UNCHECKED = (
    "these answers do not say which sentence each student had, so the marks are right only if the "
    "list of names is unchanged since the sheets were made (same names, same order), and the "
    "treebank and options too; `malt-ref exam` avoids this by recording the sheets in a file"
)


class Answer(NamedTuple):
    """One student's row in the CSV file of answers, with a sentence and moves for each exercise."""

    line: int
    student: str
    sentences: list[str]
    moves: list[str]


def blank_sheet(sheets: Sequence[Worksheet]) -> Iterator[Row]:
    """Yield the rows of a blank CSV answer sheet, one for each student.

    For each `table` exercise (filling in a transition table), a row has the sentence and an empty
    cell for the moves. When the answers are graded, the sentence shows whether the same worksheets
    are being used.
    """
    for sheet in sheets:
        row: Row = {"student": sheet.student or ""}
        for place, gold in _tables(sheet).items():
            row |= {f"sentence {place}": str(gold), f"moves {place}": ""}
        yield row


def marks(
    sheets: Sequence[Worksheet], system: TransitionSystem, path: str, encoding: str | None = None
) -> Iterator[Row]:
    """Grade the answers in the CSV file at `path`. Yield each student's score and feedback.

    The students who have a worksheet come first, and then any other names found in the file.
    """
    names = [_normalised_name(sheet.student or "") for sheet in sheets]
    if len(set(names)) < len(names):
        raise MaltError("two students have the same name; change one name in the --students file")
    places = list(_tables(sheets[0]))
    answers = _answers(path, encoding, set(names), len(places))
    assigned = {name: (sheet.student or "", _tables(sheet)) for name, sheet in zip(names, sheets)}
    common = assigned.pop("", ("", {}))[1]  # with no --students, everyone had the same sheet
    others = {
        name: (rows[-1].student, common) for name, rows in answers.items() if name not in assigned
    }
    if assigned and not all(_has_sentences(rows[-1]) for rows in answers.values()):
        warn(UNCHECKED)
    for name, (student, trees) in (assigned | others).items():
        none = Answer(0, student, [], [""] * len(places))
        *earlier, (line, _, typed, moves) = answers.get(name, [none])
        for gold, sentence in zip(trees.values(), typed):
            if _letters(sentence) and _letters(sentence) != _letters(str(gold)):
                cause = f"this sentence is not on the worksheet for {student}; give the same "
                cause += "treebank, --students, --seed and other options as when you made "
                cause += "the worksheets"
                raise MaltError(cause, Place(textio.name_of(path), line))
        row: Row = {"student": student, "score": 0, "max_score": len(places)}
        for place, text in zip(places, moves):
            status, feedback = "missing", ""
            if not trees:
                status, feedback = "unknown student", "no sheet has this name; check its spelling"
            elif text.strip():
                try:
                    verdict = check(trees[place], text, system)
                    status, feedback = verdict.status, str(verdict)
                except MaltError as error:
                    status, feedback = "unreadable", error.cause
            row |= {f"status {place}": status, f"feedback {place}": feedback}
        row["score"] = sum(row[f"status {place}"] == "right" for place in places)
        note = f"only the last of this student's {len(earlier) + 1} rows is marked"
        yield row | {"note": note if earlier else ""}


def _has_sentences(answer: Answer) -> bool:
    """Return whether a row has the sentence of each answer, so that its sheet can be checked."""
    return len(answer.sentences) >= len(answer.moves) and all(map(_letters, answer.sentences))


def _tables(sheet: Worksheet) -> dict[int, Sentence]:
    """Return the gold tree of each `table` exercise on the sheet, by the exercise's number."""
    found = {k: e.derives for k, (_, e) in enumerate(sheet.exercises, 1) if e.derives is not None}
    if not found:
        raise MaltError(
            "these worksheets have no `table` exercise, which is the only kind that can be "
            "answered in a CSV sheet; add `table` to --kinds"
        )
    return found


def _answers(
    path: str, encoding: str | None, names: set[str], count: int
) -> dict[str, list[Answer]]:
    """Read a CSV file of answers, and return each student's rows by normalised name.

    The separator (tab, semicolon or comma) and the column of names are chosen so that as many as
    possible of the students' `names` are found. `count` is the number of answers that each row
    should have.
    """
    lines, place = list(textio.lines(path, encoding)), Place(textio.name_of(path))
    guesses = []
    for rows in (csv_rows(lines, separator, place) for separator in "\t;,"):
        top = next((k for k, (_, cells) in enumerate(rows) if _is_header(cells, names)), -1)
        header = rows[top][1] if top >= 0 else []
        for column in range(20):
            found = sum(
                _normalised_name(c) in names
                for _, cells in rows
                for c in cells[column : column + 1]
            )
            fit = 0 if "" in names else found, column in columns_matching(header, "student|name")
            wide = bool(rows and rows[-1][1][1:])
            guesses.append(((*fit, bool(header), wide), header, rows[top + 1 :], column))
    (found, *_), header, rows, column = max(guesses, key=lambda guess: guess[0])
    if not found and "" not in names:
        cause = "no column holds the students' names; give the same --students as when you made "
        cause += "the worksheets"
        raise MaltError(f"{cause}, or use `--to csv` to get a blank sheet to fill in", place)
    given = columns_matching(header, "move") or list(range(column + 1, column + 1 + count))
    if len(given) != count:
        cause = f"{len(given)} columns are headed `moves`, but the worksheets need {count}"
        raise MaltError(f"{cause}; give the same --kinds as when you made the worksheets", place)
    answers = defaultdict(list)
    for line, cells in rows:
        cells += [""] * (len(header) + given[-1] + column)
        moves = [cells[k] for k in given]
        if not any(header[given[-1] + 1 :]):  # moves with commas between them may fill many cells
            moves[-1] = ", ".join(filter(None, cells[given[-1] :]))
        sentences = [cells[k] for k in columns_matching(header, r"^sentence \d+$")]
        answers[_normalised_name(cells[column])].append(
            Answer(line, cells[column], sentences, moves)
        )
    return answers


def csv_rows(lines: list[str], separator: str, place: Place) -> list[tuple[int, list[str]]]:
    """Parse the lines as CSV, and return (line number, cells) for each row that is not empty."""
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [unescaped(cell).strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise MaltError(f"this is not CSV ({error}); save the sheet as CSV", place) from None
    return [(line, cells) for line, cells in rows if any(cells)]


def _is_header(cells: list[str], names: set[str]) -> bool:
    """Return whether a CSV row has headings, such as "moves", and none of the students' `names`."""
    named = columns_matching(cells, r"^(student|name|student name|full name)$") or columns_matching(
        cells, r"^moves?\b"
    )
    return (
        bool(named)
        and sum(map(bool, cells)) > 1
        and not names & {*map(_normalised_name, cells)} - {""}
    )


def columns_matching(header: list[str], pattern: str) -> list[int]:
    """Return the indices of the columns whose heading matches a regular expression."""
    return [k for k, cell in enumerate(header) if re.search(pattern, cell, re.IGNORECASE)]


def _normalised_name(text: str) -> str:
    """Normalise a student's name for comparison, ignoring case and extra spaces.

    "student 3" becomes "3", since people may type either.
    """
    name = " ".join(unicodedata.normalize("NFC", text).casefold().split())
    return re.sub(r"^student ?(?=\d+$)", "", name)


def _letters(text: str) -> str:
    """Return the letters a to z of a text in lower case, or all its letters if it has none of them.

    Sentences are compared in this form, because a spreadsheet may change other characters.
    """
    lower = unicodedata.normalize("NFC", text).lower()
    return re.sub("[^a-z]", "", lower) or "".join(filter(str.isalpha, lower))
