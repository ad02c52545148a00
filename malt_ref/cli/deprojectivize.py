"""`malt-ref deprojectivize`: move lifted arcs back to their original heads."""

import argparse
import sys

from malt_ref import formats
from malt_ref.cli import arguments
from malt_ref.pseudo_projective import SCHEMES, Lifter
from malt_ref.support.progress import track

EXAMPLE = """\
malt-ref projectivize sample:en-train.conllu --scheme head -o lifted.conllu
malt-ref deprojectivize lifted.conllu --scheme head -o lowered.conllu"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_treebank(parser)
    parser.add_argument(
        "--scheme",
        choices=SCHEMES,
        default="head",
        help="the scheme that `malt-ref projectivize` used to record the lifts in the labels "
        "(default: head)",
    )
    arguments.add_to_format(parser)
    arguments.add_output(parser)


def run(args: argparse.Namespace) -> int:
    lifter = Lifter(args.scheme)
    sentences = track(arguments.sentences(args, args.file), "lowering")
    formats.write(lifter.lower_from_file(sentences), args.output, args.to)
    summary = f"arcs lowered: {lifter.lowered:,}; marked, but no head found: {lifter.not_lowered:,}"
    print(summary, file=sys.stderr)
    return 0
