"""Choose the training files in a folder."""

import os
import re
import warnings
from collections.abc import Iterable
from pathlib import Path

from malt_ref.support import overwrites
from malt_ref.support.errors import MaltError, MaltNote, Place
from malt_ref.support.sources import COMPRESSIONS

# If two file names differ only in their extension, the one that is earlier in this list is chosen.
# A Universal Dependencies release, for example, has a .txt file of raw text beside each treebank.
ENDINGS = ".conllu .conllup .conllx .conll .conll09 .tab .dp .xml .tsv .csv .txt".split()  # noqa: SIM905
_NOT_DATA = re.compile(r"(?i)[.~]|(readme|licen[cs]e|contributing|changelog|stats)\b")


def training_files(paths: Iterable[str]) -> list[str]:
    """Return the paths, with each folder replaced by its training files, which a note lists."""
    return [file for path in paths for file in (_chosen(path) if os.path.isdir(path) else [path])]


def _chosen(folder: str) -> list[str]:
    """Return the training files of a folder, and tell the user which they are.

    These are the files with "train" in their names. If there are none, they are all the treebank
    files except the development and test files.
    """
    found = []
    for path in Path(folder).iterdir():
        bare = path.with_suffix("") if path.suffix in COMPRESSIONS else path
        if path.is_file() and bare.suffix.lower() in ENDINGS and not _NOT_DATA.match(path.name):
            overwrites.use(path, overwrites.READ)  # even if it is not chosen
            found.append((bare.stem, ENDINGS.index(bare.suffix.lower()), path.name))
    files = {stem: name for stem, _, name in sorted(found, reverse=True)}

    def called(pattern: str) -> set[str]:
        return {
            name for name in files.values() if re.search(f"(?i)(^|[\\W_]){pattern}[\\W_\\d]", name)
        }

    names = sorted(called("train(ing)?") or {*files.values()} - called("(dev|devel|test)"))
    if not names:
        no_treebank = f"no treebank file ({' '.join(ENDINGS)})"
        cause = "only development or test files" if files else no_treebank
        raise MaltError(f"this folder has {cause}; name the file to train on", Place(folder))
    listed = ", ".join(names[:5]) + (f" and {len(names) - 5:,} more" if len(names) > 5 else "")
    only = " only" if len(names) < len(files) else ""
    warnings.warn(f"{folder}: training on {listed}{only}", MaltNote, stacklevel=2)
    return [os.path.join(folder, name) for name in names]
