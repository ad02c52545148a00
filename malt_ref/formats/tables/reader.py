"""Make sentences from tab-separated rows, in any layout.

A sentence ends at an empty row, where the IDs start again, or where the sentence column changes.
Lines that are not words are called extras: comments, multiword ranges (4-5) and empty nodes (5.1).
They are kept, but not interpreted. In a table with no IDs, a row that starts with `#` is a word if
it has other cells.
"""

import warnings
from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from operator import itemgetter

from malt_ref.formats import rows
from malt_ref.formats.conll import WORD
from malt_ref.formats.tables.layouts import MALT_TAB, MALT_TAB_WIDTHS, SKIPPED, Layout
from malt_ref.formats.tables.separators import CONTINUED
from malt_ref.graph import BLANK, ROOT, Sentence, Word
from malt_ref.support import limits
from malt_ref.support.errors import MaltError, MaltWarning, Place

Lines = Iterable[tuple[int, str]]  # each line with its line number
EXTRAS_PER_WORD = 5  # a sentence's limit on extras is this multiple of the limit on words


def read(
    lines: Iterable[str], file: str, layout: Layout, tags: str, arcs: bool
) -> Iterator[Sentence]:
    """Yield the sentences of a table whose lines are tab-separated.

    `tags` is the column of the part of speech: "upos" or "xpos". If `arcs` is false, heads and
    labels are not read.
    """
    numbered: Lines = islice(enumerate(lines, 1), layout.skipped, None)
    if layout.format != "tab":
        yield from _Reader(file, layout, tags, arcs).sentences(numbered)
        return
    # In Malt-TAB each sentence has as many columns as it needs.
    readers: dict[int, _Reader] = {}
    for blank, group in groupby(numbered, key=lambda pair: not pair[1].strip()):
        if block := [] if blank else list(islice(group, limits.WORDS.value + 1)):
            width = rows.usual_width((line for _, line in block), MALT_TAB_WIDTHS)
            if width not in readers:
                if readers:  # perhaps parsed and unparsed sentences, or perhaps a title
                    usual = next(iter(readers))
                    message = f"this sentence has {width} columns, and the first had {usual}"
                    _warn(Place(file, block[0][0]), f"{message}; check that both are sentences")
                readers[width] = _Reader(
                    file, layout._replace(columns=MALT_TAB[:width]), tags, arcs
                )
            yield from readers[width].sentences(block)


