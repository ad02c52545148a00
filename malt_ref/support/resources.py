"""What is shipped: the version, the source itself, the samples and the rules."""

import os
import zlib
from pathlib import Path

from malt_ref.support.errors import MaltError, unknown

VERSION = "1.0.0"
PACKAGE = Path(__file__).parents[1]


def shipped(folder: str) -> Path:
    """A folder such as "data/samples": beside the package in a clone, inside it once installed."""
    installed = PACKAGE / folder
    return installed if installed.is_dir() else PACKAGE.parent / folder


def contents() -> dict[str, bytes]:
    """The files of a copy of the package that can check assignments, laid out as if installed."""
    found = {}
    for folder in "", "data/samples", "tutorials/assignments":
        top = shipped(folder) if folder else PACKAGE
        for file in sorted(top.rglob("*")):
            if file.is_file() and "__pycache__" not in file.parts:
                name = Path("malt_ref", folder, file.relative_to(top)).as_posix()
                found[name] = file.read_bytes()
    return found


def sample(name: str) -> Path:
    """The path of a sample file, such as "en-train.conllu"."""
    return shipped("data/samples") / name


def known_sample(name: str) -> Path:
    """Like `sample`, for a name that a user typed."""
    known = sorted(path.name for path in sample("").iterdir() if path.suffix != ".md")
    if name not in known:
        raise unknown("sample", name, known)
    return sample(name)


def locate(source: str | os.PathLike[str], suffix: str, what: str, folder: Path = Path()) -> Path:
    """The shipped rules of that name, or else the file."""
    known = {path.stem: path for path in sorted(PACKAGE.glob(f"*/rules/*{suffix}"))}
    path = known.get(os.fspath(source), folder / source)
    if not path.exists():
        raise MaltError(f"there is no {what} '{source}'; name a file or {' or '.join(known)}")
    return path


def fingerprint(*patterns: str) -> str:
    """A checksum of the source files that match, such as "parser.py". Line ends do not count."""
    paths = sorted(path for pattern in patterns for path in PACKAGE.glob(pattern))
    lines = (line for path in paths for line in path.read_bytes().splitlines())
    return format(zlib.crc32(b"\n".join(lines)), "08x")
