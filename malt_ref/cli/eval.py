"""`malt-ref eval`: score a parse against the gold trees."""

import argparse
import json
from collections.abc import Iterator
from typing import Any

from malt_ref.cli.arguments import add_output, add_reading, sentences
from malt_ref.evaluation import evaluate
from malt_ref.evaluation.label_maps import read_label_map
from malt_ref.evaluation.scores import BREAKDOWNS
from malt_ref.evaluation.verdicts import PUNCT, SUBTYPES
from malt_ref.formats import sheet
from malt_ref.graph import Sentence
from malt_ref.render.tables import table_text
from malt_ref.support import atomic
from malt_ref.support.errors import MaltError

EXAMPLE = """\
malt-ref train sample:en-train.conllu -o en.malt
malt-ref parse en.malt sample:en-test.conllu -o parsed.conllu
malt-ref eval sample:en-test.conllu parsed.conllu --punct exclude --by label"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("gold", metavar="GOLD", help="the right trees")
    parser.add_argument("parsed", metavar="PARSED", help="a parse of the same text")
    parser.add_argument(
        "--by",
        choices=BREAKDOWNS,
        action="append",
        default=[],
        help="add results by the kind of word, arc or sentence, or the commonest confusions of "
        "labels; may be repeated",
    )
    parser.add_argument(
        "--csv",
        action="store_true",
        help="write one table as CSV; with --by confusion, the whole matrix",
    )
    add_scoring(parser)


def run(args: argparse.Namespace) -> int:
    if args.csv and (args.json or len(args.by) > 1):
        raise MaltError("a CSV file holds one table; with --csv, give one --by, and no --json")
    scores = evaluate(*streams(args, args.gold, args.parsed), **conventions(args))
    with atomic.writing(args.output) as out:
        if args.json:
            print(json.dumps(scores.as_json(args.by), ensure_ascii=False, indent=2), file=out)
        elif args.csv:
            table = scores.matrix() if args.by == ["confusion"] else scores.table(*args.by)
            out.writelines(sheet.rows([table.columns, *table.rows]))
        else:
            print(scores, *(table_text(scores.table(by)) for by in args.by), sep="\n\n", file=out)
    return 0


def add_scoring(parser: argparse.ArgumentParser) -> None:
    """The arguments that `compare` has too."""
    add = parser.add_argument
    add("--punct", choices=PUNCT, default="include", help="punctuation (default: include)")
    add(
        "--subtypes",
        choices=SUBTYPES,
        default="keep",
        help="`cut` scores nmod:poss as nmod, like the CoNLL 2018 scorer (default: keep; "
        "always cut where eval must align the words)",
    )
    add("--label-map", metavar="NAME|FILE", help="rename the labels of every file first")
    add("--json", action="store_true", help="write JSON")
    add_output(parser)
    add_reading(parser)


def conventions(args: argparse.Namespace) -> dict[str, Any]:
    label_map = read_label_map(args.label_map) if args.label_map else None
    return {"punct": args.punct, "subtypes": args.subtypes, "label_map": label_map}


def streams(args: argparse.Namespace, *sources: str) -> list[Iterator[Sentence]]:
    if sources.count("-") > 1:
        raise MaltError("only one of the files can be standard input; name the others")
    return [sentences(args, source) for source in sources]
