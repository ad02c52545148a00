"""Stop a command from overwriting its own inputs, or one of its outputs with another.

Every file is read through `sources` and written through `atomic`. Both call `use`, so no command
has to list its files. Files are compared by device and inode, so links and different paths to one
file are recognised. Outside a command nothing is refused, since a Python program may want to load a
model and save it again.
"""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from malt_ref.support.errors import MaltError, Place

READ, WRITE, WRITTEN = "read", "write", "written"
# One file may have both of these uses, so that a treebank can be rewritten in place.
READ_TREES, WRITE_TREES = "read trees", "write trees"
READ_PARTLY = "read partly"  # a table with cells that the trees do not keep
PRINT = "print"  # standard output, which the shell may have sent to a file

_CLASHES = {
    **dict.fromkeys(
        [(READ, PRINT), (READ_TREES, PRINT)],
        "an input of this command{}, which the output would damage",
    ),
    (READ_PARTLY, WRITE_TREES): "a table{} with cells that are not read, and they would be lost",
    **dict.fromkeys(
        [(READ, WRITE), (READ, WRITE_TREES), (READ_TREES, WRITE)],
        "an input of this command{}, and would be lost",
    ),
    **dict.fromkeys(
        [(WRITTEN, WRITE), (WRITTEN, WRITE_TREES)],
        "another output of this command{}, and would be lost",
    ),
}

_uses: ContextVar[dict[tuple[int, int], dict[str, str]] | None] = ContextVar("uses", default=None)


@contextmanager
def one_command() -> Iterator[None]:
    """Treat the `with` block as one command, which may not overwrite its own inputs or outputs."""
    token = _uses.set({})
    try:
        use("-", PRINT)
        yield
    finally:
        _uses.reset(token)


def use(path: str | os.PathLike[str], how: str) -> None:
    """Record that the current command reads or writes a file.

    `how` is READ, WRITE, WRITTEN (the writing has finished), or READ_TREES or WRITE_TREES for a
    treebank, which may be rewritten in place. Raise an error if the command would overwrite any
    other input, or an earlier output.
    """
    uses, name = _uses.get(), os.fspath(path)
    if uses is None or not (identity := _identity(name, reading=how.startswith(READ))):
        return
    if how == WRITTEN:  # a new file, which may reuse the inode of a file that was replaced
        uses[identity] = {}
    names = uses.setdefault(identity, {})
    names[how] = name
    for (victim, writer), what in _CLASHES.items():
        if victim in names and writer in names:
            alias = "" if names[victim] == names[writer] else f" (as {names[victim]})"
            cause = f"this is {what.format(alias)}; name another file for the output"
            raise MaltError(cause, Place("<stdout>" if names[writer] == "-" else names[writer]))


def _identity(name: str, reading: bool) -> tuple[int, int] | None:
    """Return a file's device and inode numbers, or None if it is not an existing regular file.

    For "-", the file is standard input if `reading` is set, and otherwise standard output.
    """
    try:
        found = os.stat((sys.stdin if reading else sys.stdout).fileno() if name == "-" else name)
    except (OSError, ValueError, AttributeError):
        return None
    return (found.st_dev, found.st_ino) if stat.S_ISREG(found.st_mode) and found.st_ino else None
