"""`malt-ref compare`: test whether parsers differ, and show their errors side by side."""

import argparse
from pathlib import PurePath
from string import ascii_uppercase

from malt_ref.cli import arguments, reports
from malt_ref.evaluation.counts import OF_ARCS
from malt_ref.evaluation.metrics import METRICS
from malt_ref.evaluation.resampling import RESAMPLES
from malt_ref.experiments.breakdowns import TOP, require_measures
from malt_ref.experiments.comparison import ALPHA, ParserComparison, compare_parsers
from malt_ref.render.tables import report_text
from malt_ref.render.text import shown
from malt_ref.support import limits, progress, sources, textio
from malt_ref.support.errors import MaltError

EXAMPLE = """\
malt-ref train sample:en-train.conllu --learner knn --features phi1 -o a.malt
malt-ref train sample:en-train.conllu --learner knn --features phi3 -o b.malt
malt-ref parse a.malt sample:en-test.conllu -o a.conllu
malt-ref parse b.malt sample:en-test.conllu -o b.conllu
malt-ref compare sample:en-test.conllu a.conllu b.conllu
malt-ref compare sample:en-test.conllu a.conllu b.conllu --by distance -o distance.svg"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("gold", metavar="GOLD", help="the file with the correct trees")
    add("a", metavar="PARSED_A", help="the first parser's output for the same words")
    add("b", metavar="PARSED_B", help="the second parser's output for the same words")
    add("files", metavar="PARSED_C", nargs="*", default=[], help="the output of more parsers")
    add(
        "--names",
        metavar="NAME,NAME",
        help="the parsers' names, with commas between them (default: the files' names; in plain "
        "text, A, B and so on)",
    )
    add(
        "--metric",
        choices=(*METRICS, *OF_ARCS),
        action="append",
        default=[],
        help="show only this score; may be repeated (default: all the overall scores; with --by, "
        "precision and recall for kinds of arc, and otherwise las)",
    )
    add(
        "--top",
        type=arguments.positive,
        metavar="N",
        help="with --by label, tag or confusion: show only the N commonest (default: all in a "
        f"table, and {TOP} in a chart)",
    )
    add(
        "--alpha",
        type=_probability,
        default=ALPHA,
        metavar="P",
        help=f"call a parser better if p is below this significance level (default: {ALPHA})",
    )
    add(
        "--resamples",
        type=arguments.positive,
        default=RESAMPLES,
        metavar="N",
        help=f"how many random samples the test and the intervals use (default: {RESAMPLES})",
    )
    arguments.add_seed(parser)
    reports.add_arguments(parser)
    arguments.add_code(parser)


def run(args: argparse.Namespace) -> int:
    to, files = reports.output_format(args), [args.a, args.b, *args.files]
    if args.top and not {"label", "tag", "confusion"} & set(args.by):
        raise MaltError(
            "--top needs --by label, --by tag or --by confusion; add one, or leave it out"
        )
    for shown_alone in args.by if to not in ("txt", "json") else ():  # without the overall scores
        require_measures(shown_alone, args.metric)
    lettered = to == "txt" and not args.names and len(files) <= len(ascii_uppercase)
    names = list(ascii_uppercase[: len(files)]) if lettered else _names(args.names, files)
    gold, *parses = arguments.streams(args, args.gold, *files)
    results = compare_parsers(
        gold,
        dict(zip(names, parses)),
        by=args.by,
        metrics=args.metric,
        resamples=args.resamples,
        seed=args.seed,
        **reports.conventions(args),
    )
    by = args.by[0] if args.by else None
    with progress.shown():
        if to in reports.CHART_FORMATS:
            results.chart(by, args.top).save(args.output, to)
        elif to == "json":
            reports.write_json(args.output, results.as_json(args.top))
        elif to == "csv":
            reports.write_tables(args.output, to, [results.data(by, args.top)])
        elif to == "txt":
            reports.write_text(args.output, _text(results, files, args))
        else:
            tables = [results.table(by, args.top) for by in results.by]
            tables = tables or [results.table(), results.tests(args.alpha)]
            tables = [t._replace(title=f"{t.title} ({results.summary})") for t in tables]
            reports.write_tables(args.output, to, tables)
    return 0


def _text(results: ParserComparison, files: list[str], args: argparse.Namespace) -> str:
    """Return the whole comparison as plain text, starting with the file of each parser."""
    key = (f"{name}: {textio.name_of(file)}" for name, file in zip(results.parsers, files))
    tables = [results.tests(args.alpha), results.table(), results.mcnemar()]
    tables += [results.table(by, args.top) for by in results.by]
    heading = "\n".join(map(shown, [*key, results.summary]))
    return f"{heading}\n\n{report_text(tables)}\n"


def _names(given: str | None, files: list[str]) -> list[str]:
    """Return a different name for each parser: from --names, or the short name of its file.

    If the files have the same names, their folders are used, or else their whole paths.
    """
    if given is not None:
        names = [name.strip() for name in given.split(",")]
        if len(set(filter(None, names))) != len(files) or len(names) != len(files):
            cause = f"--names needs {len(files)} different names, one for each parser"
            raise MaltError(f"{cause}; put commas between them")
        return names
    paths = [PurePath(textio.name_of(file).removeprefix("sample:")) for file in files]
    bare = [path.with_suffix("") if path.suffix in sources.COMPRESSIONS else path for path in paths]
    for names in [path.stem for path in bare], [path.parent.name for path in paths], files:
        if len(set(filter(None, names))) == len(files):
            return names
    return [f"{file} ({number})" for number, file in enumerate(files, 1)]


def _probability(text: str) -> float:
    """Convert a command-line argument to a number between 0 and 1."""
    if number := limits.probability(text):
        return number
    raise argparse.ArgumentTypeError(f"needs a number between 0 and 1, not {text!r}")
