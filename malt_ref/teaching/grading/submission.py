"""Choose which of a student's files to grade, and copy that student's files to a new folder."""

import os
import re
import shutil
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from malt_ref.support import paths
from malt_ref.teaching.assignments.cases import Assignment
from malt_ref.teaching.checker.wording import listed
from malt_ref.teaching.classes.files import File, HandIn, stem
from malt_ref.teaching.running.source import read_source
from malt_ref.teaching.running.versions import Need, newest_need

MAY_HOLD_CODE = re.compile(r"(?i)[^.]*|.*\.(?:txt|json)")  # as well as the names of code files
LARGEST_FILE = 20 << 20  # bytes; this is large because a notebook can contain pictures


class Submission(NamedTuple):
    """One student's solution, ready to be graded.

    `file` is its name in reports, and `path` is the file to run, or "" if there is none. That file
    runs in a new folder with copies of `files`. If `files` is empty, it runs where it is.
    """

    student: str
    id: str
    file: str
    path: str
    notes: Sequence[str] = ()
    files: Sequence[File] = ()
    code: str = ""  # the text of the file in which the student wrote the assignment's functions
    need: Need | None = None  # what the code uses that Python 3.10 does not have

    @contextmanager
    def own_folder(self, scratch: str | None) -> Iterator[str]:
        """Copy the student's files to a new folder in `scratch`, and yield the path to run."""
        if not self.files:
            yield self.path
            return
        with paths.scratch_folder(scratch) as folder:
            [chosen, *_] = (file for file in self.files if file.path == self.path)
            for file in self.files:
                with suppress(OSError):  # another file's name may not be possible here
                    _copy(file, folder)
            yield _copy(chosen, folder)


def _copy(file: File, folder: str) -> str:
    """Copy a file to its place below a folder, and return the path of the copy."""
    names = [re.sub(r"^\.+$", "_", paths.FORBIDDEN.sub("_", name))[-60:] for name in file.parts]
    # Only Windows renames a file such as aux.py, since the solution may import it by that name.
    copy = Path(folder, *(map(paths.portable_name, names) if paths.WINDOWS else names))
    copy.parent.mkdir(parents=True, exist_ok=True)
    return str(shutil.copyfile(file.path, copy))


def in_place(path: str, assignment: Assignment) -> Submission:
    """Return a submission for the file at `path`, which runs where it is."""
    file = File((os.path.basename(path),), path, path)
    return choose(HandIn("", "", path, [file]), assignment)._replace(files=())


def choose(hand_in: HandIn, assignment: Assignment, named: Collection[str] = ()) -> Submission:
    """Choose which of a student's files to grade. The notes list any other solutions.

    Prefer a file whose path the user has `named`, then one in which a function of the assignment is
    written, and then one with the assignment's name.
    """
    files = [file for file in hand_in.files if file.name]
    errors = {file: error for file in files if (error := _error(file))}
    usable = [file for file in files if file not in errors]
    notes = [*hand_in.notes, *(f"{file.name}: {error}" for file, error in errors.items())]
    codes = {
        file: read_source(file.path).text
        for file in usable
        if file.is_code or MAY_HOLD_CODE.fullmatch(file.name)
    }
    definition = re.compile(rf"(?m)^[ \t]*def ({'|'.join(assignment.functions)})\b")
    defined = {file: len(set(definition.findall(code))) for file, code in codes.items()}

    def written(file: File) -> int:
        return defined[file] - codes[file].count("raise NotImplementedError")

    def has_name(file: File) -> bool:
        return file.is_code and stem(file.name).lower() == assignment.name.lower()

    def rank(file: File) -> tuple[int, ...]:
        answers = written(file) > 0 or (has_name(file) and not defined[file])
        return file.shown in named, answers, has_name(file), written(file), -len(file.parts)

    solutions = [file for file in codes if defined[file] or has_name(file) or file.shown in named]
    # If no file looks like a solution, grade any Python file, so that its error is reported.
    solutions = [f for f in solutions if f.is_code or defined[f]] or [f for f in codes if f.is_code]
    if not solutions:
        notes += [f"no Python in {listed(file.name for file in usable)}"] if usable else []
        notes += [] if files else ["nothing was handed in"]
        return Submission(hand_in.student, hand_in.id, hand_in.place, "", notes)
    best, *others = sorted(solutions, key=rank, reverse=True)
    imported = re.findall(r"(?m)^[ \t]*(?:from|import) +(\w+)", codes[best])
    helpers = [file for file in codes if file.is_code and stem(file.name) in imported]
    if unused := [file.shown for file in others if file not in helpers]:
        notes.append(f"did not grade {listed(unused)}")
    needs = filter(None, (newest_need(codes[file]) for file in [best, *helpers]))
    code = codes[max([best, *helpers], key=written)]
    student, id = hand_in.student, hand_in.id
    return Submission(
        student, id, best.shown, best.path, notes, usable, code, max(needs, default=None)
    )


def _error(file: File) -> str:
    """Return why a file cannot be used, or "" if it can."""
    if not file.error and os.path.getsize(file.path) > LARGEST_FILE:
        return f"left out, since it is over {LARGEST_FILE >> 20} MB"
    return file.error
