"""Finding each student's solution in what was handed in, so that nobody is left without a mark.

A class is a folder or a zip file, and each thing in it is one student's. Moodle and Canvas put the
student's name before each file's own.
"""

from __future__ import annotations

import json
import os
import re
import shutil
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from tempfile import mkdtemp
from typing import NamedTuple

from malt_ref.support.errors import MaltError, Place
from malt_ref.support.resources import shipped
from malt_ref.teaching.checker.wording import listed

PREFIXES = (
    re.compile(r"(?P<student>.+?)_(?P<id>\d+)_assignsubmission_[a-z]+_?(?P<file>.*)"),
    re.compile(
        r"(?P<student>[^\W\d_][^_]*)_(?P<late>(?i:late)_)?(?P<id>\d+)_"
        r"(?:\d+_|(?=text\.html|link\.html))(?P<file>.+)"
    ),
)
CLUTTER = re.compile(r"\..*|__MACOSX|__pycache__|site-packages|Thumbs\.db|desktop\.ini")
SOURCES = (".py", ".ipynb", ".txt", "")
LARGEST_SOURCE = 20 << 20  # bytes; a notebook holds its pictures
LARGEST_CLASS, LARGEST_ZIP, DEEPEST_ZIP = 4 << 30, 100 << 20, 2  # unpacked


class Submission(NamedTuple):
    """`file` is the name to show, and `path` the Python file to run, or "" if there is none."""

    student: str
    id: str
    file: str
    path: str
    note: str = ""


class Item(NamedTuple):
    """A file or a folder that may have been unpacked, and where the teacher would look for it."""

    path: Path
    shown: str
    fault: str = ""

    def entries(self) -> list[Item]:
        names = sorted(os.listdir(self.path)) if self.path.is_dir() else []
        kept = (name for name in names if not CLUTTER.fullmatch(name))
        return [Item(self.path / name, os.path.join(self.shown, name)) for name in kept]


