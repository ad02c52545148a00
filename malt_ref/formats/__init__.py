"""Reading and writing treebanks: CoNLL-U, CoNLL-X, Malt-TAB and Malt-XML.

A format is recognised by its content, and a sentence remembers the one that it came in. Readers
check the layout of a file, not its trees: that is the job of `wellformed`.
"""

import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from malt_ref.formats import conll, conversion, given, malt_tab, malt_xml, recognition
from malt_ref.graph import Sentence
from malt_ref.support import atomic, collector, limits, textio
from malt_ref.support.errors import MaltError, MaltWarning, Place, unknown

_WRITERS = {
    "conllu": conll.write,
    "conllx": conll.write,
    "tab": malt_tab.write,
    "xml": malt_xml.write,
}
NAMES = tuple(_WRITERS)
TAG_COLUMNS = ("upos", "xpos")

# Takes the lines of a file, and its name.
Reader = Callable[[Iterator[str], str], Iterable[Sentence]]


def stream(
    source: textio.Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    tag_column: str | None = None,
    otherwise: Reader | None = None,
) -> Iterator[Sentence]:
    """The sentences of a file, or of standard input ("-"), one at a time.

    `format` and `tag_column` overrule what the content shows. `otherwise` reads a file that is in
    no treebank format, such as plain text; without it, such a file is an error.
    """
    _require_one_of(NAMES, format, "format")
    _require_one_of(TAG_COLUMNS, tag_column, "tag column")
    file = textio.name_of(source)
    sample, lines = recognition.sampled(textio.lines(source, encoding))
    if not sample:
        warnings.warn(f"{file} is empty", MaltWarning, stacklevel=2)
    elif format := format or recognition.format_of(sample):
        if format in ("tab", "xml"):
            sentences = (malt_tab if format == "tab" else malt_xml).read(lines, file)
            tag_column = "xpos"  # they have no other
        else:
            sentences = conll.read(lines, file, sample)
            tag_column = tag_column or recognition.tag_column_of(sample, format)
        for found in sentences:
            yield Sentence(found.words, found.extras, format, tag_column, found.place)
    elif otherwise:
        for sentence in otherwise(lines, file):
            limits.WORDS.check(len(sentence), sentence.place or Place(file))
            yield sentence
    else:
        first, line = next(pair for pair in enumerate(lines, 1) if pair[1].strip())
        if line.lstrip().startswith("("):
            remedy = "`malt-ref convert --head-rules yamada-matsumoto` makes dependencies of them"
            raise MaltError(
                f"this looks like phrase-structure brackets; {remedy}", Place(file, first)
            )
        raise MaltError(
            "this is not CoNLL-U, CoNLL-X, Malt-TAB or Malt-XML; a treebank has a word on each "
            "line, in columns with tabs between (--from names the format, to see what is amiss)",
            Place(file, first),
        )


def read(
    source: textio.Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    tag_column: str | None = None,
    otherwise: Reader | None = None,
) -> list[Sentence]:
    """All the sentences of a file, as `stream` gives them."""
    options = {"format": format, "encoding": encoding, "tag_column": tag_column}
    with collector.paused():
        return list(stream(source, otherwise=otherwise, **options))


def write(
    sentences: Iterable[Sentence], destination: atomic.Destination, format: str | None = None
) -> None:
    """Write sentences as they come, atomically; by default in the format of the first."""
    with atomic.writing(destination) as file:
        file.writelines(_texts(sentences, format))


def to_text(sentences: Iterable[Sentence], format: str | None = None) -> str:
    r"""What `write` would write.

    >>> from malt_ref.graph import Word
    >>> to_text([Sentence([Word("Run", upos="VERB", head=0, label="root")])], "tab")
    'Run\tVERB\t0\troot\n\n'
    """
    return "".join(_texts(sentences, format))


def _texts(sentences: Iterable[Sentence], format: str | None) -> Iterator[str]:
    _require_one_of(NAMES, format, "format")
    rest = given.sentences(sentences)
    # Nothing is written until one sentence has been read, so a bad file leaves no stray header.
    first = [sentence] if (sentence := next(rest, None)) is not None else []
    if format is None:
        format = first[0].format if first and first[0].format in NAMES else "conllu"
    return _WRITERS[format](conversion.fitted(chain(first, rest), format))


def _require_one_of(known: tuple[str, ...], name: str | None, what: str) -> None:
    if name is not None and name not in known:
        raise unknown(what, name, known)
