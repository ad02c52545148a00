"""Arguments that several commands share."""

import argparse
from collections.abc import Iterator

from malt_ref import formats
from malt_ref.graph import Sentence
from malt_ref.support import dispatcher, endings, limits
from malt_ref.support.errors import MaltError


def _whole(text: str, least: int) -> int:
    """Convert a command-line argument to a whole number of at least `least`."""
    if (number := limits.whole_number(text)) is None or number < least:
        raise argparse.ArgumentTypeError(f"needs a whole number from {least} up, not {text!r}")
    return min(number, 10**9)  # a larger number could overflow as a count of seconds or processes


def positive(text: str) -> int:
    """Convert a command-line argument to a whole number of at least 1."""
    return _whole(text, least=1)


def natural(text: str) -> int:
    """Convert a command-line argument to a whole number of at least 0."""
    return _whole(text, least=0)


def add_encoding(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--encoding",
        metavar="NAME",
        help="the input's character encoding, such as latin-1 (not needed for UTF-8 or UTF-16)",
    )


def add_reading(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say how to read a file: --encoding, --from, --columns and --tag-column."""
    add_encoding(parser)
    parser.add_argument(
        "--from",
        dest="from_format",
        choices=formats.READ,
        help="the input's format; tab is Malt-TAB, typed is lines like nsubj(barked-2, dogs-1), "
        "and tagged is words like dogs/NOUN (default: detected from the content)",
    )
    parser.add_argument(
        "--columns",
        metavar="NAMES",
        help="the names of the input's columns, in order, such as id,form,upos,head,deprel; write "
        "- for a column to ignore (default: detected from a header line or the content)",
    )
    parser.add_argument(
        "--tag-column",
        choices=formats.TAG_COLUMNS,
        help="which CoNLL column to use as the part-of-speech tag: upos is column 4, and xpos is "
        "column 5 (default: upos in CoNLL-U, xpos in CoNLL-X)",
    )


def sentences(args: argparse.Namespace, path: str) -> Iterator[Sentence]:
    """Yield the sentences of a treebank file, read according to the flags of `add_reading`."""
    found = formats.opened(path, args.from_format, args.encoding, args.columns)
    yield from found.sentences(args.tag_column)


def streams(args: argparse.Namespace, *paths: str) -> list[Iterator[Sentence]]:
    """Return an iterator over the sentences of each file. At most one can be standard input."""
    if paths.count("-") > 1:
        raise MaltError("only one of the files can be standard input; name the others")
    return [sentences(args, path) for path in paths]


def add_treebank(parser: argparse.ArgumentParser) -> None:
    """Add the argument FILE, and the flags that say how to read it."""
    parser.add_argument(
        "file", metavar="FILE", help="the treebank file to read, or - for standard input"
    )
    add_reading(parser)


def add_to_format(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--to",
        choices=formats.NAMES,
        help="the output's format (default: from the ending of OUT; or else the input's format if "
        "it is one of these, otherwise conllu)",
    )


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        default="-",
        help="the file to write (default: standard output)",
    )


def add_votes(parser: argparse.ArgumentParser, condition: str) -> None:
    """Add the flag --votes. `condition` is the start of its help text."""
    parser.add_argument(
        "--votes",
        action="store_true",
        help=f"{condition}add a note such as Votes=4/5 to each word's MISC column, which says how "
        "many of the parsers chose its head and label; `draw` shows these notes",
    )


def require_misc_column(args: argparse.Namespace, flag: str) -> None:
    """Raise an error if the output's format has no MISC column for the notes that `flag` adds."""
    to = args.to or endings.chosen(args.output, (*formats.NAMES, "tsv"), "--to")
    if to in ("conllx", "tab", "xml"):
        raise MaltError(
            f"{flag} writes in the MISC column, which the format {to} lacks; write CoNLL-U instead"
        )


def add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs",
        type=positive,
        default=1,
        metavar="N",
        help="use N processor cores; this does not change the result (default: 1)",
    )


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--seed",
        type=int,
        default=1,
        metavar="N",
        help="the seed for all random choices; the same seed gives the same result (default: 1)",
    )


def add_code(parser: argparse.ArgumentParser) -> None:
    """Add the flags --plain and --fast, which choose between the plain and the fast versions."""
    add = parser.add_mutually_exclusive_group().add_argument
    for code, job in (
        (
            dispatcher.PLAIN,
            "run the plain version of the code, which is easy to read but slow; it gives the same "
            "results as the default fast version, except that a trained SVM, and so its trees, "
            "can differ slightly",
        ),
        (
            dispatcher.FAST,
            "run the fast version of the code even if you have edited the plain version (by "
            "default, the edited plain version runs)",
        ),
    ):
        add(f"--{code}", dest="code", action="store_const", const=code, help=job)
