"""Arguments that several commands share."""

import argparse
from collections.abc import Iterator

from malt_ref import formats
from malt_ref.graph import Sentence
from malt_ref.support import dispatcher, limits


def positive(text: str) -> int:
    """An argument that counts from 1."""
    if not (number := limits.whole_number(text)):
        raise argparse.ArgumentTypeError(f"needs a whole number from 1 up, not {text!r}")
    return min(number, 10**9)  # as good as no end, and safe as a count of seconds or of processes


def natural(text: str) -> int:
    """An argument that counts from 0."""
    return 0 if text == "0" else positive(text)


def add_encoding(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoding", metavar="NAME", help="the input's character set, if not UTF-8 or UTF-16"
    )


def add_reading(parser: argparse.ArgumentParser) -> None:
    """The options that `sentences` obeys: --encoding, --from, --columns and --tag-column."""
    add_encoding(parser)
    parser.add_argument(
        "--from",
        dest="from_format",
        choices=formats.READ,
        help="the input's format (default: recognised by its content)",
    )
    parser.add_argument(
        "--columns",
        metavar="NAMES",
        help="what a table's columns hold, such as id,form,upos,head,deprel, with - for one to "
        "pass over (default: found from a header, or from the content)",
    )
    parser.add_argument(
        "--tag-column",
        choices=formats.TAG_COLUMNS,
        help="the part of speech is column 4 (upos) or 5 (xpos) "
        "(default: upos in CoNLL-U, xpos in CoNLL-X)",
    )


def sentences(args: argparse.Namespace, path: str) -> Iterator[Sentence]:
    """Stream a treebank as the options of `add_reading` ask."""
    found = formats.opened(path, args.from_format, args.encoding, args.columns)
    yield from found.sentences(args.tag_column)


def add_treebank(parser: argparse.ArgumentParser) -> None:
    """FILE, and the options for reading it."""
    parser.add_argument("file", metavar="FILE", help="a treebank, or - for standard input")
    add_reading(parser)


def add_to_format(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--to", choices=formats.NAMES, help="the output's format (default: the input's, or conllu)"
    )


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", metavar="OUT", default="-", help="write here, not to standard output"
    )


def add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", type=positive, default=1, metavar="N", help="use N cores; the result is the same"
    )


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed", type=int, default=1, metavar="N", help="seeds all that is random (default: 1)"
    )


def add_code(parser: argparse.ArgumentParser) -> None:
    """--plain and --fast, which `main` obeys."""
    add = parser.add_mutually_exclusive_group().add_argument
    for code, job in (
        (dispatcher.PLAIN, "run the plain code, which is slow, and not its fast twins"),
        (dispatcher.FAST, "run the fast twins even though the plain code has been edited"),
    ):
        add(f"--{code}", dest="code", action="store_const", const=code, help=job)
