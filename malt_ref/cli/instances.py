"""`malt-ref instances`: write the training instances that the oracle makes from a treebank."""

import argparse
import sys

from malt_ref.cli import arguments, choices
from malt_ref.formats.instances import write_libsvm, write_timbl
from malt_ref.model.training import training_instances
from malt_ref.support import atomic, endings

EXAMPLE = "malt-ref instances sample:en-train.conllu --features phi5 --to timbl -o train.tsv"

WRITERS = {"timbl": write_timbl, "libsvm": write_libsvm}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    arguments.add_treebank(parser)
    choices.add_system(parser, "arc-eager")
    choices.add_features(parser, "the one that k-NN and the SVM use with the system")
    choices.add_pseudo_projective(parser)
    parser.add_argument(
        "--to",
        choices=WRITERS,
        help="the output's format: timbl is feature values and then the class, separated by tabs; "
        "libsvm is the numeric format of LIBSVM (default: timbl)",
    )
    arguments.add_output(parser)


def run(args: argparse.Namespace) -> int:
    if not args.to:
        endings.chosen(args.output, ("tsv", "tab", "txt"), "--to")
    report: list[str] = []
    with atomic.writing(args.output) as file:
        pairs = training_instances(
            arguments.sentences(args, args.file),
            report,
            system=args.system or "arc-eager",
            root=args.root,
            features=choices.features(args),
            pseudo_projective=args.pseudo_projective,
        )
        WRITERS[args.to or "timbl"](pairs, file)
    for line in report:
        print(line, file=sys.stderr)
    return 0
