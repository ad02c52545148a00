"""`malt-ref experiment`: run a grid of experiments, and write its tables and charts."""

import argparse
import sys
from functools import partial

from malt_ref.cli.arguments import add_code, add_jobs
from malt_ref.experiments.plan import read_plan, shipped_plans

EXAMPLE = "malt-ref experiment samples -o results"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("plan", metavar="PLAN", help=f"a file, or one of {', '.join(shipped_plans())}")
    add(
        "-o",
        "--output",
        metavar="FOLDER",
        required=True,
        help="for the tables, charts and parses; runs that are there already are not repeated",
    )
    add("--treebanks", metavar="FOLDER", help="where the treebanks that the plan names are")
    add(
        "--only",
        metavar="AXIS=LEVEL",
        type=_level,
        action="append",
        default=[],
        help="run a part of the grid, such as treebank=Swedish; may be repeated",
    )
    add_code(parser)
    add_jobs(parser)
    add("--dask", metavar="ADDRESS", help="run on the workers of this Dask scheduler")


def run(args: argparse.Namespace) -> int:
    from malt_ref.experiments.executors import Processes, dask_cluster
    from malt_ref.experiments.runner import run_experiment

    plan = read_plan(args.plan, args.treebanks).only(args.only)
    log = partial(print, file=sys.stderr)
    with dask_cluster(args.dask, log) if args.dask else Processes(args.jobs) as executor:
        report = run_experiment(plan, args.output, executor, log)
    print(report)
    return 1 if report.failures else 0


def _level(text: str) -> tuple[str, str]:
    axis, equals, level = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(
            f"needs an axis and a level, as treebank=Swedish: {text!r}"
        )
    return axis.strip(), level.strip()
