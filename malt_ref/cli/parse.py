"""`malt-ref parse`: parse a file, a --text or typed sentences with a trained model."""

import argparse

from malt_ref import formats
from malt_ref.cli import arguments, choices, typed
from malt_ref.loading import load
from malt_ref.support.errors import MaltError

EXAMPLE = """\
malt-ref parse en.malt sample:en-test.conllu -o parsed.conllu
malt-ref parse sample:en.malt --text "The cat sat on the mat." """.strip()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "model",
        metavar="MODEL",
        help="a model file made by `malt-ref train` or by the Java MaltParser, or sample:en.malt "
        "for a small built-in English model",
    )
    parser.add_argument(
        "input",
        metavar="INPUT",
        nargs="?",
        help="the file to parse: a treebank, tagged words or plain text (default: standard input, "
        "or what you type)",
    )
    parser.add_argument(
        "--text", metavar="SENTENCE", help="parse this text instead of an INPUT file"
    )
    add = parser.add_mutually_exclusive_group().add_argument
    add(
        "--lines",
        action="store_true",
        help="each line of the text is one sentence, and is still split into words",
    )
    add(
        "--wrapped",
        action="store_true",
        help="a sentence of the text may continue on the next line (this is the default if the "
        "model has a learnt tokeniser)",
    )
    add(
        "--tokenised",
        action="store_true",
        help="the text is already tokenised: it has one sentence on each line, and spaces between "
        "all its tokens",
    )
    parser.add_argument(
        "--retag",
        action="store_true",
        help="replace the input's part-of-speech tags with those of the model's tagger",
    )
    choices.add_for_model(parser, "system", "features", "learner")
    arguments.add_output(parser)
    arguments.add_to_format(parser)
    arguments.add_code(parser)
    arguments.add_jobs(parser)
    arguments.add_reading(parser)


def run(args: argparse.Namespace) -> int:
    if args.text is not None and (args.input or not args.text.strip()):
        raise MaltError("give either an INPUT file or some words with --text")
    flag = typed.text_flag(args)
    if flag and (args.columns or args.from_format not in (None, "text", "tagged")):
        raise MaltError(f"--{flag} is for plain text, so leave out --from and --columns")
    model = load(args.model, system=args.system, features=args.features, learner=args.learner)
    model = model.with_beam(args.beam) if args.beam else model
    if args.tag_column:
        model.columns = model.columns._replace(tag_column=args.tag_column)
    source = None if args.text is not None else "-" if args.input is None else args.input
    if source == "-" and typed.at_a_terminal(args):
        trees = typed.line_by_line(args, model)
    else:
        sentences = typed.sentences(args, model, source, arcs=False)
        trees = model.stream(sentences, retag=args.retag, jobs=args.jobs)
    formats.write(trees, args.output, args.to)
    return 0
