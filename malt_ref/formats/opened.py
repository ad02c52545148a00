"""Recognise an input's format from its first lines, and pass it to the reader for that format."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, repeat

from malt_ref.formats import malt_xml, sheet, tagged, typed
from malt_ref.formats.tables import layouts, reader, recognition, separators, trials
from malt_ref.formats.tables.evidence import holds_sentences, whole_sentences_message
from malt_ref.formats.tables.grid import Cells
from malt_ref.graph import BLANK, Sentence
from malt_ref.support import limits
from malt_ref.support.errors import MaltError, MaltNote, MaltWarning, Place

# A function that makes sentences from the lines of a file and the file's name.
Reader = Callable[[Iterator[str], str], Iterable[Sentence]]

SAMPLE_ROWS, SAMPLE_LINES, SAMPLE_CHARACTERS = 200, 20_000, 500_000
LONG_LINE = 20_000  # the characters of a line that are looked at, if it has no tab

_BRACKETS = re.compile(r"\s*\((\S|\s+\(\S)")
_XML = re.compile(r"\s*<(\?xml\s|!--|!DOCTYPE\s|(treebank|body|sentence)(\s|>|$))")


class Opened:
    """An input whose format has been recognised from its first lines. `sentences` reads it.

    `format` is None if the input is not a treebank, as with plain text. `layout` is None unless the
    input is a table with a word on each row. `or_text` says that the caller can read plain text.
    """

    def __init__(
        self,
        lines: Iterator[str],
        file: str,
        format: str | None = None,
        columns: str | Iterable[str] | None = None,
        or_text: bool = False,
    ) -> None:
        self.file, self.format, self.layout, self.or_text = file, format, None, or_text
        self.blank, self.seen, self.lines = _sampled(lines)
        self.sample = [line if "\t" in line else line[:LONG_LINE] for line in self.seen]
        self.strict = format in ("conllu", "conllx", "tab") and columns is None
        self.filled = [line for line in self.sample if line.strip()]
        if columns is not None and format in ("xml", "typed", "tagged", "text"):
            raise MaltError(f"--columns is for tables, so leave out --from {format}")
        if not self.sample or format == "text":
            self.format = None
        elif self.strict and format:
            self.layout = recognition.strict(self.sample, format)
        elif columns is not None or format == "csv":
            self._find_layout(() if columns is None else layouts.named(columns))
        elif not format:
            self._recognise()

    def sentences(
        self, tag_column: str | None = None, otherwise: Reader | None = None, arcs: bool = True
    ) -> Iterator[Sentence]:
        """Yield the sentences of the input.

        `tag_column` overrules which column is the part of speech. If the input is not a treebank,
        the function `otherwise` is called to read it. If `arcs` is false, the heads and labels of
        tables and XML are ignored, so bad ones cause no error.
        """
        if not self.sample:
            warnings.warn(f"{self.file} is empty", MaltWarning, stacklevel=2)
        elif self.layout:
            yield from self._table(self.layout, tag_column, arcs)
        elif self.format == "xml":
            for sentence in malt_xml.read(self.lines, self.file, arcs):
                yield replace(sentence, format="xml", tag_column="xpos")
        else:
            for sentence in self._other_text(otherwise):
                limits.WORDS.check(len(sentence), sentence.place or Place(self.file))
                yield sentence

    def loses_cells(self) -> bool:
        """Return whether this is a table with a title, or with columns that no `Word` can hold."""
        if not (layout := self.layout):
            return False
        has_title = layout.skipped > bool(layout.header)
        return has_title or not {layouts.SKIPPED, "sentence"}.isdisjoint(layout.columns)

    def _recognise(self) -> None:
        """Set `format`, and `layout` for a table, from the content of the first lines."""
        tabs = "\t" in self.filled[0].strip()
        if typed.is_typed(self.filled):
            self.format = "typed"
        elif _XML.match(self.filled[0]) and not tabs:
            self.format = "xml"
        elif tagged.joiner_of(self.filled):
            self.format = "tagged"
            if not tagged.is_certain(self.filled):
                raise MaltError(
                    f"lines such as {self.filled[0][:40]!r} may be words with their tags, or plain "
                    f"text; give --from tagged{' or --from text' if self.or_text else ''}",
                    Place(self.file, self.blank + 1),
                )
        elif tabs or not _BRACKETS.match(self.filled[0]):
            self._find_layout(())

    def _find_layout(self, columns: tuple[str, ...]) -> None:
        """Set `layout` and `format` for a table, or set both to None if the input is not one.

        `columns` is the value of --columns, or empty if the columns must be recognised.
        """
        place = Place(self.file, self.blank + 1)
        layout = recognition.layout_of(self.sample, place, columns, self.or_text)
        self.layout, self.format = layout, layout and layout.format

    def _table(
        self, layout: layouts.Layout, tag_column: str | None, arcs: bool
    ) -> Iterator[Sentence]:
        """Check a table's first rows for mistakes, and return an iterator over its sentences."""
        lines: Iterable[str] = self.lines
        if not self.strict:
            message = (
                "quotation marks were read as a spreadsheet's quoting, and removed; "
                "to keep them, give --from conllu, conllx or tab"
            )
            lines = separators.tabbed(lines, layout.separator, lambda: self._note(message))
        if sheet.is_ours(layout.header):
            lines = map(sheet.unescaped, lines)
        elif layout.basis:
            self._note(_described(layout, self.blank, self.filled))
        columns = self._first_columns(layout)
        self._warn_unless_words(columns.get("form", []), layout.columns.index("form"))
        if layout.format == "table":
            trials.require_counting_from_1(columns, arcs, Place(self.file))
        tag_column = _tag_column(columns, layout.format, tag_column)
        layout = layout._replace(skipped=layout.skipped + self.blank)
        return reader.read(lines, self.file, layout, tag_column, arcs)

    def _first_columns(self, layout: layouts.Layout) -> dict[str, list[str]]:
        """Return the cells of the table's first rows, as a list for each column name."""
        tabbed = list(separators.tabbed(self.sample, layout.separator))[layout.skipped :]
        width = None if layout.format == "tab" else len(layout.columns)
        return dict(zip(layout.columns, Cells(tabbed, width).columns))

    def _warn_unless_words(self, forms: list[str], k: int) -> None:
        """Warn if the forms, which are in column `k`, are all _ or are mostly whole sentences.

        Such a table can be read, but a model or a parse that is made from it would be useless.
        """
        if len(forms) > 1 and forms.count(BLANK) == len(forms):
            message = "this treebank has no words, only _; get its text from its publisher"
        elif holds_sentences(forms):
            message = (
                f"{whole_sentences_message(k)}, but each is read as one word; "
                "put one word on each row, or save only that column as a plain text file"
            )
        else:
            return
        warnings.warn(f"{self.file}: {message}", MaltWarning, stacklevel=2)

    def _other_text(self, otherwise: Reader | None) -> Iterable[Sentence]:
        """Read an input that is not a table or XML: typed dependencies, tagged text or plain text.

        Plain text is read by `otherwise`, and is an error if that is None.
        """
        if self.format == "typed":
            self._note("read as typed dependencies")
            return typed.read(self.lines, self.file)
        if self.format == "tagged":
            self._note("read as words with their tags; if it is plain text, give --from text")
            return tagged.read(self.lines, self.file, self.filled)
        if otherwise:
            return otherwise(self.lines, self.file)
        place = Place(self.file, self.blank + 1)
        if self.filled[0].lstrip().startswith("("):
            remedy = "`malt-ref convert --head-rules yamada-matsumoto` turns them into dependencies"
            raise MaltError(f"this looks like phrase-structure brackets; {remedy}", place)
        raise MaltError(
            "this is not CoNLL-U or any other treebank; a treebank has one word on each line, with "
            "its head's number; if this is a table, name its columns with --columns",
            place,
        )

    def _note(self, message: str) -> None:
        warnings.warn(f"{self.file}: {message}", MaltNote, stacklevel=2)


