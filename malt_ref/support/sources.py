"""Read bytes from a file, standard input ("-") or `sample:NAME`, and decompress them if needed."""

from __future__ import annotations

import errno
import io
import os
import re
import sys
from collections.abc import Iterator
from itertools import chain
from typing import IO, Any

from malt_ref.support import overwrites, paths, resources
from malt_ref.support.errors import MaltError, Place

Source = str | os.PathLike[str]

CHUNK_BYTES = 1 << 16

# The first bytes of each kind of compressed file. An input is recognised by these, not by its name.
COMPRESSIONS = {".gz": rb"\x1f\x8b", ".bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", ".xz": rb"\xfd7zXZ\x00"}


def name_of(source: Source) -> str:
    """Return the name of a source for use in messages: its path, or "<stdin>"."""
    return "<stdin>" if source == "-" else os.fspath(source)


def path_of(source: Source) -> Source:
    """Return the path of the sample for "sample:NAME". Any other source is returned unchanged."""
    if not (isinstance(source, str) and source.startswith("sample:")) or os.path.exists(source):
        return source
    return resources.known_sample(source.removeprefix("sample:"))


def chunks(source: Source, use: str = overwrites.READ) -> Iterator[bytes]:
    """Yield the bytes of a source in chunks, decompressed if necessary.

    `use` says what kind of reading this is, so that `overwrites` can stop a command from
    overwriting its own input.
    """
    path, place = path_of(source), Place(name_of(source))
    overwrites.use(path, use)
    pieces = _raw_chunks(path, place)
    start = next(pieces, b"")
    pieces = chain([start], pieces)
    ending = next((ending for ending, mark in COMPRESSIONS.items() if re.match(mark, start)), None)
    yield from _decompressed(pieces, ending, place) if ending else pieces


def compressed(file: Any, ending: str, mode: str) -> Any:
    """Wrap a binary file, to decompress it as it is read or to compress it as it is written.

    `ending` is ".gz", ".bz2" or ".xz", and `mode` is "rb" or "wb".
    """
    import bz2
    import gzip
    import lzma

    if ending == ".gz":  # with no name and no date, the same text gives the same bytes
        return gzip.GzipFile("", mode, fileobj=file, mtime=0)
    return (bz2 if ending == ".bz2" else lzma).open(file, mode)


def _raw_chunks(path: Source, place: Place) -> Iterator[bytes]:
    """Yield the raw bytes of a file or of standard input in chunks, without decompressing them."""
    try:
        if path != "-":
            with open(path, "rb") as file:
                yield from _pieces(file)
        elif sys.stdin is None:
            raise OSError(errno.EBADF, "standard input is closed")
        elif hasattr(sys.stdin, "buffer"):
            yield from _pieces(sys.stdin.buffer)
        else:  # a notebook or a test has replaced standard input with a text stream
            yield from iter(lambda: sys.stdin.read(CHUNK_BYTES).encode(), b"")
    except OSError as error:
        reason = paths.why_unreadable(error, path)
        raise MaltError(f"cannot read this file: {reason}", place) from None


def _pieces(file: IO[bytes]) -> Iterator[bytes]:
    """Yield a file's bytes in chunks, and stop after the first chunk that is not full.

    Reading again after that would make a terminal wait for a second Ctrl-D.
    """
    while len(piece := file.read(CHUNK_BYTES)) == CHUNK_BYTES:
        yield piece
    yield piece


def _decompressed(pieces: Iterator[bytes], ending: str, place: Place) -> Iterator[bytes]:
    """Decompress a stream of chunks, and yield the result in chunks, to keep memory use low."""
    try:
        import lzma
        import zlib

        with compressed(_Joined(pieces), ending, "rb") as file:
            yield from _pieces(file)
    except ImportError as error:
        cause = f"this Python lacks the module {error.name}, so it cannot read a {ending} file"
        raise MaltError(f"{cause}; decompress the file first", place) from None
    except (OSError, EOFError, zlib.error, lzma.LZMAError):
        cause = f"this {ending} file is truncated or damaged; copy it again"
        raise MaltError(cause, place) from None


class _Joined(io.RawIOBase):
    """A readable file that is made from an iterator of chunks.

    The input cannot simply be opened again, because it may be a pipe.
    """

    def __init__(self, pieces: Iterator[bytes]) -> None:
        self.pieces, self.piece = pieces, io.BytesIO()

    def read(self, size: int = -1) -> bytes:
        data = self.piece.read(size)
        if len(data) < size:
            self.piece = io.BytesIO(next(self.pieces, b""))
            data += self.piece.read(size - len(data))
        return data
