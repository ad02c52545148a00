"""`malt-ref eval`: score a parse against the gold trees."""

import argparse

from malt_ref.cli import arguments, reports
from malt_ref.evaluation import evaluate
from malt_ref.render.tables import table_text

EXAMPLE = """\
malt-ref train sample:en-train.conllu -o en.malt
malt-ref parse en.malt sample:en-test.conllu -o parsed.conllu
malt-ref eval sample:en-test.conllu parsed.conllu --punct exclude --by label
malt-ref eval sample:en-test.conllu parsed.conllu --by confusion -o confusions.svg"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("gold", metavar="GOLD", help="the file with the correct trees")
    parser.add_argument("parsed", metavar="PARSED", help="the parser's output for the same text")
    parser.add_argument(
        "--csv",
        action="store_true",
        help="write the scores, or the table of one --by, as CSV; with --by confusion, write the "
        "whole confusion matrix",
    )
    reports.add_arguments(parser)


def run(args: argparse.Namespace) -> int:
    to = reports.output_format(args)
    gold, parsed = arguments.streams(args, args.gold, args.parsed)
    if to in reports.CHART_FORMATS:
        from malt_ref.experiments.comparison import compare_parsers

        results = compare_parsers(gold, {"": parsed}, by=args.by, **reports.conventions(args))
        results.chart(*args.by[:1]).save(args.output, to)
        return 0
    scores = evaluate(gold, parsed, **reports.conventions(args))
    if to == "json":
        reports.write_json(args.output, scores.as_json(args.by))
    elif to == "txt":
        tables = (table_text(scores.table(by)) for by in args.by)
        reports.write_text(args.output, "\n\n".join([str(scores), *tables]) + "\n")
    elif to == "csv":
        table = scores.matrix() if "confusion" in args.by else scores.table(*args.by[:1])
        reports.write_tables(args.output, to, [table])
    else:
        reports.write_tables(args.output, to, [scores.table(by) for by in args.by or [None]])
    return 0
