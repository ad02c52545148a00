"""Find the layout of a class that has no roster, or else raise an error that shows its readings.

The usual layout has one file or folder for each student. But the same names can also mean that a
folder holds a group of students, or that several files are one student's. If the names leave such a
doubt, the teacher must choose.
"""

import re
from collections.abc import Iterator
from itertools import permutations

from malt_ref.support import shell
from malt_ref.support.errors import MaltError, Place, counted
from malt_ref.teaching.checker.wording import listed
from malt_ref.teaching.classes.evidence import Evidence, has_numbered_files
from malt_ref.teaching.classes.files import Entry, HandIn, own_files
from malt_ref.teaching.classes.layouts import read_by_layouts
from malt_ref.teaching.classes.names import Vocabulary, words

JOINING_LAYOUTS = ("{student}_*", "{student}-*", "{student} *", "*_{student}", "*-{student}")

Reading = tuple[list[str], str]  # the students' names, and how to choose this reading


class Reader:
    """Reads the class in the folder `top`."""

    def __init__(self, top: Entry, vocabulary: Vocabulary) -> None:
        self.top, self.vocabulary, self.evidence = top, vocabulary, Evidence(vocabulary)

    def one_student(self, name: str, may_be_one: bool) -> list[HandIn]:
        """Return one hand-in if `top`, which is called `name`, is one student's folder, or else [].

        It is one student's if nothing in it has a person's name. A solution beside files that have
        other names is ambiguous, if `may_be_one` is set or there is only one such name.
        """
        folder = self._without_wrappers()
        name, entries = folder.stem or name, folder.entries()
        if (
            self.evidence.has_solution_folders(folder, name)
            or any(map(self.evidence.sorts_students, entries))
            or has_numbered_files(entries)
        ):
            return []
        has_solution = self.evidence.has_solution(folder, name)
        people = self.evidence.people_in(folder, name)
        if not people and (has_solution or sum(entry.has_code for entry in entries) == 1):
            return [HandIn(name, "", folder.shown, own_files(entries))]
        doubtful = not people or (has_solution and (may_be_one or len(people) == 1))
        if doubtful and folder.has_code:
            one = [name], "give the file to grade to `malt-ref check`, instead of the folder"
            each = self.reading([pattern_in(folder)])
            raise self.error("this may be one student's folder, or a class", one, each)
        return []

    def students(self) -> list[HandIn]:
        """Return the files of each student, if each file or folder is plainly one student's."""
        folder = self._without_wrappers()
        usual = [pattern_in(folder)]
        if groups := self.evidence.groups(folder.entries()):
            cause = f"{listed(group.shown for group in groups)} may hold several students' work"
            raise self.error(cause, self.reading(usual), *self._by_groups(folder, groups))
        self._require_one_file_each(folder, usual)
        return read_by_layouts(self.top, usual, self.vocabulary)

    def _without_wrappers(self) -> Entry:
        """Return the folder that holds the students. It may be inside folders with nothing else."""
        folder, evidence = self.top, self.evidence
        while len(work := evidence.work_in(folder)) == 1 and (only := work[0]).is_folder:
            unnamed = not self.vocabulary.person(only.stem)
            people = evidence.people(evidence.innermost(only).entries(), only.stem)
            if not (
                (unnamed and people) or evidence.groups(work) or evidence.groups(only.entries())
            ):
                break
            folder = only
        return folder

    def _by_groups(self, folder: Entry, groups: list[Entry]) -> list[Reading]:
        """Return the readings in which these entries of `folder` are groups of students.

        In the first, every folder is a group, if that leaves out nobody. In the second, only these.
        """
        every = self.reading([pattern_in(folder, "{group}/{student}")])
        only_these = self.reading([*self._group_patterns(groups), pattern_in(folder)])
        named = all(self.vocabulary.person(name.rpartition("/")[2]) for name in every[0])
        if len(every[0]) < len(only_these[0]) or not named:
            return [only_these]
        return [every] if sorted(every[0]) == sorted(only_these[0]) else [every, only_these]

    def _group_patterns(self, groups: list[Entry]) -> Iterator[str]:
        """Yield a layout for the students in each of these groups, and in any groups inside."""
        for group in groups:
            inner = group if self.evidence.sorts_students(group) else self.evidence.innermost(group)
            yield from self._group_patterns(self.evidence.groups(inner.entries()))
            yield pattern_in(inner)

    def _require_one_file_each(self, folder: Entry, usual: list[str]) -> None:
        """Raise an error if two files may belong to one student, by their names.

        ann_oracle.py may belong with ann_v2.py, and with ann_trees.py. But ann.py and ann_lee.py
        are two students' files, since neither name has a word that describes the work.
        """
        work = [entry for entry in self.evidence.work_in(folder) if not entry.is_unzipped_folder]
        names = {entry.stem: self.vocabulary.person(entry.stem) for entry in work}
        is_bare = {stem: person == words(stem) for stem, person in names.items()}
        doubts = [
            (a, b)
            for a, b in permutations(filter(names.get, names), 2)
            if names[a] == names[b] or (is_bare[b] > is_bare[a] and {*names[a]} < {*names[b]})
        ]
        if doubts:
            longer = {names[b] for a, b in doubts if names[a] != names[b]}
            count = len({*names.values()} - longer - {()})
            joins = (self.reading([pattern_in(folder, join), *usual]) for join in JOINING_LAYOUTS)
            joined = [reading for reading in joins if len(reading[0]) == count][:1]
            cause = "{} and {} may belong to the same student".format(*doubts[0])
            raise self.error(cause, self.reading(usual), *joined)

    def reading(self, patterns: list[str]) -> Reading:
        found = read_by_layouts(self.top, patterns, self.vocabulary)
        flags = " ".join(f"--layout {shell.quoted(pattern)}" for pattern in patterns)
        return [hand_in.student for hand_in in found], f"add {flags}"

    def error(self, cause: str, *readings: Reading) -> MaltError:
        """Return the error that shows the readings of this class, and how to choose each."""
        lines = [f"cannot tell who the students are: {cause}. Choose a reading:"]
        for students, remedy in readings:
            lines += [f"  {counted(len(students), 'student')}: {listed(students, most=6)}"]
            lines += [f"      {remedy}"]
        lines += ["  the students on your own list", "      add --roster FILE"]
        return MaltError("\n".join(lines), Place(self.top.shown))


def pattern_in(folder: Entry, last: str = "{student}") -> str:
    """Return the layout for the students directly inside a folder."""
    return "/".join([*(re.sub(r"[{}\\]", "*", name) for name in folder.parts), last])
