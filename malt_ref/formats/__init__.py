"""Read and write treebanks: CoNLL-U, CoNLL-X, Malt-TAB, Malt-XML, and tables of any layout.

A file's format is recognised from its content, and each sentence records the format that it was
read from. Readers check the layout of a file. They do not check that its heads form trees:
`wellformed` does that.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from malt_ref.formats import conll, conversion, given, malt_tab, malt_xml, sheet
from malt_ref.formats.opened import Opened, Reader
from malt_ref.graph import Sentence
from malt_ref.support import atomic, collector, endings, overwrites, sources, textio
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
    """Yield the sentences of a file one at a time, without holding the whole file in memory.

    `source` is a path, "-" for standard input, or "sample:NAME" for a sample file. The format, the
    columns and the tag column are normally recognised from the content. The other arguments are
    those of `read`, which describes them.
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
    """Open a source and recognise its format. Return an `Opened`, which can read the sentences.

    `watch` takes the chunks of the file's bytes and yields them again, so that the caller can
    inspect them. `or_text` says that plain text is accepted too; the limit on the length of a line
    then applies only to treebanks.
    """
    _require_one_of(READ, format, "format")
    lines = textio.lines(source, encoding, overwrites.READ_TREES, watch, lambda: or_text)
    found = Opened(lines, textio.name_of(source), format, columns, or_text)
    if found.format and or_text:
        or_text = False
        for number, line in enumerate(found.seen, found.blank + 1):
            textio.check_length(line, Place(found.file, number))
    if not found.format:  # it is not a treebank, so an output treebank must not overwrite it
        overwrites.use(sources.path_of(source), overwrites.READ)
    elif found.loses_cells():
        overwrites.use(sources.path_of(source), overwrites.READ_PARTLY)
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
    """Return a list of all the sentences of a file.

    `source` is a path, "-" for standard input, or "sample:NAME" for a sample file. The first four
    options are normally recognised from the content, so give one only to overrule that:

    - `format` is "conllu", "conllx", "tab", "xml", "csv", "typed", "tagged" or "text".
    - `encoding` is the file's character set, such as "latin-1".
    - `tag_column` is the column that holds the part of speech: "upos" or "xpos".
    - `columns` names the columns of a table, as in "id,form,-,head,deprel", where - skips one.

    A file that is not a treebank, such as plain text, raises `MaltError`, unless `otherwise` is
    given. Then `otherwise(lines, file_name)` is called to make its sentences.
    """
    options = {"format": format, "encoding": encoding, "tag_column": tag_column}
    with collector.paused():
        return list(stream(source, columns=columns, otherwise=otherwise, **options))


def write(
    sentences: Iterable[Sentence], destination: atomic.Destination, format: str | None = None
) -> None:
    """Write sentences to a file, or to standard output if `destination` is "-".

    `format` is "conllu", "conllx", "tab", "xml" or "csv". The default is the format that the file's
    ending names, such as .xml. For .txt, .conll, .tsv and unknown endings, it is the format that
    the first sentence was read from, or CoNLL-U if that cannot be written. An ending that names
    another kind of file, such as .pdf, raises `MaltError`.

    The writing is atomic: an existing file is replaced only when the new one is complete.
    """
    if format is None and (named := endings.chosen(destination, (*NAMES, "tsv"), "--to")) != "tsv":
        format = named
    with atomic.writing(destination, overwrites.WRITE_TREES) as file:
        file.writelines(_texts(sentences, format))


def format_of(sentence: Sentence) -> str:
    """Return the format that a sentence was read from, if we can write it, or else "conllu"."""
    return sentence.format if sentence.format in NAMES else "conllu"


def to_text(sentences: Iterable[Sentence], format: str | None = None) -> str:
    r"""Return the sentences as one string, in the given format or else that of the first sentence.

    >>> from malt_ref.graph import Word
    >>> to_text([Sentence([Word("Run", upos="VERB", head=0, label="root")])], "tab")
    'Run\tVERB\t0\troot\n\n'
    """
    return "".join(_texts(sentences, format))


def _texts(sentences: Iterable[Sentence], format: str | None) -> Iterator[str]:
    """Convert the sentences to a format, and return an iterator over the pieces of output text.

    With no `format`, that of the first sentence is used, or CoNLL-U if it cannot be written.
    """
    _require_one_of(NAMES, format, "format")
    rest = given.sentences(sentences)
    # Nothing is written until one sentence has been read, so a bad file leaves no stray header.
    first = [sentence] if (sentence := next(rest, None)) is not None else []
    if format is None:
        format = format_of(first[0]) if first else "conllu"
    return _WRITERS[format](conversion.fitted(chain(first, rest), format))


def _require_one_of(known: tuple[str, ...], name: str | None, what: str) -> None:
    """Raise an error if `name` is given and is not in `known`. `what` is a noun like "format"."""
    if name is not None and name not in known:
        raise unknown(what, name, known)
