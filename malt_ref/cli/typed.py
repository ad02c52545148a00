"""--text, --heads, --labels and --tags: a sentence on the command line, in place of a file."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from typing import TYPE_CHECKING

from malt_ref import formats
from malt_ref.formats import by_hand, text
from malt_ref.graph import Sentence
from malt_ref.support.errors import MaltError

if TYPE_CHECKING:
    from malt_ref.model import Model

COLUMNS = {
    "heads": 'makes its words, between spaces, a tree: "2 3 0"',
    "labels": 'the labels of that tree: "det nsubj root"',
    "tags": 'its parts of speech: "DET NOUN VERB"',
}


def add_arguments(parser: argparse.ArgumentParser, job: str) -> None:
    add = parser.add_argument_group("a sentence of your own, in place of FILE").add_argument
    add("--text", metavar="SENTENCE", help=job)
    for name, said in COLUMNS.items():
        add(f"--{name}", metavar=name.upper(), help=said)


def require_one_source(args: argparse.Namespace) -> None:
    if (args.text is None) == (args.file is None):
        raise MaltError('give either a FILE or a sentence, as in --text "The dog barked."')
    if args.text is not None and not args.text.strip():
        raise MaltError("give some words with --text")
    if args.text is None and (given := [x for x in COLUMNS if getattr(args, x) is not None]):
        raise MaltError(f"--{given[0]} goes with --text; a FILE has its own")


def words(args: argparse.Namespace) -> Sentence | None:
    """The sentence, if it comes with something for each of its words."""
    given = [getattr(args, name) for name in COLUMNS]
    return None if given == [None] * len(given) else by_hand.sentence(args.text, *given)


def sentences(
    args: argparse.Namespace, model: Model, path: str | None, arcs: bool = True
) -> Iterator[Sentence]:
    """What a model is given: a file, or else --text. It cuts plain text in its own way."""
    tokenised = getattr(args, "tokenised", False)
    format = args.from_format or ("text" if tokenised else None)
    cutter = text.AT_SPACES if tokenised else None

    def read(lines: Iterator[str], file: str | None) -> Iterator[Sentence]:
        return text.read(lines, file, cutter or model.front.cutter)

    if path is not None and model.reader and not (format or args.columns):
        return model.reader(path, args.encoding, arcs)
    if path is not None:
        found = formats.opened(path, format, args.encoding, args.columns, or_text=True)
        return found.sentences(args.tag_column, read, arcs)
    if format == "text":
        return read(iter(args.text.splitlines()), None)
    return by_hand.sentences(args.text, cutter or model.front.cutter, "--text")
