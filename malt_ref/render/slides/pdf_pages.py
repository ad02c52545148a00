"""Joins PDF files of one page each into one file, since Graphviz can write only a single page.

A PDF file is a set of numbered objects, which refer to each other by number (ISO 32000-1, 7.5).
The objects of each page are copied with new numbers. This reads only what Graphviz writes, and is
not a general reader of PDF.
"""

import re
import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from malt_ref.support.errors import MaltError

# An object has a text, and may have a stream of binary data after it.
OBJECT = re.compile(rb"(\d+) 0 obj\b(.*?)(?:\bstream\r?\n(.*?)endstream\s*)?endobj", re.DOTALL)
REFERENCE = re.compile(rb"\b(\d+) 0 R\b")
CATALOGUE, PAGES = 1, 2  # the numbers of the two objects that the joined file starts with


class Object(NamedTuple):
    text: bytes
    stream: bytes | None = None


def joined(files: Sequence[bytes]) -> bytes:
    """Return one PDF file that has the page of each of these files."""
    copied: list[Object] = []
    pages = []
    for file in files:
        pages.append(PAGES + 1 + len(copied))
        copied += _page_objects(dict(_objects(file)), pages[-1])
    kids = b" ".join(b"%d 0 R" % page for page in pages)
    catalogue = Object(b"<< /Type /Catalog /Pages %d 0 R >>" % PAGES)
    page_list = Object(b"<< /Type /Pages /Kids [%s] /Count %d >>" % (kids, len(pages)))
    return _file([catalogue, page_list, *copied])


def _objects(file: bytes) -> Iterator[tuple[int, Object]]:
    """Yield each object of a file with its number, including those inside an object stream."""
    for found in OBJECT.finditer(file):
        text, stream = found[2], found[3]
        yield int(found[1]), Object(text, stream)
        if b"/ObjStm" in text and (first := re.search(rb"/First\s+(\d+)", text)):
            data = zlib.decompressobj().decompress(stream) if b"/FlateDecode" in text else stream
            index, body = list(map(int, data[: int(first[1])].split())), data[int(first[1]) :]
            for number, start, end in zip(index[::2], index[1::2], [*index[3::2], len(body)]):
                yield number, Object(body[start:end])


def _page_objects(objects: dict[int, Object], first: int) -> list[Object]:
    """Return the page and all the objects that it needs, numbered from `first`."""

    def of_type(name: bytes) -> list[int]:
        return [k for k, each in objects.items() if re.search(rb"/Type\s*/%s\b" % name, each.text)]

    needed, numbers = of_type(b"Page"), dict.fromkeys(of_type(b"Pages"), PAGES)
    if len(needed) != 1:
        cause = "cannot join the PDF pages that this version of Graphviz writes"
        raise MaltError(f"{cause}; use --to beamer, or draw the steps as .svg or .png")
    numbers[needed[0]] = first

    def renumbered(reference: re.Match[bytes]) -> bytes:
        if (old := int(reference[1])) not in objects:
            return b"null"
        if old not in numbers:
            numbers[old] = first + len(needed)
            needed.append(old)
        return b"%d 0 R" % numbers[old]

    # `needed` grows during this loop, as the objects that are copied refer to further objects.
    return [objects[k]._replace(text=REFERENCE.sub(renumbered, objects[k].text)) for k in needed]


def _file(objects: Sequence[Object]) -> bytes:
    """Return a PDF file with these objects, numbered from 1, and the table of where each starts."""
    file, starts = bytearray(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n"), []
    for number, (text, stream) in enumerate(objects, 1):
        starts.append(len(file))
        data = b"" if stream is None else b"stream\n%sendstream\n" % stream
        file += b"%d 0 obj\n%s\n%sendobj\n" % (number, text.strip(), data)
    table, size = len(file), len(objects) + 1
    file += b"xref\n0 %d\n0000000000 65535 f \n" % size
    file += b"".join(b"%010d 00000 n \n" % start for start in starts)
    file += b"trailer\n<< /Size %d /Root %d 0 R >>\n" % (size, CATALOGUE)
    return bytes(file + b"startxref\n%d\n%%%%EOF\n" % table)
