"""`malt-ref parse`: parse a file, a --text or typed sentences with a trained model."""

import argparse
from collections.abc import Callable, Iterator
from functools import partial

from malt_ref import formats
from malt_ref.cli import arguments, choices, typed
from malt_ref.graph import Sentence
from malt_ref.loading import load
from malt_ref.model import Model, assessing
from malt_ref.support import overwrites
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
    parser.add_argument(
        "--confidence",
        action="store_true",
        help="add a note such as Confidence=0.87 to each word's MISC column: the estimated chance "
        "that its head and label are right; the model must be trained with --calibrate or --dev",
    )
    arguments.add_votes(parser, "for a blend: ")
    parser.add_argument(
        "--least-certain",
        type=arguments.positive,
        metavar="N",
        help="write only the N sentences about which the parser is least certain, so that you "
        "can correct them; they are written with their ids, and this needs no calibration",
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
    model = _chosen_model(model, args)
    if args.tag_column:
        model.columns = model.columns._replace(tag_column=args.tag_column)
    source = None if args.text is not None else "-" if args.input is None else args.input
    parse = _parsing_function(model, args)
    if args.least_certain and source:  # a few sentences must not replace the whole input
        overwrites.use(source, overwrites.READ)
    if source == "-" and not args.least_certain and typed.at_a_terminal(args):
        trees = typed.line_by_line(args, model, parse)
    else:
        trees = parse(typed.sentences(args, model, source, arcs=False), jobs=args.jobs)
    formats.write(trees, args.output, args.to)
    return 0


def _chosen_model(loaded: Model, args: argparse.Namespace) -> Model:
    """Apply --member and --beam to the model. Refuse them if --votes or --confidence conflicts."""
    model = choices.chosen_model(loaded, args)
    if args.votes and args.member:
        raise MaltError("--votes needs all the members of the blend; leave out --member")
    if args.confidence and loaded.calibration and not model.calibration:
        raise MaltError(
            "--confidence is calibrated only for the model as it was trained; leave out "
            + ("--member" if args.member else "--beam")
        )
    return model


def _parsing_function(model: Model, args: argparse.Namespace) -> Callable[..., Iterator[Sentence]]:
    """Return the function that takes sentences, and yields the trees that the flags ask for."""
    if not (args.confidence or args.votes or args.least_certain):
        return partial(model.stream, retag=args.retag)
    if args.confidence or args.votes:
        arguments.require_misc_column(args, "--confidence" if args.confidence else "--votes")
    assessing.require(model, args.confidence, args.votes)
    notes = {"confidence": args.confidence, "votes": args.votes}
    return partial(assessing.trees, model, **notes, count=args.least_certain, retag=args.retag)
