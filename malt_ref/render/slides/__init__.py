"""Slides that show a derivation one step at a time, with the words always in the same place.

steps.py makes the slides and the picture on each. beamer.py writes them as one Beamer frame, for
which two_rows.py may break the picture of a long sentence. pdf_pages.py joins the PDF files that
Graphviz makes into one file.
"""

import os
import re

from malt_ref.derivation import Derivation
from malt_ref.render.output.dot_scene import pinned
from malt_ref.render.output.svg import svg_file
from malt_ref.render.slides.beamer import beamer
from malt_ref.render.slides.pdf_pages import joined
from malt_ref.render.slides.steps import slide_figures
from malt_ref.support import atomic
from malt_ref.support.errors import MaltError, counted, warn
from malt_ref.support.progress import track


def save_slides(
    derivation: Derivation,
    path: str,
    to: str,
    *,
    ask: bool = False,
    rtl: bool = False,
    graphviz: bool = False,
) -> list[str]:
    """Write a slide for each step of the derivation, and return the names of the files.

    "pdf" and "beamer" write one file. "svg" and "png" write a file for each slide, with a number
    before the ending of `path`. `ask` puts a slide before each move that asks for that move. If
    `graphviz` is true, Graphviz makes the SVG too.
    """
    if to == "beamer":
        return _write({path: beamer(derivation, ask, rtl).encode()})
    if to != "pdf" and path == "-":
        raise MaltError(f"each step gets a file of its own; name them with -o, as in -o step.{to}")
    scenes = track(slide_figures(derivation, ask, rtl), "drawing")
    if to == "svg" and not graphviz:
        pictures = [svg_file(scene).encode() for scene in scenes]
    else:
        pictures = [pinned(scene).render(to) for scene in scenes]
    if to == "pdf":
        return _write({path: joined(pictures)})
    stem, ending = os.path.splitext(path)
    digits = max(2, len(str(len(pictures) - 1)))
    names = _write({f"{stem}-{k:0{digits}}{ending}": data for k, data in enumerate(pictures)})
    _warn_of_older_files(stem, ending, names)
    return names


def _write(files: dict[str, bytes]) -> list[str]:
    """Write the files, and return their names. First check that all can be written."""
    for name in files:
        atomic.check_writable(name)
    for name, content in files.items():
        with atomic.writing_bytes(name) as file:
            file.write(content)
    return list(files)


def _warn_of_older_files(stem: str, ending: str, written: list[str]) -> None:
    """Warn if the folder has other files with such names, which would seem to be further steps."""
    folder, start = os.path.split(stem)
    pattern = re.compile(rf"{re.escape(start)}-\d\d+{re.escape(ending)}")
    found = set(filter(pattern.fullmatch, os.listdir(folder or ".")))
    if older := sorted(found - set(map(os.path.basename, written))):
        cause = f"this folder also has {counted(len(older), 'older file')}, from {older[0]} on"
        remedy = "delete them, or they will look like more steps"
        warn(f"{cause}; {remedy}")
