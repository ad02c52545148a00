"""`malt-ref derive`"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator

from malt_ref.cli import arguments, following
from malt_ref.derivation import Derivation
from malt_ref.render.output.transition_table import FORMATS, listing, transitions
from malt_ref.support import atomic
from malt_ref.support.errors import Underivable

EXAMPLE = """\
malt-ref derive --text "The dog barked" --heads "2 3 0"
malt-ref derive sample:economic-news.conllu --system arc-standard
malt-ref derive sample:nonprojective.conllu --system swap --to moves"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    following.add_arguments(parser, sentence="all")
    parser.add_argument(
        "--to",
        choices=FORMATS,
        default="table",
        help="the form of the output; moves gives one sentence a line (default: table)",
    )
    parser.add_argument("--full", action="store_true", help="never cut a long stack or buffer")
    arguments.add_output(parser)


def run(args: argparse.Namespace) -> int:
    following.settle(args)
    follower = following.follower(args)
    failures: list[Underivable] = []

    def derivations() -> Iterator[Derivation | None]:
        """One crossing arc should not hide the derivations of all the other sentences."""
        count = 0
        for sentence in following.sentences(args, args.file):
            count += 1
            try:
                yield follower.derive(sentence)
            except Underivable as error:
                failures.append(error)
                yield None
        if failures and len(failures) == count:
            raise failures[0]

    with atomic.writing(args.output) as file:
        if args.sentence:
            one = follower.derive(following.sentence(args))
            alone = args.to == "json"  # an object, not a list of one
            pieces = (
                [transitions(one, "json"), "\n"] if alone else listing([one], args.to, args.full)
            )
        else:
            pieces = listing(derivations(), args.to, args.full)
        file.writelines(pieces)
    for failure in failures:
        print(failure, file=sys.stderr)
    return 1 if failures else 0
