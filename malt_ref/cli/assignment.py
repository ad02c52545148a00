"""`malt-ref check ASSIGNMENT SOLUTION.py`: hand out and grade the programming assignments."""

from __future__ import annotations

import argparse
import json
import os
import secrets
import sys
import warnings
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from malt_ref.cli import arguments
from malt_ref.support.errors import MaltError, MaltNote
from malt_ref.systems import get_system
from malt_ref.teaching.assignments import NAMES, TIME_LIMIT, WITH_SYSTEM, named

if TYPE_CHECKING:
    from malt_ref.teaching.assignments.cases import GradingOptions

LARGE_CLASS = 20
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
        f"ASSIGNMENT is a number from 1 to {len(NAMES)}, or a name: {', '.join(NAMES)}.",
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
    group.add_argument(
        "--time-limit",
        type=arguments.positive,
        metavar="SECONDS",
        help=f"the time allowed to load a solution, and for each call (default: {TIME_LIMIT:g})",
    )
    group.add_argument(
        "--seed",
        type=int,
        metavar="N",
        help="use hidden test cases made from this seed, with inputs up to 50%% longer",
    )
    group.add_argument(
        "--csv", action="store_true", help="print a CSV row of marks for each student"
    )
    group.add_argument("--gradescope", metavar="OUT.zip", help="write an autograder for Gradescope")
    group.add_argument(
        "--jobs",
        type=arguments.positive,
        metavar="N",
        help=f"grade N students at once (default: 2 in a class of {LARGE_CLASS} or more)",
    )


def is_requested(args: argparse.Namespace) -> bool:
    """Return whether the arguments of `check` ask about an assignment, and not a list of moves.

    If no flag shows which, the FILE argument decides. It means an assignment if it ends in `.py`,
    or if it has only letters and digits and is not the name of a file.
    """
    own = args.starter, args.time_limit, args.seed, args.gradescope
    if args.solutions or args.csv or any(value is not None for value in own):
        return True
    if any(value is not None for value in (args.moves, args.moves_file, args.text)):
        return False
    return bool(
        args.file.endswith(".py") or (args.file.isalnum() and not os.path.isfile(args.file))
    )


def run(args: argparse.Namespace) -> int:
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
    if writes[1:] or (args.csv and args.json):
        raise MaltError(f"give only one of {' and '.join(writes or ['--csv', '--json'])}")
    name = "all" if args.file == "all" and args.starter is not None else named(args.file)
    options = _grading_options(args, name)
    if args.starter is not None:
        from malt_ref.teaching.assignments.handouts import write_starters

        print(*write_starters(name, args.starter, options), sep="\n")
        return 0
    if args.gradescope is not None:
        return _write_autograder(args, name, options)
    if not args.solutions:
        raise MaltError(
            f"no solution was given; add your file, as in `malt-ref check {name} {name}.py`, or "
            "use --starter to get a file to start from"
        )
    return _grade(args, name, options)


def _grading_options(args: argparse.Namespace, name: str) -> GradingOptions:
    """Return the grading options that --system, --root and --seed choose for this assignment."""
    from malt_ref.teaching.assignments.cases import GradingOptions
    from malt_ref.teaching.assignments.recorded import Recorded, require_no_state

    if (args.system or args.root) and name not in (*WITH_SYSTEM, "all"):
        raise MaltError(
            f"--system and --root are only for the assignments {' and '.join(WITH_SYSTEM)}; "
            "leave them out"
        )
    if args.seed is not None and name == "features":
        note = "--seed has no effect: the assignment `features` always uses the same test set"
        warnings.warn(note, MaltNote, 2)
    system = args.system or "arc-eager"
    if isinstance(system, str) and system.endswith(".json"):
        if args.root or not args.solutions:
            raise MaltError(
                f"{system} holds the recorded moves of a transition system, not its code, so it "
                "can only be used to check a solution, and without --root; name a solution and "
                "leave out --root, or give --system the system's Python file"
            )
        system = Recorded(system)
    options = GradingOptions(get_system(system, args.root), args.seed)
    if name in (*WITH_SYSTEM, "all"):
        require_no_state(options.system, options.smallest)
    return options


def _write_autograder(args: argparse.Namespace, name: str, options: GradingOptions) -> int:
    from malt_ref.cli.own_system import own_code
    from malt_ref.teaching.assignments.gradescope import write_autograder

    own = getattr(args, "system_name", None)
    seed = secrets.randbelow(10**9) if args.seed is None else args.seed
    write_autograder(
        args.gradescope,
        own_code() if own else [],
        name=name,
        system=f"system/{os.path.basename(own)}" if own else options.system.name,
        root=args.root,
        seed=seed,
        seconds=args.time_limit or TIME_LIMIT,
    )
    print(f"Wrote {args.gradescope}. Its hidden test cases use --seed {seed}.", file=sys.stderr)
    return 0


def _grade(args: argparse.Namespace, name: str, options: GradingOptions) -> int:
    """Grade the solutions and print the results. Return 0 if all of them pass, and otherwise 1."""
    from malt_ref.formats.sheet import records
    from malt_ref.teaching.assignments.grading import grade_all
    from malt_ref.teaching.assignments.handouts import forgotten_flags
    from malt_ref.teaching.assignments.submissions import Finder

    grades = []
    with TemporaryDirectory() as scratch:
        found = Finder(name, scratch).submissions(args.solutions)
        jobs = args.jobs or (2 if len(found) >= LARGE_CLASS else 1)
        for grade in grade_all(name, found, args.time_limit or TIME_LIMIT, options, jobs):
            grades.append(grade)
            if args.csv:
                *header, row = records([grade.as_row()])
                lines = [*header, row] if len(grades) == 1 else [row]
                print(*lines, sep="", end="", flush=True)
            elif args.json:
                print(json.dumps(grade.as_json()), flush=True)
            elif [grade.submission.file] == list(map(os.path.normpath, args.solutions)):
                print(grade)
                path = grade.submission.path
                if not grade.passed and (flags := forgotten_flags(path, options.system)):
                    note = f"this file was written for another system; check it with {flags}"
                    warnings.warn(note, MaltNote, 2)
            else:
                print(grade.summary(), flush=True)
    return 0 if all(grade.passed for grade in grades) else 1
