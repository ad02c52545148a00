"""What `eval` and `compare` share: their flags, and how they choose and write an output format."""

import argparse
import json
import sys
from collections.abc import Sequence
from typing import Any

from malt_ref.cli import arguments
from malt_ref.evaluation.label_maps import read_label_map
from malt_ref.evaluation.scores import BREAKDOWNS
from malt_ref.evaluation.verdicts import PUNCT, SUBTYPES
from malt_ref.formats import sheet
from malt_ref.render.tables import table_markdown
from malt_ref.support import atomic, endings
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.table import Table

TABLE_FORMATS = ("txt", "json", "csv", "markdown", "booktabs")
CHART_FORMATS = ("svg", "pdf", "png", "pgfplots")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say what to score, how to score it, and how to read and write."""
    add = parser.add_argument
    add(
        "--by",
        choices=BREAKDOWNS,
        action="append",
        default=[],
        help="also give the scores for each label, tag, sentence length, distance to the head, "
        "arc direction or depth in the tree, or for projective and non-projective arcs; confusion "
        "shows which labels are confused; confidence compares the notes of `parse --confidence` "
        "with how often the words are right; may be repeated",
    )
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
    add("--json", action="store_true", help="write the results as JSON, like --to json")
    arguments.add_output(parser)
    add(
        "--to",
        choices=(*TABLE_FORMATS, *CHART_FORMATS),
        help="the output's format; svg, pdf and png draw a chart; for LaTeX, booktabs writes a "
        "table and pgfplots a chart (default: from the ending of OUT, or else txt)",
    )
    arguments.add_reading(parser)


def output_format(args: argparse.Namespace) -> str:
    """Return the format that the flags, or else the ending of the output's name, ask for."""
    flags = {args.to, "json" if args.json else None, "csv" if getattr(args, "csv", 0) else None}
    asked = sorted(filter(None, flags))
    if len(asked) > 1:
        raise MaltError(f"the flags ask for both {asked[0]} and {asked[1]}; give only one format")
    named = ("txt", "json", "csv", "markdown", "latex", "svg", "pdf", "png")
    to: str = asked[0] if asked else endings.chosen(args.output, named, "--to") or "txt"
    if to == "latex":
        cause = "a .tex file can hold a table or a chart"
        remedy = "add --to booktabs for a table, or --to pgfplots for a chart"
        raise MaltError(f"{cause}; {remedy}", Place(args.output))
    if len(set(args.by)) > 1 and to in ("csv", *CHART_FORMATS):
        what = "a CSV file holds one table" if to == "csv" else "a chart shows one breakdown"
        raise MaltError(f"{what}; give at most one --by, and run the command once for each")
    if to in ("pdf", "png") and args.output == "-" and sys.stdout.isatty():
        raise MaltError(f"a terminal cannot show {to.upper()}; name a file with -o")
    atomic.check_writable(args.output)
    return to


def write_tables(path: str, to: str, tables: Sequence[Table]) -> None:
    """Write tables in the format "markdown", "booktabs" or "csv"."""
    if to == "booktabs":
        from malt_ref.render.output.booktabs import booktabs

        text = booktabs(tables)
    elif to == "csv":
        text = "".join(
            line for table in tables for line in sheet.rows([table.columns, *table.rows])
        )
    else:
        text = "\n\n".join(map(table_markdown, tables)) + "\n"
    write_text(path, text)


def write_json(path: str, results: dict[str, Any]) -> None:
    write_text(path, json.dumps(results, ensure_ascii=False, indent=2) + "\n")


def write_text(path: str, text: str) -> None:
    with atomic.writing(path) as out:
        out.write(text)


def conventions(args: argparse.Namespace) -> dict[str, Any]:
    """Return --punct, --subtypes and --label-map as keyword arguments for the scoring functions."""
    label_map = read_label_map(args.label_map) if args.label_map else None
    return {"punct": args.punct, "subtypes": args.subtypes, "label_map": label_map}
