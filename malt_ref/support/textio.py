"""Decode a file and split it into lines. Every reader gets its lines from this module.

A file is read as UTF-8 unless it shows another encoding (by a byte order mark, the zero bytes of
UTF-16 or an XML declaration) or the user names one. Legacy encodings are never guessed, because a
wrong guess would change words silently. Only LF, CR LF and CR end a line: `str.splitlines` would
also break at characters such as U+2028, which occur in real words.
"""

import codecs
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from malt_ref.support import limits, overwrites
from malt_ref.support.errors import MaltError, MaltWarning, Place
from malt_ref.support.sources import Source as Source
from malt_ref.support.sources import chunks
from malt_ref.support.sources import name_of as name_of

_MARKS = {  # UTF-32 comes first, since one of its marks begins like one of UTF-16's
    codecs.BOM_UTF32_LE: "UTF-32-LE",
    codecs.BOM_UTF32_BE: "UTF-32-BE",
    codecs.BOM_UTF16_LE: "UTF-16-LE",
    codecs.BOM_UTF16_BE: "UTF-16-BE",
    codecs.BOM_UTF8: "UTF-8",
}
_NOT_TEXT = {
    rb"PK\x03\x04|\xd0\xcf\x11\xe0": "a zip file or a workbook; unpack it, or save it as CSV",
    rb"(?s).{257}ustar[\0 ]|\x1f\x8b|\x28\xb5\x2f\xfd": "an archive; unpack it first",
    rb"malt-ref model ": "a model; check the order of the arguments",
}


class Part(str):
    """A piece of a line that is over the length limit. The next string continues the same line."""


def lines(
    source: Source,
    encoding: str | None = None,
    use: str = overwrites.READ,
    watch: Callable[[Iterator[bytes]], Iterator[bytes]] = iter,
    in_parts: Callable[[], bool] = lambda: False,
) -> Iterator[str]:
    """Yield the decoded lines of a source, without their line ends, reading one chunk at a time.

    `use` says what kind of reading this is, so that `overwrites` can protect the file. `watch`
    takes the chunks of bytes and yields them again, so that the caller can inspect them.

    A line over the length limit is an error, unless `in_parts()` is true. Then it is yielded in
    pieces, and each piece except the last has the type `Part`.
    """
    name, line = name_of(source), 1
    unfinished = ""
    try:
        for text in _decoded(watch(chunks(source, use)), encoding, name):
            *finished, unfinished = _split(unfinished + text)
            _check([*finished, unfinished], name, line, any_length=in_parts())
            yield from finished
            line += len(finished)
            if in_parts() and len(unfinished) > limits.LINE_BYTES.value + 2:
                yield Part(unfinished[:-2])  # the rest may be the start of a line end
                unfinished = unfinished[-2:]
    except _Undecodable as error:
        before = _split(unfinished + error.text_before + ".")  # the dot replaces the bad byte
        _check(before, name, line, in_parts())  # a binary file needs a different error message
        raise MaltError(error.cause, Place(name, line + len(before) - 1)) from None
    if unfinished:  # the last line has no line end, or ends in a CR that `_split` kept
        yield from _split(unfinished + ".")[:-1] if unfinished[-1] == "\r" else [unfinished]


def lines_of(text: str) -> list[str]:
    """Return the lines of a string, as `lines` would yield them from a file."""
    *finished, last = _split(text + ".")
    return [*finished, last[:-1]] if last[:-1] else finished


def _split(text: str) -> list[str]:
    r"""Split text at its line ends. A final CR is kept, since the text after it may begin with LF.

    CR CR LF ends one line, not two. Windows produces it when CR LF is written in text mode.

    >>> _split("a\r\nb\rc\r\r\nd\r")
    ['a', 'b', 'c', 'd\r']
    """
    if "\r" in text:
        text = re.sub(r"\r{1,2}\n|\r(?!\r?\Z)", "\n", text)
    if "\ufeff" in text:  # files that were joined keep their byte order marks
        text = re.sub(r"(?m)^\ufeff+(?!\t)", "", text)
    return text.split("\n")


