"""`malt-ref train`: train a parser on a treebank, and save the model."""

import argparse
import sys
import warnings

from malt_ref.cli import arguments, choices
from malt_ref.features import FeatureModel
from malt_ref.formats.folders import training_files
from malt_ref.learners import optional
from malt_ref.model import train
from malt_ref.model.blends import MEMBERS
from malt_ref.model.preprocessor import TAGGERS
from malt_ref.model.roots import SHAPES
from malt_ref.support import atomic, endings
from malt_ref.support.errors import MaltError, MaltNote

EXAMPLE = """\
malt-ref train sample:en-train.conllu -o en.malt
malt-ref train sample:en-train.conllu -o knn.malt --features phi5 --learner knn"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        metavar="TRAIN",
        nargs="+",
        help="the training data: treebank files, a folder that holds them, or - for standard input",
    )
    parser.add_argument(
        "-o", "--output", metavar="MODEL", required=True, help="the model file to write"
    )
    choices.add_system(
        parser,
        "arc-hybrid; but arc-eager with the features or learners of the MaltParser papers, such "
        "as phi5, knn or svm",
    )
    choices.add_features(parser, "one that suits the system and the learner")
    choices.add_learner(parser, "perceptron")
    parser.add_argument(
        "--learner-options",
        default="",
        metavar="STRING",
        help="options for the learner; knn has the options of TiMBL, and svm those of LIBSVM; "
        'write = before them, as in --learner-options="-k 3"',
    )
    parser.add_argument(
        "--split",
        metavar="FEATURE",
        help="train a separate classifier for each value of this feature (default: for svm, "
        "p(input[0]), the next word's tag; otherwise none)",
    )
    parser.add_argument(
        "--split-threshold",
        type=arguments.natural,
        metavar="N",
        help="with --split: the values that have at most N training instances share one "
        "classifier (default: 1000)",
    )
    choices.add_pseudo_projective(parser)
    parser.add_argument(
        "--roots",
        choices=SHAPES,
        help="what to do if a parse has several root words: single joins them into one tree, and "
        "forest leaves them all attached to the root node, as in the MaltParser papers (default: "
        "single, if nearly all the treebank's sentences have one root)",
    )
    parser.add_argument(
        "--tagger",
        choices=TAGGERS,
        help="the part-of-speech tagger to train, so that the model can parse untagged text; "
        "perceptron also learns lemmas, morphology and a tokeniser (default: perceptron; but hmm "
        "with the features or learners of the MaltParser papers, and with your own learner)",
    )
    parser.add_argument(
        "--beam",
        type=arguments.positive,
        default=1,
        metavar="N",
        help="use beam search, which keeps the N best partial parses at each step (default: 1, "
        "which is greedy parsing)",
    )
    parser.add_argument(
        "--backwards",
        action="store_true",
        help="read each sentence from its last word to its first; the trees that `parse` writes "
        "still have their words in the usual order",
    )
    parser.add_argument(
        "--blend",
        type=arguments.positive,
        default=1,
        metavar="N",
        help=f"train N different parsers (at most {len(MEMBERS)}), which vote on each arc; "
        "three or more are more accurate than one, and take about N times as long "
        "(default: 1, a single parser)",
    )
    parser.add_argument(
        "--calibrate",
        action="store_true",
        help="also learn the probabilities for `parse --confidence`; this sets some sentences "
        "aside, trains a second model on the rest, and tests that model on them, so training "
        "takes nearly twice as long",
    )
    parser.add_argument(
        "--dev",
        metavar="FILE",
        help="learn the probabilities for `parse --confidence` from the trees in this file; this "
        "is faster than --calibrate, and does not change the parser",
    )
    arguments.add_code(parser)
    arguments.add_jobs(parser)
    arguments.add_seed(parser)
    arguments.add_reading(parser)


def run(args: argparse.Namespace) -> int:
    if args.output == "-" and sys.stdout.isatty():
        raise MaltError(
            "a model is binary data, so it cannot be written to a terminal; name a file with -o"
        )
    if args.dev == "-" and "-" in args.files:
        raise MaltError("only one of TRAIN and --dev can be standard input; name the other")
    endings.chosen(args.output, ["malt"])
    atomic.check_writable(args.output)
    _check_own_parts(args)
    model = train(
        (tree for file in training_files(args.files) for tree in arguments.sentences(args, file)),
        system=args.system,
        root=args.root,
        features=choices.features(args),
        learner=args.learner,
        learner_options=args.learner_options,
        split=args.split,
        split_threshold=args.split_threshold,
        pseudo_projective=args.pseudo_projective,
        roots=args.roots,
        tagger=args.tagger,
        beam=args.beam,
        jobs=args.jobs,
        seed=args.seed,
        backwards=args.backwards,
        blend=args.blend,
        calibrate=args.calibrate,
        dev=None if args.dev is None else arguments.sentences(args, args.dev),
    )
    model.save(args.output)
    print(*model.report, f"saved the model as {args.output}", sep="\n", file=sys.stderr)
    return 0


def _check_own_parts(args: argparse.Namespace) -> None:
    """Report, before a long training, what is likely to be a mistake in the user's own parts."""
    if optional.method(args.learner, "rank"):  # the learner is also the classifier to be saved
        optional.required(args.learner, "state")
        optional.required(args.learner, "restore")
    if isinstance(args.features, FeatureModel) and len(args.features) == 1:
        [name] = args.features.names
        message = (
            f"{name} is the parser's only feature; to add it to the default ones, write "
            f'`features = malt_ref.get_features("arc-hybrid").plus({name})` in your file, and give '
            "--features FILE.py:features"
        )
        warnings.warn(message, MaltNote, stacklevel=2)
