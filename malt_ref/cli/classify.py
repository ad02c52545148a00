"""`malt-ref classify`: train a classifier on one file of instances, and test it on another."""

import argparse
import sys
from collections.abc import Sequence
from typing import Any, TextIO

from malt_ref.cli import arguments, choices
from malt_ref.features import get_features
from malt_ref.formats.instances import read_instances
from malt_ref.learners import Setting, optional
from malt_ref.learners.optional import FeatureInfo, FeatureList
from malt_ref.model.own_parts import named_learner
from malt_ref.render.tables import table_text
from malt_ref.support import atomic, endings, progress, textio
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.table import Table

EXAMPLE = """\
malt-ref classify train.tsv train.tsv --learner knn --learner-options="-a 1" -o classes.txt
malt-ref classify train.tsv --features phi5 --weights --mvdm "p(input[0])" """.strip()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "train",
        metavar="TRAIN",
        help="the training instances, one on each line: feature values and then the class, "
        "separated by tabs (`malt-ref instances` writes such a file)",
    )
    parser.add_argument(
        "test",
        metavar="TEST",
        nargs="?",
        help="the instances to classify, in the same format; the predicted class of each is "
        "printed",
    )
    choices.add_learner(parser, "knn")
    parser.add_argument(
        "--learner-options",
        default="",
        metavar="STRING",
        help="options for the learner; knn has the options and defaults of TiMBL, and svm those "
        'of LIBSVM; write = before them, as in --learner-options="-m M -k 5"',
    )
    arguments.add_code(parser)
    parser.add_argument(
        "--explain", action="store_true", help="after each predicted class, show why it was chosen"
    )
    parser.add_argument(
        "--weights", action="store_true", help="print the weight of each feature (only for knn)"
    )
    parser.add_argument(
        "--mvdm",
        action="append",
        default=[],
        metavar="FEATURE",
        help="print the MVDM distances between the values of this feature (only for knn); may be "
        "repeated",
    )
    parser.add_argument(
        "--features",
        metavar="NAME|FILE",
        help="take the names of the columns from this feature model (default: the columns are "
        "called 1, 2, …)",
    )
    arguments.add_jobs(parser)
    arguments.add_seed(parser)
    arguments.add_encoding(parser)
    arguments.add_output(parser)


def run(args: argparse.Namespace) -> int:
    _check(args)
    endings.chosen(args.output, ("txt", "tsv"))
    setting = Setting(args.seed, args.jobs)
    learner, _ = named_learner(args.learner or "knn", args.learner_options, setting)
    with atomic.writing(args.output) as out:
        instances, classes = read_instances(args.train, args.encoding)
        if not instances:
            place = Place(textio.name_of(args.train))
            raise MaltError(
                "holds no instances; make a file of them with `malt-ref instances`", place
            )
        features = _features(args, len(instances[0]))
        names = features.names
        queries, gold = (
            read_instances(args.test, args.encoding, len(names)) if args.test else ([], [])
        )
        classifier = optional.fit(learner, features, instances, classes)
        explain = optional.required(classifier, "explain") if args.explain else None
        _show(_feature_tables(args, classifier, names), out)
        right = 0
        for query, expected in progress.track(zip(queries, gold), "classifying", len(queries)):
            answer = next(iter(classifier.rank(query)))
            right += answer == expected
            print(answer, file=out)
            if explain:
                _show(explain(query, names), out)
    if args.test:
        share = f" ({right / len(gold):.2%})" if gold else ""
        print(f"{right:,} of {len(gold):,} right{share}", file=sys.stderr)
    return 0


def _check(args: argparse.Namespace) -> None:
    """Raise an error if the arguments cannot be used together."""
    tables = args.weights or args.mvdm
    if not args.test and (args.explain or not tables):
        raise MaltError("name a TEST file to classify, or ask only for --weights or --mvdm")
    if args.train == args.test == "-":
        raise MaltError("standard input can be read only once; name a file for TRAIN or TEST")


def _features(args: argparse.Namespace, count: int) -> FeatureList:
    """Return the names and kinds of the `count` columns: those of --features, or else 1, 2, …"""
    if not args.features:
        return FeatureList(FeatureInfo(str(k), str(k)) for k in range(1, count + 1))
    model = get_features(args.features, args.encoding)
    if len(model) != count:
        raise MaltError(
            f"has {count} features, but {model.title} has {len(model)}; give --features the "
            "feature model that this file was made with",
            Place(textio.name_of(args.train)),
        )
    return model.info


def _feature_tables(args: argparse.Namespace, classifier: Any, names: Sequence[str]) -> list[Table]:
    """Return the tables that --weights and --mvdm ask for."""
    if (args.weights or args.mvdm) and not optional.method(classifier, "weight_table"):
        raise MaltError("--weights and --mvdm work only with k-NN; use --learner knn")
    weights = [classifier.weight_table(names)] if args.weights else []
    return weights + [classifier.mvdm_table(names, name) for name in args.mvdm]


def _show(tables: list[Table], out: TextIO) -> None:
    for table in tables:
        print(table_text(table), end="\n\n", file=out)
