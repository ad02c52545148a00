"""The lab's treebanks: each is a file, with the settings that say how to read it."""

from typing import NamedTuple

from malt_ref import formats
from malt_ref.graph import Sentence
from malt_ref.support.errors import MaltError, Place
from malt_ref.wellformed import require_tree


class Treebank(NamedTuple):
    """A file's name, and the arguments of `formats.read` for it. None means to detect the value."""

    name: str
    encoding: str | None = None
    format: str | None = None
    columns: str | None = None
    tag_column: str | None = None

    def trees(self) -> list[Sentence]:
        """Read the file. Raise an error if it is empty, or if a sentence is not a tree."""
        trees = formats.read(
            self.name,
            encoding=self.encoding,
            format=self.format,
            columns=self.columns,
            tag_column=self.tag_column,
        )
        if not trees:
            raise MaltError("this treebank has no sentences; choose another", Place(self.name))
        for tree in trees:
            require_tree(tree)
        return trees
