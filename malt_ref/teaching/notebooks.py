"""The tutorials as Jupyter notebooks.

A tutorial is Markdown in which each `python` block is a cell, followed by a copy of what it shows.
A notebook leaves the copies out, since its reader is about to make the real thing.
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
    r"^```python\n(?P<code>.*?)^```$"
    r"(?:\n\n(?P<folded><details>[^\n]*\n\n)?"
    r"(?:```text\n(?P<text>.*?)^```$|!\[[^\]]*\]\((?P<image>[^)]*)\))"
    r"(?(folded)\n\n</details>))?",
    re.MULTILINE | re.DOTALL,
)
LINK = re.compile(r"\[([^\[\]]+)\]\((?!https?:)([^)#]*)[^)]*\)")
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def tutorials() -> list[Path]:
    found = shipped("tutorials").glob("[0-9]*.md")
    return sorted(found, key=lambda path: int(path.name.split("-")[0]))


def write_notebooks(folder: str) -> tuple[list[Path], list[Path]]:
    """Those that were written, and those left alone because they may hold someone's work."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"cannot make this folder ({error.strerror}); name another"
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
    parts, start = [], 0
    for block in CELL.finditer(page):
        parts += [("markdown", page[start : block.start()]), ("code", block["code"])]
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
    """Only the other notebooks stand beside this one, so any other file is named instead."""
    text, target = link[1], Path(link[2])
    if re.fullmatch(r"\d.*\.md", link[2]):
        return f"[{text}]({target.stem}.ipynb)"
    if target.parent.name == "assignments":
        return f"{text} (`malt-ref check {target.stem} --starter`)"
    path = normpath(f"tutorials/{link[2]}")
    return f"`{path}`" if text.startswith("`") else f"{text} (`{path}` in the project)"
