"""Read a .mco file: a zip of one folder, with options, symbol tables, XML and classifiers."""

from __future__ import annotations

import io
import os
import re
import shutil
import struct
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import takewhile
from typing import Any

from malt_ref.compat import options
from malt_ref.compat.mco import java
from malt_ref.support import limits, sources
from malt_ref.support.errors import MaltError, Place

OPTIONS, SYMBOLS = "savedoptions.sop", "symboltables.sym"
VERSIONS = r"1\.[789](\.\d+)*"
# Limits for each compressed byte of an entry: unpacked bytes, Java values, and bytes of symbol
# tables. Real models are far below them. They stop a small file from unpacking to a huge one.
BYTES, VALUES, TEXT = 500, 10, 30
SMALL = 200_000  # the bytes or values that every entry may have in addition

CLASSES = {  # the option value that each Java class name means
    "NivreArcEagerFactory": "nivreeager", "NivreArcStandardFactory": "nivrestandard",
    "CovingtonProjFactory": "covproj", "CovingtonNonProjFactory": "covnonproj",
    "StackProjFactory": "stackproj", "StackSwapEagerFactory": "stackeager",
    "StackSwapLazyFactory": "stacklazy", "NivrePlanarArcEagerFactory": "planar",
    "TwoPlanarArcEagerFactory": "2planar",
    "LibLinear": "liblinear", "LibSvm": "libsvm", "SingleGuide": "single",
}  # fmt: skip
UNCHECKED = ("-if", "-k", "-gcs", "-li", "-ghr")  # not checked: a Java model may have any value
_DAMAGE_ERRORS = (
    ValueError, LookupError, TypeError, AttributeError, ArithmeticError, EOFError, RuntimeError,
    OSError, zipfile.BadZipFile, zlib.error, struct.error,
)  # fmt: skip


