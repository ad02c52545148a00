"""--text, --heads, --labels and --tags: a sentence on the command line, in place of a file."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import TYPE_CHECKING, Any

from malt_ref import formats
from malt_ref.formats import by_hand, text
from malt_ref.formats.conll import SENT_ID
from malt_ref.graph import Sentence
from malt_ref.support.errors import MaltError

if TYPE_CHECKING:
    from malt_ref.model import Model

ROW = re.compile(rb"# |<[?a-z]|.*\t|1[ ,;].*\d|\S+([,;])\S+\1|\w+\(.*-\d+,")  # a file's first line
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
    tokeniser = text.AT_SPACES if tokenised else None

    def read(lines: Iterator[str], file: str | None) -> Iterator[Sentence]:
        return text.read(lines, file, tokeniser or model.preprocessor.tokeniser)

    if path is not None and model.reader and not (format or args.columns):
        return model.reader(path, args.encoding, arcs)
    if path is not None:
        found = formats.opened(path, format, args.encoding, args.columns, or_text=True)
        return found.sentences(args.tag_column, read, arcs)
    if format == "text":
        return read(iter(args.text.splitlines()), None)
    return by_hand.sentences(args.text, tokeniser or model.preprocessor.tokeniser, "--text")


def at_a_terminal(args: argparse.Namespace) -> bool:
    """Whether standard input is someone typing sentences. A treebank may be pasted there too."""
    stdin: Any = sys.stdin
    if args.columns or args.encoding or args.from_format not in (None, "text"):
        return False
    if not (stdin and stdin.isatty() and hasattr(stdin, "buffer")):
        return False
    print("Type a sentence and press Enter. Ctrl-D ends.", file=sys.stderr)
    while (first := stdin.buffer.peek(1)).isspace():  # a terminal gives a line at a time
        stdin.buffer.read(len(first))
    if not first:
        raise MaltError("there is nothing to parse; give an INPUT file, or --text")
    stdin.reconfigure(errors="replace")
    return bool(args.from_format or args.tokenised) or not ROW.match(first)


def line_by_line(args: argparse.Namespace, model: Model) -> Iterator[Sentence]:
    """Each line is parsed as --text is, before the next is read."""
    numbers = count(1)
    for line in sys.stdin:
        found = sentences(argparse.Namespace(**vars(args) | {"text": line}), model, None)
        for tree in model.parse(found, retag=args.retag):
            id = f"{SENT_ID}{next(numbers)}"
            extras = ((k, id if said.startswith(SENT_ID) else said) for k, said in tree.extras)
            yield replace(tree, extras=tuple(extras))
        sys.stdout.flush()
