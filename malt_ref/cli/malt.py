"""`malt-ref malt`"""

import argparse
import sys
from textwrap import fill

from malt_ref.compat.options import SUPPORTED, Option, read_flags
from malt_ref.support import dispatcher
from malt_ref.support.errors import MaltError

OURS = ("--plain", "--fast")
EXAMPLE = """\
malt-ref malt -c lab -m learn -i sample:sv.conllu -if conllu -a stacklazy
malt-ref malt -c lab -m parse -i sample:sv.conllu -o lab.conllu"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    listing = [_described(flag, option) for flag, option in SUPPORTED.items()]
    parser.add_argument_group("MaltParser's flags, each followed by a value", "\n".join(listing))
    parser.add_argument("words", nargs="*", help=argparse.SUPPRESS)
    parser.set_defaults(print_help=parser.print_help)
    parser.usage = "malt-ref malt -c NAME -m MODE -i INPUT [FLAG VALUE ...] [--plain | --fast]"
    # argparse would read -cl as -c l, and refuse the value in -lo -s_4. So it sees no flags at all.
    parser.prefix_chars = ""


def run(args: argparse.Namespace) -> int:
    if not args.words or {"-h", "--help"} & set(args.words):
        args.print_help()
        return 0
    from malt_ref.compat import modes

    codes = {word[2:] for word in args.words if word in OURS}
    if len(codes) > 1:
        raise MaltError("--plain and --fast ask for opposites; leave one out")
    with dispatcher.requesting(next(iter(codes), None)):
        report = modes.run(read_flags(word for word in args.words if word not in OURS))
    for line in report:
        print(line, file=sys.stderr)
    return 0


def _described(flag: str, option: Option) -> str:
    default = f" (default: {option.default})" if option.default else ""
    text = f"{flag:5}--{option.name:29}{', '.join(option.choices)}{default}"
    return fill(text.replace("  (", " ("), 96, subsequent_indent=" " * 36)
