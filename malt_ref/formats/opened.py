"""An input whose first lines have been seen, and so whose format is known."""

import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import chain, repeat

from malt_ref.formats import malt_xml, sheet, tagged, typed
from malt_ref.formats.tables import layouts, reader, recognition, separators
from malt_ref.formats.tables.content import Content, most
from malt_ref.graph import BLANK, Sentence
from malt_ref.support import limits
from malt_ref.support.errors import MaltError, MaltNote, MaltWarning, Place

# Takes the lines of a file, and its name.
Reader = Callable[[Iterator[str], str], Iterable[Sentence]]

SAMPLE_ROWS, SAMPLE_LINES, SAMPLE_CHARACTERS = 200, 20_000, 500_000
LONG_LINE = 20_000  # the characters of a line that are looked at, if it has no tab

_BRACKETS = re.compile(r"\s*\((\S|\s+\(\S)")
_XML = re.compile(r"\s*<(\?xml\s|!--|!DOCTYPE\s|(treebank|body|sentence)(\s|>|$))")


class Opened:
    """`format` is None for plain text, and for anything else that holds no treebank."""

    def __init__(
        self,
        lines: Iterator[str],
        file: str,
        format: str | None = None,
        columns: str | Iterable[str] | None = None,
    ) -> None:
        self.file, self.format, self.layout = file, format, None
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
        """`otherwise` reads what is no treebank. Without `arcs`, bad heads are no error."""
        if not self.sample:
            warnings.warn(f"{self.file} is empty", MaltWarning, stacklevel=2)
        elif self.layout:
            yield from self._table(self.layout, tag_column, arcs)
        elif self.format == "xml":
            for sentence in malt_xml.read(self.lines, self.file, arcs):
                yield replace(sentence, format="xml", tag_column="xpos")
        else:
            for sentence in self._prose(otherwise):
                limits.WORDS.check(len(sentence), sentence.place or Place(self.file))
                yield sentence

    def _recognise(self) -> None:
        tabs = "\t" in self.filled[0].strip()
        if typed.is_typed(self.filled):
            self.format = "typed"
        elif _XML.match(self.filled[0]) and not tabs:
            self.format = "xml"
        elif tagged.joiner_of(self.filled):
            self.format = "tagged"
        elif tabs or not _BRACKETS.match(self.filled[0]):
            self._find_layout(())

    def _find_layout(self, columns: tuple[str, ...]) -> None:
        try:
            layout = recognition.layout_of(self.sample, self.file, columns)
        except MaltError as error:
            line = error.place and error.place.line
            raise MaltError(error.cause, Place(self.file, line and line + self.blank)) from None
        self.layout, self.format = layout, layout and layout.format

    def _table(
        self, layout: layouts.Layout, tag_column: str | None, arcs: bool
    ) -> Iterator[Sentence]:
        lines: Iterable[str] = self.lines
        if not self.strict:
            said = (
                "read with a spreadsheet's quoting; --from conllu, conllx or tab reads it as it is"
            )
            lines = separators.tabbed(lines, layout.separator, lambda: self._note(said))
        if sheet.is_ours(layout.header):
            lines = map(sheet.unguarded, lines)
        elif layout.basis:
            self._note(_described(layout, self.blank, self.filled))
        columns = self._first_columns(layout)
        self._doubt(columns.get("form", []), layout.columns.index("form"))
        if layout.format == "table" and _counts_from_0(columns, arcs):
            remedy = "add 1 to each ID and each head, and give the root the head 0"
            cause = f"this table counts each sentence's words from 0, as spaCy does; {remedy}"
            raise MaltError(cause, Place(self.file))
        tag_column = _tag_column(columns, layout.format, tag_column)
        layout = layout._replace(skipped=layout.skipped + self.blank)
        return reader.read(lines, self.file, layout, tag_column, arcs)

    def _first_columns(self, layout: layouts.Layout) -> dict[str, list[str]]:
        tabbed = list(separators.tabbed(self.sample, layout.separator))[layout.skipped :]
        width = None if layout.format == "tab" else len(layout.columns)
        return dict(zip(layout.columns, Content(tabbed, width).columns))

    def _doubt(self, forms: list[str], k: int) -> None:
        """These are good tables, and would give a model or a parse that means nothing."""
        if len(forms) > 1 and forms.count(BLANK) == len(forms):
            said = "this treebank has no words, only _; get its text from its publisher"
        elif most(form.count(" ") > 2 or re.search(r"\w \w+[.?!]$", form[-40:]) for form in forms):
            which = f"column {k + 1}" if k else "the first column"
            said = (
                f"{which} holds whole sentences, but each is read as one word; "
                "put a word on each row, or keep only that column, as plain text"
            )
        else:
            return
        warnings.warn(f"{self.file}: {said}", MaltWarning, stacklevel=2)

    def _prose(self, otherwise: Reader | None) -> Iterable[Sentence]:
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
            remedy = "`malt-ref convert --head-rules yamada-matsumoto` makes dependencies of them"
            raise MaltError(f"this looks like phrase-structure brackets; {remedy}", place)
        raise MaltError(
            "this is not CoNLL-U or any other treebank, which has a word on each line, with its "
            "head's number; if it is a table, say what it has, as in --columns id,form,head,deprel",
            place,
        )

    def _note(self, said: str) -> None:
        warnings.warn(f"{self.file}: {said}", MaltNote, stacklevel=2)


def _sampled(lines: Iterator[str]) -> tuple[int, list[str], Iterator[str]]:
    """How many lines are blank, the first after them, and all again: a pipe cannot be rewound."""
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
    passed = layout.skipped > 1 or (layout.skipped and layout.basis == "its content")
    start = f" from line {blank + layout.skipped + 1}" if passed else ""
    used = any(layout.separator in line for line in lines)  # a row with no tab is cut at spaces
    between = separators.NAMES[layout.separator if used else " "]
    return f"read{start} as --columns {layout} between {between}, going by {layout.basis}"


def _counts_from_0(columns: dict[str, list[str]], arcs: bool) -> bool:
    """Then the first word that is labelled as a root has its own place, from 0, for a head."""
    heads, labels = columns.get("head", []), [x.casefold() for x in columns.get("deprel", [])]
    if columns.get("id", [])[:2] == ["0", "1"]:
        return True
    if "id" in columns or "root" not in labels or not (heads and arcs):
        return False
    root = labels.index("root")
    return heads[root] == str(root) and (root > 0 or 2 * labels.count("root") <= heads.count("0"))


def _tag_column(columns: dict[str, list[str]], format: str, asked: str | None) -> str:
    """Where a table has its part of speech: as its format says, unless that is empty."""
    if format == "tab":  # it has no other
        return "xpos"
    order = ["xpos", "upos"] if format == "conllx" else ["upos", "xpos"]
    used = (name for name in order if set(columns.get(name, ())) - {BLANK})
    return asked or next(used, order[0])
