"""`malt-ref grade`: find who in a class handed in what, grade it, and write marks and feedback."""

from __future__ import annotations

import argparse
import re
import sys
import warnings
from typing import TYPE_CHECKING

from malt_ref.cli import arguments, choices, grading_arguments
from malt_ref.support import atomic, endings, paths
from malt_ref.support.errors import MaltError, MaltWarning, Place

if TYPE_CHECKING:
    from malt_ref.teaching.assignments.cases import Assignment
    from malt_ref.teaching.classes.gradebook import Gradebook
    from malt_ref.teaching.classes.roster import Roster
    from malt_ref.teaching.grading.results import Grade

EXAMPLE = """\
malt-ref check knn --starter class/ann
malt-ref grade knn class --list
malt-ref grade knn class --seed 4711 -o marks.csv --feedback feedback  # exits 1 unless all pass"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("assignment", metavar="ASSIGNMENT", help=grading_arguments.ASSIGNMENT)
    add(
        "solutions",
        nargs="+",
        metavar="SUBMISSIONS",
        help="the folder or zip file with the students' work, which runs with your permissions",
    )
    add(
        "--list",
        action="store_true",
        help="only show who handed in what, and run no code of theirs",
    )
    grading_arguments.add_arguments(parser)
    add("--json", action="store_true", help="print a line of JSON for each student")
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="write the marks to this file; the ending .csv, .json or .txt chooses the format",
    )
    add(
        "--column",
        metavar="NAME",
        help="make -o write a copy of the gradebook of --roster, with the marks in this column",
    )
    add("--feedback", metavar="FOLDER", help="write a report for each student into this folder")
    arguments.add_encoding(parser)
    choices.add_system(parser, "arc-eager")
    add = parser.add_argument_group("the assignment `features`, on another treebank").add_argument
    add("--train", metavar="FILE", help="the treebank to train each student's parser on")
    add("--test", metavar="FILE", help="the treebank to score it on")
    add("--targets", type=_targets, metavar="LAS,...", help="the LAS for each point, as in 70,75")


def _targets(text: str) -> tuple[float, ...]:
    scores = [score.strip() for score in text.split(",")]
    if not all(re.fullmatch(r"100|\d\d?(\.\d+)?", score) for score in scores):
        raise argparse.ArgumentTypeError("give scores from 0 to 100, as in 70,75.5")
    return tuple(sorted(set(map(float, scores))))


def run(args: argparse.Namespace) -> int:
    from malt_ref.teaching.classes import listing
    from malt_ref.teaching.grading import whole_class

    assignment, roster, format = _assignment(args), grading_arguments.roster(args), _format(args)
    gradebook = _gradebook(args, roster, assignment)
    atomic.check_writable(args.output or "-")
    outputs = [path for path in (args.output, args.feedback) if path]
    _require_apart(outputs, args.solutions)
    with paths.scratch_folder() as scratch:
        found = grading_arguments.find_class(args, assignment, roster, scratch, outputs)
        if args.list:
            _write("".join(listing.lines(found, format)), args.output, format)
            return 0
        chosen = grading_arguments.submissions(args, assignment, found)
        reports = whole_class.feedback_paths(chosen, args.feedback) if args.feedback else []
        for path in reports:
            path.parent.mkdir(parents=True, exist_ok=True)
            atomic.check_writable(path)
        grades = grading_arguments.grades(args, assignment, chosen, scratch, show_progress=True)
    for each, path in zip(grades, reports):
        whole_class.write_feedback(each, path)
    _write_marks(args, grades, format, gradebook)
    print(whole_class.summary(grades), file=sys.stderr)
    if warning := whole_class.python_warning(grades):
        warnings.warn(warning, MaltWarning, 2)
    return 0 if all(each.passed for each in grades) else 1


def _assignment(args: argparse.Namespace) -> Assignment:
    """Return the assignment that the arguments choose, with the teacher's points and treebank."""
    from malt_ref.teaching.assignments import catalogue, features

    where = catalogue.locate(args.assignment)
    options = grading_arguments.options(args, where)
    given = {name: getattr(args, name) for name in features.Task._fields if getattr(args, name)}
    if not given:
        return catalogue.load(where, options).with_points(args.points)
    if where != "features":
        raise MaltError(f"--{min(given)} is only for the assignment `features`; leave it out")
    if given.keys() != {"targets"} and len(given) < 3:
        raise MaltError(
            "give --train, --test and --targets together, since the usual targets suit only the "
            "sample treebank"
        )
    return features.assignment(features.Task(**given).checked()).with_points(args.points)


def _format(args: argparse.Namespace) -> str:
    """Return the format of the output: that of --csv or --json, or else of the ending of -o."""
    if flag := grading_arguments.format_flag(args):
        return flag
    if args.column:  # the copy has the gradebook's format, and Blackboard calls its text files .xls
        if endings.ending_of(args.output or "-") != endings.ending_of(args.roster or "-"):
            endings.chosen(args.output or "-", ("csv", "tsv", "txt"))
        return "text"
    return endings.chosen(args.output or "-", ("csv", "json", "txt"), "--csv or --json") or "text"


def _gradebook(
    args: argparse.Namespace, roster: Roster | None, assignment: Assignment
) -> Gradebook | None:
    """Return the gradebook that --column asks for. Warn if its full marks are not ours."""
    from malt_ref.teaching.classes.gradebook import Gradebook

    if args.column is None:
        return None
    if not (roster and args.output) or args.roster == "-" or args.list or args.json:
        raise MaltError(
            "--column writes a copy of a gradebook file; give that file with --roster and the "
            "copy with -o, and leave out --list and --json"
        )
    gradebook = Gradebook(roster, args.column, args.encoding)
    theirs, ours = gradebook.max_score(), sum(part.points for part in assignment.parts)
    if theirs and abs(theirs - ours) > 0.005:
        cause = f"full marks are {theirs:g} in the gradebook, but {ours:g} here"
        warnings.warn(f"{cause}; to change ours, give --points", MaltWarning, 2)
    return gradebook


def _require_apart(outputs: list[str], inputs: list[str]) -> None:
    """Raise an error if an output is one of the folders or files of the students' work."""
    for output in outputs:
        if any(paths.is_same(output, path) for path in inputs):
            cause = "this holds the students' work, which could be overwritten"
            raise MaltError(f"{cause}; name another place for the output", Place(output))


def _write_marks(
    args: argparse.Namespace, grades: list[Grade], format: str, gradebook: Gradebook | None
) -> None:
    from malt_ref.teaching.grading import whole_class

    if gradebook:
        scores = [each.score if each.submission.file else None for each in grades]
        with atomic.writing_bytes(args.output) as file:
            file.write(gradebook.filled(scores))
    else:
        lines = whole_class.table(grades) if format == "text" else whole_class.lines(grades, format)
        _write("".join(lines), args.output, format)


def _write(text: str, output: str | None, format: str) -> None:
    """Write the text to a file, or else print it. A CSV file starts with the mark for Excel."""
    from malt_ref.formats.sheet import MARK

    mark = MARK if format == "csv" and output not in (None, "-") else ""
    with atomic.writing_bytes(output or "-") as file:
        file.write((mark + text).encode(errors="backslashreplace"))
