"""`malt-ref validate`: list the sentences of a treebank that are not well-formed trees."""

import argparse
import json
import warnings

from malt_ref import formats
from malt_ref.cli import arguments
from malt_ref.cli.console import print_if_open
from malt_ref.evaluation.validation import EncodingProblems, Summary
from malt_ref.support.errors import MaltWarning

EXAMPLE = "malt-ref validate sample:en-train.conllu"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_treebank(parser)
    parser.add_argument(
        "--projective",
        action="store_true",
        help="also report trees that are not projective (that have crossing arcs)",
    )
    parser.add_argument("--json", action="store_true", help="print the report as JSON")


def run(args: argparse.Namespace) -> int:
    summary, problems = Summary(), EncodingProblems()
    opened = formats.opened(
        args.file, args.from_format, args.encoding, args.columns, problems.watch
    )
    findings = summary.check_file(opened, problems, args.tag_column, args.projective)
    if args.json:
        errors = [finding.as_json() for finding in findings]
        print_if_open(
            json.dumps(summary.as_json() | {"faults": errors}, ensure_ascii=False, indent=2)
        )
    else:
        for finding in findings:
            print_if_open(finding)
        print_if_open(summary)
    for message in summary.typos.messages():
        warnings.warn(message, MaltWarning, stacklevel=2)
    return 1 if summary.illformed else 0
