"""Lets a plan use the user's own systems, features and learners.

They come only from the command line, already loaded. A plan can refer to one by its name, but can
never cause a file to be run.
"""

import os
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

from malt_ref.support.errors import MaltError


@dataclass(frozen=True, eq=False)
class OwnPart:
    """A system, a feature model or a learner that was named on the command line as FILE.py:NAME."""

    setting: str  # "system", "features" or "learner"
    typed: str  # FILE.py:NAME
    value: object
    files: Sequence[Path]  # its source code; if that changes, its runs are repeated

    @property
    def name(self) -> str:
        return self.typed.rpartition(":")[2]

    def is_called(self, text: str) -> bool:
        """Return whether a plan's text refers to this part, as NAME or as FILE.py:NAME."""
        typed, wanted = (f"{os.sep}{os.path.normpath(each)}" for each in (self.typed, text))
        return text == self.name or typed.endswith(wanted) or wanted.endswith(typed)


def find(
    setting: str, text: str, parts: Sequence[OwnPart], built_in: Collection[str]
) -> OwnPart | None:
    """Return the user's system, features or learner that a plan calls `text`, or else None.

    `setting` says which of the three is wanted. `built_in` has the names of the built-in ones.
    """
    found = [part for part in parts if part.setting == setting and part.is_called(text)]
    if len(found) + (text in built_in) > 1:
        meanings = [part.typed for part in found] + (["a built-in one"] if text in built_in else [])
        raise MaltError(f"{text} could mean {' or '.join(meanings)}; write the file's name too")
    if not found and ".py:" in text:
        raise MaltError(
            f"a plan cannot run the code in {text}; if you trust that file, add --{setting} {text} "
            "to the command"
        )
    return found[0] if found else None
