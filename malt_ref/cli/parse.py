"""`malt-ref parse`"""

import argparse
import sys

from malt_ref import formats
from malt_ref.cli import arguments
from malt_ref.formats import tagged, text
from malt_ref.model import load
from malt_ref.support.errors import MaltError

EXAMPLE = """\
malt-ref parse en.malt data/samples/en-test.conllu -o parsed.conllu
malt-ref parse en.malt --text "Economic news had little effect on financial markets." """.strip()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", metavar="MODEL", help="a file made by `malt-ref train`")
    parser.add_argument(
        "input",
        metavar="INPUT",
        nargs="?",
        help="a treebank, tagged words or plain text (default: standard input)",
    )
    parser.add_argument("--text", metavar="SENTENCE", help="parse this, in place of INPUT")
    parser.add_argument("--retag", action="store_true", help="replace the input's tags")
    arguments.add_output(parser)
    arguments.add_to_format(parser)
    arguments.add_code(parser)
    arguments.add_jobs(parser)
    arguments.add_reading(parser)


def run(args: argparse.Namespace) -> int:
    if args.text is not None and (args.input or not args.text.strip()):
        raise MaltError("give either an INPUT file or some words with --text")
    if args.text is None and args.input is None and sys.stdin and sys.stdin.isatty():
        raise MaltError("there is nothing to parse; give an INPUT file, or --text")
    model = load(args.model)
    if args.tag_column:
        model.columns = model.columns._replace(tag_column=args.tag_column)
    if args.text is not None:
        lines = args.text.splitlines()
        is_tagged = args.from_format != "text" and tagged.joiner_of(lines)
        sentences = tagged.read(lines, "--text", lines) if is_tagged else text.read(lines)
    else:
        source = "-" if args.input is None else args.input
        sentences = arguments.sentences(args, source, otherwise=text.read, arcs=False)
    trees = model.stream(sentences, retag=args.retag, jobs=args.jobs)
    formats.write(trees, args.output, args.to)
    return 0
