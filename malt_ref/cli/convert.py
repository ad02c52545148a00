"""`malt-ref convert`."""

import argparse

from malt_ref import formats
from malt_ref.cli import arguments
from malt_ref.evaluation.label_maps import read_label_map
from malt_ref.formats import given
from malt_ref.formats.head_rules import SCHEMES, read_brackets
from malt_ref.support.errors import MaltError
from malt_ref.support.progress import track

EXAMPLE = "malt-ref convert sample:en-test.conllu --to xml -o en-test.xml"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_treebank(parser)
    arguments.add_to_format(parser)
    arguments.add_output(parser)
    add = parser.add_argument_group("from Penn Treebank brackets").add_argument
    add("--head-rules", metavar="NAME|FILE", help="the head table: yamada-matsumoto, or a file")
    add("--labels", choices=SCHEMES, help="how arcs are labelled (default: b, as in NP-SBJ)")
    add("--relabel", metavar="NAME|FILE", help="then rename the labels through a label map")


def run(args: argparse.Namespace) -> int:
    if args.head_rules and (args.from_format or args.columns):
        raise MaltError("--head-rules reads brackets, so leave out --from and --columns")
    if args.head_rules:
        sentences = read_brackets(
            args.file,
            args.head_rules,
            labels=args.labels or "b",
            label_map=read_label_map(args.relabel) if args.relabel else None,
            encoding=args.encoding,
        )
    elif args.labels or args.relabel:
        raise MaltError("--labels and --relabel apply to brackets; add --head-rules")
    else:
        sentences = given.sound(arguments.sentences(args, args.file))
    formats.write(track(sentences, "converting"), args.output, args.to)
    return 0
