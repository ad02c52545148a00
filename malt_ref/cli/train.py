"""`malt-ref train`"""

import argparse
import sys

from malt_ref.cli import arguments, choices
from malt_ref.formats.folders import training_files
from malt_ref.learners import NAMES
from malt_ref.model import train
from malt_ref.model.preprocessor import TAGGERS
from malt_ref.model.roots import SHAPES
from malt_ref.support import atomic
from malt_ref.support.errors import MaltError

EXAMPLE = """\
malt-ref train sample:en-train.conllu -o en.malt
malt-ref train sample:en-train.conllu -o knn.malt --features phi5 --learner knn"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", metavar="TRAIN", nargs="+", help="treebanks, a folder, or - for standard input"
    )
    parser.add_argument("-o", "--output", metavar="MODEL", required=True, help="the file to write")
    choices.add_system(parser, "arc-hybrid; arc-eager with the papers' features or learners")
    choices.add_features(parser, "one that suits the system and the learner")
    parser.add_argument("--learner", choices=NAMES, help="(default: perceptron)")
    parser.add_argument(
        "--learner-options",
        default="",
        metavar="STRING",
        help="spelt as in TiMBL and LIBSVM, and joined by =, as in --learner-options='-k 3'",
    )
    parser.add_argument(
        "--split",
        metavar="FEATURE",
        help="train one classifier for each value of this (default: p(input[0]) for svm, or none)",
    )
    parser.add_argument(
        "--split-threshold",
        type=arguments.natural,
        metavar="N",
        help="pool the values with N instances or fewer (default: 1000)",
    )
    choices.add_pseudo_projective(parser)
    parser.add_argument(
        "--roots",
        choices=SHAPES,
        help="join a parse into one tree, or leave its headless words on node 0, as the papers do "
        "(default: single, if nearly all the treebank's sentences have one root)",
    )
    parser.add_argument(
        "--tagger",
        choices=TAGGERS,
        help="for input with no tags; perceptron also learns lemmas, morphology and a tokeniser "
        "(default: perceptron; hmm with the papers' features or learners)",
    )
    parser.add_argument(
        "--beam",
        type=arguments.positive,
        default=1,
        metavar="N",
        help="keep the N best derivations",
    )
    arguments.add_code(parser)
    arguments.add_jobs(parser)
    arguments.add_seed(parser)
    arguments.add_reading(parser)


def run(args: argparse.Namespace) -> int:
    if args.output == "-" and sys.stdout.isatty():
        raise MaltError("a model is not text; name a file with -o")
    atomic.check_writable(args.output)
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
    )
    model.save(args.output)
    print(*model.report, f"saved the model as {args.output}", sep="\n", file=sys.stderr)
    return 0
