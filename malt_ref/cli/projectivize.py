"""`malt-ref projectivize`: make trees projective by lifting the arcs that cross."""

import argparse
import sys
from collections.abc import Iterable, Iterator

from malt_ref import formats
from malt_ref.cli import arguments
from malt_ref.graph import Sentence
from malt_ref.pseudo_projective import COVERED_ROOTS, ORDERS, SCHEMES, Lifter, lifts
from malt_ref.support.progress import track

EXAMPLE = "malt-ref projectivize sample:en-train.conllu --scheme head -o lifted.conllu"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_treebank(parser)
    parser.add_argument(
        "--scheme",
        choices=SCHEMES,
        default="head",
        help="what the labels record so that a lift can be undone: nothing (baseline), the label "
        "of the original head (head), the path down to the original head (path), or both "
        "(default: head)",
    )
    parser.add_argument(
        "--covered-roots",
        choices=COVERED_ROOTS,
        default="none",
        help="what to do with a root word that lies under another arc: lift that arc (none), "
        "leave it (ignore), or attach the word to the left end, right end or head of that arc "
        "(default: none)",
    )
    parser.add_argument(
        "--lifting-order",
        choices=ORDERS,
        default="shortest",
        help="which non-projective arc to lift first: the shortest, or the deepest in the tree "
        "(default: shortest)",
    )
    parser.add_argument(
        "--report",
        action="store_true",
        help="for each lift, print the word and its old and new head on standard error",
    )
    arguments.add_to_format(parser)
    arguments.add_output(parser)


def run(args: argparse.Namespace) -> int:
    lifter = Lifter(args.scheme, args.covered_roots, args.lifting_order)
    sentences = arguments.sentences(args, args.file)
    sentences = _reported(sentences, lifter) if args.report else track(sentences, "lifting")
    formats.write(lifter.lift_for_file(sentences), args.output, args.to)
    print(f"arcs lifted: {lifter.lifted:,}", file=sys.stderr)
    return 0


def _reported(sentences: Iterable[Sentence], lifter: Lifter) -> Iterator[Sentence]:
    """Yield each sentence unchanged, and print to standard error which words will be lifted."""
    for sentence in sentences:
        for lift in lifts(sentence, covered_roots=lifter.covered_roots, order=lifter.order):
            word, old, new = map(sentence.name, lift)
            place = sentence.place_of(lift.dependent)
            print(f"{place}: {word} moves from {old} to {new}", file=sys.stderr)
        yield sentence
