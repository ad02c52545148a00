"""`malt-ref lab`"""

import argparse
import os
import sys
from pathlib import Path

from malt_ref.support import atomic
from malt_ref.support.errors import MaltError
from malt_ref.teaching.checker.feedback import HINTS

EXAMPLE = """\
malt-ref lab
malt-ref lab -o week1.html --treebank sample:sv.conllu --hints verdict"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("-o", "--output", metavar="PAGE.html", default="lab.html", help="(default: lab.html)")
    add("--offline", action="store_true", help="embed Python and the editor, which npm fetches")
    add("--runtime", metavar="FOLDER", help="embed them from this folder, with no need of npm")
    add("--model", metavar="MODEL", help="the model with which Parse starts (default: a toy)")
    add("--treebank", metavar="FILE", help="the trees for Play and Train (default: the samples)")
    add("--text", metavar="SENTENCE", help="the sentence with which Parse starts")
    add("--hints", choices=HINTS, help="the help that Play gives (default: the student chooses)")
    add("--no-open", action="store_true", help="only write the page")


def run(args: argparse.Namespace) -> int:
    from malt_ref.lab import runtime
    from malt_ref.lab.contents import contents
    from malt_ref.lab.page import page

    if "-" in (args.model, args.treebank):
        raise MaltError("the page holds a model or a treebank by its name, so give a file, not -")
    atomic.check_writable(args.output)
    embedded = runtime.files(args.runtime) if args.offline or args.runtime is not None else None
    text = page(contents(args.model, args.treebank, args.text, args.hints), embedded)
    with atomic.writing(args.output) as file:
        file.write(text)
    if args.output != "-":
        needs = "It needs no network." if embedded else "It fetches Python when it is opened."
        print(f"Wrote {args.output} ({len(text) / 1e6:.1f} MB). {needs}", file=sys.stderr)
        if not args.no_open:
            _open(Path(args.output))
    return 0


def _open(path: Path) -> None:
    """With no screen, `webbrowser` would start a text browser, which cannot run the page."""
    import webbrowser

    screen = any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")))
    if not ((screen or sys.platform != "linux") and webbrowser.open(path.resolve().as_uri())):
        print(f"Open it in a browser: {path.resolve().as_uri()}", file=sys.stderr)
