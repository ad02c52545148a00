"""Read a class by patterns such as `{group}/{student}`, which say where a student's name is."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from malt_ref.support.errors import MaltError
from malt_ref.teaching.classes.files import Entry, HandIn, own_files
from malt_ref.teaching.classes.names import Vocabulary

FIELDS = ("student", "id", "group")
UNNAMED = "this name does not say whose work it is"


class Layout:
    """A pattern for the path of each student's file or folder, below the folder of the class.

    `{student}`, `{id}` and `{group}` stand for those names, and `*` for any text within one name.
    The pattern may leave out a file's ending.
    """

    def __init__(self, pattern: str) -> None:
        fields = re.findall(r"\{([^{}]*)\}", pattern)
        if not {"student", "id"} & {*fields} or sorted(fields) != sorted({*fields} & {*FIELDS}):
            raise MaltError(
                f"cannot use --layout {pattern!r}; a layout needs {{student}} or {{id}}, and may "
                'have {group} and *, as in "{group}/{student}". Use each name only once'
            )
        names = [name for name in re.split(r"[/\\]", pattern) if name not in ("", ".")]
        self.levels = list(map(_expression, names))
        # The student's own file or folder. Deeper levels only say what it must contain.
        self.depth = max(k for k, name in enumerate(names, 1) if re.search("{(student|id)}", name))

    def matches(self, folder: Entry, level: int = 0) -> Iterator[tuple[Entry, dict[str, str]]]:
        """Yield each student's file or folder below `folder`, with the values of the fields."""
        for entry in folder.entries():
            expression = self.levels[level]
            stem, name = _composed(entry.stem), _composed(entry.name)
            if found := expression.fullmatch(stem) or expression.fullmatch(name):
                if level + 1 == self.depth and (entry.is_folder or not self.levels[self.depth :]):
                    yield entry, found.groupdict()
                elif level + 1 < self.depth:
                    for inner, fields in self.matches(entry, level + 1):
                        yield inner, found.groupdict() | fields


def _composed(name: str) -> str:
    """Return a name with each accented letter as one character. macOS may store é as e and ´."""
    return unicodedata.normalize("NFC", name)


def _expression(pattern: str) -> re.Pattern[str]:
    """Convert the pattern for one file or folder name to a regular expression."""
    special = {"*": ".*"} | {f"{{{field}}}": f"(?P<{field}>.+?)" for field in FIELDS}
    pieces = re.split(r"(\*|\{\w+\})", _composed(pattern))
    return re.compile("".join(special.get(piece) or re.escape(piece) for piece in pieces), re.I)


def read_by_layouts(top: Entry, patterns: Sequence[str], vocabulary: Vocabulary) -> list[HandIn]:
    """Return the files of each student in the folder `top`, by the first pattern that fits them."""
    students: dict[tuple[tuple[str, ...], str, str, str], list[Entry]] = defaultdict(list)
    rest = top
    for layout in map(Layout, patterns):
        found = list(layout.matches(rest)) if rest.files else []
        for entry, fields in found:
            id = fields.get("id", "")
            key = entry.parts[:-1], fields.get("group", ""), fields.get("student", id), id
            students[key].append(entry)
        taken = {file.shown for entry, _ in found for file in entry.files}
        rest = Entry(top.parts, [file for file in rest.files if file.shown not in taken])
    folders = sum(own[0].is_unzipped_folder for own in students.values())
    files = sum(own[0].has_code and not own[0].is_unzipped_folder for own in students.values())
    kept = {
        key: own
        for key, own in students.items()
        if not _is_stray(key[2], own, vocabulary, in_class_of_folders=folders > files)
    }
    uses = Counter(key[2:] for key in kept)
    made = []
    for (parent, group, student, id), own in kept.items():
        notes = [] if vocabulary.person(student) or re.search(r"\d", student) else [UNNAMED]
        if uses[student, id] > 1:
            student = "/".join([*([group] if group else parent), student])
        made.append(HandIn(student, id, own[0].shown, own_files(own), notes))
    return made


def _is_stray(
    name: str, entries: list[Entry], vocabulary: Vocabulary, in_class_of_folders: bool
) -> bool:
    """Return whether the files and folders with this name belong to nobody.

    Such files are the teacher's brief and starter file, and notes or tables beside the students'
    work. If a file may be a student's work, it is kept, so that it gets a row.
    """
    has_code = any(entry.has_code for entry in entries)
    if all(entry.is_loose_document for entry in entries):
        is_data = all(entry.is_only_data for entry in entries)
        return is_data or in_class_of_folders or not vocabulary.person(name)
    if vocabulary.person(name):
        return False
    if any(entry.is_folder or entry.files[0].error for entry in entries):
        return not (has_code or re.search(r"\d", name))  # such as data/, but not submission_7/
    beside_brief = any(entry.name.lower().endswith(".md") for entry in entries)
    return in_class_of_folders or (beside_brief and vocabulary.names_assignment(name))
