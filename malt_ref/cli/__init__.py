"""The `malt-ref` command: arguments, progress and exit status, and no logic of its own.

Each command is a module with `EXAMPLE`, `add_arguments(parser)` and `run(args)`. Only the one that
is asked for is imported, so that every command starts at once.
"""

import argparse
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module

from malt_ref.cli.console import Stopped, console, discard_output, stops_raised
from malt_ref.support import dispatcher, spared
from malt_ref.support.errors import MaltError
from malt_ref.support.resources import VERSION

COMMANDS = {
    "demo": "train on the samples, show a derivation and score unseen sentences",
    "train": "learn a parser from a treebank",
    "parse": "parse sentences with a model",
    "eval": "score a parse against the gold trees",
    "compare": "test whether two parses differ significantly",
    "validate": "report the ill-formed sentences of a treebank",
    "convert": "change a treebank's format, or turn brackets into dependencies",
    "projectivize": "lift crossing arcs",
    "deprojectivize": "lower lifted arcs again",
    "derive": "print the transitions that build a tree",
    "draw": "draw a tree or a derivation",
    "debug": "step through a derivation",
    "check": "judge a sequence of moves, or a solution to an assignment",
    "exercise": "make a worksheet and its key",
    "tutorials": "write the tutorials as Jupyter notebooks",
    "lab": "write the classroom as one web page, which needs no install",
    "instances": "write the training instances of a treebank",
    "classify": "run a learner on a file of instances",
    "experiment": "run a grid of experiments",
    "malt": "take MaltParser 1.9's own flags",
}

BAD_INPUT, INTERRUPTED = 2, 130


def command_parser(name: str) -> argparse.ArgumentParser:
    """The parser of one command's arguments."""
    module = import_module(f"{__name__}.{name}")
    parser = argparse.ArgumentParser(
        prog=f"malt-ref {name}",
        description=COMMANDS[name][0].upper() + COMMANDS[name][1:] + ".",
        epilog="example:\n" + "\n".join(f"  {line}" for line in module.EXAMPLE.splitlines()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # an abbreviation would break when a later flag shares its letters
    )
    module.add_arguments(parser)
    parser.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    status = 0
    try:
        with stops_raised(), console(), spared.one_command():
            if not words:
                _top_parser().print_help(sys.stderr)
                return BAD_INPUT
            name = _top_parser().parse_args(words[:1]).command
            args = _parsed(command_parser(name), words[1:])
            with dispatcher.requesting(getattr(args, "code", None)):
                status = _run(args)
            sys.stdout.flush()
            return status
    except BrokenPipeError:
        discard_output()
        return status
    except MaltError as error:
        print(error if error.place else f"malt-ref: {error}", file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(f"{error.filename or 'malt-ref'}: {error.strerror or error}", file=sys.stderr)
        return BAD_INPUT
    except Stopped as stop:
        with suppress(OSError):  # the terminal may be gone
            print("malt-ref: stopped", file=sys.stderr)
        return 128 + int(stop.args[0])
    except KeyboardInterrupt:
        print("malt-ref: interrupted", file=sys.stderr)
        return INTERRUPTED
    except MemoryError:
        pass  # only once the error is gone is there room for a message
    remedy = "give it fewer or shorter sentences, fewer --jobs, or more memory"
    print(f"malt-ref: out of memory; {remedy}", file=sys.stderr)
    return BAD_INPUT


def _run(args: argparse.Namespace) -> int:
    """With `--system FILE.py:CLASS`, a command is given the system itself in place of its name."""
    if ".py" not in (getattr(args, "system", None) or ""):
        return int(args.run(args))
    from malt_ref.cli.own_system import explained, system_named

    args.system_name, args.system = args.system, system_named(args.system)
    try:
        return int(args.run(args))
    except (MaltError, OSError, MemoryError):
        raise
    except Exception as error:
        raise explained(error, args.system_name) from None


def _parsed(parser: argparse.ArgumentParser, words: list[str]) -> argparse.Namespace:
    """Many versions of argparse lose the value `--`, and the words after `--` if flags may follow.

    So those get a mark, which no real argument can hold, until they are parsed.
    """
    end = words.index("--") if "--" in words else len(words)
    marked = [re.sub(r"^(--[\w-]+=|-\w=?)--$", "\\1\0--", word) for word in words[:end]]
    marked = [re.sub("^-,", "\0-,", word) for word in marked]  # as in --columns -,form
    marked += ["\0" * word.startswith("-") + word for word in words[end + 1 :]]

    def unmarked(value: object) -> object:
        if isinstance(value, list):
            return list(map(unmarked, value))
        return value.removeprefix("\0") if isinstance(value, str) else value

    args = parser.parse_intermixed_args(marked)
    return argparse.Namespace(**{name: unmarked(value) for name, value in vars(args).items()})


def _top_parser() -> argparse.ArgumentParser:
    listing = "\n".join(f"  {name:15} {job}" for name, job in COMMANDS.items())
    parser = argparse.ArgumentParser(
        prog="malt-ref",
        usage="malt-ref COMMAND [ARGUMENTS]",
        description="A reference implementation of MaltParser, the data-driven dependency parser.",
        epilog=f"commands:\n{listing}\n\nexample:\n  malt-ref demo\n  malt-ref train --help",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"malt-ref {VERSION}")
    parser.add_argument("command", choices=COMMANDS, metavar="COMMAND", help="one of those below")
    return parser
