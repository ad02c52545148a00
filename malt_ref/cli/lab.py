"""`malt-ref lab`: write the lab, a web page that runs the parser in a student's browser."""

import argparse
import os
import sys
from pathlib import Path

from malt_ref.cli import arguments
from malt_ref.lab import TABS
from malt_ref.support import atomic, endings
from malt_ref.support.errors import MaltError, unknown
from malt_ref.systems import SYSTEMS
from malt_ref.teaching.checker.feedback import HINTS

EXAMPLE = """\
malt-ref lab
malt-ref lab -o week1.html --tabs parse,play --treebank sample:sv.conllu --hints verdict"""

TAB_OF_FLAG = {
    "model": "parse",
    "text": "parse",
    "hints": "play",
    "test": "train",
    "assignment": "assignments",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "-o",
        "--output",
        metavar="PAGE.html",
        default="lab.html",
        help="the file to write (default: lab.html)",
    )
    add(
        "--offline",
        action="store_true",
        help="put Python and the code editor inside the page, so that it works without a network; "
        "they are downloaded with npm",
    )
    add(
        "--runtime",
        metavar="FOLDER",
        help="like --offline, but take Python and the code editor from this folder, in which `npm "
        "pack` or `npm install` has already put them",
    )
    add(
        "--model",
        metavar="MODEL",
        help="the model that the page's Parse tab starts with (default: a small built-in English "
        "model)",
    )
    add(
        "--treebank",
        action="append",
        metavar="FILE",
        help="a treebank for the page's Play and Train tabs; give the flag again for each other "
        "one (default: the sample treebanks)",
    )
    add(
        "--test",
        action="append",
        metavar="FILE",
        help="a treebank for the Train tab to test on; give the flag again for each other one "
        "(default: a tenth of the training treebank)",
    )
    arguments.add_reading(parser)
    add(
        "--system",
        choices=SYSTEMS,
        metavar="NAME",
        help=f"the transition system that each tab starts with: {', '.join(SYSTEMS)} (default: "
        "arc-eager, and in the Parse tab the model's own)",
    )
    add(
        "--tabs",
        default=",".join(TABS),
        metavar="NAMES",
        help=f"the tabs of the page, in order and separated by commas (default: {','.join(TABS)})",
    )
    add("--text", metavar="SENTENCE", help="the sentence that the page's Parse tab starts with")
    add(
        "--hints",
        choices=HINTS,
        help="what the Play tab tells a student about a move: nothing (none), whether it is right "
        "(verdict), the arc that it loses (arc), or also the right move and why (rule) "
        "(default: the student chooses); below rule, the Parse tab also hides the moves that "
        "build the trees of the Play tab",
    )
    add(
        "--assignment",
        action="append",
        metavar="ASSIGNMENT",
        help="an assignment for the page's Assignments tab: a name, or a folder of your own; give "
        "the flag again for each other one (default: all the built-in assignments)",
    )
    add("--no-open", action="store_true", help="write the page, but do not open it in a browser")


def run(args: argparse.Namespace) -> int:
    from malt_ref.lab import runtime
    from malt_ref.lab.contents import PageOptions, contents
    from malt_ref.lab.page import page
    from malt_ref.lab.treebanks import Treebank

    def treebanks(names: list[str] | None) -> list[Treebank]:
        reading = args.encoding, args.from_format, args.columns, args.tag_column
        return [Treebank(name, *reading) for name in dict.fromkeys(names or ())]

    if "-" in (args.model, *(args.treebank or ()), *(args.test or ())):
        raise MaltError(
            "a model or a treebank cannot be standard input, because the page needs a file name; "
            "give a file, not -"
        )
    options = PageOptions(
        model=args.model,
        treebanks=treebanks(args.treebank),
        tests=treebanks(args.test),
        text=args.text,
        system=args.system,
        hints=args.hints,
        assignments=args.assignment or (),
        tabs=_tabs(args),
    )
    endings.chosen(args.output, ["html"])
    atomic.check_writable(args.output)
    embedded = runtime.files(args.runtime) if args.offline or args.runtime is not None else None
    made = contents(options)
    text = page(made, embedded)
    with atomic.writing(args.output) as file:
        file.write(text)
    if args.output != "-":
        needs = "It needs no network." if embedded else "It downloads Python when it is opened."
        print(f"Wrote {args.output} ({len(text) / 1e6:.1f} MB). {needs}", file=sys.stderr)
        if not args.no_open:
            _open(Path(args.output))
    return 0


def _tabs(args: argparse.Namespace) -> list[str]:
    """Return the tabs that --tabs names. Raise an error if another flag needs a missing tab."""
    tabs = list(dict.fromkeys(name.strip().lower() for name in args.tabs.split(",")))
    for name in tabs:
        if name not in TABS:
            raise unknown("tab", name, TABS)
    for flag, tab in TAB_OF_FLAG.items():
        if getattr(args, flag) and tab not in tabs:
            raise MaltError(f"--{flag} is for the {tab} tab; add {tab} to --tabs, or omit --{flag}")
    return tabs


def _open(path: Path) -> None:
    """Open the page in a web browser, or print its address if that is not possible.

    Without a graphical display, `webbrowser` would start a text browser, which cannot run the page.
    """
    import webbrowser

    screen = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
    if not ((screen or sys.platform != "linux") and webbrowser.open(path.resolve().as_uri())):
        print(f"Open it in a browser: {path.resolve().as_uri()}", file=sys.stderr)
