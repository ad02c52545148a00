"""Convert the tutorials to Jupyter notebooks.

A tutorial is a Markdown file in which each `python` block is followed by a copy of its output. Each
block becomes a code cell. The copied output is left out, since the reader will run the cell. A
block that is marked `file=NAME` becomes a cell that saves its code in that file.
"""

import json
import re
from pathlib import Path
from posixpath import normpath
from typing import Any

from malt_ref.support import atomic
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.resources import shipped

CELL = re.compile(
    r"^```python(?: file=(?P<file>\S+))?\n(?P<code>.*?)^```$"
    r"(?:\n\n(?P<folded><details>[^\n]*\n\n)?"
    r"(?:```text\n(?P<text>.*?)^```$|!\[[^\]]*\]\((?P<image>[^)]*)\))"
    r"(?(folded)\n\n</details>))?",
    re.MULTILINE | re.DOTALL,
)
LINK = re.compile(r"\[([^\[\]]+)\]\((?!https?:)([^)#]*)([^)]*)\)")  # text, file, #anchor
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def tutorials() -> list[Path]:
    """Return the paths of the tutorials' Markdown files, in order of their numbers."""
    found = shipped("tutorials").glob("[0-9]*.md")
    return sorted(found, key=lambda path: int(path.name.split("-")[0]))


def write_notebooks(folder: str) -> tuple[list[Path], list[Path]]:
    """Write each tutorial to the folder as a notebook. Return (paths written, paths skipped).

    A notebook that already exists is skipped, because it may contain someone's work.
    """
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"cannot make this folder ({error.strerror}); choose another folder"
        raise MaltError(cause, Place(folder)) from None
    paths = {Path(folder, page.stem + ".ipynb"): page for page in tutorials()}
    kept = [path for path in paths if path.exists()]
    written = [path for path in paths if path not in kept]
    for path in written:
        with atomic.writing(path) as file:
            made = notebook(paths[path].read_text(encoding="utf-8"))
            file.write(json.dumps(made, ensure_ascii=False, indent=1) + "\n")
    return written, kept


def notebook(page: str) -> dict[str, Any]:
    """Convert a tutorial's Markdown text to a Jupyter notebook, as a dict to save as JSON."""
    parts, start = [], 0
    for block in CELL.finditer(page):
        saving = f"%%writefile {block['file']}\n" if block["file"] else ""
        parts += [("markdown", page[start : block.start()]), ("code", saving + block["code"])]
        start = block.end()
    cells: list[dict[str, Any]] = []
    for kind, text in [*parts, ("markdown", page[start:])]:
        if text := text.strip():
            more: dict[str, Any] = (
                {"execution_count": None, "outputs": []} if kind == "code" else {}
            )
            source = text if kind == "code" else LINK.sub(_link, text)
            cell = {"cell_type": kind, "id": f"cell-{len(cells)}", "metadata": {}, **more}
            cells.append(cell | {"source": source.splitlines(keepends=True)})
    return {"cells": cells, "metadata": {"kernelspec": KERNEL}, "nbformat": 4, "nbformat_minor": 5}


def _link(link: re.Match[str]) -> str:
    """Return the text that replaces a tutorial's relative Markdown link in a notebook.

    A link to another tutorial points to its notebook. Other files are not in the notebooks' folder,
    so their links become plain text. A glossary link becomes its term. A link to an assignment gets
    the command that writes the assignment's files. Any other link gets the file's path.

    >>> LINK.sub(_link, "An [oracle](../docs/glossary.md#oracle) chooses [moves](2-moves.md).")
    'An oracle chooses [moves](2-moves.ipynb).'
    >>> LINK.sub(_link, "See the [glossary](../docs/glossary.md).")
    'See the glossary (`docs/glossary.md` in the project).'
    """
    text, target, anchor = link[1], Path(link[2]), link[3]
    if target.name == "glossary.md" and anchor:
        return text
    if re.fullmatch(r"\d.*\.md", link[2]):
        return f"[{text}]({target.stem}.ipynb)"
    if target.parts[:1] == ("assignments",):
        return f"{text} (`malt-ref check {Path(target.parts[1]).stem} --starter`)"
    path = normpath(f"tutorials/{link[2]}")
    return f"`{path}`" if text.startswith("`") else f"{text} (`{path}` in the project)"
