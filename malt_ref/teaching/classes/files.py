"""List the files that a class handed in, including those inside zip files."""

import os
import re
import shutil
import zipfile
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import count
from typing import NamedTuple

from malt_ref.support import paths
from malt_ref.support.errors import MaltError, Place

IGNORED = re.compile(
    r"\..*|~\$.*|__MACOSX|__pycache__|site-packages|node_modules|venv|Thumbs\.db|desktop\.ini"
)
# A browser or an editor may add a second ending to the name of a script or a notebook.
CODE_ENDING = re.compile(r"(?i)\.(?:py|ipynb)(?:\.(?:py|txt|json))?$")
OTHER_ENDING = re.compile(r"(?i)(?<=.)(?:\.tar)?\.(?:docx|xlsx|pptx|html|json|conll\w|\w{1,3})$")
# The endings of files that are never a student's whole answer: tables, data and notes.
DATA_ENDING = re.compile(r"(?i)\.(?:csv|tsv|xlsx?|ods|json|ya?ml|toml|ini|xml|log|md|sh|conll\w?)$")
LARGEST_CLASS, LARGEST_ZIP = 4 << 30, 100 << 20  # bytes after unpacking, for a class and a student
DEEPEST_ZIP = 3  # how many levels of zip files are unpacked


class File(NamedTuple):
    """One file of a class. A zip file that could be unpacked counts as a folder.

    `parts` are the names of its folders below the class's own, and then its name. `path` is where
    it is on disk. `shown` is the path to show to the teacher. `error` says why it cannot be read.

    An empty folder is listed as a file whose name is "".
    """

    parts: tuple[str, ...]
    path: str
    shown: str
    error: str = ""

    @property
    def name(self) -> str:
        return self.parts[-1]

    @property
    def is_code(self) -> bool:
        """Whether this has the name of a Python file or a notebook."""
        return bool(CODE_ENDING.search(self.name))


class Entry(NamedTuple):
    """A file or a folder in a class: its `parts`, as for a `File`, and all the files in it."""

    parts: tuple[str, ...]
    files: list[File]

    @property
    def name(self) -> str:
        return self.parts[-1] if self.parts else ""

    @property
    def is_folder(self) -> bool:
        return len(self.files[0].parts) > len(self.parts)

    @property
    def is_unzipped_folder(self) -> bool:
        return self.is_folder and not self.name.lower().endswith(".zip")

    @property
    def stem(self) -> str:
        """The name, without the ending of a file or a zip file."""
        return self.name if self.is_unzipped_folder else stem(self.name)

    @property
    def has_code(self) -> bool:
        return any(file.is_code for file in self.files)

    @property
    def is_loose_document(self) -> bool:
        """Whether this is a single file that has no code. A damaged zip file may have some."""
        return not (self.is_folder or self.has_code or self.files[0].error)

    @property
    def is_only_data(self) -> bool:
        """Whether all the files are tables, data or notes."""
        return not self.has_code and all(DATA_ENDING.search(file.name) for file in self.files)

    @property
    def shown(self) -> str:
        """The path to show to the teacher."""
        first = self.files[0]
        below = os.path.join("", *first.parts[len(self.parts) :])
        return os.path.normpath(first.shown.removesuffix(below))

    def entries(self) -> list["Entry"]:
        """Return the files and folders directly inside this folder. A file has none."""
        found = defaultdict(list)
        for file in self.files:
            if "".join(file.parts[len(self.parts) :]):
                found[file.parts[: len(self.parts) + 1]].append(file)
        return [Entry(*item) for item in found.items()]


class HandIn(NamedTuple):
    """The files of one student. Their `parts` are their paths in a folder of that student's own.

    `place` is the file or folder to show to the teacher. `notes` are remarks, such as "late".
    `older` lists the files of earlier attempts, and a platform's receipts, which are not graded.
    `platform` is the course platform that named the files, if one did.
    """

    student: str
    id: str
    place: str
    files: Sequence[File]
    notes: Sequence[str] = ()
    older: Sequence[File] = ()
    platform: str = ""


def stem(name: str) -> str:
    """Return a file's name without its ending.

    >>> [stem(name) for name in ("ann.lee.py", "bo.ipynb.json", "cy.tar.gz", "di.smith")]
    ['ann.lee', 'bo', 'cy', 'di.smith']
    """
    return (CODE_ENDING if CODE_ENDING.search(name) else OTHER_ENDING).sub("", name)


def own_files(entries: Iterable[Entry]) -> list[File]:
    """Return the files of one student's entries, with `parts` that start at each entry's name."""
    return [f._replace(parts=f.parts[len(e.parts) - 1 :]) for e in entries for f in e.files]


