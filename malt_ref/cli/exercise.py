"""`malt-ref exercise`"""

import argparse

from malt_ref.cli import arguments, choices
from malt_ref.support import atomic, textio
from malt_ref.teaching.worksheets import MAX_WORDS, MIN_WORDS, TREES, worksheets
from malt_ref.teaching.worksheets.exercises import KINDS
from malt_ref.teaching.worksheets.typesetting import FORMATS, typeset

EXAMPLE = """\
malt-ref exercise data/samples/en-train.conllu --system arc-eager --students 3 -o sheets.tex
malt-ref exercise data/samples/en-train.conllu --system arc-eager --students 3 --key -o keys.tex"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_treebank(parser)
    choices.add_system(parser, "arc-eager")
    choices.add_features(parser, "the one that k-NN uses with the system")
    parser.add_argument(
        "--kinds", metavar="K,K,…", help=f"any of {', '.join(KINDS)}, in order (default: all)"
    )
    for option, default in ("--min-words", MIN_WORDS), ("--max-words", MAX_WORDS):
        parser.add_argument(
            option, type=arguments.positive, metavar="N", help=f"of a sentence (default: {default})"
        )
    parser.add_argument("--trees", choices=TREES, default="any", help="which trees to use")
    parser.add_argument(
        "--students",
        metavar="N|FILE",
        help="make a different sheet for each of N students, or for each name in a file",
    )
    arguments.add_seed(parser)
    parser.add_argument("--key", action="store_true", help="write the answers, not the questions")
    parser.add_argument(
        "--to", choices=FORMATS, help="(default: latex if OUT ends in .tex, or else markdown)"
    )
    arguments.add_output(parser)


def run(args: argparse.Namespace) -> int:
    students: int | list[str] | None = None
    if args.students and args.students.isascii() and args.students.isdigit():
        students = int(args.students)
    elif args.students:
        students = list(filter(None, map(str.strip, textio.lines(args.students, args.encoding))))
    sheets = worksheets(
        arguments.sentences(args, args.file),
        args.system or "arc-eager",
        args.root,
        students=students,
        kinds=args.kinds and args.kinds.replace(",", " ").split(),
        min_words=args.min_words,
        max_words=args.max_words,
        trees=args.trees,
        features=choices.features(args),
        seed=args.seed,
    )
    to = args.to or ("latex" if args.output.endswith(".tex") else "markdown")
    with atomic.writing(args.output) as file:
        file.write(typeset(sheets, to, args.key))
    return 0
