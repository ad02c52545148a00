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
from pathlib import Path

from malt_ref.render.drawing import Picture
from tests.pages import PROJECT, run_transcript

TUTORIALS = sorted(
    PROJECT.glob("tutorials/[0-9]*.md"), key=lambda path: int(path.name.split("-")[0])
)
BLOCK = re.compile(
    r"^```console\n(?P<console>.*?)^```$"
    r"|^```python\n(?P<code>.*?)^```$"
    r"(?:\n\n(?:<details>[^\n]*\n\n)?"
    r"(?:```text\n(?P<text>.*?)^```$|!\[[^\]]*\]\((?P<image>[^)]*)\)))?",
    re.MULTILINE | re.DOTALL,
)


def run_cell(code, names):
    """What the cell prints, and the value of its last line if that is an expression."""
    cell = ast.parse(code)
    last = cell.body.pop().value if isinstance(cell.body[-1], ast.Expr) else None
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(out):
        exec(compile(cell, "<cell>", "exec"), names)
        value = last and eval(compile(ast.Expression(last), "<cell>", "eval"), names)
    if hasattr(value, "_repr_html_"):
        assert value._repr_html_()
    return out.getvalue(), value


def run_tutorial(path):
    """The tutorial and its pictures as they should be: {path: text}. Runs in the current folder."""
    names, files = {"__name__": "__main__"}, {}

    def renewed(block):
        if block["console"]:
            run_transcript(block["console"])
            return block[0]
        said, value = run_cell(block["code"], names)
        if isinstance(value, Picture):
            assert block["image"] and not said, f"one image should follow:\n{block['code']}"
            files[path.parent / block["image"]] = value.source("svg")
            return block[0]
        said += "" if value is None else f"{value!r}\n"
        shows = block["text"] is not None
        assert shows == bool(said) and not block["image"], f"{block['code']}\ngives:\n{said}"
        lines = "".join(line.rstrip() + "\n" for line in said.rstrip().splitlines())
        before = block.string[block.start() : block.start("text")]
        return f"{before}{lines}```" if shows else block[0]

    files[path] = BLOCK.sub(renewed, path.read_text(encoding="utf-8"))
    return files


if __name__ == "__main__":
    for tutorial in [Path(name).resolve() for name in sys.argv[1:]] or TUTORIALS:
        with tempfile.TemporaryDirectory() as scratch:
            os.chdir(scratch)
            for file, text in run_tutorial(tutorial).items():
                file.write_text(text, encoding="utf-8", newline="\n")
            os.chdir(PROJECT)