def _check(found: list[str], name: str, first: int, any_length: bool) -> None:
    """Raise an error if a line has a zero byte, or is too long when `any_length` is false.

    `first` is the number of the first line, and `name` is the file's name.
    """
    most = limits.LINE_BYTES.value
    if (any_length or 4 * max(map(len, found)) <= most) and "\0" not in "".join(found):
        return  # no character takes more than four bytes
    for number, line in enumerate(found, first):
        if "\0" in line:
            cause = (
                "this line has a zero byte, so the file is probably not text; if it is text, "
                "remove that byte, or name the file's encoding with --encoding"
            )
            raise MaltError(cause, Place(name, number))
        if not any_length:
            check_length(line, Place(name, number))


def check_length(line: str, place: Place) -> None:
    limits.LINE_BYTES.check(len(line.encode(errors="replace")), place)


class _Undecodable(Exception):
    """A decoding error. `text_before` is the chunk's text before the bad byte, to find its line."""

    def __init__(self, cause: str, text_before: str = "") -> None:
        self.cause, self.text_before = cause, text_before


def _decoded(pieces: Iterator[bytes], named: str | None, name: str) -> Iterable[str]:
    """Decode chunks of bytes, and yield their text. `named` is the user's encoding, if any."""
    start = next(pieces, b"")
    encoding = _encoding_of(start, named, Place(name))
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for piece in chain([start], pieces):
            yield decoder.decode(piece)
        yield decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise _Undecodable(
            f"the byte 0x{error.object[error.start]:02X} is not valid {encoding}; name the file's "
            "character set with --encoding (such as latin-1 or cp1252), or save it as UTF-8",
            error.object[: error.start].decode(encoding, "replace"),
        ) from None
    except UnicodeError as error:
        raise _Undecodable(f"this is not {encoding} ({error}); check --encoding") from None


def _encoding_of(start: bytes, named: str | None, place: Place) -> str:
    """Return the encoding of a file that starts with these bytes.

    The first of these decides: a byte order mark, the encoding `named` by the user, the zero bytes
    of UTF-16, an XML declaration. The default is UTF-8. An archive or a model is an error.
    """
    if named:
        _require_known(named, None)
    for signature, kind in _NOT_TEXT.items():
        if re.match(signature, start):
            raise MaltError(f"expected text, but this is {kind}", place)
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if not named or codecs.lookup(named).name == "utf-16":
        # In UTF-16 each tab, digit and line end has a zero byte, always on the same side.
        even, odd = start[0::2].count(0), start[1::2].count(0)
        # If the other bytes are ordinary text too, nearly every second byte must be zero.
        needed = len(start) // (3 if _is_utf8_text(start.replace(b"\0", b"")) else 20)
        if max(even, odd) > max(4 * min(even, odd), needed, 1):
            return "UTF-16-BE" if even > odd else "UTF-16-LE"
    if named:
        if _misread(start, named):
            message = f"{place}: read as {named}, as asked, but it looks like UTF-8"
            warnings.warn(f"{message}; if so, leave out --encoding", MaltWarning, stacklevel=2)
        return named
    if declared := re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", start):
        encoding = declared[1].decode()
        _require_known(encoding, Place(place.file, 1))
        # An editor that saves a file as UTF-8 leaves its declaration as it was.
        if not _misread(start, encoding):
            return encoding
    return "UTF-8"


def _is_utf8_text(start: bytes) -> bool:
    """Return whether these bytes are UTF-8, with no control characters but tabs and line ends."""
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(start)
    return not re.search("[\x01-\x08\x0e-\x1f\ufffd]", text)


def _misread(start: bytes, encoding: str) -> bool:
    """Return whether these bytes are valid UTF-8, and `encoding` would decode them differently.

    Text in a legacy encoding is hardly ever valid UTF-8, so `encoding` is then probably wrong.
    """
    try:
        text = codecs.getincrementaldecoder("utf-8")().decode(start)
        return "\0" not in text and text != text.encode().decode(encoding, "replace")
    except UnicodeError:
        return False


def _require_known(encoding: str, place: Place | None) -> None:
    try:
        "a".encode(encoding)
    except (LookupError, ValueError):
        cause = f"unknown encoding {encoding!r}; use a name such as utf-8, latin-1 or cp1252"
        raise MaltError(cause, place) from None
