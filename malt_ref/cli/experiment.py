"""`malt-ref experiment`: run a grid of experiments, and write its tables and charts."""

import argparse
import os
import sys
from collections.abc import Iterator
from functools import partial

from malt_ref.cli.arguments import add_code, add_jobs
from malt_ref.cli.choices import OWN_PARTS
from malt_ref.cli.console import print_if_open
from malt_ref.experiments.own_parts import OwnPart
from malt_ref.experiments.plan import read_with_own_parts, shipped_plans
from malt_ref.support import user_files
from malt_ref.support.errors import MaltError

EXAMPLE = "malt-ref experiment samples -o results"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "plan",
        metavar="PLAN",
        help="the plan, which lists the treebanks and the settings to try: a file, or one of the "
        f"built-in plans {', '.join(shipped_plans())}",
    )
    add(
        "-o",
        "--output",
        metavar="FOLDER",
        required=True,
        help="the folder for the tables, charts and parses; runs whose results are already there "
        "are not repeated",
    )
    add(
        "--treebanks",
        metavar="FOLDER",
        help="the folder that holds the treebanks named in the plan",
    )
    add(
        "--only",
        metavar="AXIS=LEVEL",
        type=_level,
        action="append",
        default=[],
        help="run only the experiments in which a setting (AXIS) has this value (LEVEL), such as "
        "treebank=Swedish; may be repeated",
    )
    for setting, form in OWN_PARTS.items():
        add(
            f"--{setting}",
            metavar=form,
            action="append",
            default=[],
            help=f"your own {setting}, which the plan can then name as a value of `{setting}`; "
            "may be repeated",
        )
    add_code(parser)
    add_jobs(parser)
    add(
        "--dask",
        metavar="ADDRESS",
        help="run the experiments on a Dask cluster whose scheduler has this address",
    )


def run(args: argparse.Namespace) -> int:
    from malt_ref.experiments.executors import Processes, dask_cluster
    from malt_ref.experiments.runner import run_experiment

    plan = read_with_own_parts(args.plan, args.treebanks, list(_own_parts(args))).only(args.only)
    log = partial(print, file=sys.stderr)
    with dask_cluster(args.dask, log) if args.dask else Processes(args.jobs) as executor:
        report = run_experiment(plan, args.output, executor, log)
    print_if_open(report)
    return 1 if report.failures else 0


def _own_parts(args: argparse.Namespace) -> Iterator[OwnPart]:
    """Yield the user's own parts that the flags name. They have already been loaded."""
    for setting in OWN_PARTS:
        for k, value in enumerate(getattr(args, setting)):
            if isinstance(value, str):
                cause = f"here --{setting} takes only your own code, as FILE.py:NAME"
                raise MaltError(f"{cause}; write `{setting} = {value}` in the plan instead")
            typed = args.typed[setting][k]
            files = user_files.with_imports(os.path.abspath(typed.rpartition(":")[0]))
            yield OwnPart(setting, typed, value, files)


def _level(text: str) -> tuple[str, str]:
    """Split a value of --only, such as `treebank=Swedish`, into the axis and the level.

    An axis is something that the experiment varies, and a level is one of its values.
    """
    axis, equals, level = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(
            f"needs the form AXIS=LEVEL, such as treebank=Swedish, not {text!r}"
        )
    return axis.strip(), level.strip()
