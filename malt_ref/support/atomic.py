"""Writing that loses nothing.

Output goes to a new file beside its destination, and takes the destination's name only when it is
complete. So a failure, a full disk or Ctrl-C leaves the old file whole, and a treebank can be
rewritten while it is read.
"""

import errno
import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TextIO

from malt_ref.support import sources, spared
from malt_ref.support.errors import MaltError, Place

Destination = str | os.PathLike[str]  # a path, or "-" for standard output


@contextmanager
def writing(destination: Destination, use: str = spared.WRITE) -> Iterator[TextIO]:
    """A text file that is written as UTF-8 with LF line ends, whatever the locale."""
    if destination == "-" and not hasattr(sys.stdout, "buffer"):  # as in a notebook
        yield sys.stdout
        return
    with writing_bytes(destination, use) as file:
        yield _Text(file)


@contextmanager
def writing_bytes(destination: Destination, use: str = spared.WRITE) -> Iterator[BinaryIO]:
    """A binary file that replaces the destination if the block ends without an error.

    It is packed if its name ends in .gz, .bz2 or .xz.
    """
    spared.use(destination, use)
    ending = os.path.splitext(destination)[1]
    with _replacing(destination) as file:
        if ending in sources.PACKINGS:
            with sources.packed(file, ending, "wb") as packer:
                yield packer
        else:
            yield file


@contextmanager
def _replacing(destination: Destination) -> Iterator[BinaryIO]:
    with _explained(destination):
        if destination == "-":
            sys.stdout.flush()
            yield sys.stdout.buffer
            sys.stdout.buffer.flush()
        elif _is_stream(destination):
            with open(destination, "ab") as file:
                yield file
        else:
            with _draft(destination) as (draft, target):
                with open(draft, "wb") as file:
                    yield file
                    file.flush()
                    os.fsync(file.fileno())  # a full disk may show itself only here
                os.replace(draft, target)
            spared.use(destination, spared.WRITTEN)


def check_writable(destination: Destination, use: str = spared.WRITE) -> None:
    """Fail now, not after the work is done, if the destination cannot be written."""
    spared.use(destination, use)
    if destination != "-" and not _is_stream(destination):
        with _explained(destination), _draft(destination):
            pass


class _Text(io.TextIOWrapper):
    """Text over a binary file that it does not own, and so never closes."""

    def __init__(self, file: BinaryIO) -> None:
        super().__init__(file, encoding="utf-8", newline="\n", write_through=True)

    def close(self) -> None:
        pass


@contextmanager
def _draft(destination: Destination) -> Iterator[tuple[str, str]]:
    """The paths of a new empty file, which does not outlive the block, and of the one it is for."""
    target = os.path.realpath(destination)  # a symbolic link goes on pointing at the result
    exists = os.path.exists(target)
    if os.path.isdir(target) or os.fspath(destination).endswith(os.sep):
        raise OSError(errno.EISDIR, "it names a folder")
    if exists and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")
    draft = os.path.join(os.path.dirname(target), f".malt-ref-{os.urandom(6).hex()}.tmp")
    try:
        open(draft, "xb").close()
        if exists:
            os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
        yield draft, target
    finally:
        with suppress(OSError):
            os.remove(draft)


def _is_stream(destination: Destination) -> bool:
    """Whether this is a device, a pipe or an open descriptor, none of which can be replaced."""
    path = os.fspath(destination)
    special = os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))
    return special or path.startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/"))


@contextmanager
def _explained(destination: Destination) -> Iterator[None]:
    """Report a failure under the destination's name, since the user never saw the draft's."""
    place = Place("<stdout>" if destination == "-" else os.fspath(destination))
    try:
        yield
    except BrokenPipeError:
        raise  # not a failure: the reader has all that it wants
    except OSError as error:
        if error.filename not in (None, place.file) and ".malt-ref-" not in str(error.filename):
            raise  # it is about some other file, which the block opened
        missing = error.errno == errno.ENOENT
        reason = "its folder does not exist" if missing else error.strerror or error
        raise MaltError(f"cannot write here: {reason}; choose another place", place) from None
    except UnicodeEncodeError as error:
        cause = f"cannot write {error.object[error.start]!r}, which is not a Unicode character"
        raise MaltError(f"{cause}; check the encoding of the input", place) from None
