"""`malt-ref tutorials`: write the tutorials as Jupyter notebooks."""

import argparse

from malt_ref.support import shell
from malt_ref.support.errors import counted
from malt_ref.teaching.notebooks import write_notebooks

EXAMPLE = "malt-ref tutorials notebooks"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        metavar="FOLDER",
        nargs="?",
        default="notebooks",
        help="where to write the notebooks (default: notebooks); existing files are kept",
    )


def run(args: argparse.Namespace) -> int:
    written, kept = write_notebooks(args.folder)
    left = f", and skipped {len(kept)} that already existed" if kept else ""
    print(f"Wrote {counted(len(written), 'notebook')}{left}. To open them:")
    print(f"  {shell.python()} -m pip install jupyterlab")
    print(f"  {shell.python()} -m jupyterlab {shell.quoted(args.folder)}")
    return 0
