"""Reading and writing treebanks: CoNLL-U, CoNLL-X, Malt-TAB, Malt-XML, and tables of any layout.

A format is recognised by its content, and a sentence remembers the one that it came in. Readers
check the layout of a file, not its trees: that is the job of `wellformed`.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from malt_ref.formats import conll, conversion, given, malt_tab, malt_xml, sheet
from malt_ref.formats.opened import Opened, Reader
from malt_ref.graph import Sentence
from malt_ref.support import atomic, collector, sources, spared, textio
from malt_ref.support.errors import Place, unknown

_WRITERS = {
    "conllu": conll.write,
    "conllx": conll.write,
    "tab": malt_tab.write,
    "xml": malt_xml.write,
    "csv": sheet.write,
}
NAMES = tuple(_WRITERS)
READ = (*NAMES, "typed", "tagged", "text")
TAG_COLUMNS = ("upos", "xpos")


def stream(
    source: textio.Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    tag_column: str | None = None,
    columns: str | Iterable[str] | None = None,
    otherwise: Reader | None = None,
) -> Iterator[Sentence]:
    """The sentences of a file, or of standard input ("-"), one at a time.

    `format`, `columns` and `tag_column` overrule what the content shows. `otherwise` reads a file
    that is in no treebank format, such as plain text; without it, such a file is an error.
    """
    _require_one_of(TAG_COLUMNS, tag_column, "tag column")
    yield from opened(source, format, encoding, columns).sentences(tag_column, otherwise)


def opened(
    source: textio.Source,
    format: str | None = None,
    encoding: str | None = None,
    columns: str | Iterable[str] | None = None,
    watch: Callable[[Iterator[bytes]], Iterator[bytes]] = iter,
    or_text: bool = False,
) -> Opened:
    """The source, with its format found. With `or_text`, plain text has lines of any length."""
    _require_one_of(READ, format, "format")
    lines = textio.lines(source, encoding, spared.READ_TREES, watch, lambda: or_text)
    found = Opened(lines, textio.name_of(source), format, columns)
    if found.format and or_text:
        or_text = False
        for number, line in enumerate(found.seen, found.blank + 1):
            textio.check_length(line, Place(found.file, number))
    if not found.format:  # it is no treebank after all, so none may replace it
        spared.use(sources.path_of(source), spared.READ)
    return found


def read(
    source: textio.Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    tag_column: str | None = None,
    columns: str | Iterable[str] | None = None,
    otherwise: Reader | None = None,
) -> list[Sentence]:
    """All the sentences of a file, as `stream` gives them."""
    options = {"format": format, "encoding": encoding, "tag_column": tag_column}
    with collector.paused():
        return list(stream(source, columns=columns, otherwise=otherwise, **options))


def write(
    sentences: Iterable[Sentence], destination: atomic.Destination, format: str | None = None
) -> None:
    """Write sentences as they come, atomically; by default in the format of the first.

    If that is one that is only read, they become CoNLL-U, or a sheet if the name ends in .csv.
    """
    otherwise = "csv" if os.fspath(destination).lower().endswith(".csv") else "conllu"
    with atomic.writing(destination, spared.WRITE_TREES) as file:
        file.writelines(_texts(sentences, format, otherwise))


def format_of(sentence: Sentence, otherwise: str = "conllu") -> str:
    """The format in which a sentence is written unless another is asked for."""
    return sentence.format if sentence.format in NAMES else otherwise


def to_text(sentences: Iterable[Sentence], format: str | None = None) -> str:
    r"""What `write` would write.

    >>> from malt_ref.graph import Word
    >>> to_text([Sentence([Word("Run", upos="VERB", head=0, label="root")])], "tab")
    'Run\tVERB\t0\troot\n\n'
    """
    return "".join(_texts(sentences, format))


def _texts(
    sentences: Iterable[Sentence], format: str | None, otherwise: str = "conllu"
) -> Iterator[str]:
    _require_one_of(NAMES, format, "format")
    rest = given.sentences(sentences)
    # Nothing is written until one sentence has been read, so a bad file leaves no stray header.
    first = [sentence] if (sentence := next(rest, None)) is not None else []
    if format is None:
        format = format_of(first[0], otherwise) if first else otherwise
    return _WRITERS[format](conversion.fitted(chain(first, rest), format))


def _require_one_of(known: tuple[str, ...], name: str | None, what: str) -> None:
    if name is not None and name not in known:
        raise unknown(what, name, known)
