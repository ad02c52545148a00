"""`malt-ref check`: check a sequence of moves against a tree, or grade an assignment."""

import argparse
import json
import os

from malt_ref.cli import assignment, derivation_arguments, typed
from malt_ref.pseudo_projective import projectivize
from malt_ref.support import textio
from malt_ref.support.errors import MaltError
from malt_ref.teaching.checker import check
from malt_ref.teaching.checker.feedback import as_json
from malt_ref.teaching.checker.notation import read_moves

EXAMPLE = (
    "malt-ref check sample:economic-news.conllu --system arc-eager "
    '--moves "SH LA SH LA RA SH LA RA SH SH LA LA RA RE RE RA"\n'
    "malt-ref check oracle --starter\n"
    "malt-ref check oracle oracle.py  # exits 1 until your solution is correct"
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    derivation_arguments.add_arguments(parser, model=False)
    answer = parser.add_mutually_exclusive_group()
    answer.add_argument(
        "--moves", metavar="MOVES", help='the moves to check, such as "SH LA+det RA"'
    )
    answer.add_argument(
        "--moves-file",
        metavar="FILE",
        help="read the moves to check from this file, or from standard input if FILE is -",
    )
    parser.add_argument(
        "--require-labels",
        action="store_true",
        help="count it as a mistake if a move builds an arc without a label",
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    assignment.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    typed.require_one_source(args)
    return assignment.run(args) if assignment.is_requested(args) else _check_moves(args)


def _check_moves(args: argparse.Namespace) -> int:
    """Check the user's moves and print the result. Return 0 if they are correct, otherwise 1."""
    if args.moves is None and args.moves_file is None:
        raise MaltError('give the moves to check, with --moves "SH LA …" or --moves-file FILE')
    if args.file == "-" == args.moves_file:
        raise MaltError(
            "standard input cannot hold both the treebank and the moves; name a file for one of "
            "them"
        )
    if args.moves and "." in args.moves and os.path.isfile(args.moves):
        raise MaltError(
            f"{args.moves} is a file, but --moves takes the moves themselves; give it with "
            "--moves-file"
        )
    if args.text is not None and args.heads is None:
        raise MaltError(
            "moves are checked against a tree, so give the head of each word with --heads, such "
            'as "2 3 0"'
        )
    derivation_arguments.prepare(args)
    system, _, scheme = derivation_arguments.deriver(args)
    gold = derivation_arguments.sentence(args)
    gold = projectivize(gold, scheme) if scheme else gold
    text, name = args.moves, None
    if text is None:
        text = "\n".join(textio.lines(args.moves_file, args.encoding))
        name = textio.name_of(args.moves_file)
    moves = read_moves(text, system, gold.labels, name)
    verdict = check(gold, moves, system, require_labels=args.require_labels)
    print(json.dumps(as_json(verdict), ensure_ascii=False) if args.json else verdict)
    return 0 if verdict else 1