class Finder:
    """For one assignment. What it unpacks goes into `scratch`, which must outlive the grading."""

    def __init__(self, assignment: str, scratch: str) -> None:
        self.assignment, self.scratch = assignment, scratch
        starter = (shipped("tutorials/assignments") / f"{assignment}.py").read_text("utf-8")
        self.functions = re.findall(r"(?m)^def (\w+)", starter)
        self.unpacked: dict[Path, Item] = {}

    def submissions(self, paths: Sequence[str]) -> list[Submission]:
        """Of a class, or of some students. `class/*` gives the same as `class`."""
        items = [Item(Path(path), os.path.normpath(path)) for path in paths]
        for item in items:
            if not item.path.exists():
                raise _nothing(item.shown)
        if len(items) == 1:
            whole = self._opened(items[0], LARGEST_CLASS)
            if whole.fault:
                raise MaltError(f"{whole.fault}; download it again", Place(whole.shown))
            while len(inner := whole.entries()) == 1 and self._is_class(inner[0], True):
                whole = self._opened(inner[0])
            if whole.entries() and not (
                self._is_named(whole) and self._solved(whole.entries()) == 1
            ):
                items = whole.entries()
        found = list(self._of_class(items, top=len(paths) > 1))
        if len(paths) == 1 and not any(submission.path for submission in found):
            raise _nothing(paths[0])
        return found

    def _of_class(
        self, items: Sequence[Item], group: str = "", top: bool = False
    ) -> Iterator[Submission]:
        students: dict[tuple[str, ...], list[Item]] = defaultdict(list)
        for item in items:
            if prefix := _prefix(item):
                students[prefix["student"], prefix["id"], str(item.path.parent)].append(item)
            elif not self._is_helper(item, items):
                name = item.path.resolve().name if item.path.is_dir() else item.path.stem
                students[name, "", str(item.path.parent)].append(item)
        for (student, id, _), own in students.items():
            if not id and len(own) == 1 and self._is_class(own[0], top):
                yield from self._of_class(self._opened(own[0]).entries(), f"{group}{student}/")
                continue
            if student == self.assignment and own[0].path.is_file():  # as in class/*/oracle.py
                student = own[0].path.resolve().parent.name
            yield self.of_student(own, group * (not id) + student, id)

    def of_student(self, items: Sequence[Item], student: str = "", id: str = "") -> Submission:
        """The best of a student's files: one with work in it, and then one with the right name."""
        notes = ["late"] * any(p and p.groupdict().get("late") for p in map(_prefix, items))
        files = [file for item in self._renamed(items) for file in self._files(item)]
        notes += [f"{file.path.name}: {file.fault}" for file in files if file.fault]
        # A lone Python file is graded whatever it holds, so that its fault is reported.
        pythons = [file for file in files if file.path.suffix.lower() in (".py", ".ipynb")]
        ranked = sorted(filter(self._solves, files), key=self._rank, reverse=True) or pythons
        if not ranked:
            held = listed(file.path.name for file in files if not file.fault)
            notes += [f"no Python in {held}"] if held else ["nothing was handed in"] * (not files)
            return Submission(student, id, items[0].shown, "", "; ".join(notes))
        best, *others = ranked
        notes += [f"passed over {listed(file.shown for file in others)}"] * bool(others)
        path = best.path
        if path.suffix.lower() == ".ipynb":  # its code goes beside a copy of its helpers
            path = Path(mkdtemp(dir=self.scratch), f"{self.assignment}.py")
            for helper in best.path.parent.glob("*.py"):
                shutil.copyfile(helper, path.with_name(helper.name))
            path.write_text(_source(best), encoding="utf-8", errors="replace")
        return Submission(student, id, best.shown, str(path), "; ".join(notes))

    def _renamed(self, items: Sequence[Item]) -> Iterator[Item]:
        """Files get back the names by which they import each other. Canvas numbers a second try."""
        folder = None
        for item in items:
            if (prefix := _prefix(item)) and prefix["file"] and item.path.is_file():
                folder = folder or Path(mkdtemp(dir=self.scratch))
                plain = folder / re.sub(r"-\d+(?=\.py$)", "", prefix["file"])
                path = folder / item.path.name if plain.exists() else plain
                item = item._replace(path=shutil.copyfile(item.path, path))
            yield item

    def _files(self, item: Item, zips: int = DEEPEST_ZIP) -> Iterator[Item]:
        opened = self._opened(item) if zips else item
        if not opened.path.is_dir():
            yield opened
        for entry in opened.entries():
            if not (entry.path.is_symlink() and entry.path.is_dir()):  # it may lead in a circle
                yield from self._files(entry, zips - (opened.path != item.path))

    def _opened(self, item: Item, largest: int = LARGEST_ZIP) -> Item:
        """A zip file as a folder. Python's `extractall` lets no name lead out of that folder."""
        if item.path.suffix.lower() != ".zip" or item.path.is_dir():
            return item
        if item.path not in self.unpacked:
            folder = Path(mkdtemp(dir=self.scratch), item.path.stem)
            try:
                with zipfile.ZipFile(item.path) as archive:
                    if sum(member.file_size for member in archive.infolist()) > largest:
                        raise ValueError(f"it holds more than {largest >> 20:,} MB")
                    folder.mkdir()
                    archive.extractall(folder)
                self.unpacked[item.path] = item._replace(path=folder)
            except (
                zipfile.BadZipFile,
                zlib.error,
                EOFError,
                OSError,
                RuntimeError,
                ValueError,
            ) as e:
                self.unpacked[item.path] = item._replace(fault=f"cannot unpack it ({e})")
        return self.unpacked[item.path]

    def _rank(self, file: Item) -> tuple[bool, bool, int, int]:
        text = _source(file)
        defined = sum(bool(re.search(rf"\bdef {name}\b", text)) for name in self.functions)
        written = defined - text.count("raise NotImplementedError")
        named = file.path.name.lower() in (f"{self.assignment}.py", f"{self.assignment}.ipynb")
        return written > 0 or (named and not defined), named, written, -len(file.path.parts)

    def _solves(self, file: Item) -> bool:
        defines = re.search(rf"\bdef ({'|'.join(self.functions)})\b", _source(file))
        return bool(defines) or file.path.name.lower() == f"{self.assignment}.py"

    def _solved(self, entries: Iterable[Item]) -> int:
        return len({e.path.stem for e in entries if any(map(self._solves, self._files(e)))})

    def _is_named(self, folder: Item) -> bool:
        return any(entry.path.stem.lower() == self.assignment for entry in folder.entries())

    def _is_class(self, item: Item, top: bool) -> bool:
        """Whether it holds a group of students. Below the top, loose files are one student's."""
        folder = self._opened(item)
        if _prefix(item) or self._is_named(folder):
            return False
        apart = (e for e in folder.entries() if top or _prefix(e) or self._opened(e).path.is_dir())
        return self._solved(apart) > 1

    def _is_helper(self, item: Item, beside: Sequence[Item]) -> bool:
        if item.path.suffix != ".py" or self._solves(item):
            return False
        imported = re.compile(rf"(?m)^\s*(from|import)\b.*\b{re.escape(item.path.stem)}\b")
        return any(imported.search(_source(other)) for other in beside if other != item)


def _prefix(item: Item) -> re.Match[str] | None:
    return next(filter(None, (prefix.fullmatch(item.path.name) for prefix in PREFIXES)), None)


def _source(file: Item) -> str:
    """The Python that a file may hold. Of a notebook, its cells, without what only IPython runs."""
    path = file.path
    try:
        if path.suffix.lower() not in SOURCES or path.stat().st_size > LARGEST_SOURCE:
            return ""
        text = path.read_text(encoding="utf-8-sig", errors="replace") if path.is_file() else ""
        if path.suffix.lower() != ".ipynb":
            return text
        cells = (
            "".join(c["source"]) for c in json.loads(text)["cells"] if c["cell_type"] == "code"
        )
        python = (cell for cell in cells if not re.match(r"\s*%%(?!writefile|time|capture)", cell))
        return re.sub(r"(?m)^([ \t]*)(?:%%?[a-z]|![^=]).*", r"\1pass", "\n".join(python))
    except OSError:
        return ""
    except (LookupError, TypeError, ValueError, RecursionError):
        return 'raise ValueError("this notebook is damaged")'


def _nothing(path: str) -> MaltError:
    remedy = "`malt-ref check ASSIGNMENT --starter` writes a file to start from"
    return MaltError(f"there is no .py file here; {remedy}", Place(path))
