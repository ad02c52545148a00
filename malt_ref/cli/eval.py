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
from malt_ref.support import atomic, endings
from malt_ref.support.errors import MaltError

EXAMPLE = """\
malt-ref train sample:en-train.conllu -o en.malt
malt-ref parse en.malt sample:en-test.conllu -o parsed.conllu
malt-ref eval sample:en-test.conllu parsed.conllu --punct exclude --by label"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("gold", metavar="GOLD", help="the file with the correct trees")
    parser.add_argument("parsed", metavar="PARSED", help="the parser's output for the same text")
    parser.add_argument(
        "--by",
        choices=BREAKDOWNS,
        action="append",
        default=[],
        help="add a table of scores for each label, tag, sentence length, distance to the head, "
        "arc direction or depth in the tree, or for projective and non-projective arcs; confusion "
        "lists the labels that are most often confused; confidence compares the notes of "
        "`parse --confidence` with how often the words are right; may be repeated",
    )
    parser.add_argument(
        "--csv",
        action="store_true",
        help="write the scores, or the table of one --by, as CSV; with --by confusion, write the "
        "whole confusion matrix",
    )
    add_scoring(parser)


def run(args: argparse.Namespace) -> int:
    if not (args.json or args.csv):
        named = endings.chosen(args.output, ("txt", "json", "csv"), "--json or --csv")
        args.json, args.csv = named == "json", named == "csv"
    if args.csv and (args.json or len(args.by) > 1):
        raise MaltError(
            "a CSV file holds one table; with --csv, give at most one --by, and leave out --json"
        )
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
    """Add the flags that `eval` and `compare` share: how to score, read the files and write."""
    add = parser.add_argument
    add(
        "--punct",
        choices=PUNCT,
        default="include",
        help="whether punctuation counts in the scores (default: include)",
    )
    add(
        "--subtypes",
        choices=SUBTYPES,
        default="keep",
        help="keep compares whole labels; cut ignores the part after a colon, so nmod:poss counts "
        "as nmod, as in the CoNLL 2018 scorer (default: keep; eval always cuts if the two files "
        "divide the text into different words or sentences)",
    )
    add(
        "--label-map",
        metavar="NAME|FILE",
        help="before scoring, rename the labels in every file with this label map: a built-in one "
        "such as b-to-g, or a file",
    )
    add("--json", action="store_true", help="write the results as JSON")
    add_output(parser)
    add_reading(parser)


def conventions(args: argparse.Namespace) -> dict[str, Any]:
    """Return --punct, --subtypes and --label-map as keyword arguments for the scoring functions."""
    label_map = read_label_map(args.label_map) if args.label_map else None
    return {"punct": args.punct, "subtypes": args.subtypes, "label_map": label_map}


def streams(args: argparse.Namespace, *sources: str) -> list[Iterator[Sentence]]:
    """Return an iterator over the sentences of each file. At most one can be standard input."""
    if sources.count("-") > 1:
        raise MaltError("only one of the files can be standard input; name the others")
    return [sentences(args, source) for source in sources]
