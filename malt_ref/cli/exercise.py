"""`malt-ref exercise`: make worksheets and answer keys from a treebank, and mark the answers."""

import argparse

from malt_ref.cli import arguments, choices, sheet_arguments
from malt_ref.formats import sheet
from malt_ref.support import atomic, endings, textio
from malt_ref.support.errors import MaltError
from malt_ref.systems import get_system
from malt_ref.teaching.worksheets import worksheets
from malt_ref.teaching.worksheets.answers import blank_sheet, marks
from malt_ref.teaching.worksheets.typesetting import FORMATS, typeset

EXAMPLE = """\
malt-ref exercise sample:en-train.conllu --system arc-eager --students 3 -o sheets.tex
malt-ref exercise sample:en-train.conllu --system arc-eager --students 3 --key -o keys.tex"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_treebank(parser)
    sheet_arguments.add_arguments(parser)
    parser.add_argument(
        "--students",
        metavar="N|FILE",
        help="make a different sheet for each of N students, or for each name in a file",
    )
    parser.add_argument("--key", action="store_true", help="write the answers, not the questions")
    parser.add_argument(
        "--to",
        choices=(*FORMATS, "csv"),
        help="the output format; csv is a blank sheet for students' moves (default: from the "
        "ending of OUT, or else markdown)",
    )
    parser.add_argument(
        "--answers",
        metavar="SHEET.csv",
        help="mark the students' moves in this file, and write the marks as CSV",
    )
    arguments.add_output(parser)


def run(args: argparse.Namespace) -> int:
    students: int | list[str] | None = None
    if args.students and args.students.isascii() and args.students.isdigit():
        students = int(args.students)
    elif args.students:
        students = list(filter(None, map(str.strip, textio.lines(args.students, args.encoding))))
    writable = ("csv",) if args.answers else FORMATS if args.key else (*FORMATS, "csv")
    to = args.to or endings.chosen(args.output, writable, "--to")
    if (args.answers and to not in (None, "csv")) or (args.key and (args.answers or to == "csv")):
        raise MaltError(
            "--answers can write only CSV, and --key only Markdown or LaTeX; give just one of the "
            "two, with a matching --to"
        )
    system = get_system(args.system or "arc-eager", args.root)
    sheets = worksheets(
        arguments.sentences(args, args.file),
        system,
        students=students,
        kinds=args.kinds,
        min_words=args.min_words,
        max_words=args.max_words,
        trees=args.trees or "any",
        features=choices.features(args),
        seed=args.seed,
    )
    with atomic.writing(args.output) as file:
        if args.answers or to == "csv":
            rows = marks(sheets, system, args.answers, args.encoding) if args.answers else None
            file.write(sheet.records_text(rows or blank_sheet(sheets), args.output))
        else:
            file.write(typeset(sheets, to or "markdown", args.key))
    return 0
