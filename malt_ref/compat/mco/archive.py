"""The .mco file: a zip of one folder, with options, symbol tables, XML and classifiers."""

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
# A real entry is far within these, by the byte of its packed size. A zip bomb is not.
BYTES, VALUES, TEXT = 500, 10, 30
SMALL = 200_000  # bytes or values that any entry may have

CLASSES = {  # the last part of each Java class that an option may name
    "NivreArcEagerFactory": "nivreeager", "NivreArcStandardFactory": "nivrestandard",
    "CovingtonProjFactory": "covproj", "CovingtonNonProjFactory": "covnonproj",
    "StackProjFactory": "stackproj", "StackSwapEagerFactory": "stackeager",
    "StackSwapLazyFactory": "stacklazy", "NivrePlanarArcEagerFactory": "planar",
    "TwoPlanarArcEagerFactory": "2planar",
    "LibLinear": "liblinear", "LibSvm": "libsvm", "SingleGuide": "single",
}  # fmt: skip
AS_THEY_ARE = ("-if", "-k", "-gcs", "-li", "-ghr")  # a Java model may have any value of these
_FAULTS = (
    ValueError, LookupError, TypeError, AttributeError, ArithmeticError, EOFError, RuntimeError,
    OSError, zipfile.BadZipFile, zlib.error, struct.error,
)  # fmt: skip


class Archive:
    def __init__(self, data: bytes, place: Place) -> None:
        self.data, self.place = data, place
        with self.reading("the zip"):
            self.zip = zipfile.ZipFile(io.BytesIO(data))
            self.entries = self._entries()
        limits.MODEL_BYTES.check(sum(e.file_size for e in self.entries.values()), place)

    @classmethod
    def of(cls, path: sources.Source) -> Archive:
        data, place = bytearray(), Place(sources.name_of(path))
        for chunk in sources.chunks(path):
            data += chunk
            limits.MODEL_BYTES.check(len(data), place)
        return cls(bytes(data), place)

    @contextmanager
    def reading(self, what: str) -> Iterator[None]:
        """Whatever goes wrong in here is the file's fault."""
        try:
            yield
        except MaltError as error:
            at = error.place or self.place
            inner = "" if at == self.place else f"{at}: "
            raise MaltError(inner + error.cause, self.place) from None
        except _FAULTS as error:
            how = f": {str(error)[:100]!a}" if isinstance(error, ValueError) else ""
            cause = f"this model is truncated or damaged ({what}{how}); copy it again"
            raise MaltError(cause, self.place) from None

    def bytes(self, name: str, ratio: int = BYTES) -> bytes:
        if not (entry := self.entries.get(name)):
            raise MaltError(f"this model lacks {name!r}; copy it again", self.place)
        if entry.file_size > SMALL + ratio * entry.compress_size:
            cause = f"{name!r} unpacks to far more than that of any real model; copy it again"
            raise MaltError(cause, self.place)
        with self.reading(name), self.zip.open(entry) as file:
            if len(data := file.read(entry.file_size + 1)) != entry.file_size:
                raise ValueError("it is not as long as it says")
            return data

    def lines(self, name: str, charset: str = "utf-8", ratio: int = 0) -> list[str]:
        """Only the symbols are large. As in Java, other line ends than these are text."""
        text = self.bytes(name, ratio).decode(charset, "replace")
        return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")

    def objects(self, name: str) -> Any:
        data = self.bytes(name)
        with self.reading(name):
            return java.read(data, SMALL + VALUES * self.entries[name].compress_size)

    def info(self) -> list[str]:
        """The report that MaltParser wrote as it trained."""
        names = (name for name in self.entries if name.endswith(".info"))
        return self.lines(next(names, "NAME_singlemalt.info"))

    def options(self) -> dict[str, str]:
        """The saved options by their flags. One that we do not implement is refused."""
        found = re.search(r"^Version:\s*(\S{1,20})", "\n".join(self.info()), re.MULTILINE)
        if not (found and re.fullmatch(VERSIONS, found[1])):
            cause = f"this model is of MaltParser {ascii(found[1]) if found else '?'}"
            raise MaltError(f"{cause}, and malt-ref reads 1.7 to 1.9; train it again", self.place)
        saved: dict[str, str] = {}
        with self.reading(OPTIONS):
            for line in filter(None, self.lines(OPTIONS)):
                _, group, name, value = f"{line}\t".split("\t")[:4]
                if value.startswith("class org.maltparser."):
                    value = CLASSES.get(value.rpartition(".")[2], value)
                group = "multiplanar" if name == "planar_root_handling" else group  # before 1.7.2
                try:
                    flag = options.flag_of(f"--{group}-{name}")
                    saved |= {flag: value} if flag in AS_THEY_ARE else options.checked(flag, value)
                except MaltError:
                    said = f"{group}-{name} {value}"[:200]
                    cause = f"this model has the option {said!r}, which malt-ref does not implement"
                    raise MaltError(f"{cause}; use the Java tool, or train it without") from None
        return saved

    def symbols(self, charset: str) -> dict[str, list[str]]:
        """The lines of each table: a code, a tab and a symbol. The header has nothing more."""
        lines = iter(self.lines(SYMBOLS, charset, TEXT))
        return {name: list(takewhile(bool, lines)) for name in lines if name and name[0] != "\t"}

    def unpack(self, folder: str) -> None:
        """Write the entries into a new folder, whole or not at all."""
        if os.path.lexists(folder):
            raise MaltError("this exists already; move it, or choose another -w", Place(folder))
        try:
            with tempfile.TemporaryDirectory(dir=os.path.dirname(folder) or ".") as draft:
                os.mkdir(inner := os.path.join(draft, "model"))
                for name in self.entries:
                    with open(os.path.join(inner, name), "xb") as file:
                        file.write(self.bytes(name))
                shutil.move(inner, folder)
        except OSError as error:
            raise MaltError(f"cannot unpack here: {error.strerror}", Place(folder)) from None

    def _entries(self) -> dict[str, zipfile.ZipInfo]:
        """The files beside the options. Windows parts a folder from a name with a backslash."""
        paths = [(re.split(r"[/\\]", entry.filename), entry) for entry in self.zip.infolist()]
        for steps, entry in paths:
            if ".." in steps or not steps[0] or ":" in steps[0] + steps[-1]:
                cause = f"the entry {entry.filename[:80]!r} leads out of the model's folder"
                raise MaltError(f"{cause}, so this is no sound model; get another copy")
        folder = next((steps[:-1] for steps, _ in paths if steps[-1] == OPTIONS), None)
        if folder is None:
            raise MaltError(f"this zip has no {OPTIONS}, so it is no model; name a .mco or .malt")
        own = [(steps[-1], entry) for steps, entry in paths if steps[:-1] == folder and steps[-1]]
        packed = sum(entry.compress_size for _, entry in own)
        methods = {entry.compress_type for _, entry in own}
        if len(dict(own)) < len(own) or packed > len(self.data) or methods - {0, 8}:
            raise ValueError("its entries overlap, or are not packed as Java packs them")
        return dict(own)
