"""`malt-ref check ASSIGNMENT SOLUTION.py`: hand out and grade the programming assignments."""

from __future__ import annotations

import argparse
import os
import secrets
import sys
import warnings
from typing import TYPE_CHECKING

from malt_ref.cli import grading_arguments
from malt_ref.support import endings, paths
from malt_ref.support.errors import MaltError, MaltNote, MaltWarning
from malt_ref.teaching.assignments import NAMES, TIME_LIMIT

if TYPE_CHECKING:
    from malt_ref.teaching.assignments.cases import Assignment, GradingOptions
    from malt_ref.teaching.assignments.catalogue import Location

# The arguments that belong to the other form of `check`, which checks a sequence of moves.
FOR_MOVES = ("text", "moves", "moves_file", "sentence", "pseudo_projective")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = (
        "%(prog)s FILE [--sentence K] [--system S] --moves MOVES [options]\n"
        "       %(prog)s --text SENTENCE --heads HEADS [--system S] --moves MOVES [options]\n"
        "       %(prog)s ASSIGNMENT [--system S] --starter [FOLDER]\n"
        "       %(prog)s ASSIGNMENT [--system S] SOLUTION.py ... [--seed N] [--json | --csv]\n"
        "       %(prog)s ASSIGNMENT [--system S] --gradescope OUT.zip"
    )
    group = parser.add_argument_group(
        "assignments",
        f"ASSIGNMENT is {grading_arguments.ASSIGNMENT}. `malt-ref grade` has more for a class.",
    )
    group.add_argument(
        "solutions",
        nargs="*",
        default=[],
        metavar="SOLUTION.py",
        help="a solution, or a folder or zip of solutions; the code runs with your permissions",
    )
    group.add_argument(
        "--starter",
        nargs="?",
        const=".",
        metavar="FOLDER",
        help="write the task description and the starter file to FOLDER (default: the current "
        "folder); ASSIGNMENT may be `all`",
    )
    group.add_argument("--gradescope", metavar="OUT.zip", help="write an autograder for Gradescope")
    grading_arguments.add_arguments(group)


def is_requested(args: argparse.Namespace) -> bool:
    """Return whether the arguments of `check` ask about an assignment, and not a list of moves.

    If no flag shows which, the FILE argument decides. It means an assignment if it ends in `.py`,
    if it has only letters and digits and is not the name of a file, or if it is a folder.
    """
    own = args.starter, args.time_limit, args.seed, args.gradescope, args.roster, args.points
    if args.solutions or args.csv or args.layout or args.partial_credit:
        return True
    if any(value is not None for value in own):
        return True
    if any(value is not None for value in (args.moves, args.moves_file, args.text)):
        return False
    is_word = args.file.isalnum() and not os.path.isfile(args.file)
    return bool(args.file.endswith(".py") or is_word or os.path.isdir(args.file))


def run(args: argparse.Namespace) -> int:
    from malt_ref.teaching.assignments.catalogue import built_in, load, locate

    if given := [name for name in FOR_MOVES if getattr(args, name) is not None]:
        raise MaltError(
            f"--{given[0].replace('_', '-')} is for checking moves, and not for assignments. To "
            'check moves, give one FILE and put the moves in quotes: --moves "SH LA …". To check '
            "an assignment, give only its name and your solution"
        )
    if args.file.endswith(".py"):
        raise MaltError(f"name the assignment before {args.file}: one of {', '.join(NAMES)}")
    writes = [f"--{name}" for name in ("starter", "gradescope") if getattr(args, name) is not None]
    if writes and (args.solutions or args.csv):
        raise MaltError(f"{writes[0]} writes new files; leave it out to check a solution")
    if writes[1:]:
        raise MaltError(f"give only one of {' and '.join(writes)}")
    where = "all" if args.file == "all" and args.starter is not None else locate(args.file)
    options = grading_arguments.options(args, where, to_check=bool(args.solutions))
    if args.starter is not None:
        from malt_ref.teaching.assignments.handouts import handout, write_handouts

        chosen = map(built_in, NAMES) if where == "all" else [where]
        print(*write_handouts((handout(each, options) for each in chosen), args.starter), sep="\n")
        return 0
    assignment = load(where, options).with_points(args.points)
    if args.gradescope is not None:
        return _write_autograder(args, where, options)
    if not args.solutions:
        raise MaltError(
            f"no solution was given; add your file, as in `malt-ref check {args.file} "
            f"{assignment.name}.py`, or use --starter to get a file to start from"
        )
    return _grade(args, assignment)


def _write_autograder(args: argparse.Namespace, where: Location, options: GradingOptions) -> int:
    from malt_ref.support import user_files
    from malt_ref.teaching.grading.gradescope import write_autograder

    endings.chosen(args.gradescope, ["zip"])
    own = args.typed["system"] if user_files.files else None
    seed = secrets.randbelow(10**9) if args.seed is None else args.seed
    write_autograder(
        args.gradescope,
        where,
        [found for path in user_files.files for found in user_files.with_imports(path)],
        seed,
        system=f"system/{os.path.basename(own)}" if own else options.system.name,
        root=args.root,
        points=args.points or {},
        seconds=args.time_limit or TIME_LIMIT,
        partial_credit=args.partial_credit,
    )
    print(f"Wrote {args.gradescope}. Its hidden test cases use --seed {seed}.", file=sys.stderr)
    return 0


def _grade(args: argparse.Namespace, assignment: Assignment) -> int:
    """Grade the solutions and print the results. Return 0 if all of them pass, and otherwise 1.

    A single file runs where it is, so that a student's other files can be imported as usual.
    """
    from malt_ref.teaching.grading import whole_class

    roster = grading_arguments.roster(args)
    with paths.scratch_folder() as scratch:
        found = grading_arguments.find_class(args, assignment, roster, scratch, may_be_one=True)
        chosen = grading_arguments.submissions(args, assignment, found)
        alone = [each.file for each in chosen] == list(map(os.path.normpath, args.solutions))
        if alone := alone and len(chosen) == 1:
            chosen = [chosen[0]._replace(files=())]
        grades = grading_arguments.grades(args, assignment, chosen, scratch)
    format = grading_arguments.format_flag(args) or "text"
    report = [f"{grades[0]}\n"] if alone and format == "text" else whole_class.lines(grades, format)
    print("".join(report), end="", flush=True)
    if alone and grades[0].written_for:
        note = f"this file was written for another system; check it with {grades[0].written_for}"
        warnings.warn(note, MaltNote, 2)
    if warning := whole_class.python_warning(grades) or (alone and grades[0].python_warning()):
        warnings.warn(warning, MaltWarning, 2)
    return 0 if all(grade.passed for grade in grades) else 1