class Lister:
    """Lists the files in folders and zip files, apart from hidden files and those `excluded`.

    Zip files are unpacked into the folder `scratch`, under numbers instead of their own names. So
    nothing is written outside that folder, whatever paths they contain.
    """

    def __init__(self, scratch: str, excluded: Collection[str] = ()) -> None:
        self.scratch, self.numbers = scratch, count()
        self.room = LARGEST_CLASS  # the bytes that may still be unpacked
        self.excluded = list(filter(os.path.exists, excluded))

    def files(self, path: str, parts: tuple[str, ...] = ()) -> list[File]:
        """Return the files at a path that the user named. Their `parts` start with `parts`."""
        if not os.path.exists(path):
            raise no_solution_error(path)
        shown = os.path.normpath(path)
        if os.path.isdir(path):
            return list(self._in_folder(path, parts, shown, {os.path.realpath(path)}))
        whole = File(parts or (os.path.basename(shown),), path, shown)
        found = self._unpacked(whole, parts, LARGEST_CLASS)
        if not parts and found[0].path == path and found[0].error:
            raise MaltError(f"{found[0].error}; download it again", Place(shown))
        return found

    def _in_folder(
        self, path: str, parts: tuple[str, ...], shown: str, above: set[str]
    ) -> Iterator[File]:
        """Yield the files in a folder. `above` has the real paths of the folders that lead here."""
        names = [name for name in sorted(os.listdir(path)) if not IGNORED.fullmatch(name)]
        for name in names:
            file = File((*parts, name), os.path.join(path, name), os.path.join(shown, name))
            if (real := os.path.realpath(file.path)) in above:
                continue  # a link to a folder above would cause a loop
            if any(paths.is_same(real, other) for other in self.excluded):
                continue
            if os.path.isdir(real):
                yield from self._in_folder(file.path, file.parts, file.shown, above | {real})
            elif _is_readable(real):
                yield from self._unpacked(file, file.parts, LARGEST_ZIP)
            else:
                yield file._replace(error="cannot read this file")
        if not names:
            yield File((*parts, ""), "", shown)

    def _unpacked(
        self, file: File, parts: tuple[str, ...], limit: int, levels: int = DEEPEST_ZIP
    ) -> list[File]:
        """Return the files in a zip file, with `parts` before their own, or else the file itself.

        A zip file that holds more than `limit` bytes is not unpacked.
        """
        if not (file.name.lower().endswith(".zip") and levels):
            return [file]
        found = []
        try:
            with zipfile.ZipFile(file.path) as archive:
                if (size := sum(member.file_size for member in archive.infolist())) > limit:
                    raise ValueError(f"it holds more than {limit >> 20:,} MB")
                if (room := self.room - size) < 0:
                    raise ValueError(f"the class holds more than {LARGEST_CLASS >> 20:,} MB")
                self.room = room
                for names, member in _members(archive):
                    path = os.path.join(self.scratch, str(next(self.numbers)))
                    with archive.open(member) as packed, open(path, "wb") as output:
                        shutil.copyfileobj(packed, output)
                    inner = File((*parts, *names), path, os.path.join(file.shown, *names))
                    found += self._unpacked(inner, inner.parts, LARGEST_ZIP, levels - 1)
        except Exception as error:  # each kind of damage and of compression has its own class
            return [file._replace(error=f"cannot unpack this zip file ({error})")]
        return found or [File((*parts, ""), "", file.shown)]


def _is_readable(path: str) -> bool:
    """Return whether this is a file that can be opened. On Windows, `os.access` cannot tell."""
    with suppress(OSError):
        if os.path.isfile(path):
            open(path, "rb").close()
            return True
    return False


def _members(archive: zipfile.ZipFile) -> list[tuple[tuple[str, ...], zipfile.ZipInfo]]:
    """Return the files and empty folders of a zip file, each with the names in its path."""
    members = {}
    for member in archive.infolist():
        name = member.filename
        if not member.flag_bits & 0x800:  # macOS writes UTF-8 names without this flag
            with suppress(UnicodeError):
                name = name.encode("cp437").decode()
        *folders, last = re.split(r"[/\\]", name)
        names = (*(folder for folder in folders if folder not in ("", ".", "..")), last)
        if not any(map(IGNORED.fullmatch, names)):
            members[names] = member
    filled = {names[:k] for names in members for k in range(len(names)) if names[k]}
    return [item for item in sorted(members.items()) if item[0][-1] or item[0][:-1] not in filled]


def no_solution_error(path: str) -> MaltError:
    """Return the error for a path that contains no solution."""
    remedy = "`malt-ref check ASSIGNMENT --starter` writes a file to start from"
    return MaltError(f"there is no .py file here; {remedy}", Place(path))
