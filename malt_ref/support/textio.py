"""Text as people save it. Every reader takes its lines from here.

A file is UTF-8 unless it shows otherwise (a byte order mark, the zero bytes of UTF-16, an XML
declaration) or the user names an encoding. Legacy encodings are never guessed, because a wrong
guess changes words without a sign. Only LF, CR LF and CR end a line: `str.splitlines` would also
break at characters such as U+2028, which real words hold.
"""

import codecs
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from malt_ref.support import limits, spared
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
    """A piece of a line that is too long to hold. The next line goes on from it."""


def lines(
    source: Source,
    encoding: str | None = None,
    use: str = spared.READ,
    watch: Callable[[Iterator[bytes]], Iterator[bytes]] = iter,
    in_parts: Callable[[], bool] = lambda: False,
) -> Iterator[str]:
    """The decoded lines of a source, without their ends. Only one chunk is held at a time.

    The bytes pass through `watch`, for a caller who cares how they were saved. While `in_parts`
    holds, a line past the limit is no error, and comes as `Part`s.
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
        before = _split(unfinished + error.text_before + ".")  # the dot stands for the bad byte
        _check(before, name, line, in_parts())  # no encoding would mend a file that is not text
        raise MaltError(error.cause, Place(name, line + len(before) - 1)) from None
    if unfinished:  # it lacks a line end, or waited to see whether LF would follow its CR
        yield from _split(unfinished + ".")[:-1] if unfinished[-1] == "\r" else [unfinished]


def _split(text: str) -> list[str]:
    r"""Split at line ends. A final CR stays, because the next chunk may begin with its LF.

    CR CR LF is what Windows makes of CR LF written as text, and ends one line, not two.

    >>> _split("a\r\nb\rc\r\r\nd\r")
    ['a', 'b', 'c', 'd\r']
    """
    if "\r" in text:
        text = re.sub(r"\r{1,2}\n|\r(?!\r?\Z)", "\n", text)
    if "\ufeff" in text:  # files that were joined keep their byte order marks
        text = re.sub(r"(?m)^\ufeff+(?!\t)", "", text)
    return text.split("\n")


def _check(found: list[str], name: str, first: int, any_length: bool) -> None:
    """Refuse a line that is too long, or that is not text."""
    most = limits.LINE_BYTES.value
    if (any_length or 4 * max(map(len, found)) <= most) and "\0" not in "".join(found):
        return  # no character takes more than four bytes
    for number, line in enumerate(found, first):
        if "\0" in line:
            cause = "a zero byte, so this is not text; if it is, name its encoding with --encoding"
            raise MaltError(cause, Place(name, number))
        if not any_length:
            check_length(line, Place(name, number))


def check_length(line: str, place: Place) -> None:
    limits.LINE_BYTES.check(len(line.encode(errors="replace")), place)


class _Undecodable(Exception):
    def __init__(self, cause: str, text_before: str = "") -> None:
        self.cause, self.text_before = cause, text_before


def _decoded(pieces: Iterator[bytes], named: str | None, name: str) -> Iterable[str]:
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
    """The encoding of a file that starts with these bytes. What the bytes prove comes first."""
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
        if max(even, odd) > max(4 * min(even, odd), len(start) // 20):
            return "UTF-16-BE" if even > odd else "UTF-16-LE"
    if named:
        if _misread(start, named):
            said = f"{place}: read as {named}, as asked, but it looks like UTF-8"
            warnings.warn(f"{said}; if so, leave out --encoding", MaltWarning, stacklevel=2)
        return named
    if declared := re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""", start):
        encoding = declared[1].decode()
        _require_known(encoding, Place(place.file, 1))
        # An editor that saves a file as UTF-8 leaves its declaration as it was.
        if not _misread(start, encoding):
            return encoding
    return "UTF-8"


def _misread(start: bytes, encoding: str) -> bool:
    """Whether these bytes are good UTF-8, which legacy text hardly ever is, and read otherwise."""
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
