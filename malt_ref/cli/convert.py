"""`malt-ref convert`: change a treebank's format, or convert brackets to dependency trees."""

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
    add = parser.add_argument_group(
        "converting Penn Treebank brackets to dependency trees"
    ).add_argument
    add(
        "--head-rules",
        metavar="NAME|FILE",
        help="read FILE as brackets, and find the head of each phrase with these rules: "
        "yamada-matsumoto, or a file of rules",
    )
    add(
        "--labels",
        choices=SCHEMES,
        help="how to label the arcs: b is the phrase's category and grammatical role (NP-SBJ), g "
        "is only the role (SBJ), and collins is the categories of the dependent, its parent and "
        "the head (NP/S/VP) (default: b)",
    )
    add(
        "--relabel",
        metavar="NAME|FILE",
        help="after labelling the arcs, rename the labels with this label map: a built-in one "
        "such as b-to-g, or a file",
    )


def run(args: argparse.Namespace) -> int:
    if args.head_rules and (args.from_format or args.columns):
        raise MaltError(
            "with --head-rules the input is read as Penn Treebank brackets, so leave out --from "
            "and --columns"
        )
    if args.head_rules:
        sentences = read_brackets(
            args.file,
            args.head_rules,
            labels=args.labels or "b",
            label_map=read_label_map(args.relabel) if args.relabel else None,
            encoding=args.encoding,
        )
    elif args.labels or args.relabel:
        raise MaltError(
            "--labels and --relabel apply only to Penn Treebank brackets; add --head-rules, or "
            "leave them out"
        )
    else:
        sentences = given.require_valid_heads(arguments.sentences(args, args.file))
    formats.write(track(sentences, "converting"), args.output, args.to)
    return 0
