"""`malt-ref blend`: vote among several parses of the same sentences."""

import argparse

from malt_ref import formats
from malt_ref.blend.parses import winners
from malt_ref.cli import arguments

EXAMPLE = """\
malt-ref train sample:sv.conllu --tagger none -o a.malt
malt-ref train sample:sv.conllu --tagger none --backwards -o b.malt
malt-ref train sample:sv.conllu --tagger none --system swap -o c.malt
malt-ref parse a.malt sample:sv.conllu -o a.conllu
malt-ref parse b.malt sample:sv.conllu -o b.conllu
malt-ref parse c.malt sample:sv.conllu -o c.conllu
malt-ref blend a.conllu b.conllu c.conllu --votes -o blended.conllu"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        metavar="PARSED",
        nargs="+",
        help="two or more parses of the same words, from any parsers; give the best one first, "
        "because it wins ties, and its other columns are kept",
    )
    arguments.add_votes(parser, "")
    arguments.add_output(parser)
    arguments.add_to_format(parser)
    arguments.add_reading(parser)


def run(args: argparse.Namespace) -> int:
    if args.votes:
        arguments.require_misc_column(args, "--votes")
    trees = winners(arguments.streams(args, *args.files), args.votes)
    formats.write(trees, args.output, args.to)
    return 0
