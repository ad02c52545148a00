"""Where bytes come from: a file, standard input ("-") or `sample:NAME`, packed or not."""

from __future__ import annotations

import errno
import io
import os
import re
import sys
from collections.abc import Iterator
from itertools import chain
from typing import IO, Any

from malt_ref.support import resources, spared
from malt_ref.support.errors import MaltError, Place

Source = str | os.PathLike[str]

CHUNK_BYTES = 1 << 16

# By the ending that such a file has. An input is known by its first bytes, whatever its name.
PACKINGS = {".gz": rb"\x1f\x8b", ".bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", ".xz": rb"\xfd7zXZ\x00"}


def name_of(source: Source) -> str:
    """What messages call a source."""
    return "<stdin>" if source == "-" else os.fspath(source)


def path_of(source: Source) -> Source:
    """The file that a source stands for."""
    if not (isinstance(source, str) and source.startswith("sample:")) or os.path.exists(source):
        return source
    return resources.known_sample(source.removeprefix("sample:"))


def chunks(source: Source, use: str = spared.READ) -> Iterator[bytes]:
    """The bytes of a source, unpacked, a piece at a time."""
    path, place = path_of(source), Place(name_of(source))
    spared.use(path, use)
    pieces = _stored(path, place)
    start = next(pieces, b"")
    pieces = chain([start], pieces)
    ending = next((ending for ending, mark in PACKINGS.items() if re.match(mark, start)), None)
    yield from _unpacked(pieces, ending, place) if ending else pieces


def packed(file: Any, ending: str, mode: str) -> Any:
    """A file through which another is unpacked as it is read, or packed as it is written."""
    import bz2
    import gzip
    import lzma

    if ending == ".gz":  # with no name and no date, the same text gives the same bytes
        return gzip.GzipFile("", mode, fileobj=file, mtime=0)
    return (bz2 if ending == ".bz2" else lzma).open(file, mode)


def _stored(path: Source, place: Place) -> Iterator[bytes]:
    try:
        if path != "-":
            with open(path, "rb") as file:
                yield from _pieces(file)
        elif sys.stdin is None:
            raise OSError(errno.EBADF, "standard input is closed")
        elif hasattr(sys.stdin, "buffer"):
            yield from _pieces(sys.stdin.buffer)
        else:  # a notebook or a test has put text in its place
            yield from iter(lambda: sys.stdin.read(CHUNK_BYTES).encode(), b"")
    except OSError as error:
        raise MaltError(f"cannot read this file: {error.strerror or error}", place) from None


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    """A short read is the last: to read again would make a terminal wait for a second Ctrl-D."""
    while len(piece := file.read(CHUNK_BYTES)) == CHUNK_BYTES:
        yield piece
    yield piece


def _unpacked(pieces: Iterator[bytes], ending: str, place: Place) -> Iterator[bytes]:
    """However far the data expands, only one piece of it is held."""
    try:
        import lzma
        import zlib

        with packed(_Joined(pieces), ending, "rb") as file:
            yield from _pieces(file)
    except ImportError as error:
        raise MaltError(f"this Python lacks {error.name}; unpack the file first", place) from None
    except (OSError, EOFError, zlib.error, lzma.LZMAError):
        cause = f"this {ending} file is truncated or damaged; copy it again"
        raise MaltError(cause, place) from None


class _Joined(io.RawIOBase):
    """Pieces as a file again, since a pipe cannot be rewound."""

    def __init__(self, pieces: Iterator[bytes]) -> None:
        self.pieces, self.piece = pieces, io.BytesIO()

    def read(self, size: int = -1) -> bytes:
        data = self.piece.read(size)
        if len(data) < size:
            self.piece = io.BytesIO(next(self.pieces, b""))
            data += self.piece.read(size - len(data))
        return data
