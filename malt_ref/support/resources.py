"""The package's version, and access to its own files: source code, samples and rules."""

import os
import zlib
from pathlib import Path

from malt_ref.support.errors import MaltError, unknown

VERSION = "1.0.0"
PACKAGE = Path(__file__).parents[1]


def shipped(folder: str) -> Path:
    """Return the path of a folder that comes with the package, such as "data/samples".

    It is beside the package in a clone of the repository, and inside it after installation.
    """
    installed = PACKAGE / folder
    return installed if installed.is_dir() else PACKAGE.parent / folder


def contents() -> dict[str, bytes]:
    """Return the bytes of each file of the package, its samples and its assignments, by path.

    The paths are those of an installed package, so writing these files out makes a copy of malt-ref
    that can check assignments. The folders of assignments are left out, since they hold solutions.
    """
    found = {}
    for folder in "", "data/samples", "tutorials/assignments":
        top = shipped(folder) if folder else PACKAGE
        for file in sorted(top.rglob("*")):
            name = Path("malt_ref", folder, file.relative_to(top))
            secret = name.match("tutorials/assignments/*/*")
            if file.is_file() and "__pycache__" not in name.parts and not secret:
                found[name.as_posix()] = file.read_bytes()
    return found


def sample(name: str) -> Path:
    """Return the path of a sample file that comes with the package.

    `name` is the file's name, such as "en-train.conllu". data/samples/README.md lists the samples.
    """
    return shipped("data/samples") / name


def known_sample(name: str) -> Path:
    """Return the path of a sample file. If there is none of that name, the error lists them all."""
    known = sorted(path.name for path in sample("").iterdir() if path.suffix != ".md")
    if name not in known:
        raise unknown("sample", name, known)
    return sample(name)


def locate(source: str | os.PathLike[str], suffix: str, what: str, folder: Path = Path()) -> Path:
    """Return the path of a file of rules, such as head rules or a label map.

    `source` is the name of a built-in file without its extension `suffix`, or else a path from
    `folder`. If nothing is found, raise an error, in which `what` names the kind of file.
    """
    known = {path.stem: path for path in sorted(PACKAGE.glob(f"*/rules/*{suffix}"))}
    path = known.get(os.fspath(source), folder / source)
    if not path.exists():
        remedy = f"give a file's path, or the built-in name {' or '.join(known)}"
        raise MaltError(f"there is no {what} '{source}'; {remedy}")
    return path


def fingerprint(*patterns: str) -> str:
    """Return a checksum of the package's files that match the patterns, such as "parser.py".

    It is the same for LF and CR LF line ends.
    """
    paths = sorted(path for pattern in patterns for path in PACKAGE.glob(pattern))
    lines = (line for path in paths for line in path.read_bytes().splitlines())
    return format(zlib.crc32(b"\n".join(lines)), "08x")
