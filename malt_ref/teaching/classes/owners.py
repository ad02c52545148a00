"""Find the owner of each file of a class. This is the first step of grading."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from malt_ref.support.errors import MaltError, Place
from malt_ref.teaching.checker.wording import listed
from malt_ref.teaching.classes import platforms
from malt_ref.teaching.classes.files import Entry, File, HandIn, Lister, stem
from malt_ref.teaching.classes.layouts import read_by_layouts
from malt_ref.teaching.classes.matching import Matcher, Wrappers
from malt_ref.teaching.classes.names import Vocabulary
from malt_ref.teaching.classes.readings import Reader, pattern_in
from malt_ref.teaching.classes.roster import Roster

CANVAS_LAYOUT = "canvas"  # the value of --layout which says that Canvas named the files


class Class(NamedTuple):
    """Who handed in what: the files of each student, and the files that belong to nobody."""

    hand_ins: list[HandIn]
    strays: list[File]


class Finder:
    """Finds who handed in what, among the files at `paths`.

    `paths` names the folder or zip file of a class, or else the files and folders in it.
    """

    def __init__(self, paths: Sequence[str], assignment: str, lister: Lister) -> None:
        self.vocabulary, self.lister = Vocabulary(assignment), lister
        self.paths = _as_one_folder(list(dict.fromkeys(map(os.path.normpath, paths))))
        self.top = Entry((), self._files())
        self.reader = Reader(self.top, self.vocabulary)

    def find(
        self, roster: Roster | None = None, layouts: Sequence[str] = (), may_be_one: bool = False
    ) -> Class:
        """Return who handed in what. Raise an error if the names have several readings.

        `layouts` are the patterns of --layout. If `may_be_one`, a folder may be one student's own.
        """
        if layouts and CANVAS_LAYOUT not in layouts:
            named, rest = read_by_layouts(self.top, layouts, self.vocabulary), []
        else:
            canvas = True if layouts else False if roster else None
            named = list(self._downloads(self.top, canvas, outermost=True))
            rest = _not_in(named, self.top.files)
        if roster:
            hand_ins = self._by_roster(roster, named, rest)
        elif named or layouts:
            hand_ins = named + self._beside_downloads(rest)
        else:
            hand_ins = self._one_student(may_be_one) or self.reader.students()
        if (roster or layouts) and not any(own.files or own.older for own in hand_ins):
            what = "the name or id of a student on the roster" if roster else "a path like --layout"
            examples = listed(("/".join(file.parts) for file in self.top.files), most=3)
            cause = f"no file here has {what}, so check that; the files are {examples}"
            raise MaltError(cause, Place(self.paths[0]))
        return Class(hand_ins, [file for file in _not_in(hand_ins, self.top.files) if file.name])

    def _files(self) -> list[File]:
        """Return the files of the class. A zip file that holds one folder of its own name is that.

        Among several paths, a file such as ann/oracle.py, whose name is nobody's, stands for the
        folder that it is in.
        """
        first, *others = self.paths
        if not others and os.path.isdir(first):
            return self.lister.files(first) or [File(("",), "", first)]
        if not others and first.lower().endswith(".zip"):
            files, own_name = self.lister.files(first), stem(os.path.basename(first))
            wrapped = all(file.parts[:-1][:1] == (own_name,) for file in files)
            return [file._replace(parts=file.parts[1:]) for file in files] if wrapped else files
        folders, paths = Counter(map(os.path.dirname, self.paths)), []
        for path in self.paths:
            folder, name = os.path.split(path)
            alone = others and folder and folders[folder] == 1 and os.path.isfile(path)
            paths.append(folder if alone and not self.vocabulary.person(stem(name)) else path)
        names = [os.path.basename(os.path.abspath(path)) for path in paths]
        uses = Counter(names)
        names = [n if uses[n] == 1 else path.replace(os.sep, "/") for n, path in zip(names, paths)]
        return [file for path, n in zip(paths, names) for file in self.lister.files(path, (n,))]

    def _by_roster(self, roster: Roster, named: list[HandIn], rest: list[File]) -> list[HandIn]:
        """Return a hand-in for each student on the roster, from those `named` and the other files.

        If names that look like Canvas's fit nobody, they are read as ordinary names.
        """
        found = Matcher(roster, self.vocabulary).hand_ins(named, rest, self._wrappers(rest))
        only_canvas = {hand_in.platform for hand_in in named} == {platforms.CANVAS}
        if only_canvas and not any(hand_in.platform for hand_in in found):
            return self._by_roster(roster, [], self.top.files)
        return found

    def _wrappers(self, rest: list[File]) -> Wrappers:
        """Return the folders that hold some of the class's files that are not in `rest`."""
        left = {file.shown for file in rest}
        taken = (file.parts for file in self.top.files if file.shown not in left)
        return {parts[:depth] for parts in taken for depth in range(len(parts))}

    def _one_student(self, may_be_one: bool) -> list[HandIn]:
        """Return the one hand-in of a path that holds one student's work, and otherwise []."""
        if self.paths[1:]:
            return []
        folder, name = os.path.split(os.path.abspath(self.paths[0]))
        if not os.path.isdir(self.paths[0]):
            unnamed = self.vocabulary.names_assignment(name := stem(name))
            name = os.path.basename(folder) if unnamed else name
        return self.reader.one_student(name, may_be_one)

    def _downloads(self, folder: Entry, canvas: bool | None, outermost: bool) -> Iterator[HandIn]:
        """Yield the hand-ins that a course platform has named, in `folder` and below it.

        `canvas` says whether Canvas named the files, if the names themselves leave a doubt.
        """
        entries = folder.entries()
        uploads = platforms.uploads(entries)
        others = [upload for upload in uploads if upload.platform != platforms.CANVAS]
        by_canvas = platforms.hand_ins([u for u in uploads if u.platform == platforms.CANVAS])
        if by_canvas and not self._are_from_canvas(by_canvas, folder, canvas, outermost):
            uploads = others
        yield from platforms.hand_ins(uploads)
        taken = {upload.entry.parts for upload in uploads}
        inner = [entry for entry in entries if entry.is_folder and entry.parts not in taken]
        for entry in inner:
            yield from self._downloads(entry, canvas, outermost and not inner[1:] and not uploads)

    def _are_from_canvas(
        self, hand_ins: list[HandIn], folder: Entry, canvas: bool | None, outermost: bool
    ) -> bool:
        """Return whether names such as `ann_12_345_oracle.py` come from Canvas, and not by chance.

        Each student must have a person's name and an id of their own. Below the `outermost` folder
        of the class, there must be several students.
        """
        named = all(self.vocabulary.person(hand_in.student) for hand_in in hand_ins)
        distinct = len({hand_in.id for hand_in in hand_ins}) == len(hand_ins)
        if canvas or not (named and distinct and (outermost or hand_ins[1:])):
            return bool(canvas)
        owners = [_as_folder(hand_in) for hand_in in hand_ins if hand_in.files]
        doubtful = len(self.reader.evidence.groups(owners)) == len(owners)
        if doubtful and canvas is None:
            raise self.reader.error(
                "these names may come from Canvas, or each file may be another student's",
                ([hand_in.student for hand_in in hand_ins], f"add --layout {CANVAS_LAYOUT}"),
                self.reader.reading([pattern_in(folder)]),
            )
        return not doubtful

    def _beside_downloads(self, rest: list[File]) -> list[HandIn]:
        """Return the work that lies beside a platform's download, such as a file sent by email.

        It must have code, and a person's name in its path, below the folders of the downloads.
        """
        wrappers = self._wrappers(rest)

        def is_work(file: File) -> bool:
            own = (name for k, name in enumerate(file.parts, 1) if file.parts[:k] not in wrappers)
            return file.is_code and any(self.vocabulary.person(stem(name)) for name in own)

        files = list(filter(is_work, rest))
        return Reader(Entry((), files), self.vocabulary).students() if files else []


def _as_one_folder(paths: list[str]) -> list[str]:
    """Return a folder instead of the paths of all that it holds, so that `class/*` is `class`."""
    folder = os.path.dirname(paths[0]) or "."
    if paths[1:] and os.path.isdir(folder):
        names = (name for name in os.listdir(folder) if not name.startswith("."))
        if {os.path.normpath(os.path.join(folder, name)) for name in names} == set(paths):
            return [folder]
    return paths


def _as_folder(hand_in: HandIn) -> Entry:
    """Return a student's files as a folder that has the student's name."""
    files = [file._replace(parts=(hand_in.student, *file.parts)) for file in hand_in.files]
    return Entry((hand_in.student,), files)


def _not_in(hand_ins: Sequence[HandIn], files: Sequence[File]) -> list[File]:
    owned = {file.shown for hand_in in hand_ins for file in (*hand_in.files, *hand_in.older)}
    return [file for file in files if file.shown not in owned]
