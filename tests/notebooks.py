"""Runs a tutorial as a notebook would, and gives back its text with the true outputs in it.

A `python` block is a cell. Next comes what it shows, perhaps folded in <details>: a `text` block
for what it prints and for the value of its last line, or an image if that value is a picture.
`console` blocks run as in the docs. `python -m tests.notebooks [FILE ...]` renews what is shown.
"""

import ast
import contextlib
import io
import os
import re
import sys
import tempfile
import zlib
from pathlib import Path
from unittest.mock import patch

from malt_ref.render.charts import Chart
from malt_ref.render.drawing import Picture
from malt_ref.support.progress import watched_by
from malt_ref.teaching.notebooks import CELL, tutorials
from tests.pages import PROJECT, run_transcript

TUTORIALS = tutorials()
BLOCK = re.compile(rf"^```console\n(?P<console>.*?)^```$|{CELL.pattern}", CELL.flags)


def run_cell(code, names):
    """What the cell prints, and the value of its last line if that is an expression."""
    cell = ast.parse(code)
    last = cell.body.pop().value if isinstance(cell.body[-1], ast.Expr) else None
    no_progress = watched_by(lambda *_: None)  # its reports depend on the computer's speed
    out = io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(out), no_progress:
        exec(compile(cell, "<cell>", "exec"), names)
        value = last and eval(compile(ast.Expression(last), "<cell>", "eval"), names)
    if hasattr(value, "_repr_html_") and getattr(value, "layout", "arcs") == "arcs":
        assert value._repr_html_()
    return out.getvalue(), value


def image(picture, path):
    """Each version of `dot` draws differently, so its picture is kept until the source changes."""
    if isinstance(picture, Chart) or picture.layout == "arcs":
        return picture.source("svg")
    stamp = f"<!-- source {zlib.crc32(picture.source('dot').encode()):08x} -->\n"
    old = path.read_text(encoding="utf-8") if path.exists() else ""
    return old if old.endswith(stamp) else picture.source("svg") + stamp


def run_tutorial(path):
    """The tutorial and its pictures as they should be: {path: text}. Runs in the current folder."""
    names, files = {"__name__": "__main__"}, {}

    def renewed(block):
        if block["console"]:
            run_transcript(block["console"])
            return block[0]
        if block["file"]:
            Path(block["file"]).write_text(block["code"], encoding="utf-8")
            return block[0]
        said, value = run_cell(block["code"], names)
        if isinstance(value, Picture | Chart):
            assert block["image"] and not said, f"one image should follow:\n{block['code']}"
            files[path.parent / block["image"]] = image(value, path.parent / block["image"])
            return block[0]
        said += "" if value is None else f"{value!r}\n"
        shows = block["text"] is not None
        assert shows == bool(said) and not block["image"], f"{block['code']}\ngives:\n{said}"
        lines = "".join(line.rstrip() + "\n" for line in said.rstrip().splitlines())
        if not shows:
            return block[0]
        start, end = block.span("text")
        return block.string[block.start() : start] + lines + block.string[end : block.end()]

    with patch.object(sys, "path", [os.getcwd(), *sys.path]):
        files[path] = BLOCK.sub(renewed, path.read_text(encoding="utf-8"))
    return files


if __name__ == "__main__":
    for tutorial in [Path(name).resolve() for name in sys.argv[1:]] or TUTORIALS:
        with tempfile.TemporaryDirectory() as scratch:
            os.chdir(scratch)
            for file, text in run_tutorial(tutorial).items():
                file.write_text(text, encoding="utf-8", newline="\n")
            os.chdir(PROJECT)
