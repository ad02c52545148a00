"""The rules for files and their names that differ between Linux, macOS and Windows."""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

Path = str | os.PathLike[str]

WINDOWS = sys.platform == "win32"
# Windows forbids these characters in a name, and keeps these names for devices, with any ending.
FORBIDDEN = re.compile(r'[\x00-\x1f<>:"/\\|?*]')
DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(?= *(\.|$))")
IN_USE = "another program, such as Excel, may have it open; close it there, and try again"


def portable_name(name: str) -> str:
    """Return a file name that is like `name`, and is allowed on every operating system.

    >>> [portable_name(name) for name in ("a/b?.txt", "Con.txt", "Connie.txt", "..")]
    ['a_b_.txt', 'Con_.txt', 'Connie.txt', '_']
    """
    name = re.sub(r"[ .]+$", "_", FORBIDDEN.sub("_", name))  # Windows drops final dots and spaces
    device = DEVICE.match(name)
    return f"{device[0]}_{name[device.end() :]}" if device else name


def name_fault(path: Path) -> str:
    """Return why Windows does not allow this path, or "" if it does or this is not Windows."""
    if not WINDOWS:
        return ""
    names = re.split(r"[/\\]", os.path.splitdrive(path)[1])
    if found := FORBIDDEN.search("".join(names)):
        return f"Windows does not allow {found[0]!r} in a name"
    if (device := DEVICE.match(names[-1])) and os.path.abspath(path).startswith("\\\\.\\"):
        return f"Windows keeps the name {device[0].upper()} for a device"
    return ""


def is_in_use(error: OSError, path: Path) -> bool:
    """Return whether an error probably means that another program has the file open.

    Only Windows locks open files. It reports that as a lack of permission.
    """
    return WINDOWS and isinstance(error, PermissionError) and os.path.isfile(path)


def why_unreadable(error: OSError, path: Path) -> str:
    """Return why a file could not be read. Windows's own words for these cases are misleading."""
    if os.path.isdir(path):
        return "it is a folder; name a file inside it"
    return IN_USE if is_in_use(error, path) else name_fault(path) or error.strerror or str(error)


def is_same(a: Path, b: Path) -> bool:
    """Return whether two paths lead to the same existing file or folder.

    Comparing the names is not enough: macOS ignores case, and how an accent is encoded.
    """
    try:
        first, second = os.stat(a), os.stat(b)
    except OSError:
        return False
    if not first.st_ino:  # some network drives do not number their files
        return os.path.realpath(a) == os.path.realpath(b)
    return os.path.samestat(first, second)


@contextmanager
def scratch_folder(parent: str | None = None) -> Iterator[str]:
    """Yield the path of a new temporary folder. After the block, delete as much of it as possible.

    Windows cannot delete a file or a folder that a running program uses.
    """
    from tempfile import TemporaryDirectory

    folder = TemporaryDirectory(dir=parent, ignore_cleanup_errors=True)
    try:
        yield folder.name
    finally:
        with suppress(RecursionError):  # Python 3.10 raises this for a folder that is in use
            folder.cleanup()
