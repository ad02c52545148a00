"""A class's moves, typed into a spreadsheet with a row for each student, and their marks."""

import csv
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from malt_ref.formats.sheet import unguarded
from malt_ref.graph import Sentence
from malt_ref.support import textio
from malt_ref.support.errors import MaltError, Place
from malt_ref.systems import TransitionSystem
from malt_ref.teaching.checker import check
from malt_ref.teaching.worksheets import Worksheet

Row = dict[str, str | int]


class Answer(NamedTuple):
    line: int
    student: str
    sentences: list[str]
    moves: list[str]


def blank_sheet(sheets: Sequence[Worksheet]) -> Iterator[Row]:
    """Each sentence stands beside its answer, so that a different deal cannot pass unnoticed."""
    for sheet in sheets:
        row: Row = {"student": sheet.student or ""}
        for place, gold in _tables(sheet).items():
            row |= {f"sentence {place}": str(gold), f"moves {place}": ""}
        yield row


def marks(
    sheets: Sequence[Worksheet], system: TransitionSystem, path: str, encoding: str | None = None
) -> Iterator[Row]:
    """A row for everyone who was dealt a sheet, and then for any other name that answered."""
    names = [_name(sheet.student or "") for sheet in sheets]
    if len(set(names)) < len(names):
        raise MaltError("two students have one name; tell them apart in the file of --students")
    places = list(_tables(sheets[0]))
    answers = _answers(path, encoding, set(names), len(places))
    dealt = {name: (sheet.student or "", _tables(sheet)) for name, sheet in zip(names, sheets)}
    common = dealt.pop("", ("", {}))[1]  # with no --students, everyone had the same sheet
    others = {
        name: (rows[-1].student, common) for name, rows in answers.items() if name not in dealt
    }
    for name, (student, trees) in (dealt | others).items():
        none = Answer(0, student, [], [""] * len(places))
        *earlier, (line, _, typed, moves) = answers.get(name, [none])
        for gold, sentence in zip(trees.values(), typed):
            if sentence and _letters(sentence) != _letters(str(gold)):
                cause = f"{student} was not dealt this sentence; give the treebank, --students, "
                cause += "--seed and the other options that made the worksheets"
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
        yield row | {"note": f"the last of {len(earlier) + 1} rows counts" * bool(earlier)}


def _tables(sheet: Worksheet) -> dict[int, Sentence]:
    """The trees whose moves are asked for, by the exercise's place on the sheet."""
    found = {k: e.derives for k, (_, e) in enumerate(sheet.exercises, 1) if e.derives is not None}
    if not found:
        raise MaltError("only the exercise `table` asks for moves; add it to --kinds")
    return found


def _answers(
    path: str, encoding: str | None, names: set[str], count: int
) -> dict[str, list[Answer]]:
    """Each name's rows. The right separator and column are those that show the most names."""
    lines, place = list(textio.lines(path, encoding)), Place(textio.name_of(path))
    guesses = []
    for rows in (_rows(lines, separator, place) for separator in "\t;,"):
        top = next((k for k, (_, cells) in enumerate(rows) if _is_header(cells, names)), -1)
        header = rows[top][1] if top >= 0 else []
        for column in range(20):
            found = sum(_name(c) in names for _, cells in rows for c in cells[column : column + 1])
            fit = found * ("" not in names), column in _headed(header, "student|name")
            wide = bool(rows and rows[-1][1][1:])
            guesses.append(((*fit, bool(header), wide), header, rows[top + 1 :], column))
    (found, *_), header, rows, column = max(guesses, key=lambda guess: guess[0])
    if not found and "" not in names:
        cause = "no column holds the students' names; give the --students that made the worksheets"
        raise MaltError(f"{cause}, and with `--to csv` it writes a sheet to fill in", place)
    given = _headed(header, "move") or list(range(column + 1, column + 1 + count))
    if len(given) != count:
        cause = f"{len(given)} columns are headed `moves`, but each sheet asks for {count}"
        raise MaltError(f"{cause}; give the --kinds that made the worksheets", place)
    answers = defaultdict(list)
    for line, cells in rows:
        cells += [""] * (len(header) + given[-1] + column)
        moves = [cells[k] for k in given]
        if not any(header[given[-1] + 1 :]):  # commas between moves may spread them over the row
            moves[-1] = ", ".join(filter(None, cells[given[-1] :]))
        sentences = [cells[k] for k in _headed(header, r"^sentence \d+$")]
        answers[_name(cells[column])].append(Answer(line, cells[column], sentences, moves))
    return answers


def _rows(lines: list[str], separator: str, place: Place) -> list[tuple[int, list[str]]]:
    """Those that are not empty, each with the number of its line."""
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    try:
        rows = [(reader.line_num, [unguarded(cell).strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise MaltError(f"this is not CSV ({error}); save the sheet as CSV", place) from None
    return [(line, cells) for line, cells in rows if any(cells)]


def _is_header(cells: list[str], names: set[str]) -> bool:
    named = _headed(cells, r"^(student|name|student name|full name)$") or _headed(
        cells, r"^moves?\b"
    )
    return bool(named) and sum(map(bool, cells)) > 1 and not names & {*map(_name, cells)} - {""}


def _headed(header: list[str], pattern: str) -> list[int]:
    return [k for k, cell in enumerate(header) if re.search(pattern, cell, re.IGNORECASE)]


def _name(text: str) -> str:
    """As people type it. "student 3" may be just 3."""
    name = " ".join(unicodedata.normalize("NFC", text).casefold().split())
    return re.sub(r"^student ?(?=\d+$)", "", name)


def _letters(text: str) -> str:
    """What a spreadsheet's encoding and quoting leave alone."""
    return re.sub("[^a-z]", "", unicodedata.normalize("NFC", text).lower())
