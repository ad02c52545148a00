"""`malt-ref check ASSIGNMENT SOLUTION.py`, the other form of `check`."""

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
        "assignments", f"ASSIGNMENT is a number from 1, or its name: {', '.join(NAMES)}."
    )
    group.add_argument(
        "solutions",
        nargs="*",
        default=[],
        metavar="SOLUTION.py",
        help="a solution, or a class's folder or zip; its code runs with your rights",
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
    group.add_argument(
        "--seed", type=int, metavar="N", help="cases that students have not seen, and larger ones"
    )
    group.add_argument("--csv", action="store_true", help="print a row of marks for each student")
    group.add_argument("--gradescope", metavar="OUT.zip", help="write an autograder for Gradescope")
    group.add_argument(
        "--jobs",
        type=arguments.positive,
        metavar="N",
        help=f"grade N students at once (default: 2 in a class of {LARGE_CLASS} or more)",
    )


def is_meant(args: argparse.Namespace) -> bool:
    """With no sign of either form, the look of FILE decides which advice the user gets."""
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
            f"--{given[0].replace('_', '-')} is for checking moves: give one FILE and "
            '--moves "SH LA …" in quotes, or else only an assignment and a solution'
        )
    if args.file.endswith(".py"):
        raise MaltError(f"name the assignment before {args.file}: one of {', '.join(NAMES)}")
    writes = [f"--{name}" for name in ("starter", "gradescope") if getattr(args, name) is not None]
    if writes and (args.solutions or args.csv):
        raise MaltError(f"{writes[0]} writes new files; leave it out to check a solution")
    if writes[1:] or (args.csv and args.json):
        raise MaltError(f"give only one of {' and '.join(writes or ['--csv', '--json'])}")
    name = "all" if args.file == "all" and args.starter is not None else named(args.file)
    terms = _terms(args, name)
    if args.starter is not None:
        from malt_ref.teaching.assignments.handouts import write_starters

        print(*write_starters(name, args.starter, terms), sep="\n")
        return 0
    if args.gradescope is not None:
        return _write_autograder(args, name, terms)
    if not args.solutions:
        raise MaltError(f"name your solution after {name}, or get a file to start with --starter")
    return _grade(args, name, terms)


def _terms(args: argparse.Namespace, name: str) -> GradingOptions:
    from malt_ref.teaching.assignments.cases import GradingOptions
    from malt_ref.teaching.assignments.recorded import Recorded, require_no_state

    if (args.system or args.root) and name not in (*WITH_SYSTEM, "all"):
        raise MaltError(f"--system and --root are for {' and '.join(WITH_SYSTEM)}; leave them out")
    if args.seed is not None and name == "features":
        warnings.warn("features is scored on one test set, whatever the seed", MaltNote, 2)
    system = args.system or "arc-eager"
    if isinstance(system, str) and system.endswith(".json"):
        if args.root or not args.solutions:
            raise MaltError(f"{system} only checks a solution, as it is; name the system's source")
        system = Recorded(system)
    terms = GradingOptions(get_system(system, args.root), args.seed)
    if name in (*WITH_SYSTEM, "all"):
        require_no_state(terms.system, terms.smallest)
    return terms


def _write_autograder(args: argparse.Namespace, name: str, terms: GradingOptions) -> int:
    from malt_ref.cli.own_system import own_code
    from malt_ref.teaching.assignments.gradescope import write_autograder

    own = getattr(args, "system_name", None)
    seed = secrets.randbelow(10**9) if args.seed is None else args.seed
    write_autograder(
        args.gradescope,
        own_code() if own else [],
        name=name,
        system=f"system/{os.path.basename(own)}" if own else terms.system.name,
        root=args.root,
        seed=seed,
        seconds=args.time_limit or TIME_LIMIT,
    )
    print(f"Wrote {args.gradescope}. Its hidden cases are those of --seed {seed}.", file=sys.stderr)
    return 0


def _grade(args: argparse.Namespace, name: str, terms: GradingOptions) -> int:
    from malt_ref.formats.sheet import records
    from malt_ref.teaching.assignments.grading import grade_all
    from malt_ref.teaching.assignments.handouts import other_system
    from malt_ref.teaching.assignments.submissions import Finder

    grades = []
    with TemporaryDirectory() as scratch:
        found = Finder(name, scratch).submissions(args.solutions)
        jobs = args.jobs or (2 if len(found) >= LARGE_CLASS else 1)
        for made in grade_all(name, found, args.time_limit or TIME_LIMIT, terms, jobs):
            grades.append(made)
            if args.csv:
                *header, row = records([made.as_row()])
                print(*header * (len(grades) == 1), row, sep="", end="", flush=True)
            elif args.json:
                print(json.dumps(made.as_json()), flush=True)
            elif [made.submission.file] == list(map(os.path.normpath, args.solutions)):
                print(made)
                if not made.passed and (meant := other_system(made.submission.path, terms.system)):
                    warnings.warn(f"this file says to check it with {meant}", MaltNote, 2)
            else:
                print(made.summary(), flush=True)
    return 0 if all(made.passed for made in grades) else 1
