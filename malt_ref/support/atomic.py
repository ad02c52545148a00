"""Write files atomically, so that a failure never leaves a half-written file.

Output goes to a temporary file beside its destination, which is renamed only when it is complete.
So an error, a full disk or Ctrl-C leaves the old file unchanged, and a treebank can be rewritten
while it is being read.
"""

import errno
import io
import os
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TextIO

from malt_ref.support import overwrites, paths, sources
from malt_ref.support.errors import MaltError, Place

Destination = str | os.PathLike[str]  # a path, or "-" for standard output


@contextmanager
def writing(destination: Destination, use: str = overwrites.WRITE) -> Iterator[TextIO]:
    """Open a text file that replaces the destination if the block ends without an error.

    It is always written as UTF-8 with LF line ends. `use` says what kind of writing this is, so
    that `overwrites` can stop a command from overwriting its own input.
    """
    if destination == "-" and not hasattr(sys.stdout, "buffer"):  # as in a notebook
        yield sys.stdout
        return
    with writing_bytes(destination, use) as file:
        yield _Text(file)


@contextmanager
def writing_bytes(destination: Destination, use: str = overwrites.WRITE) -> Iterator[BinaryIO]:
    """Open a binary file that replaces the destination if the block ends without an error.

    It is compressed if its name ends in .gz, .bz2 or .xz. `use` says what kind of writing this is,
    so that `overwrites` can stop a command from overwriting its own input.
    """
    overwrites.use(destination, use)
    ending = os.path.splitext(destination)[1]
    with _replacing(destination) as file:
        if ending in sources.COMPRESSIONS:
            with sources.compressed(file, ending, "wb") as compressor:
                yield compressor
        else:
            yield file


@contextmanager
def _replacing(destination: Destination) -> Iterator[BinaryIO]:
    """Open a temporary binary file, and rename it to the destination when the block succeeds.

    Standard output, pipes and devices cannot be replaced, so they are written directly.
    """
    with _write_errors_reported(destination):
        if destination == "-":
            sys.stdout.flush()
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        elif _is_stream(destination):
            with open(destination, "ab") as file:
                yield file
        else:
            with _temporary(destination) as (temporary, target):
                with open(temporary, "wb") as file:
                    yield file
                    file.flush()
                    os.fsync(file.fileno())  # a full disk may be reported only here
                _rename(temporary, target)
            overwrites.use(destination, overwrites.WRITTEN)


def _rename(temporary: str, target: str) -> None:
    """Rename a file, replacing the target. On Windows, keep trying for half a second.

    A virus scanner opens each new file for a moment, and Windows cannot rename an open file.
    """
    for _ in range(5 if paths.WINDOWS else 0):
        with suppress(PermissionError):
            return os.replace(temporary, target)
        time.sleep(0.1)
    os.replace(temporary, target)


def check_writable(destination: Destination, use: str = overwrites.WRITE) -> None:
    """Raise an error if the destination cannot be written. Call this before starting long work.

    `use` says what kind of writing is planned, so that `overwrites` can also refuse a destination
    that is an input of the command.
    """
    overwrites.use(destination, use)
    if destination != "-" and not _is_stream(destination):
        with _write_errors_reported(destination), _temporary(destination):
            pass


class _Text(io.TextIOWrapper):
    """A UTF-8 text wrapper around a binary file. Closing it leaves the binary file open."""

    def __init__(self, file: BinaryIO) -> None:
        super().__init__(file, encoding="utf-8", newline="\n", write_through=True)

    def close(self) -> None:
        pass


@contextmanager
def _temporary(destination: Destination) -> Iterator[tuple[str, str]]:
    """Create an empty temporary file beside the destination, and delete it when the block ends.

    Yield its path and the real path of the destination.
    """
    if fault := paths.name_fault(destination):
        raise OSError(errno.EINVAL, fault)
    target = os.path.realpath(destination)  # replace a symbolic link's target, not the link
    exists = os.path.exists(target)
    if os.path.isdir(target) or os.fspath(destination).endswith(("/", os.sep)):
        raise OSError(errno.EISDIR, "it names a folder")
    if exists and not os.access(target, os.W_OK):
        raise OSError(errno.EROFS, "it is read-only")
    if exists and paths.WINDOWS:
        open(destination, "r+b").close()  # this fails if another program has locked the file
    temporary = os.path.join(os.path.dirname(target), f".malt-ref-{os.urandom(6).hex()}.tmp")
    try:
        open(temporary, "xb").close()
        if exists:
            os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
        yield temporary, target
    finally:
        with suppress(OSError):
            os.remove(temporary)


def _is_stream(destination: Destination) -> bool:
    """Return whether this is a device, a pipe or an open descriptor, which cannot be replaced."""
    path = os.fspath(destination)
    special = os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))
    return special or path.startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/"))


@contextmanager
def _write_errors_reported(destination: Destination) -> Iterator[None]:
    """Turn a failure to write in the block into a `MaltError` that names the destination.

    The original error may name the temporary file, which the user has never seen.
    """
    place = Place("<stdout>" if destination == "-" else os.fspath(destination))
    try:
        yield
    except BrokenPipeError:
        raise  # not a failure: the program that reads the pipe needs no more
    except OSError as error:
        if error.filename not in (None, place.file) and ".malt-ref-" not in str(error.filename):
            raise  # it is about some other file, which the block opened
        if paths.is_in_use(error, destination):
            raise MaltError(f"cannot write this file: {paths.IN_USE}", place) from None
        missing = error.errno == errno.ENOENT
        reason = "its folder does not exist" if missing else error.strerror or error
        raise MaltError(f"cannot write here: {reason}; choose another place", place) from None
    except UnicodeEncodeError as error:
        cause = f"cannot write {error.object[error.start]!r}, which is not a Unicode character"
        raise MaltError(f"{cause}; check the encoding of the input", place) from None
