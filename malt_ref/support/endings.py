"""Choose an output's format from the ending of its name, by one rule for every command."""

import os
from collections.abc import Iterable

from malt_ref.support.errors import MaltError, Place
from malt_ref.support.sources import COMPRESSIONS

# The format that each known ending names. No command writes those in the last two lines.
FORMATS = {
    **{f".{name}": name for name in ("conllu", "conllx", "tab", "xml", "csv", "tsv", "json")},
    **{f".{name}": name for name in ("svg", "png", "pdf", "dot", "html", "malt", "zip")},
    **{".jsonl": "json", ".gv": "dot", ".htm": "html", ".tex": "latex", ".md": "markdown"},
    **dict.fromkeys((".doc", ".docx", ".odt", ".rtf", ".xls", ".xlsx", ".ods", ".pptx"), ""),
    **dict.fromkeys((".jpg", ".jpeg", ".gif", ".webp", ".eps", ".ipynb"), ""),
}


def ending_of(path: str | os.PathLike[str]) -> str:
    """Return the ending of a file's name in lower case, before any ending such as .gz.

    >>> ending_of("trees.CSV"), ending_of("trees.xml.gz"), ending_of("-")
    ('.csv', '.xml', '')
    """
    name, ending = os.path.splitext(path)
    return (os.path.splitext(name)[1] if ending in COMPRESSIONS else ending).lower()


def chosen(path: str | os.PathLike[str], writable: Iterable[str], flag: str = "") -> str | None:
    """Return the format that a file's ending names, or None for .txt and other unknown endings.

    Raise an error if that format is not one of those in `writable`, where "txt" stands for plain
    text. `flag` is a flag that overrules the ending, to suggest in the error.

    >>> chosen("sheet.tex", ["markdown", "latex"]), chosen("sheet.txt", ["markdown", "latex"])
    ('latex', None)
    """
    ending, formats = ending_of(path), list(writable)
    if ending not in FORMATS or FORMATS[ending] in formats:
        return FORMATS.get(ending)
    usual = {name: other for other, name in reversed(FORMATS.items())} | {"txt": ".txt"}
    *others, last = (usual[name] for name in formats if name in usual)
    remedy = f"end the name with {', '.join(others)}{' or ' if others else ''}{last}"
    remedy += f", or choose the format with {flag}" if flag else ""
    cause = f"this output cannot be written as a {ending} file"
    raise MaltError(f"{cause}; {remedy}", Place(os.fspath(path)))
