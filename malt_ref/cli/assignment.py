"""`malt-ref check ASSIGNMENT SOLUTION.py`, the other form of `check`."""

import argparse
import json
import os

from malt_ref.cli import arguments
from malt_ref.support.errors import MaltError
from malt_ref.teaching.assignments import NAMES, TIME_LIMIT, named, write_starters

FOR_MOVES = ("text", "moves", "moves_file", "sentence", "system", "root", "pseudo_projective")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = (
        "%(prog)s FILE [--sentence K] [--system S] --moves MOVES [options]\n"
        "       %(prog)s --text SENTENCE --heads HEADS [--system S] --moves MOVES [options]\n"
        "       %(prog)s ASSIGNMENT --starter [FOLDER]\n"
        "       %(prog)s ASSIGNMENT SOLUTION.py ... [--time-limit SECONDS] [--json]"
    )
    group = parser.add_argument_group(
        "assignments", f"ASSIGNMENT is a number from 1, or its name: {', '.join(NAMES)}."
    )
    group.add_argument(
        "solutions",
        nargs="*",
        default=[],
        metavar="SOLUTION.py",
        help="a solution, or a folder of them; its code is run, with your rights",
    )
    group.add_argument(
        "--starter",
        nargs="?",
        const=".",
        metavar="FOLDER",
        help="write the brief and the starter file here, or in FOLDER; ASSIGNMENT may be `all`",
    )
    group.add_argument(
        "--time-limit",
        type=arguments.positive,
        metavar="SECONDS",
        help=f"for loading a solution, and for each call (default: {TIME_LIMIT:g})",
    )


def is_meant(args: argparse.Namespace) -> bool:
    """With no sign of either form, the look of FILE decides which advice the user gets."""
    if args.solutions or args.starter is not None or args.time_limit:
        return True
    if any(value is not None for value in (args.moves, args.moves_file, args.text)):
        return False
    return bool(
        args.file.endswith(".py") or (args.file.isalnum() and not os.path.isfile(args.file))
    )


def run(args: argparse.Namespace) -> int:
    from malt_ref.teaching.assignments.grading import grade, solutions

    if given := [name for name in FOR_MOVES if getattr(args, name) is not None]:
        raise MaltError(
            f"--{given[0].replace('_', '-')} is for checking moves: give one FILE and "
            '--moves "SH LA …" in quotes, or else only an assignment and a solution'
        )
    if args.starter is not None:
        if args.solutions:
            raise MaltError("--starter writes new files; leave it out to check a solution")
        print(*write_starters(args.file, args.starter), sep="\n")
        return 0
    if args.file.endswith(".py"):
        raise MaltError(f"name the assignment before {args.file}: one of {', '.join(NAMES)}")
    name = named(args.file)
    if not args.solutions:
        raise MaltError(f"name your solution after {name}, or get a file to start with --starter")
    files, passed = solutions(args.solutions), True
    for file in files:
        result = grade(name, file, args.time_limit or TIME_LIMIT)
        text = str(result) if args.solutions == [file] else result.summary()
        print(json.dumps(result.as_json()) if args.json else text, flush=True)
        passed &= result.passed
    return 0 if passed else 1
