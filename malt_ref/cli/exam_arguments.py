"""The arguments of `malt-ref exam`, and which of them each of its actions takes."""

import argparse
import math

from malt_ref.cli import arguments, sheet_arguments
from malt_ref.support.errors import MaltError
from malt_ref.teaching.worksheets.typesetting import FORMATS

ACTIONS = {
    "pool": "list the sentences of a treebank that an exam may use",
    "make": "make an exam file from a treebank and a roster",
    "list": "show which student has which sentence",
    "add": "give a sheet to each student on a roster who has none",
    "sheets": "write the sheets",
    "keys": "write the answer keys",
    "blank": "write a spreadsheet to type the students' moves into",
    "mark": "mark the moves in such a spreadsheet",
}
_POOL = "root min_words max_words trees strike supply from_format columns tag_column"
_MAKE = "roster students kinds points title course date moves tolerance seed replace require_labels"
# The flags that each action takes, besides --system, --features and --encoding.
FLAGS = {
    "pool": f"{_POOL} output",
    "make": f"{_POOL} {_MAKE} output",
    "list": "output",
    "add": "roster students",
    "sheets": "only two_sided to output",
    "keys": "only two_sided to output",
    "blank": "output",
    "mark": "partial_credit keep_last swapped output",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    jobs = "; ".join(f"{action}: {job}" for action, job in ACTIONS.items())
    parser.add_argument("action", metavar="ACTION", choices=ACTIONS, help=jobs)
    parser.add_argument(
        "file", metavar="FILE", help="for pool and make, the treebank; otherwise the exam file"
    )
    parser.add_argument(
        "input", metavar="ANSWERS", nargs="?", help="for mark, the CSV file of answers"
    )
    arguments.add_output(parser)
    sheet_arguments.add_arguments(parser)
    arguments.add_reading(parser)
    parser.set_defaults(seed=None)

    add = parser.add_argument_group("choosing the sentences (pool and make)").add_argument
    add(
        "--strike",
        metavar="N,N,…",
        type=sheet_arguments.items,
        action="extend",
        help="do not use the sentences with these numbers",
    )
    add("--supply", metavar="TREEBANK", help="use these trees of your own before any others")

    add = parser.add_argument_group("making the exam (make)").add_argument
    add("--roster", metavar="FILE", help="the students: a list of names, or a course's gradebook")
    add("--students", type=arguments.positive, metavar="N", help="number the sheets from 1 to N")
    for flag in "title", "course", "date":
        add(f"--{flag}", metavar="TEXT", help=f"the {flag} to print on each sheet")
    add(
        "--points",
        metavar="P,P,…",
        type=_points,
        help="the points for each exercise, or one number for all of them (default: 1)",
    )
    add(
        "--moves",
        type=arguments.positive,
        metavar="N",
        help="use trees that need N moves (default: a number that enough sentences have)",
    )
    add(
        "--tolerance",
        type=arguments.natural,
        metavar="N",
        help="let one student have up to N more moves, words or lifts than another (default: 0)",
    )
    add("--require-labels", action="store_true", help="count an arc without a label as wrong")
    add("--replace", action="store_true", help="replace the exam file if it exists already")

    add = parser.add_argument_group("printing (sheets and keys)").add_argument
    add("--to", choices=FORMATS, help="the format (default: from the ending of OUT, or markdown)")
    add(
        "--only", metavar="NAME", action="append", help="write only this student's; may be repeated"
    )
    add("--two-sided", action="store_true", help="start each student's sheet on new paper")

    add = parser.add_argument_group("marking (mark)").add_argument
    add(
        "--partial-credit",
        action="store_true",
        help="give points for the share of arcs that are built",
    )
    add("--swapped", action="store_true", help="let a student's row have another's sheet code")
    add("--keep-last", action="store_true", help="if a student has several rows, mark the last")


def check(args: argparse.Namespace) -> None:
    """Raise an error if an argument is missing, or if the chosen action would ignore one."""
    for name in sorted(set(" ".join(FLAGS.values()).split()) - set(FLAGS[args.action].split())):
        value = getattr(args, name)
        if value is not None and value is not False and (name, value) != ("output", "-"):
            flag = "--" + name.removesuffix("_format").replace("_", "-")
            actions = ", ".join(action for action in FLAGS if name in FLAGS[action].split())
            raise MaltError(f"`exam {args.action}` does not take {flag}, which is for: {actions}")
    if args.action == "mark" and args.input is None:
        raise MaltError("name the CSV file of answers too, as in `exam mark exam.json answers.csv`")
    if args.action != "mark" and args.input is not None:
        raise MaltError(f"`exam {args.action}` reads one file; to name its output, use -o")
    if args.action in ("make", "add") and (args.roster is None) == (args.students is None):
        raise MaltError(
            "name the students with --roster FILE, or give their number with --students"
        )
    if (args.action, args.output) == ("make", "-"):
        raise MaltError("name the exam file to write, as in -o exam.json")
    if (args.action, args.file) == ("add", "-"):
        raise MaltError("`exam add` changes the exam file, so name that file and not `-`")


def _points(text: str) -> list[float]:
    """Convert the value of --points, such as "4,2.5", to numbers."""
    try:
        points = [float(item) for item in sheet_arguments.items(text)]
    except ValueError:
        points = [math.nan]
    if not points or not all(0 <= number <= 10_000 for number in points):
        raise argparse.ArgumentTypeError(
            f"needs numbers from 0 to 10000, as in 4,2.5, not {text!r}"
        )
    return points
