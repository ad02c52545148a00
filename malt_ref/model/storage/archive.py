"""Write and read a model file: named parts of plain data, each compressed separately.

    malt-ref model 2                     the version
    {"guide": [[…, …], […, …]], …}       for each part, the packed and full size of two streams
    …                                    the zlib streams: a part's JSON, then its bytes

A part is unpacked only when it is used. JSON cannot hold bytes, so each `bytes` value is stored in
the second stream, and the JSON records its position there. This makes large tables quick to load.
Nothing in a model file is ever run as code, and the same parts always give the same file.
"""

from __future__ import annotations

import json
import re
import warnings
import zlib
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from malt_ref.support import atomic, limits, sources
from malt_ref.support.errors import MaltError, MaltWarning, Place
from malt_ref.support.stored import State

VERSION = 3  # each version only added to the one before, so the same code reads them all
COMPAT = "compat"  # the name of a part that only `malt_ref.compat` reads
COMPAT_OPTIONS = "maltparser"  # the key of MaltParser's options in a model's settings

_BYTES = "\0bytes"  # no word can be mistaken for this key, since readers refuse zero bytes
_DAMAGED = "this model is truncated or damaged; copy it again, or train it again"


def save(path: atomic.Destination, parts: Mapping[str, State], version: int = 2) -> None:
    """Write the named parts to one model file. A failed write leaves no partial file.

    `version` is the oldest version of the format that can describe this model.
    """
    packed = {name: [_Stream.of(data) for data in encode(part)] for name, part in parts.items()}
    sizes = {name: [[len(s.packed), s.size] for s in pair] for name, pair in packed.items()}
    streams = [stream for pair in packed.values() for stream in pair]
    with atomic.writing_bytes(path) as file:
        file.write(f"malt-ref model {version}\n{json.dumps(sizes)}\n".encode())
        file.writelines(stream.packed for stream in streams)
    if sum(stream.size for stream in streams) > limits.MODEL_BYTES.value:
        message = f"{path} is saved, but will not load: {limits.MODEL_BYTES.error(None)}"
        warnings.warn(message, MaltWarning, stacklevel=2)


def load(path: sources.Source) -> Mapping[str, State]:
    """Read a model file, and return its parts, such as "parser" and "tagger", by name.

    A part is decompressed each time that it is looked up.
    """
    place = Place(sources.name_of(path))
    chunks = sources.chunks(path)
    data = bytearray(next(chunks, b""))
    contents = _skip_version(bytes(data), place)
    most = limits.MODEL_BYTES.value
    for chunk in chunks:
        data += chunk
        if len(data) > most:
            raise limits.MODEL_BYTES.error(place)
    try:
        parts = _divide(data, contents)
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise MaltError(_DAMAGED, place) from None
    limits.MODEL_BYTES.check(sum(s.size for pair in parts.values() for s in pair), place)
    return _Parts(parts, place)


class _Stream(NamedTuple):
    """Data compressed with zlib, and its size before compression."""

    packed: bytes | memoryview
    size: int

    @classmethod
    def of(cls, data: bytes) -> _Stream:
        return cls(zlib.compress(data), len(data))

    def unpack(self) -> bytes:
        """Decompress the data. Raise ValueError if its size is not the recorded one.

        Decompression stops just past that size, so a false size cannot get round the memory limit.
        """
        unpacker = zlib.decompressobj()
        data = unpacker.decompress(self.packed, self.size + 1)
        if len(data) != self.size or not unpacker.eof:
            raise ValueError("not the stated size")
        return data


class _Parts(Mapping[str, State]):
    """The parts of a model file, by name. A part is decompressed each time that it is looked up."""

    def __init__(self, parts: dict[str, list[_Stream]], place: Place) -> None:
        self._parts, self._place = parts, place

    def __getitem__(self, name: str) -> State:
        try:
            text, raw = (stream.unpack() for stream in self._parts[name])
            return decode(text, raw)
        except (zlib.error, ValueError, TypeError, RecursionError):
            raise MaltError(_DAMAGED, self._place) from None

    def __contains__(self, name: object) -> bool:
        return name in self._parts

    def __iter__(self) -> Iterator[str]:
        return iter(self._parts)

    def __len__(self) -> int:
        return len(self._parts)


def encode(part: State) -> tuple[bytes, bytes]:
    """Encode one part of a model file as two byte strings: JSON text, and binary data.

    JSON cannot hold `bytes` values, so they go into the binary data, and the JSON has the offsets.
    """
    raw = bytearray()

    def store_bytes(value: object) -> dict[str, list[int]]:
        if not isinstance(value, bytes | bytearray):
            raise TypeError(f"it holds a value of the type {type(value).__name__}")
        raw.extend(value)
        return {_BYTES: [len(raw) - len(value), len(raw)]}

    try:
        text = json.dumps(part, default=store_bytes, ensure_ascii=False, separators=(",", ":"))
    except (TypeError, ValueError, RecursionError) as error:
        raise MaltError(
            f"the classifier's state() cannot be saved, because it is not JSON data ({error}); "
            "use only strings, numbers, lists, and dictionaries whose keys are strings"
        ) from None
    return text.encode(errors="surrogatepass"), bytes(raw)


def decode(text: bytes, raw: bytes) -> State:
    """Rebuild one part of a model file from its JSON `text` and its binary data, `raw`."""
    taken = 0

    def restore_bytes(value: dict[str, Any]) -> object:
        nonlocal taken
        if _BYTES not in value:
            return value
        start, end = value[_BYTES]
        if not taken == start <= end <= len(raw):  # overlaps would multiply the unpacked size
            raise ValueError("bytes out of order")
        taken = end
        return raw[start:end]

    part = json.loads(text, object_hook=restore_bytes)
    if not isinstance(part, dict):
        raise ValueError("not a part")
    return part


def _skip_version(start: bytes, place: Place) -> int:
    """Check a model file's first line, and return the offset of the table of contents after it.

    Raise an error if the file is not a model, or has a version that we cannot read.
    """
    if line := re.match(rb"malt-ref model (\d{1,9})\n", start):
        if 1 <= int(line[1]) <= VERSION:
            return line.end()
        cause = f"this model has version {int(line[1])}, and this malt-ref reads 1 to {VERSION}"
        raise MaltError(f"{cause}; install a newer malt-ref, or train it again", place)
    if b"malt-ref model ".startswith(start[:15]):
        raise MaltError(_DAMAGED, place)
    if start.startswith(b"PK"):
        raise MaltError(
            "a model of the Java MaltParser cannot be read from a pipe; give its file name", place
        )
    raise MaltError("this is not a malt-ref model; make one with `malt-ref train`", place)


def _divide(data: bytearray, contents: int) -> dict[str, list[_Stream]]:
    """Divide a model file's bytes into its parts, and return their compressed data by name.

    `contents` is the offset of the file's table of contents.
    """
    start = data.index(b"\n", contents) + 1
    parts: dict[str, list[_Stream]] = {}
    for name, sizes in json.loads(data[contents:start]).items():
        parts[name] = []
        for packed, size in sizes:
            if not all(isinstance(n, int) and n >= 0 for n in (packed, size)):
                raise ValueError("not a size")
            parts[name].append(_Stream(memoryview(data)[start : start + packed], size))
            start += packed
    if start != len(data):
        raise ValueError("not the stated length")
    return parts
