"""Divide the first lines of a table into a title, a header, rows and columns."""

import re
from functools import cached_property
from itertools import permutations

from malt_ref.formats import rows, sheet
from malt_ref.formats.tables import evidence, layouts, separators
from malt_ref.formats.tables.evidence import most
from malt_ref.graph import BLANK

TITLE_LINES = 12  # a header must be within this many lines of the top
MOST_COLUMNS = 80  # comparing more columns with each other would take too long


class Cells:
    """The cells of some tab-separated lines, as rows and as columns. An empty cell becomes _.

    Only rows with `width` cells are used; by default that is the most common width.
    """

    def __init__(self, lines: list[str], width: int | None = None) -> None:
        self._filled = [line for line in lines if line.strip() and line != separators.CONTINUED]
        self._data = [x for x in self._filled if "\t" in x.rstrip() or not rows.is_comment(x)]
        self.width = width or rows.usual_width(self._data or self._filled)

    @cached_property
    def fit(self) -> float:
        """The share of the rows that have `width` cells."""
        return sum(rows.fits(line, self.width) for line in self._data) / max(len(self._data), 1)

    @cached_property
    def rows(self) -> list[list[str]]:
        """The cells of each row that has `width` cells and holds a word."""
        found = []
        fitting = (line for line in self._filled if rows.fits(line, self.width))
        for row in (rows.cells(line) for line in fitting if not _is_comment(line)):
            row = [cell or BLANK for cell in row] + [BLANK] * (self.width - len(row))
            only_number = row[1:].count(BLANK) == self.width - 1 > 1
            is_range = rows.is_range_or_empty_node(row[0]) and row[2:].count(BLANK) > 1
            if not (only_number or is_range):
                found.append(row)
        return found

    @cached_property
    def columns(self) -> list[list[str]]:
        """The cells of `rows`, as one list for each column."""
        return [[row[k] for row in self.rows] for k in range(self.width)]

    @cached_property
    def kinds(self) -> list[str]:
        """The `evidence.kind_of` each column."""
        return [evidence.kind_of(column) for column in self.columns]

    @cached_property
    def lemma_like(self) -> set[int]:
        """The indices of the text columns that resemble another, as lemmas resemble words."""
        pairs = permutations(self.of_kind("text"), 2)
        return {j for j, k in pairs if evidence.could_be_lemmas(self.columns[j], self.columns[k])}

    def of_kind(self, *kinds: str) -> list[int]:
        """Return the indices of the columns whose kind, such as "number", is in `kinds`."""
        return [k for k, kind in enumerate(self.kinds) if kind in kinds]

    def is_typical(self, cell: str, k: int) -> bool | None:
        """Return whether a cell is like the numbers, tags or labels of column `k`.

        Return None if the column holds other text, or if the cell may be just a rare tag.
        """
        column, kind = self.columns[k], self.kinds[k]
        if kind == "number":
            return not any(map(str.isalpha, cell))
        if kind == "blank" or (kind == "text" and not evidence.in_capitals(column)):
            return None
        if cell not in column and layouts.meaning(cell) in ("pos", "tag", "upos", "xpos"):
            return False
        if cell in column or evidence.is_a(kind, cell) or not any(map(str.isalpha, cell)):
            return True
        is_word = cell.replace(" ", "").isalpha() and (len(cell) > 3 or not cell[0].isupper())
        other_case = not cell.isupper() and most((x == x.upper() for x in column), 0.9)
        return False if is_word and (other_case or len(cell) > max(6, *map(len, column))) else None


