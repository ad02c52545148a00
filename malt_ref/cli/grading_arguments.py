"""The arguments that `check` and `grade` share, and the grading that both commands do."""

from __future__ import annotations

import argparse
import os
import re
import warnings
from collections.abc import Collection
from contextlib import closing
from typing import TYPE_CHECKING

from malt_ref.cli import arguments
from malt_ref.support import overwrites
from malt_ref.support.errors import MaltError, MaltNote, MaltWarning
from malt_ref.support.progress import track
from malt_ref.systems import get_system
from malt_ref.teaching.assignments import NAMES, TIME_LIMIT, WITH_SYSTEM

if TYPE_CHECKING:
    from malt_ref.teaching.assignments.cases import Assignment, GradingOptions
    from malt_ref.teaching.assignments.catalogue import Location
    from malt_ref.teaching.classes.owners import Class
    from malt_ref.teaching.classes.roster import Roster
    from malt_ref.teaching.grading.results import Grade
    from malt_ref.teaching.grading.submission import Submission

LARGE_CLASS = 20
ASSIGNMENT = (
    f"a number from 1 to {len(NAMES)}, a name ({', '.join(NAMES)}), or the folder of an assignment "
    "of your own"
)


def add_arguments(group: argparse._ActionsContainer) -> None:
    add = group.add_argument
    add(
        "--roster",
        metavar="FILE",
        help="the students: a list of names, or a gradebook from Moodle, Canvas or Blackboard",
    )
    add(
        "--layout",
        action="append",
        metavar="PATTERN",
        help="where a student's name is in the path of their work, "
        'such as "{group}/{student}"; '
        "give the flag again for each other pattern",
    )
    add(
        "--seed",
        type=int,
        metavar="N",
        help="use hidden test cases made from this seed, instead of the public ones",
    )
    add(
        "--points",
        type=_points,
        metavar="PART=N,...",
        help="the points for these parts, such as oracle=3,cost=2 (default: 1 for each part)",
    )
    add(
        "--partial-credit",
        action="store_true",
        help="give a part that fails the share of its points for the test cases that are right",
    )
    add(
        "--time-limit",
        type=arguments.positive,
        metavar="SECONDS",
        help=f"the time allowed to load a solution, and for each call (default: {TIME_LIMIT:g})",
    )
    add("--csv", action="store_true", help="print a CSV row of marks for each student")
    add(
        "--jobs",
        type=arguments.positive,
        metavar="N",
        help=f"grade N students at once (default: 2 in a class of {LARGE_CLASS} or more)",
    )


def _points(text: str) -> dict[str, float]:
    items = [re.fullmatch(r"\s*(.+?)\s*=\s*(\d{1,6}(?:\.\d+)?)\s*", x) for x in text.split(",")]
    if not all(items):
        raise argparse.ArgumentTypeError("write each part with its points, as in oracle=3,cost=2")
    return {item[1]: float(item[2]) for item in items if item}


def options(args: argparse.Namespace, where: Location, to_check: bool = True) -> GradingOptions:
    """Return the grading options that --system, --root and --seed choose for an assignment.

    `to_check` says whether solutions will be checked, which a recorded system is enough for.
    """
    from malt_ref.teaching.assignments.cases import GradingOptions
    from malt_ref.teaching.assignments.recorded import Recorded, require_no_state

    if args.csv and args.json:
        raise MaltError("give only one of --csv and --json")
    if (args.system or args.root) and where not in (*WITH_SYSTEM, "all"):
        raise MaltError(
            f"--system and --root are only for the assignments {' and '.join(WITH_SYSTEM)}; "
            "leave them out"
        )
    if args.seed is not None and where == "features":
        note = "--seed has no effect on the assignment `features`, which is tested on a treebank"
        warnings.warn(note, MaltNote, 2)
    system = args.system or "arc-eager"
    if isinstance(system, str) and system.endswith(".json"):
        if args.root or not to_check:
            raise MaltError(
                f"{system} holds the recorded moves of a transition system, not its code, so it "
                "can only be used to check a solution, and without --root; name a solution and "
                "leave out --root, or give --system the system's Python file"
            )
        system = Recorded(system)
    made = GradingOptions(get_system(system, args.root), args.seed)
    if where in (*WITH_SYSTEM, "all"):
        require_no_state(made.system, made.smallest)
    return made


def roster(args: argparse.Namespace) -> Roster | None:
    from malt_ref.teaching.classes.roster import read_roster

    return read_roster(args.roster, args.encoding) if args.roster else None


def find_class(
    args: argparse.Namespace,
    assignment: Assignment,
    students: Roster | None,
    scratch: str,
    outputs: Collection[str] = (),
    may_be_one: bool = False,
) -> Class:
    """Return who handed in what. The roster and the command's `outputs` are left out.

    Zip files are unpacked into `scratch`. If `may_be_one`, a folder may be one student's own.
    """
    from malt_ref.teaching.classes.files import CODE_ENDING, Lister
    from malt_ref.teaching.classes.owners import Finder

    outputs = [path for path in outputs if not CODE_ENDING.search(path)]
    lister = Lister(scratch, [*outputs, *([args.roster] if args.roster else [])])
    finder = Finder(args.solutions, assignment.name, lister)
    found = finder.find(students, args.layout or (), may_be_one)
    for path in [*args.solutions, *(file.path for own in found.hand_ins for file in own.files)]:
        overwrites.use(path, overwrites.READ)
    return found


def submissions(args: argparse.Namespace, assignment: Assignment, found: Class) -> list[Submission]:
    """Return each student's solution, and report the files that belong to nobody."""
    from malt_ref.render.text import shown
    from malt_ref.teaching.classes.files import no_solution_error
    from malt_ref.teaching.grading.submission import choose

    named = set(map(os.path.normpath, args.solutions))
    chosen = [choose(hand_in, assignment, named) for hand_in in found.hand_ins]
    if not chosen or not (args.solutions[1:] or args.roster or any(s.path for s in chosen)):
        raise no_solution_error(args.solutions[0])
    for file in found.strays:
        cause = "is not graded, since it belongs to nobody" if file.is_code else "belongs to nobody"
        where = " on the roster" if args.roster else ""
        kind = MaltWarning if file.is_code else MaltNote
        warnings.warn(f"{shown(file.shown)} {cause}{where}", kind, 2)
    return chosen


def grades(
    args: argparse.Namespace,
    assignment: Assignment,
    chosen: list[Submission],
    scratch: str,
    show_progress: bool = False,
) -> list[Grade]:
    """Grade the submissions. With `show_progress`, show it even if there is no terminal."""
    from malt_ref.teaching.grading import whole_class
    from malt_ref.teaching.grading.grader import Rules

    rules = Rules(args.time_limit or TIME_LIMIT, args.partial_credit, scratch=scratch)
    jobs = args.jobs or (2 if len(chosen) >= LARGE_CLASS else 1)
    with closing(whole_class.grade_all(assignment, chosen, rules, jobs)) as each:
        made = list(track(each, "grading", len(chosen), always=show_progress))
    return whole_class.with_copies_noted(made)


def format_flag(args: argparse.Namespace) -> str | None:
    return "csv" if args.csv else "json" if args.json else None