class Archive:
    """An opened .mco model, which is a zip file. Its methods read the files (entries) in it."""

    def __init__(self, data: bytes, place: Place) -> None:
        self.data, self.place = data, place
        with self.reading("the zip"):
            self.zip = zipfile.ZipFile(io.BytesIO(data))
            self.entries = self._entries()
        limits.MODEL_BYTES.check(sum(e.file_size for e in self.entries.values()), place)

    @classmethod
    def of(cls, path: sources.Source) -> Archive:
        """Read the .mco file at `path`. Raise an error if it is over the size limit."""
        data, place = bytearray(), Place(sources.name_of(path))
        for chunk in sources.chunks(path):
            data += chunk
            limits.MODEL_BYTES.check(len(data), place)
        return cls(bytes(data), place)

    @contextmanager
    def reading(self, what: str) -> Iterator[None]:
        """Turn any error in the block into a `MaltError` that names the model file.

        An unexpected exception is reported as damage to `what`, the part that was being read.
        """
        try:
            yield
        except MaltError as error:
            at = error.place or self.place
            inner = "" if at == self.place else f"{at}: "
            raise MaltError(inner + error.cause, self.place) from None
        except _DAMAGE_ERRORS as error:
            how = f": {str(error)[:100]!a}" if isinstance(error, ValueError) else ""
            cause = f"this model is truncated or damaged ({what}{how}); copy it again"
            raise MaltError(cause, self.place) from None

    def bytes(self, name: str, ratio: int = BYTES) -> bytes:
        """Return the unpacked content of an entry.

        Raise an error if it is missing, or more than about `ratio` times its compressed size.
        """
        if not (entry := self.entries.get(name)):
            raise MaltError(f"this model lacks the file {name!r}; copy the model again", self.place)
        if entry.file_size > SMALL + ratio * entry.compress_size:
            cause = (
                f"the file {name!r} in this model unpacks to far more than a normal size, so the "
                "model is probably damaged; copy the model again"
            )
            raise MaltError(cause, self.place)
        with self.reading(name), self.zip.open(entry) as file:
            if len(data := file.read(entry.file_size + 1)) != entry.file_size:
                raise ValueError("its length differs from the length that the zip records")
            return data

    def lines(self, name: str, charset: str = "utf-8", ratio: int = 0) -> list[str]:
        """Return the lines of a text file in the zip. As in Java, only CR, LF and CRLF end a line.

        Raise an error if its size is more than `SMALL` bytes plus `ratio` times its compressed
        size.
        """
        text = self.bytes(name, ratio).decode(charset, "replace")
        return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")

    def objects(self, name: str) -> Any:
        """Return the serialised Java object in an entry, as plain Python values."""
        data = self.bytes(name)
        with self.reading(name):
            return java.read(data, SMALL + VALUES * self.entries[name].compress_size)

    def info(self) -> list[str]:
        """Return the lines of the report that MaltParser wrote when it trained the model."""
        names = (name for name in self.entries if name.endswith(".info"))
        return self.lines(next(names, "NAME_singlemalt.info"))

    def options(self) -> dict[str, str]:
        """Return the model's saved options, keyed by short flag.

        Raise an error if the model's MaltParser version or one of its options is not supported.
        """
        found = re.search(r"^Version:\s*(\S{1,20})", "\n".join(self.info()), re.MULTILINE)
        if not (found and re.fullmatch(VERSIONS, found[1])):
            cause = f"this model was made by MaltParser version {ascii(found[1]) if found else '?'}"
            raise MaltError(
                f"{cause}, and malt-ref reads 1.7 to 1.9; train it again with one of those "
                "versions",
                self.place,
            )
        saved: dict[str, str] = {}
        with self.reading(OPTIONS):
            for line in filter(None, self.lines(OPTIONS)):
                _, group, name, value = f"{line}\t".split("\t")[:4]
                if value.startswith("class org.maltparser."):
                    value = CLASSES.get(value.rpartition(".")[2], value)
                group = "multiplanar" if name == "planar_root_handling" else group  # before 1.7.2
                try:
                    flag = options.flag_of(f"--{group}-{name}")
                    saved |= {flag: value} if flag in UNCHECKED else options.checked(flag, value)
                except MaltError:
                    option = f"{group}-{name} {value}"[:200]
                    cause = (
                        f"this model has the option {option!r}, which malt-ref does not implement"
                    )
                    raise MaltError(
                        f"{cause}; use the Java MaltParser, or train the model without this option"
                    ) from None
        return saved

    def symbols(self, charset: str) -> dict[str, list[str]]:
        """Return the lines of each of the model's symbol tables, by the table's name.

        A symbol table numbers strings, such as words or tags. Each line has a number, a tab and a
        string.
        """
        lines = iter(self.lines(SYMBOLS, charset, TEXT))
        return {name: list(takewhile(bool, lines)) for name in lines if name and name[0] != "\t"}

    def unpack(self, folder: str) -> None:
        """Extract the model's files into a new folder. If that fails, no folder is left behind."""
        if os.path.lexists(folder):
            raise MaltError(
                "cannot unpack the model, because a file or folder with this name exists already; "
                "move it, or put the model in another folder and name that with -w",
                Place(folder),
            )
        try:
            with tempfile.TemporaryDirectory(dir=os.path.dirname(folder) or ".") as draft:
                os.mkdir(inner := os.path.join(draft, "model"))
                for name in self.entries:
                    with open(os.path.join(inner, name), "xb") as file:
                        file.write(self.bytes(name))
                shutil.move(inner, folder)
        except OSError as error:
            raise MaltError(
                f"cannot unpack the model into this folder: {error.strerror}", Place(folder)
            ) from None

    def _entries(self) -> dict[str, zipfile.ZipInfo]:
        """Return the zip entries in the folder that holds the options file, by their file names.

        Raise an error if any path leads outside the zip's folder. A path may use / or, in a model
        made on Windows, a backslash.
        """
        paths = [(re.split(r"[/\\]", entry.filename), entry) for entry in self.zip.infolist()]
        for steps, entry in paths:
            if ".." in steps or not steps[0] or ":" in steps[0] + steps[-1]:
                cause = f"the entry {entry.filename[:80]!r} leads out of the model's folder"
                raise MaltError(f"{cause}, so the model is damaged or unsafe; get another copy")
        folder = next((steps[:-1] for steps, _ in paths if steps[-1] == OPTIONS), None)
        if folder is None:
            raise MaltError(
                f"this zip file has no {OPTIONS}, so it is not a MaltParser model; name a .mco or "
                ".malt file"
            )
        own = [(steps[-1], entry) for steps, entry in paths if steps[:-1] == folder and steps[-1]]
        packed = sum(entry.compress_size for _, entry in own)
        methods = {entry.compress_type for _, entry in own}
        if len(dict(own)) < len(own) or packed > len(self.data) or methods - {0, 8}:
            raise ValueError("its entries overlap, or are not packed as Java packs them")
        return dict(own)