def _sampled(lines: Iterator[str]) -> tuple[int, list[str], Iterator[str]]:
    """Read the first lines of an input, so that its format can be recognised.

    Return the number of blank lines at the start, the sample of lines after them, and an iterator
    over all the lines from the start. That is needed because a pipe cannot be read twice.
    """
    seen: list[str] = []
    blank = rows = size = 0
    for line in lines:
        if not seen and not line.strip():
            blank += 1
            continue
        seen.append(line)
        rows += bool(line.strip()) and (not line.startswith("#") or "\t" in line)
        size += len(line)
        if rows == SAMPLE_ROWS or len(seen) == SAMPLE_LINES or size > SAMPLE_CHARACTERS:
            break
    return blank, seen, chain(repeat("", blank), seen, lines)


def _described(layout: layouts.Layout, blank: int, lines: list[str]) -> str:
    """Return the note that tells the user which columns and separator were recognised, and how.

    `blank` is the number of blank lines at the start of the file.
    """
    has_title = layout.skipped > 1 or (layout.skipped and layout.basis == "its content")
    start = f" from line {blank + layout.skipped + 1}" if has_title else ""
    if layout.header and layout.basis == "its content":
        start += ", below its header,"
    used = any(layout.separator in line for line in lines)  # otherwise rows are split at spaces
    between = separators.NAMES[layout.separator if used else " "]
    return f"read{start} as --columns {layout} between {between}, based on {layout.basis}"


def _tag_column(columns: dict[str, list[str]], format: str, asked: str | None) -> str:
    """Return the column that holds a table's part of speech: "upos" or "xpos".

    This is `asked`, if the user chose one. Otherwise it is the format's usual column, or the other
    one if only that has tags.
    """
    if format == "tab":  # Malt-TAB has only one column of tags
        return "xpos"
    order = ["xpos", "upos"] if format == "conllx" else ["upos", "xpos"]
    used = (name for name in order if set(columns.get(name, ())) - {BLANK})
    return asked or next(used, order[0])
