"""The `malt-ref` command: read the arguments, call the library, and return an exit status.

Each command is a module with `EXAMPLE`, `add_arguments(parser)` and `run(args)`. Only the module of
the chosen command is imported, so that every command starts quickly.
"""

import argparse
import re
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from textwrap import fill

from malt_ref.cli import wildcards
from malt_ref.cli.console import Stopped, console, discard_output, raising_on_signals
from malt_ref.support import dispatcher, overwrites, paths
from malt_ref.support.errors import MaltError
from malt_ref.support.resources import VERSION

COMMANDS = {
    "demo": "train a parser on the sample treebank, show how it parses, and print its scores",
    "train": "train a parser on a treebank, and save it as a model file",
    "parse": "parse sentences with a trained model, and write their dependency trees",
    "blend": "let several parses of the same text vote on each arc, and write the winning trees",
    "eval": "score a parser's output against the gold (correct) trees",
    "compare": "test whether parsers differ significantly, and show their errors side by side in "
    "tables or charts",
    "validate": "check a treebank, and list the sentences that are not well-formed trees",
    "convert": "convert a treebank to another format, or convert Penn Treebank brackets to "
    "dependency trees",
    "projectivize": "make the trees of a treebank projective, by lifting the arcs that cross",
    "deprojectivize": "undo projectivize: move lifted arcs back to their original heads",
    "derive": "print the moves (transitions) that build a tree, step by step",
    "draw": "draw a dependency tree, or the moves that build it",
    "debug": "parse one sentence interactively, one move at a time",
    "check": "check that a sequence of moves builds a given tree, or test a solution to a "
    "programming assignment",
    "grade": "grade a programming assignment for a whole class, and write marks and feedback",
    "exercise": "make a worksheet of parsing exercises from a treebank, or its answer key",
    "exam": "make an exam that gives each student equal work, print its sheets and keys, and mark "
    "the answers",
    "tutorials": "write the tutorials as Jupyter notebooks",
    "lab": "write a web page on which students can parse, train and do the assignments, with "
    "nothing to install",
    "instances": "write a treebank's training instances: the feature values and the correct move "
    "for each parser step",
    "classify": "train a classifier on one file of instances, and test it on another",
    "experiment": "train and score a parser for each combination of settings in a plan file",
    "malt": "train or parse with the command-line flags of the Java MaltParser 1.9",
}

BAD_INPUT, INTERRUPTED = 2, 130  # exit statuses
HELP_WIDTH = 79


def command_parser(name: str) -> argparse.ArgumentParser:
    """Return the argument parser of the command with this name."""
    module = import_module(f"{__name__}.{name}")
    parser = argparse.ArgumentParser(
        prog=f"malt-ref {name}",
        description=fill(COMMANDS[name][0].upper() + COMMANDS[name][1:] + ".", HELP_WIDTH),
        epilog="example:\n" + "\n".join(f"  {line}" for line in module.EXAMPLE.splitlines()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # a flag that is added later could make an abbreviation ambiguous
    )
    module.add_arguments(parser)
    parser.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    status = 0
    try:
        with raising_on_signals(), console(), overwrites.one_command():
            if not words:
                _top_parser().print_help(sys.stderr)
                return BAD_INPUT
            name = _top_parser().parse_args(words[:1]).command
            args = _parsed(command_parser(name), words[1:])
            wildcards.expand(args)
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
        reason = paths.name_fault(str(error.filename)) or error.strerror or error
        print(f"{error.filename or 'malt-ref'}: {reason}", file=sys.stderr)
        return BAD_INPUT
    except Stopped as stop:
        with suppress(OSError):  # the terminal may have been closed
            print("malt-ref: stopped", file=sys.stderr)
        return 128 + int(stop.args[0])
    except KeyboardInterrupt:
        print("malt-ref: interrupted", file=sys.stderr)
        return INTERRUPTED
    except MemoryError:
        pass  # the memory is freed only after this block, so the message is printed below
    remedy = "use fewer or shorter sentences, fewer --jobs, or more memory"
    print(f"malt-ref: out of memory; {remedy}", file=sys.stderr)
    return BAD_INPUT


def _run(args: argparse.Namespace) -> int:
    """Run the chosen command, with any code of the user's own, and return its exit status."""
    if not any(".py" in str(getattr(args, flag, "")) for flag in ("system", "features", "learner")):
        return int(args.run(args))
    from malt_ref.cli.own_code import run_with_own_code

    return run_with_own_code(args)


def _parsed(parser: argparse.ArgumentParser, words: list[str]) -> argparse.Namespace:
    """Parse a command's arguments, including values that argparse would lose or take for flags.

    These are the value `--`, a value that starts with `-,`, and any word after `--` that starts
    with `-`. To hide them from argparse, a NUL character is put before each one, and is removed
    after parsing. No real argument can contain NUL.
    """
    end = words.index("--") if "--" in words else len(words)
    marked = [re.sub(r"^(--[\w-]+=|-\w=?)--$", "\\1\0--", word) for word in words[:end]]
    marked = [re.sub("^-,", "\0-,", word) for word in marked]  # as in --columns -,form
    marked += ["\0" + word if word.startswith("-") else word for word in words[end + 1 :]]

    def unmarked(value: object) -> object:
        if isinstance(value, list):
            return list(map(unmarked, value))
        return value.removeprefix("\0") if isinstance(value, str) else value

    args = parser.parse_intermixed_args(marked)
    return argparse.Namespace(**{name: unmarked(value) for name, value in vars(args).items()})


def _top_parser() -> argparse.ArgumentParser:
    """Return the argument parser that reads the command's name. Its help lists the commands."""
    listing = "\n".join(
        fill(f"  {name:15} {job}", HELP_WIDTH, subsequent_indent=" " * 18)
        for name, job in COMMANDS.items()
    )
    parser = argparse.ArgumentParser(
        prog="malt-ref",
        usage="malt-ref COMMAND [ARGUMENTS]",
        description="A reference implementation of MaltParser, the data-driven dependency parser.",
        epilog=f"commands:\n{listing}\n\nexample:\n  malt-ref demo\n  malt-ref train --help",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"malt-ref {VERSION}")
    parser.add_argument(
        "command", choices=COMMANDS, metavar="COMMAND", help="one of the commands listed below"
    )
    return parser
