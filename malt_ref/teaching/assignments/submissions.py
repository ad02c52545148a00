"""Find each student's solution in the files that a class handed in, so that everyone gets a mark.

A class is a folder or a zip file. Each file, folder or zip in it belongs to one student. Moodle and
Canvas add the student's name to the start of each file name.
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

# The names that Moodle (first) and Canvas (second) give to downloaded submissions.
PREFIXES = (
    re.compile(r"(?P<student>.+?)_(?P<id>\d+)_assignsubmission_[a-z]+_?(?P<file>.*)"),
    re.compile(
        r"(?P<student>[^\W\d_][^_]*)_(?P<late>(?i:late)_)?(?P<id>\d+)_"
        r"(?:\d+_|(?=text\.html|link\.html))(?P<file>.+)"
    ),
)
IGNORED_NAMES = re.compile(r"\..*|__MACOSX|__pycache__|site-packages|Thumbs\.db|desktop\.ini")
SOURCES = (".py", ".ipynb", ".txt", "")
LARGEST_SOURCE = 20 << 20  # bytes; this is large because a notebook can contain pictures
LARGEST_CLASS, LARGEST_ZIP = 4 << 30, 100 << 20  # bytes after unpacking, for a class and a student
DEEPEST_ZIP = 2  # how many levels of nested zip files are unpacked


class Submission(NamedTuple):
    """One student's solution, ready to be graded.

    `file` is the name to show in reports. `path` is the Python file to run, or "" if there is none.
    `note` has remarks for the teacher, such as "late".
    """

    student: str
    id: str
    file: str
    path: str
    note: str = ""


class Item(NamedTuple):
    """A submitted file or folder.

    `path` is where it is on disk, which is a temporary folder if it came from a zip. `shown` is the
    path to show to the teacher. `error` says why it could not be unpacked, if it could not.
    """

    path: Path
    shown: str
    error: str = ""

    def entries(self) -> list[Item]:
        """Return the items in this folder, without hidden and system files. A file has none."""
        names = sorted(os.listdir(self.path)) if self.path.is_dir() else []
        kept = (name for name in names if not IGNORED_NAMES.fullmatch(name))
        return [Item(self.path / name, os.path.join(self.shown, name)) for name in kept]


class Finder:
    """Finds each student's solution to one assignment, in folders and zip files.

    Zip files are unpacked into the folder `scratch`, which must exist until the grading ends.
    """

    def __init__(self, assignment: str, scratch: str) -> None:
        self.assignment, self.scratch = assignment, scratch
        starter = (shipped("tutorials/assignments") / f"{assignment}.py").read_text("utf-8")
        self.functions = re.findall(r"(?m)^def (\w+)", starter)
        self.unpacked: dict[Path, Item] = {}

    def submissions(self, paths: Sequence[str]) -> list[Submission]:
        """Return one submission for each student found in `paths`.

        `paths` names either one folder or zip with the work of all the students, or a file or
        folder for each student. So the paths `folder/*` give the same result as the path `folder`.
        """
        items = [Item(Path(path), os.path.normpath(path)) for path in paths]
        for item in items:
            if not item.path.exists():
                raise _no_solution_error(item.shown)
        if len(items) == 1:
            whole = self._unpack(items[0], LARGEST_CLASS)
            if whole.error:
                raise MaltError(f"{whole.error}; download it again", Place(whole.shown))
            while len(inner := whole.entries()) == 1 and self._is_class(inner[0], True):
                whole = self._unpack(inner[0])
            if whole.entries() and not (
                self._is_named(whole) and self._count_solutions(whole.entries()) == 1
            ):
                items = whole.entries()
        found = list(self._of_class(items, top=len(paths) > 1))
        if len(paths) == 1 and not any(submission.path for submission in found):
            raise _no_solution_error(paths[0])
        return found

    def _of_class(
        self, items: Sequence[Item], group: str = "", top: bool = False
    ) -> Iterator[Submission]:
        """Group submitted files and folders by student, and yield each student's submission.

        A folder or zip with the work of several students is searched recursively. `group` holds the
        names of such folders, and is put before each student's name. `top` is passed to
        `_is_class`.
        """
        students: dict[tuple[str, ...], list[Item]] = defaultdict(list)
        for item in items:
            if prefix := _prefix(item):
                students[prefix["student"], prefix["id"], str(item.path.parent)].append(item)
            elif not self._is_helper(item, items):
                name = item.path.resolve().name if item.path.is_dir() else item.path.stem
                students[name, "", str(item.path.parent)].append(item)
        for (student, id, _), own in students.items():
            if not id and len(own) == 1 and self._is_class(own[0], top):
                yield from self._of_class(self._unpack(own[0]).entries(), f"{group}{student}/")
                continue
            if student == self.assignment and own[0].path.is_file():  # as in class/*/oracle.py
                student = own[0].path.resolve().parent.name
            yield self.of_student(own, student if id else group + student, id)

    def of_student(self, items: Sequence[Item], student: str = "", id: str = "") -> Submission:
        """Choose which of one student's files to grade, and return it as a submission.

        Prefer a file in which the student has written at least one of the assignment's functions.
        Among those, prefer a file that is named after the assignment.
        """
        late = any(p and p.groupdict().get("late") for p in map(_prefix, items))
        notes = ["late"] if late else []
        files = [file for item in self._renamed(items) for file in self._files(item)]
        notes += [f"{file.path.name}: {file.error}" for file in files if file.error]
        # If no file looks like a solution, grade any Python file, so that its error is reported.
        pythons = [file for file in files if file.path.suffix.lower() in (".py", ".ipynb")]
        ranked = sorted(filter(self._is_solution, files), key=self._rank, reverse=True) or pythons
        if not ranked:
            held = listed(file.path.name for file in files if not file.error)
            if held:
                notes.append(f"no Python in {held}")
            elif not files:
                notes.append("nothing was handed in")
            return Submission(student, id, items[0].shown, "", "; ".join(notes))
        best, *others = ranked
        if others:
            notes.append(f"did not grade {listed(file.shown for file in others)}")
        path = best.path
        if path.suffix.lower() == ".ipynb":  # save its code with copies of the .py files near it
            path = Path(mkdtemp(dir=self.scratch), f"{self.assignment}.py")
            for helper in best.path.parent.glob("*.py"):
                shutil.copyfile(helper, path.with_name(helper.name))
            path.write_text(_source(best), encoding="utf-8", errors="replace")
        return Submission(student, id, best.shown, str(path), "; ".join(notes))

    def _renamed(self, items: Sequence[Item]) -> Iterator[Item]:
        """Yield the items, with the original names restored to files from Moodle or Canvas.

        The files are copied under those names, so that they can import each other. The number that
        Canvas adds to a second upload, as in `oracle-1.py`, is removed too.
        """
        folder = None
        for item in items:
            if (prefix := _prefix(item)) and prefix["file"] and item.path.is_file():
                folder = folder or Path(mkdtemp(dir=self.scratch))
                plain = folder / re.sub(r"-\d+(?=\.py$)", "", prefix["file"])
                path = folder / item.path.name if plain.exists() else plain
                item = item._replace(path=shutil.copyfile(item.path, path))
            yield item

    def _files(self, item: Item, zips: int = DEEPEST_ZIP) -> Iterator[Item]:
        """Yield all the files in a submitted file, folder or zip. Open zips up to `zips` deep."""
        opened = self._unpack(item) if zips else item
        if not opened.path.is_dir():
            yield opened
        for entry in opened.entries():
            if not (entry.path.is_symlink() and entry.path.is_dir()):  # a link could cause a loop
                yield from self._files(entry, zips - (opened.path != item.path))

    def _unpack(self, item: Item, largest: int = LARGEST_ZIP) -> Item:
        """If the item is a zip file, unpack it and return the folder. Otherwise return the item.

        If the zip is damaged or holds more than `largest` bytes, return it with its `error` set.
        Nothing is written outside the new folder, whatever paths the zip contains.
        """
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
                self.unpacked[item.path] = item._replace(error=f"cannot unpack this zip file ({e})")
        return self.unpacked[item.path]

    def _rank(self, file: Item) -> tuple[bool, bool, int, int]:
        """Return a sort key that is highest for the file that is most likely to be the solution."""
        text = _source(file)
        defined = sum(bool(re.search(rf"\bdef {name}\b", text)) for name in self.functions)
        written = defined - text.count("raise NotImplementedError")
        named = file.path.name.lower() in (f"{self.assignment}.py", f"{self.assignment}.ipynb")
        return written > 0 or (named and not defined), named, written, -len(file.path.parts)

    def _is_solution(self, file: Item) -> bool:
        """Return whether the file has the assignment's name, or defines one of its functions."""
        defines = re.search(rf"\bdef ({'|'.join(self.functions)})\b", _source(file))
        return bool(defines) or file.path.name.lower() == f"{self.assignment}.py"

    def _count_solutions(self, entries: Iterable[Item]) -> int:
        """Count the files and folders that contain a solution to the assignment.

        Names that differ only in their extension, such as `anna.py` and `anna.zip`, count once.
        """
        return len({e.path.stem for e in entries if any(map(self._is_solution, self._files(e)))})

    def _is_named(self, folder: Item) -> bool:
        """Return whether the folder directly contains something named after the assignment."""
        return any(entry.path.stem.lower() == self.assignment for entry in folder.entries())

    def _is_class(self, item: Item, top: bool) -> bool:
        """Return whether this folder or zip holds the work of several students.

        If `top` is true, each file directly inside the folder may belong to a different student.
        Otherwise only subfolders, zips, and files named by Moodle or Canvas count as different
        students.
        """
        folder = self._unpack(item)
        if _prefix(item) or self._is_named(folder):
            return False
        apart = (e for e in folder.entries() if top or _prefix(e) or self._unpack(e).path.is_dir())
        return self._count_solutions(apart) > 1

    def _is_helper(self, item: Item, siblings: Sequence[Item]) -> bool:
        """Return whether `item` is a helper module: not a solution, but imported by a sibling."""
        if item.path.suffix != ".py" or self._is_solution(item):
            return False
        imported = re.compile(rf"(?m)^\s*(from|import)\b.*\b{re.escape(item.path.stem)}\b")
        return any(imported.search(_source(other)) for other in siblings if other != item)


def _prefix(item: Item) -> re.Match[str] | None:
    """Split a file name from Moodle or Canvas into the student, their id and the original name.

    These course websites rename each uploaded file. Return None for any other name.
    """
    return next(filter(None, (prefix.fullmatch(item.path.name) for prefix in PREFIXES)), None)


def _source(file: Item) -> str:
    """Return the Python code in a file, or "" if it is unreadable, too large or of another type.

    For a notebook, return its code cells without IPython's `%` and `!` commands.
    """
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


def _no_solution_error(path: str) -> MaltError:
    """Return the error for a path that contains no solution."""
    remedy = "`malt-ref check ASSIGNMENT --starter` writes a file to start from"
    return MaltError(f"there is no .py file here; {remedy}", Place(path))
