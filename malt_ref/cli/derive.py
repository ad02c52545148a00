"""`malt-ref derive`: print the moves that build each tree."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator

from malt_ref.cli import arguments, derivation_arguments
from malt_ref.derivation import Derivation
from malt_ref.render.output.transition_table import FORMATS, listing, transitions
from malt_ref.support import atomic, endings
from malt_ref.support.errors import Underivable

EXAMPLE = """\
malt-ref derive --text "The dog barked" --heads "2 3 0"
malt-ref derive sample:economic-news.conllu --system arc-standard
malt-ref derive sample:nonprojective.conllu --system swap --to moves"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    derivation_arguments.add_arguments(parser, sentence="all")
    parser.add_argument(
        "--to",
        choices=FORMATS,
        help="the output's format; table shows the configuration at each step, and moves prints "
        "only the moves, with one line for each sentence (default: from the ending of OUT, or "
        "else table)",
    )
    parser.add_argument(
        "--full", action="store_true", help="show the whole stack and buffer, even if they are long"
    )
    arguments.add_output(parser)


def run(args: argparse.Namespace) -> int:
    args.to = args.to or endings.chosen(args.output, ("txt", *FORMATS), "--to") or "table"
    derivation_arguments.prepare(args)
    deriver = derivation_arguments.deriver(args)
    failures: list[Underivable] = []

    def derivations() -> Iterator[Derivation | None]:
        """Yield each sentence's derivation, or None if the system cannot build its tree.

        Raise the first error only if no tree at all could be built.
        """
        count = 0
        for sentence in derivation_arguments.sentences(args, args.file):
            count += 1
            try:
                yield deriver.derive(sentence)
            except Underivable as error:
                failures.append(error)
                yield None
        if failures and len(failures) == count:
            raise failures[0]

    with atomic.writing(args.output) as file:
        if args.sentence:
            one = deriver.derive(derivation_arguments.sentence(args))
            alone = args.to == "json"  # write one JSON object, not a list that holds one object
            pieces = (
                [transitions(one, "json"), "\n"] if alone else listing([one], args.to, args.full)
            )
        else:
            pieces = listing(derivations(), args.to, args.full)
        file.writelines(pieces)
    for failure in failures:
        print(failure, file=sys.stderr)
    return 1 if failures else 0
