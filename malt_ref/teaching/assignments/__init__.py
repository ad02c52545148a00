"""Programming assignments that check themselves.

Each has a brief and a starter in `tutorials/assignments`, and a module here whose `PARTS` put cases
to the student's functions, smallest first. Only those functions run in the student's process, so
nothing that they do can disturb the judging or the report.
"""

from pathlib import Path

from malt_ref.support import atomic
from malt_ref.support.errors import MaltError, Place, unknown
from malt_ref.support.resources import shipped

NAMES = ("wellformed", "transitions", "oracle", "knn", "smo", "lifting", "features")
TIME_LIMIT = 3.0  # seconds for one call


def named(name: str) -> str:
    """The assignment of a name or a number.

    >>> named("3"), named("smo")
    ('oracle', 'smo')
    """
    name = {str(number): known for number, known in enumerate(NAMES, 1)}.get(name, name)
    if name not in NAMES:
        raise unknown("assignment", name, NAMES)
    return name


def write_starters(name: str, folder: str) -> list[Path]:
    """Write the brief and the starter of an assignment, or of "all". No work is overwritten."""
    if folder.endswith(".py") or Path(folder).is_file():
        raise MaltError(f"--starter takes a folder, not the file {folder}; leave that name out")
    texts = {
        Path(folder, file): (shipped("tutorials/assignments") / file).read_text(encoding="utf-8")
        for chosen in (NAMES if name == "all" else [named(name)])
        for file in (f"{chosen}.md", f"{chosen}.py")
    }
    for path, text in texts.items():
        if path.exists() and path.read_bytes() != text.encode():
            remedy = "move it away, or name another folder after --starter"
            raise MaltError(f"this file may hold your work; {remedy}", Place(str(path)))
    Path(folder).mkdir(parents=True, exist_ok=True)
    for path, text in texts.items():
        with atomic.writing(path) as output:
            output.write(text)
    return list(texts)
