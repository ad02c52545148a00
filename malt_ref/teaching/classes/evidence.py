"""What the names inside a folder show: whether it holds one student's work, or several students'.

In these methods, `owner` is the folder's own name. Its words do not count as another person's.
"""

import re
from collections.abc import Sequence

from malt_ref.teaching.classes.files import Entry, stem
from malt_ref.teaching.classes.names import Vocabulary

People = set[tuple[str, ...]]  # different people's names, each as its words


class Evidence:
    """Answers questions about folders, with a vocabulary that tells people's names from others."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.person, self.names_assignment = vocabulary.person, vocabulary.names_assignment

    def work_in(self, folder: Entry) -> list[Entry]:
        """Return the entries of a folder that may each be a different student's work.

        Beside other folders, a loose document is taken for a stray file.
        """
        entries = folder.entries()
        has_folders = any(entry.is_unzipped_folder for entry in entries)

        def is_work(entry: Entry) -> bool:
            if not self.person(entry.stem):
                return entry.is_folder and entry.has_code
            return not entry.is_loose_document or not (has_folders or entry.is_only_data)

        return list(filter(is_work, entries))

    def innermost(self, folder: Entry) -> Entry:
        """Return the first folder, at or below this one, that holds more than a single folder."""
        while len(inner := self.work_in(folder)) == 1 and inner[0].is_folder:
            if self.has_solution(folder, ""):
                break
            folder = inner[0]
        return folder

    def people(self, entries: Sequence[Entry], owner: str) -> People:
        """Return the people whose names these files and folders may have."""
        return {self.person(e.stem, owner) for e in entries if not e.is_only_data} - {()}

    def people_in(self, folder: Entry, owner: str) -> People:
        """Return the people named in a folder. Beside a solution, no loose document counts."""
        beside, entries = self.has_solution(folder, owner), folder.entries()
        return self.people([e for e in entries if not (beside and e.is_loose_document)], owner)

    def has_solution(self, folder: Entry, owner: str) -> bool:
        """Return whether a code file with the assignment's name is directly inside the folder."""
        code = (entry for entry in folder.entries() if entry.has_code and not entry.is_folder)
        return any(self.names_assignment(entry.stem, owner) for entry in code)

    def has_solution_folders(self, folder: Entry, owner: str) -> bool:
        """Return whether two or more folders in this one each have a file named as the assignment.

        Beside a solution in the folder itself, those with a name such as "old" do not count.
        """
        beside, count = self.has_solution(folder, owner), 0
        for entry in folder.entries():
            person = self.person(entry.stem, owner)
            files = (file for file in entry.files if person or (file.is_code and not beside))
            named = any(self.names_assignment(stem(file.name), entry.stem) for file in files)
            count += entry.is_folder and named
        return count > 1

    def sorts_students(self, folder: Entry) -> bool:
        """Return whether a folder with a name such as "late" holds one with a person's name."""
        named = self.person(folder.stem) or re.search(r"\d", folder.stem)
        return not named and bool(self.people([e for e in folder.entries() if e.is_folder], ""))

    def groups(self, entries: Sequence[Entry]) -> list[Entry]:
        """Return those of these entries that may be folders of several students, and not of one.

        One folder that looks like a group is enough. Weaker evidence, such as a helper module with
        an unknown name, counts only if every folder has it, and with different names.
        """
        folders = [entry for entry in entries if entry.is_folder]
        if clear := list(filter(self._looks_like_group, folders)):
            return clear
        folders = [folder for folder in folders if folder.has_code]
        inner = [(self.innermost(folder), folder.stem) for folder in folders]
        people = [self.people_in(*each) for each in inner]
        fewest = 2 if any(self.has_solution(*each) for each in inner) else 1
        different = len(people) == 1 or any(each != people[0] for each in people)
        if different and all(len(each) >= fewest for each in people):
            return [folder for folder, each in zip(folders, people) if len(each) > 1]
        return []

    def _looks_like_group(self, folder: Entry) -> bool:
        """Return whether a folder holds several solutions, or work under several people's names."""
        inner, owner = self.innermost(folder), folder.stem
        if self.sorts_students(folder) or self.has_solution_folders(inner, owner):
            return True
        unnamed = folder.has_code and not self.person(owner)
        work = [entry for entry in inner.entries() if unnamed or not entry.is_loose_document]
        return len(self.people(work, owner)) > 1 and not self.has_solution(inner, owner)


def has_numbered_files(entries: Sequence[Entry]) -> bool:
    """Return whether two entries with code have names that differ only in their numbers."""
    names = {entry.stem for entry in entries if entry.has_code and re.search(r"\d", entry.stem)}
    return len({re.sub(r"\d+", "", name) for name in names}) < len(names)