class Grid(Cells):
    """The first lines of a file, split with one separator. The `Cells` are those below the header.

    `skipped` is the number of lines at the top that hold no words, such as a title and a header.
    `header` has the header's cells, or is empty. `loose` says that the separator is not a tab, so
    the lines might be running text. `spaced` says that it is a space.
    """

    def __init__(self, lines: list[str], separator: str, width: int | None = None) -> None:
        self.separator, self.lines = separator, list(separators.tabbed(lines, separator))
        data = [line for line in lines if line.strip() and not rows.is_comment(line)] or lines
        self.loose = separator != "\t" or not most("\t" in line.strip() for line in data)
        self.spaced = self.loose and separator in "\t "
        self.skipped, self.header = self._header() or (self._title_lines(), ())
        if sheet.is_ours(self.header):
            self.lines = list(map(sheet.unescaped, self.lines))
        super().__init__(self.lines[self.skipped :], width or len(self.header))

    @property
    def has_usual_header(self) -> bool:
        return self._looks_named(list(self.header))

    @property
    def has_comments(self) -> bool:
        """Whether a line such as `# first` is a comment, and not the word # with a tag."""
        marked = [x for x in self.lines if x.startswith("# ") and rows.fits(x, self.width)]
        untabbed = [x for x in marked if "\t" not in x.rstrip()]
        return all(map(_is_comment, untabbed)) and (bool(untabbed) or not self.spaced)

    def _header(self) -> tuple[int, tuple[str, ...]] | None:
        """Return the header's line number and its cells, or None if the table has no header."""
        usual = Cells(self.lines).width
        for number, line in enumerate(self.lines[:TITLE_LINES], 1):
            names = rows.cells(line)
            is_split = "\t" in line or (self.spaced and len(names) == usual and "=" not in names)
            if rows.is_comment(line) and not (is_split and self._looks_named(names)):
                continue
            if 1 < len(names) <= MOST_COLUMNS and (len(names) == usual or self._looks_named(names)):
                below = Cells(self.lines[number:])
                if len(names) + 1 == below.width and evidence.counts_from(1, below.columns[0]):
                    names.insert(0, "")  # R writes no cell above its row numbers
                if self._is_header(names, Cells(self.lines[number:], len(names))):
                    return number, tuple(names)
            # A title may have as many words as a row has cells.
            if len(names) == usual and (not self.spaced or "0" in names or names[-1].isupper()):
                break
        return None

    def _looks_named(self, names: list[str]) -> bool:
        """Return whether two or more cells are usual names of columns. Spaces need more of them."""
        roles = {role for name in names if (role := layouts.meaning(name))}
        enough = len(roles) > 1 if "form" in roles else len(roles) == len(names) > 2
        return enough and (not self.spaced or 2 * len(roles) > len(names))

    def _is_header(self, names: list[str], below: Cells) -> bool:
        """Return whether a row is a header: it has the usual names, or is unlike the rows below."""
        numbered = [str(k) for k in range(len(names))]  # as pandas names the columns
        if names in (numbered, ["", *numbered[:-1]]) and len(names) > 2:
            return True
        words = [k for k, name in enumerate(names) if layouts.meaning(name) == "form"]
        phrases = most(
            " " in "".join(row[k] for k in words or range(len(row))) for row in below.rows
        )
        is_prose = below.fit < 0.5 or (phrases and not below.of_kind("number", "upos", "xpos"))
        if any(map(rows.is_head, names)) or (self.loose and is_prose):
            return False
        if self._looks_named(names):
            return True
        typical = {below.is_typical(name, k) for k, name in enumerate(names) if name}
        names_form = "form" in map(layouts.meaning, names) and not self.loose
        return bool(below.rows) and True not in typical and (False in typical or names_form)

    def _title_lines(self) -> int:
        """Return the number of lines, such as a title, that come before the table's first row.

        They are recognised only in a table that has IDs and heads. For any other, the result is 0.
        """
        top = list(map(rows.cells, self.lines[:TITLE_LINES]))
        start = next((n for n, row in enumerate(top) if "1" in row[:2]), 0)
        above = [n for n in range(start) if any(top[n]) and not rows.is_comment(top[n][0])]
        for row in (top[n] for n in above):
            if sum(map(rows.is_head, row)) > 1 or re.fullmatch(r"\d+[-.]\d+", row[0]):
                return 0
        below = Cells(self.lines[start:] if above else [])
        numbers = [below.columns[k] for k in below.of_kind("number")]
        has_ids = any(evidence.counts_from(1, column) for column in numbers)
        return above[-1] + 1 if has_ids and any("0" in column for column in numbers) else 0


def _is_comment(line: str) -> bool:
    """Return whether a line that starts with # is a comment, and not a word with a head or tag."""
    if not rows.is_comment(line) or "\t" in line.rstrip():
        return False
    cells = rows.cells(line)[1:]
    has_tag = any(evidence.is_a("xpos", cell) and cell.isupper() for cell in cells)
    is_row = has_tag or (len(cells) == 1 and cells[0].isupper()) or any(map(str.isdigit, cells))
    return "=" in line or not is_row