class _Reader:
    """Makes sentences from the rows of a table that has one fixed layout."""

    def __init__(self, file: str, layout: Layout, tags: str, arcs: bool) -> None:
        self.file, self.layout, self.tags = file, layout, tags
        self.width = len(layout.columns)
        self.at = {role: k for k, role in enumerate(layout.columns) if role != SKIPPED}
        # A blank cell is appended to each row. Any column that the table lacks is read from it.
        read = {role: k for role, k in self.at.items() if arcs or role not in ("head", "deprel")}
        self.fields = itemgetter(*(read.get(role, self.width) for role in WORD))

    def sentences(self, lines: Lines) -> Iterator[Sentence]:
        """Yield the sentences in these numbered lines, and raise an error for a malformed row."""
        width, fields, max_words = self.width, self.fields, limits.WORDS.value
        id = self.at.get("id")
        group = [k for k, role in enumerate(self.layout.columns) if role == "sentence"]
        # A spreadsheet may have empty rows anywhere, so if it has IDs, they show the sentence ends.
        split_by_ids = id is not None and self.layout.format == "table"
        head_from = _head_from if self.layout.format == "table" else rows.head_from
        label_from, ids = rows.label_from, ["1"]  # ids[n] is the ID that should follow n words
        words: list[Word] = []
        extras: list[tuple[int, str]] = []
        first = number = gap = 0
        current = [BLANK] * len(group)
        for number, line in lines:
            row = line.split("\t")
            try:
                next_id = len(row) == width and id is not None and row[id] == ids[len(words)]
                if not (next_id and not group and all(row)) or " " in line:
                    if id == 0 and len(row) == 1 and line[:1] == "#":  # by far the commonest extra
                        extra: str | None = line
                    elif line == CONTINUED:
                        continue
                    elif not line.strip() or self._counts_as_empty(line, row := rows.cells(line)):
                        if words and not split_by_ids:
                            yield self._sentence(words, extras, first, gap)
                            words, extras = [], []
                        gap = gap or len(words)
                        continue
                    else:
                        extra = self._extra(line, row)
                    if extra:
                        extras.append((len(words), extra))
                        if len(extras) > EXTRAS_PER_WORD * max_words:
                            raise limits.WORDS.error(Place(self.file, number))
                        continue
                    row = self._filled(line, row)
                    name = [old if row[k] == BLANK else row[k] for k, old in zip(group, current)]
                    if words and (name != current or (id is not None and row[id] == "1")):
                        kept = _own_extras(extras, len(words))
                        yield self._sentence(words, extras[:kept], first, gap)
                        words, extras = [], [(0, text) for _, text in extras[kept:]]
                    current = name
                    if id is not None and row[id] != ids[len(words)]:
                        raise _wrong_id(row[id], len(words))
                if not words:
                    first, gap = number, 0
                row.append(BLANK)
                form, lemma, upos, xpos, feats, head, label, deps, misc = fields(row)
                head, label = head_from(head), label_from(label)
                word = form, lemma, upos, xpos, feats, head, label, deps, misc
                words.append(tuple.__new__(Word, word))
                if len(words) == len(ids):  # this is the longest sentence so far
                    limits.WORDS.check(len(words), Place(self.file, first))
                    ids.append(str(len(words) + 1))
            except MaltError as error:
                raise MaltError(error.cause, error.place or Place(self.file, number)) from None
        kept = _own_extras(extras, len(words)) if gap == len(words) else len(extras)
        if words:
            yield self._sentence(words, extras[:kept], first, gap)
        if left := extras[kept if words else 0 :]:
            message = f"no word follows {left[0][1][:40]!r}, so it is left out"
            _warn(Place(self.file, number), message)

    def _sentence(
        self, words: list[Word], extras: list[tuple[int, str]], first: int, gap: int
    ) -> Sentence:
        """Make a sentence from the words that were read, starting at line `first`.

        `gap` is the number of words before the first empty row among them, or 0 if there was none.
        If words follow that row, and there is not exactly one root, raise an error: they are
        probably several sentences.
        """
        place = Place(self.file, first)
        if 0 < gap < len(words) and [word.head for word in words].count(ROOT) != 1:
            remedy = "number each sentence from 1, and leave no empty row inside it"
            raise MaltError(f"the IDs continue after an empty row; {remedy}", place)
        return Sentence(tuple(words), tuple(extras), self.layout.format, self.tags, place)

    def _counts_as_empty(self, line: str, row: list[str]) -> bool:
        """Return whether a row is a repeated header, or has values only in skipped columns."""
        read = (cell for cell, role in zip(row, self.layout.columns) if role != SKIPPED)
        return tuple(row) == self.layout.header or ("\t" in line and not any(read))

    def _extra(self, line: str, row: list[str]) -> str | None:
        """Return a comment, multiword range or empty node as a CoNLL-U line, or None for a word."""
        if "id" not in self.at:
            if not rows.is_comment(line) or "\t" in line.rstrip():
                return None
            if self.layout.comments and line.startswith("# "):
                return line.strip()
            fits = rows.fits(line, self.width) or (len(row) == 1 and self._may_be_short(row))
            return None if fits or self.layout.format == "tab" else line.strip()
        if rows.is_comment(line) and (self.at["id"] == 0 or not rows.fits(line, self.width)):
            return line.lstrip(" ").rstrip("\t")  # a spreadsheet pads every row with tabs
        id = "".join(row[self.at["id"] : self.at["id"] + 1])
        if rows.is_comment(id):
            return id
        if not rows.is_range_or_empty_node(id):
            return None
        return "\t".join([id, *self.fields([*self._filled(line, row, word=False), BLANK])])

    def _filled(self, line: str, row: list[str], word: bool = True) -> list[str]:
        """Return the row with one cell for each column, and with _ in each empty cell.

        `row` holds the cells of `line`. Raise an error if it has the wrong number of cells, or if
        `word` is true and the word form is missing.
        """
        # Too many cells are accepted only with tabs: another separator may have split a value.
        may_vary = len(row) < self.width or self.layout.separator == "\t"
        if not rows.fits(line, self.width) and not (may_vary and self._may_be_short(row)):
            raise rows.wrong_width(line, self.width, self.layout.separator)
        row = (row + [""] * self.width)[: self.width]
        if word and not row[self.at["form"]]:
            commas = self.layout.separator == ","
            quote = "; if the word is a comma, put it in quotation marks" if commas else ""
            raise MaltError(f"this row has no word form; write the word, or remove the row{quote}")
        if self.layout.format == "table" and "id" in self.at:
            row[self.at["id"]] = row[self.at["id"]].removesuffix(".0")
        return [cell or BLANK for cell in row]

    def _may_be_short(self, row: list[str]) -> bool:
        """Return whether the last column is not read, and the row has all those that are."""
        return self.layout.columns[-1] == SKIPPED and len(row) > max(self.at.values())


def _head_from(cell: str) -> int | None:
    """Convert a HEAD cell to a node number or None, and accept "2.0" for 2.

    Data frames write numbers in that way if their column has an empty cell.
    """
    return rows.head_from(cell.removesuffix(".0"))


def _own_extras(extras: list[tuple[int, str]], words: int) -> int:
    """Return how many of the `extras` belong to the current sentence, which has `words` words.

    Each extra is a comment, multiword range or empty node, with the number of words before it. If
    no blank line separates two sentences, the comments and ranges after the last word belong to the
    next sentence.
    """
    theirs = (
        n
        for n, (before, line) in enumerate(extras)
        if before == words and not line.startswith(f"{words}.")
    )
    return next(theirs, len(extras))


def _wrong_id(found: str, before: int) -> MaltError:
    """Return the error for a row that has the ID `found`, where `before + 1` was expected."""
    if not (found.isascii() and found.isdigit()):
        remedy = "give each row its word's number, or begin it with # if it is a comment"
        if any(map(str.isdigit, found)):
            remedy += " (a spreadsheet may have made a date of a range such as 1-2)"
    elif before == 0:
        remedy = "number each sentence from 1, and leave no blank line inside it"
    else:
        remedy = "number the words 1, 2, 3 and so on"
    return MaltError(f"the ID is {found[:40]!r} where {before + 1} was expected; {remedy}")


def _warn(place: Place, message: str) -> None:
    warnings.warn(f"{place}: {message}", MaltWarning, stacklevel=3)
