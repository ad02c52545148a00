"""Read the names that Moodle, Canvas and Blackboard give to the files of a download.

docs/grading.md lists these naming rules, and where each one comes from.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from malt_ref.support.errors import counted
from malt_ref.teaching.classes.files import Entry, File, HandIn

MOODLE, CANVAS, BLACKBOARD = "Moodle", "Canvas", "Blackboard"
_CANVAS_FILE = r"_(?:(?P<upload>[1-9]\d*)_(?P<file>.+)|(?P<page>(?:text|link)\.html))"
PATTERNS = [
    (MOODLE, r"(?P<student>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+(?:_(?P<file>.*))?"),
    (
        BLACKBOARD,
        r"(?P<before>.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|(?P<receipt>\.txt))",
    ),
    (CANVAS, r"(?P<late>LATE_)?(?P<student>anon_(?P<id>[0-9A-Za-z]{5}))" + _CANVAS_FILE),
    # A group's name may end in a number, as in "team_1". A user's id is then longer than that.
    (
        CANVAS,
        r"(?P<student>\w[^\s.]*?(?:_\d\d?(?=_(?:LATE_)?\d{3,}_\d{3,}_))?)"
        r"_(?P<late>(?i:late)_)?(?P<id>[1-9]\d*)" + _CANVAS_FILE,
    ),
]
# Canvas adds this to the name of a file if the student has uploaded one of that name before.
CANVAS_COPY = re.compile(r"-(?:\d|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=\.[^-]*$)")


class Upload(NamedTuple):
    """A file or folder that a platform has named, with the fields of that name."""

    entry: Entry
    platform: str
    fields: dict[str, str]

    def files(self, name: str | None = None) -> list[File]:
        """Return its files, under the name that the student gave it, or else under `name`."""
        own = name or self.fields.get("file") or self.fields.get("page") or self.entry.name
        top = () if self.entry.is_unzipped_folder and self.platform == MOODLE else (own,)
        depth = len(self.entry.parts)
        return [file._replace(parts=top + file.parts[depth:]) for file in self.entry.files]


def uploads(entries: Sequence[Entry]) -> list[Upload]:
    """Return those entries of one folder whose names follow a platform's rule."""
    found = []
    for entry in entries:
        for platform, pattern in PATTERNS:
            if match := re.fullmatch(pattern, entry.name):
                found.append(Upload(entry, platform, match.groupdict("")))
                break
    _split_blackboard_names([upload for upload in found if upload.platform == BLACKBOARD])
    return found


def _split_blackboard_names(found: list[Upload]) -> None:
    """Set the student of each upload. Its name starts with the assignment's title and a username.

    Both may contain `_`. The title is the longest start that all the names share.
    """
    names = [upload.fields["before"].split("_") for upload in found]
    shared = 0
    while names and all(name[1 + shared :] and name[shared] == names[0][shared] for name in names):
        shared += 1
    for upload, name in zip(found, names):
        upload.fields["student"] = upload.fields["id"] = "_".join(name[shared or -1 :])


def hand_ins(found: Sequence[Upload]) -> list[HandIn]:
    """Group the uploads of one folder by student, and keep each student's last attempt."""
    students = defaultdict(list)
    for upload in found:
        students[upload.platform, upload.fields["student"], upload.fields["id"]].append(upload)
    made = []
    for (platform, student, id), own in students.items():
        choose = {MOODLE: _every_file, CANVAS: _last_uploads, BLACKBOARD: _last_attempt}[platform]
        files, notes = choose(own)
        graded = {file.shown for file in files}
        older = [file for upload in own for file in upload.files() if file.shown not in graded]
        notes = ["late", *notes] if any(upload.fields.get("late") for upload in own) else notes
        made.append(HandIn(student, id, own[0].entry.shown, files, notes, older, platform))
    return made


def _every_file(own: list[Upload]) -> tuple[list[File], list[str]]:
    """Return a student's files from Moodle, which keeps only one attempt, and no notes."""
    return [file for upload in own for file in upload.files()], []


def _last_uploads(own: list[Upload]) -> tuple[list[File], list[str]]:
    """Return a student's files from Canvas, and notes. Of two with one name, the later is kept.

    Each file gets back its own name, so that the student's other files can import it.
    """
    last, replaced = {}, []
    for upload in sorted(own, key=lambda upload: int(upload.fields["upload"] or 0)):
        name = CANVAS_COPY.sub("", upload.fields["file"] or upload.fields["page"])
        replaced += [name] if name in last else []
        last[name] = upload.files(name)
    notes = [f"the last upload of {name} is graded" for name in dict.fromkeys(replaced)]
    return [file for files in last.values() for file in files], notes


def _last_attempt(own: list[Upload]) -> tuple[list[File], list[str]]:
    """Return the files of a student's last attempt on Blackboard that has code, and notes."""
    times = sorted({upload.fields["time"] for upload in own})
    time = max((u.fields["time"] for u in own if u.entry.has_code), default=times[-1])
    chosen = [u for u in own if u.fields["time"] == time and not u.fields["receipt"]]
    which = "the last" if time == times[-1] else "the last one with Python code"
    notes = [f"{counted(len(times), 'attempt')}: {which} is graded"] if times[1:] else []
    return [file for upload in chosen for file in upload.files()], notes
