"""`malt-ref validate`."""

import argparse
import json

from malt_ref import formats
from malt_ref.cli import arguments
from malt_ref.cli.console import say
from malt_ref.evaluation.validation import Habits, Summary

EXAMPLE = "malt-ref validate sample:en-train.conllu"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_treebank(parser)
    parser.add_argument("--projective", action="store_true", help="crossing arcs are a fault too")
    parser.add_argument("--json", action="store_true", help="print the report as JSON")


def run(args: argparse.Namespace) -> int:
    summary, habits = Summary(), Habits()
    opened = formats.opened(args.file, args.from_format, args.encoding, args.columns, habits.watch)
    findings = summary.check_file(opened, habits, args.tag_column, args.projective)
    if args.json:
        faults = [finding.as_json() for finding in findings]
        say(json.dumps(summary.as_json() | {"faults": faults}, ensure_ascii=False, indent=2))
    else:
        for finding in findings:
            say(finding)
        say(summary)
    return 1 if summary.illformed else 0
