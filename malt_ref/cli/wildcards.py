"""Expand `*` and `?` in the names of input files on Windows, whose shells leave that to programs.

Windows allows neither character in a file's name, so a name that has one is always a pattern.
"""

import argparse
import glob
import os
import re

from malt_ref.support import shell
from malt_ref.support.errors import MaltError, Place

# The arguments, of any command, that name input files or folders. In others, such as a sentence or
# the name of an output, `*` and `?` stay as they are.
INPUTS = (
    "file", "files", "input", "model", "gold", "parsed", "a", "b", "train", "test", "treebank",
    "plan", "solutions", "roster", "moves_file", "dev", "supply",
)  # fmt: skip


def expand(args: argparse.Namespace) -> None:
    """On Windows, replace each pattern among the input arguments by the paths that match it."""
    if not shell.WINDOWS:
        return
    for name in INPUTS:
        value = getattr(args, name, None)
        if isinstance(value, list):
            setattr(args, name, [path for pattern in value for path in _matches(pattern)])
        elif isinstance(value, str):
            setattr(args, name, _only_match(value))


def _matches(pattern: str) -> list[str]:
    """Return the paths that match a pattern, in order. A name without `*` or `?` matches itself."""
    drive, rest = os.path.splitdrive(pattern)  # the drive of a long path is written \\?\C:
    if not re.search(r"[*?]", rest) or pattern.startswith("sample:"):
        return [pattern]
    if not (found := glob.glob(drive + rest.replace("[", "[[]"))):  # [ is an ordinary character
        raise MaltError("no file matches this pattern; check the folder's name", Place(pattern))
    return sorted(found)


def _only_match(pattern: str) -> str:
    """Return the one path that matches a pattern. Raise an error if there are several."""
    found = _matches(pattern)
    if len(found) > 1:
        listed = ", ".join(found[:5]) + (", …" if len(found) > 5 else "")
        cause = f"this pattern matches {len(found)} files ({listed}), but one is needed here"
        raise MaltError(f"{cause}; name one of them", Place(pattern))
    return found[0]
