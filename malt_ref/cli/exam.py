"""`malt-ref exam`: make an exam file, and from it the sheets, the keys and the marks."""

import argparse
import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product

from malt_ref.cli import arguments, choices, exam_arguments, reports
from malt_ref.features import get_features
from malt_ref.formats import sheet
from malt_ref.model.defaults import features_for
from malt_ref.render.tables import table_text
from malt_ref.render.text import shown
from malt_ref.support import endings, overwrites
from malt_ref.support.errors import MaltError, Place, counted, warn
from malt_ref.support.table import Cell, Table
from malt_ref.systems import get_system
from malt_ref.teaching.classes.roster import Person, read_roster
from malt_ref.teaching.exams import answers, making, pages, pool, storage, students
from malt_ref.teaching.exams.exam import Exam, Heading
from malt_ref.teaching.exams.marking import Marking, mark_rows
from malt_ref.teaching.worksheets import allowed_sentences, possible_kinds, student_names
from malt_ref.teaching.worksheets.exercises import Course
from malt_ref.teaching.worksheets.typesetting import FORMATS

EXAMPLE = """\
malt-ref exam pool sample:en-train.conllu -o pool.csv
malt-ref exam make sample:en-train.conllu --students 3 --kinds table,graph --points 6,2 -o exam.json
malt-ref exam list exam.json
malt-ref exam sheets exam.json -o sheets.tex
malt-ref exam keys exam.json -o keys.tex
malt-ref exam blank exam.json -o answers.csv
malt-ref exam mark exam.json answers.csv --partial-credit -o marks.csv"""

add_arguments = exam_arguments.add_arguments


def run(args: argparse.Namespace) -> int:
    exam_arguments.check(args)
    match args.action:
        case "pool":
            _write_table(args.output, pool.pool_table(_pool(args), _course(args)))
        case "make":
            _make(args)
        case "list":
            _write_table(args.output, pages.sentence_table(_load(args)))
        case "add":
            _add(args)
        case "sheets" | "keys":
            _write_sheets(args, _load(args))
        case "blank":
            _refuse_to_replace(args.output, "it may hold answers; delete it, or name another file")
            _write_rows(args.output, answers.blank_rows(_load(args)))
        case "mark":
            exam, marking = _load(args), Marking(args.partial_credit, args.keep_last, args.swapped)
            given = answers.read_answers(exam, args.input, args.encoding)
            _write_rows(args.output, mark_rows(exam, given, marking))
    return 0


def _course(args: argparse.Namespace) -> Course:
    system = get_system(args.system or "arc-eager", args.root)
    return Course(system, get_features(choices.features(args) or features_for(system.name)))


def _pool(args: argparse.Namespace) -> list[pool.Entry]:
    """Return an entry for each sentence that is supplied or in the treebank, even if skipped."""
    sentences = arguments.sentences(args, args.file)
    allowed = allowed_sentences(sentences, args.min_words, args.max_words, args.trees or "any")
    supplied = arguments.sentences(args, args.supply) if args.supply else ()
    return pool.entries(allowed, supplied, args.strike or ())


def _people(args: argparse.Namespace) -> Sequence[Person]:
    """Return the students on the roster, or numbered students."""
    if args.students:
        return [Person(str(name)) for name in student_names(args.students)]
    roster = read_roster(args.roster, args.encoding)
    students.require_different_names(roster)
    return roster.people


def _load(args: argparse.Namespace) -> Exam:
    return storage.load_exam(args.file, args.system, args.features)


def _make(args: argparse.Namespace) -> None:
    endings.chosen(args.output, ["json"])
    if not args.replace:
        remedy = "sheets that were printed from it cannot be marked without it; to add students, "
        remedy += "use `exam add`; if no sheets have been given out, add --replace"
        _refuse_to_replace(args.output, remedy)
    people, course = _people(args), _course(args)
    usable = [entry for entry in _pool(args) if not entry.skipped]
    if not usable:
        remedy = "see why with `malt-ref exam pool`, and give trees of your own with --supply"
        raise MaltError(f"every sentence is skipped; {remedy}")
    kinds = possible_kinds(args.kinds, [e.tree for e in usable], course, args.trees or "any")
    points = args.points or [1.0]
    if len(points) not in (1, len(kinds)):
        cause = (
            f"--points has {len(points)} numbers, but the exam's exercises are: {', '.join(kinds)}"
        )
        raise MaltError(f"{cause}; give one number for each of them, or one for all")
    exam = making.new_exam(
        Heading(args.title or "Exam", args.course or "", args.date or ""),
        course,
        usable,
        list(zip(kinds, points * len(kinds))),
        len(people),
        making.Fairness(args.moves, args.tolerance or 0),
        1 if args.seed is None else args.seed,
    )
    exam = replace(exam, require_labels=args.require_labels, struck=args.strike or ())
    exam = storage.replacing(students.with_students(exam, people), args.output)
    storage.save_exam(exam, args.output)
    making.warn_of_repeats(exam)
    saved = f"saved the exam for {counted(len(people), 'student')} as {args.output}"
    names = [f"{p.name} ({p.ids[0]})" if p.ids else p.name for p in people[:3]]
    read = f"students: {'; '.join(names)}{'; …' if people[3:] else ''}"
    _tell([read, *pages.summary(exam), f"{saved}; keep this file until the exam is marked"])


def _add(args: argparse.Namespace) -> None:
    with overwrites.one_command():  # a step of its own, since a command may not replace its input
        before = _load(args)
    exam = students.with_students(before, _people(args))
    if new := exam.sheets[len(before.sheets) :]:
        storage.save_exam(exam, args.file)
    for each, k in product(new, range(len(exam.tasks))):
        first = next(other for other in exam.sheets if other.sentences[k] == each.sentences[k])
        if first is not each:
            warn(f"{each.name} has the same sentence as {first.name} in exercise {k + 1}")
    _tell(
        [f"added {each.name}, sheet {each.code}" for each in new] or ["every student has a sheet"]
    )


def _write_sheets(args: argparse.Namespace, exam: Exam) -> None:
    to = args.to or endings.chosen(args.output, FORMATS, "--to") or "markdown"
    register, sheets = students.Register(exam.sheets), []
    for name in args.only or ():
        if not (found := register.find(name)):
            raise MaltError(f"this exam has no student {name!r}; `malt-ref exam list` shows them")
        sheets.append(found)
    text = pages.typeset_exam(
        exam, sheets or exam.sheets, to, args.action == "keys", args.two_sided
    )
    reports.write_text(args.output, text)


def _refuse_to_replace(path: str, remedy: str) -> None:
    if path != "-" and os.path.isfile(path):
        raise MaltError(f"this file exists already, and {remedy}", Place(path))


def _write_table(path: str, table: Table) -> None:
    to = endings.chosen(path, ("txt", "csv", "markdown"))
    if to == "csv":
        _write_rows(path, table.records())
    elif to:
        reports.write_tables(path, to, [table])
    else:
        reports.write_text(path, table_text(table) + "\n")


def _write_rows(path: str, rows: Iterable[Mapping[str, Cell]]) -> None:
    """Write the rows as a CSV file that Excel can open. Each row maps headings to cells."""
    endings.chosen(path, ["csv"])
    reports.write_text(path, sheet.records_text(rows, path))


def _tell(lines: Iterable[str]) -> None:
    print(*map(shown, lines), sep="\n", file=sys.stderr)
