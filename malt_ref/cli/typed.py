"""Read sentences that the user types: with --text, --heads, --labels and --tags, or at a prompt."""

from __future__ import annotations

import argparse
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count
from typing import TYPE_CHECKING, Any

from malt_ref import formats
from malt_ref.formats import by_hand, text
from malt_ref.formats.conll import SENT_ID
from malt_ref.graph import Sentence
from malt_ref.support import shell, textio
from malt_ref.support.errors import MaltError

if TYPE_CHECKING:
    from malt_ref.model import Model

# Matches a line that looks like the start of a treebank file, and not like a sentence.
ROW = re.compile(rb"# |<[?a-z]|.*\t|1[ ,;].*\d|\S+([,;])\S+\1|\w+\(.*-\d+,")
COLUMNS = {
    "heads": 'the position of the head of each word of --text, with 0 for the root, such as "2 3 '
    '0"; the text is then divided into words only at spaces',
    "labels": 'the dependency label of each word of --text, such as "det nsubj root"',
    "tags": 'the part-of-speech tag of each word of --text, such as "DET NOUN VERB"',
}


def add_arguments(parser: argparse.ArgumentParser, text_help: str) -> None:
    """Add the flags --text, --heads, --labels and --tags. `text_help` is the help for --text."""
    add = parser.add_argument_group("typing a sentence instead of giving a FILE").add_argument
    add("--text", metavar="SENTENCE", help=text_help)
    for name, column_help in COLUMNS.items():
        add(f"--{name}", metavar=name.upper(), help=column_help)


def require_one_source(args: argparse.Namespace) -> None:
    """Raise an error unless exactly one of FILE and a non-empty --text was given.

    It is also an error to give --heads, --labels or --tags with a FILE.
    """
    if (args.text is None) == (args.file is None):
        raise MaltError('give either a FILE or a sentence, as in --text "The dog barked."')
    if args.text is not None and not args.text.strip():
        raise MaltError("--text is empty; give some words with --text")
    if args.text is None and (given := [x for x in COLUMNS if getattr(args, x) is not None]):
        raise MaltError(
            f"--{given[0]} can be used only with --text; leave it out when you give a FILE"
        )


def words(args: argparse.Namespace) -> Sentence | None:
    """Return the sentence of --text with its --heads, --labels and --tags.

    Return None if none of these three flags was given.
    """
    given = [getattr(args, name) for name in COLUMNS]
    return None if given == [None] * len(given) else by_hand.sentence(args.text, *given)


def sentences(
    args: argparse.Namespace, model: Model, path: str | None, arcs: bool = True
) -> Iterator[Sentence]:
    """Return the sentences for a model to parse: from the file `path`, or else from --text.

    Plain text is divided by the model's tokeniser, unless --tokenised was given. If `arcs` is
    false, invalid heads in the file are not an error.
    """
    flag = text_flag(args)
    format = args.from_format or ("text" if flag else None)

    def read(lines: Iterator[str], file: str | None) -> Iterator[Sentence]:
        return text.read(lines, file, _tokeniser(model, flag))

    if path is not None and model.reader and not (format or args.columns):
        return model.reader(path, args.encoding, arcs)
    if path is not None:
        found = formats.opened(path, format, args.encoding, args.columns, or_text=True)
        return found.sentences(args.tag_column, read, arcs)
    if format == "text":
        return read(iter(textio.lines_of(args.text)), None)
    return by_hand.sentences(args.text, _tokeniser(model, flag), "--text")


def text_flag(args: argparse.Namespace) -> str | None:
    """Return which of the flags that describe plain text was given, such as "lines", or None."""
    return next(
        (name for name in ("tokenised", "lines", "wrapped") if getattr(args, name, 0)), None
    )


def _tokeniser(model: Model, flag: str | None) -> text.Tokeniser:
    """Return the model's tokeniser, changed as the `text_flag` asks."""
    if flag == "tokenised":
        return text.AT_SPACES
    own = model.preprocessor.tokeniser
    if flag == "lines":
        return own.by_lines()
    return own._replace(wraps=True) if flag else own


def at_a_terminal(args: argparse.Namespace) -> bool:
    """Return whether standard input is a terminal at which the user is typing sentences.

    This prints a prompt and waits for the first line. If that line looks like part of a treebank
    that was pasted in, the result is False.
    """
    stdin: Any = sys.stdin
    if args.columns or args.encoding or args.from_format not in (None, "text"):
        return False
    if not (stdin and stdin.isatty() and hasattr(stdin, "buffer")):
        return False
    print(
        f"Type a sentence and press Enter. To finish, press {shell.END_OF_INPUT}.", file=sys.stderr
    )
    while (first := stdin.buffer.peek(1)).isspace():  # skip blank lines, one at a time
        stdin.buffer.read(len(first))
    if not first:
        raise MaltError("there is nothing to parse; give an INPUT file, or --text")
    stdin.reconfigure(errors="replace")
    return bool(args.from_format or text_flag(args)) or not ROW.match(first)


def line_by_line(
    args: argparse.Namespace, model: Model, parse: Callable[..., Iterator[Sentence]]
) -> Iterator[Sentence]:
    """Parse each line of standard input as soon as it is typed, and yield its trees."""
    numbers = count(1)
    for line in sys.stdin:
        found = sentences(argparse.Namespace(**vars(args) | {"text": line}), model, None)
        for tree in list(parse(found)):
            id = f"{SENT_ID}{next(numbers)}"
            extras = ((k, id if extra.startswith(SENT_ID) else extra) for k, extra in tree.extras)
            yield replace(tree, extras=tuple(extras))
        sys.stdout.flush()
