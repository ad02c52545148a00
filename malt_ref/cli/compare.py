"""`malt-ref compare`: McNemar's test on two parses of the same sentences."""

import argparse
import json

from malt_ref.cli.eval import add_scoring, conventions, streams
from malt_ref.experiments.significance import compare
from malt_ref.render.tables import table_text
from malt_ref.support import atomic, endings

EXAMPLE = """\
malt-ref train sample:en-train.conllu --learner knn --features phi1 -o a.malt
malt-ref train sample:en-train.conllu --learner knn --features phi3 -o b.malt
malt-ref parse a.malt sample:en-test.conllu -o a.conllu
malt-ref parse b.malt sample:en-test.conllu -o b.conllu
malt-ref compare sample:en-test.conllu a.conllu b.conllu"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("gold", metavar="GOLD", help="the file with the correct trees")
    parser.add_argument(
        "a", metavar="PARSED_A", help="the first parser's output for the same words"
    )
    parser.add_argument(
        "b", metavar="PARSED_B", help="the second parser's output for the same words"
    )
    add_scoring(parser)


def run(args: argparse.Namespace) -> int:
    as_json = args.json or endings.chosen(args.output, ("txt", "json"), "--json")
    comparison = compare(*streams(args, args.gold, args.a, args.b), **conventions(args))
    with atomic.writing(args.output) as out:
        if as_json:
            print(json.dumps(comparison.as_json(), ensure_ascii=False, indent=2), file=out)
        else:
            print(table_text(comparison.table()), file=out)
    return 0
