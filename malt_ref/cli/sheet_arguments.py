"""The flags of `exercise` and `exam` that choose the exercises and their sentences."""

import argparse

from malt_ref.cli import arguments, choices
from malt_ref.teaching.worksheets import MAX_WORDS, MIN_WORDS, TREES
from malt_ref.teaching.worksheets.exercises import KINDS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    choices.add_system(parser, "arc-eager")
    choices.add_features(parser, "the one that k-NN uses with the system")
    parser.add_argument(
        "--kinds",
        metavar="K,K,…",
        type=items,
        help=f"the exercises on each sheet, in order: any of {', '.join(KINDS)} (default: all)",
    )
    for option, bound, default in (
        ("--min-words", "least", MIN_WORDS),
        ("--max-words", "most", MAX_WORDS),
    ):
        parser.add_argument(
            option,
            type=arguments.positive,
            metavar="N",
            help=f"use sentences of at {bound} N words (default: {default})",
        )
    parser.add_argument("--trees", choices=TREES, help="which trees to use (default: any)")
    arguments.add_seed(parser)


def items(text: str) -> list[str]:
    """Split an argument such as "table,tree" at its commas and spaces."""
    return text.replace(",", " ").split()
