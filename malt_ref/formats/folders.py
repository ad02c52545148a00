"""Which files of a folder are meant for training."""

import os
import re
import warnings
from collections.abc import Iterable
from pathlib import Path

from malt_ref.support import spared
from malt_ref.support.errors import MaltError, MaltNote, Place
from malt_ref.support.sources import PACKINGS

# Of two files that differ only in their endings, the one whose ending comes first is taken: a
# Universal Dependencies release has each treebank's raw text beside it.
ENDINGS = ".conllu .conllup .conllx .conll .conll09 .tab .dp .xml .tsv .csv .txt".split()  # noqa: SIM905
_ABOUT = re.compile(r"(?i)[.~]|(readme|licen[cs]e|contributing|changelog|stats)\b")


def training_files(paths: Iterable[str]) -> list[str]:
    """The paths, with each folder replaced by its files. The user is told which."""
    return [file for path in paths for file in (_chosen(path) if os.path.isdir(path) else [path])]


def _chosen(folder: str) -> list[str]:
    found = []
    for path in Path(folder).iterdir():
        bare = path.with_suffix("") if path.suffix in PACKINGS else path
        if path.is_file() and bare.suffix.lower() in ENDINGS and not _ABOUT.match(path.name):
            spared.use(path, spared.READ)  # even if it is not chosen
            found.append((bare.stem, ENDINGS.index(bare.suffix.lower()), path.name))
    files = {stem: name for stem, _, name in sorted(found, reverse=True)}

    def called(pattern: str) -> set[str]:
        return {
            name for name in files.values() if re.search(f"(?i)(^|[\\W_]){pattern}[\\W_\\d]", name)
        }

    names = sorted(called("train(ing)?") or {*files.values()} - called("(dev|devel|test)"))
    if not names:
        cause = "only development or test files" if files else f"no file ({' '.join(ENDINGS)})"
        raise MaltError(f"this folder has {cause}; name the file to train on", Place(folder))
    listed = ", ".join(names[:5]) + f" and {len(names) - 5:,} more" * (len(names) > 5)
    said = f"{folder}: training on {listed}{' only' * (len(names) < len(files))}"
    warnings.warn(said, MaltNote, stacklevel=2)
    return [os.path.join(folder, name) for name in names]
