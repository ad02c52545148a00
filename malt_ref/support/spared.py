"""A command's outputs spare its inputs, and each other.

Every file is read through `sources` and written through `atomic`. Both tell this module, so no
command has to list its files. A file counts by its identity, not its name, so links and other
spellings are the same file. Outside a command nothing is refused: a program may well load a model
and save it again.
"""

import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from malt_ref.support.errors import MaltError, Place

READ, WRITE, WRITTEN = "read", "write", "written"
READ_TREES, WRITE_TREES = "read trees", "write trees"  # these two go together: a treebank in place

_CLASHES = {
    **dict.fromkeys(
        [(READ, WRITE), (READ, WRITE_TREES), (READ_TREES, WRITE)], "an input of this command"
    ),
    **dict.fromkeys([(WRITTEN, WRITE), (WRITTEN, WRITE_TREES)], "another output of this command"),
}

_uses: ContextVar[dict[tuple[int, int], dict[str, str]] | None] = ContextVar("uses", default=None)


@contextmanager
def one_command() -> Iterator[None]:
    token = _uses.set({})
    try:
        yield
    finally:
        _uses.reset(token)


def use(path: str | os.PathLike[str], how: str) -> None:
    """Note how a file is used, and refuse as soon as one use would destroy what another needs."""
    uses, name = _uses.get(), os.fspath(path)
    if uses is None or not (identity := _identity(name, reading=how in (READ, READ_TREES))):
        return
    if how == WRITTEN:  # a new file, which may have the number of one that it replaced
        uses[identity] = {}
    names = uses.setdefault(identity, {})
    names[how] = name
    for (victim, writer), what in _CLASHES.items():
        if victim in names and writer in names:
            alias = "" if names[victim] == names[writer] else f" (as {names[victim]})"
            cause = f"this is {what}{alias}, and would be lost; name another file for the output"
            raise MaltError(cause, Place("<stdout>" if names[writer] == "-" else names[writer]))


def _identity(name: str, reading: bool) -> tuple[int, int] | None:
    """None for what cannot be lost: a terminal, a pipe, or a file that is not there yet."""
    try:
        found = os.stat((sys.stdin if reading else sys.stdout).fileno() if name == "-" else name)
    except (OSError, ValueError, AttributeError):
        return None
    return (found.st_dev, found.st_ino) if stat.S_ISREG(found.st_mode) and found.st_ino else None
