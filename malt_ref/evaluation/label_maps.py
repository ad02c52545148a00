"""Label maps: files of rules that rename labels, such as Collins's triples to functions like SBJ.

Each line holds a pattern and the new label. In a pattern, `*` matches any characters. The first
pattern that matches is used, and a label that matches none is unchanged. A line that starts with
`;` is a comment. (`#` cannot be used for that, because it is a Penn Treebank tag.)
"""

import os
import re
from collections.abc import Iterable
from fnmatch import fnmatchcase

from malt_ref.support import textio
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.resources import locate


class LabelMap:
    """A function that renames labels, built from lines that each hold a pattern and a new label.

    >>> to_functions = LabelMap(["NP/S/VP subj", "NP/VP/VB* obj"])
    >>> to_functions("NP/VP/VBD"), to_functions("DT/NP/NN")
    ('obj', 'DT/NP/NN')
    """

    def __init__(self, lines: Iterable[str], name: str = "a label map") -> None:
        self.name = name
        self.rules: list[tuple[str, str]] = []
        for number, line in enumerate(lines, 1):
            match line.split():
                case []:
                    pass
                case [first, *_] if first.startswith(";"):
                    pass
                case [pattern, label]:
                    # Only `*` is special, so escape the other wildcards of `fnmatch`.
                    self.rules.append((re.sub(r"[\[?]", r"[\g<0>]", pattern), label))
                case _:
                    cause = (
                        "a line of a label map must be a pattern and a label, as in `NP/S/VP SBJ`"
                    )
                    raise MaltError(cause, Place(name, number))
        if not self.rules:
            raise MaltError("the label map has no rules; add one such as `*-SBJ SBJ`", Place(name))

    def __call__(self, label: str) -> str:
        return next((new for pattern, new in self.rules if fnmatchcase(label, pattern)), label)

    def __str__(self) -> str:
        return self.name


def read_label_map(source: str | os.PathLike[str]) -> LabelMap:
    """Read a label map from a file, or a built-in one by its name, such as `b-to-g`."""
    return LabelMap(textio.lines(locate(source, ".map", "label map")), os.fspath(source))
