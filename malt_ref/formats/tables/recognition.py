r"""Recognise a table's layout from its first lines, or refuse it. The file's name is never used.

A layout is accepted only if it accounts for every column, makes plausible sentences, and is better
than every other layout. Otherwise the error shows the first rows, and flags that would work.

>>> def found(text):
...     layout = layout_of(text.splitlines(), Place("file", 1))
...     return layout and (layout.format, str(layout))
>>> found("Run\tVB")
('tab', 'form,xpos')
>>> found("Word;Relation;Head\nRun;root;0")
('table', 'form,deprel,head')
>>> found("1 Dogs 2 nsubj\n2 bark 0 root")
('table', 'id,form,head,deprel')
>>> found("Run home.")
"""

import re
from itertools import islice

from malt_ref.formats import rows
from malt_ref.formats.conll import CONLL
from malt_ref.formats.tables import evidence, layouts, readings, trials
from malt_ref.formats.tables.evidence import UNIVERSAL_TAG, most
from malt_ref.formats.tables.grid import MOST_COLUMNS, Grid
from malt_ref.formats.tables.layouts import CONLL_WIDTHS, MALT_TAB, SKIPPED, Layout
from malt_ref.graph import BLANK
from malt_ref.support.errors import Place

MOST_READINGS = 300  # a table with more than this many is refused
DECLARATION = re.compile(r"#\s*global\.columns\s*=(.*)")

# Only the older universal tag set (Petrov, Das and McDonald 2012) has these. It came in CoNLL-X.
PETROV_TAGS = {".", "PRT"}


def layout_of(
    lines: list[str], place: Place, columns: tuple[str, ...] = (), or_text: bool = False
) -> Layout | None:
    """Return the layout of a table that begins with these lines, or None if they are running text.

    `place` is the first line's file and number. `columns` is the value of --columns, if any.
    `or_text` says that the command can also read plain text, so an error may suggest that.
    """
    if declared := DECLARATION.match(lines[0]):
        names = declared[1].split()
        grid = min(_grids(lines[1:], len(columns or names)), key=lambda grid: -grid.fit)
        if list(columns or [layouts.meaning(name) for name in names]) == list(CONLL):
            return Layout(CONLL, grid.separator, "conllu")
        grid.lines, grid.skipped = [lines[0], *grid.lines], 1
        if columns:
            return _layout(grid, columns)
        return _chosen(grid, names, place, or_text)._replace(basis="its global.columns")
    if columns:
        grid = min(_grids(lines, len(columns)), key=lambda grid: -grid.fit)
        return _layout(grid, _tags_placed(grid, list(columns)))
    grids = [grid for grid in _grids(lines) if 1 < grid.width <= MOST_COLUMNS]
    # Prefer tabs for a wide table: a CoNLL row that lacks a tab should be reported as an error,
    # and should not cause all the other rows to be split at spaces.
    grids.sort(key=lambda g: (not g.has_usual_header, -g.fit * (1 + (not g.loose and g.width > 7))))
    for grid in filter(_is_table, grids):
        return _standard(grid, place) or _chosen(grid, list(grid.header), place, or_text)
    return None


def strict(lines: list[str], format: str) -> Layout:
    """Return the standard layout of "conllu", "conllx" or "tab". The lines decide CoNLL's width."""
    if format == "tab":
        return Layout(MALT_TAB, format=format)
    data = (line for line in lines if line.strip() and not rows.is_comment(line))
    return Layout(CONLL[: rows.usual_width(data, CONLL_WIDTHS)], format=format)


def _grids(lines: list[str], width: int | None = None) -> list[Grid]:
    """Return the lines split with each possible separator, the likeliest first."""
    filled = [line.strip(" \t") for line in lines if line.strip()]
    data = [line for line in filled if not rows.is_comment(line)] or filled
    used = [s for s in "\t;," if most(s in line for line in data)]
    # Tabs come before spaces, because a row with no tab is split at its spaces anyway.
    return [Grid(lines, separator, width) for separator in dict.fromkeys([*used, "\t", " "])]


def _is_table(grid: Grid) -> bool:
    """Return whether the lines are a table, and not running text.

    Running text has spaces and commas too, so those separators need more evidence, such as tags.
    """
    if grid.has_usual_header:
        return True
    if not grid.rows or (grid.loose and grid.fit < 0.5):
        return False
    numbers = [grid.columns[k] for k in grid.of_kind("number")]
    labels, known = grid.of_kind("deprel"), grid.of_kind("upos", "xpos", "deprel", "blank")
    if not grid.loose:  # a speaker's name, a tab and a phrase are running text
        return bool(known or numbers) or not most(" " in cell for cell in grid.columns[-1])
    if grid.width > 5 and numbers and BLANK in grid.rows[0]:
        return True
    if len(grid.rows) == 1 or (numbers and labels):
        return bool(numbers and labels)
    has_ids = any(evidence.counts_from(1, c, 0.8) and "2" in c for c in numbers)
    if any("0" in column for column in numbers) and (known or has_ids or len(grid.rows) > 2):
        return True
    if grid.width == 2:
        tags = grid.columns[1]
        capitals = all(tag == tag.upper() for tag in tags) and most(map(str.isupper, tags))
        named = "upos" in grid.kinds or (grid.kinds[1] == "xpos" and len(grid.rows) > 2)
        return has_ids or capitals or named
    return any(evidence.in_capitals(grid.columns[k]) or grid.kinds[k] == "blank" for k in known)


def _standard(grid: Grid, place: Place) -> Layout | None:
    """Return the standard layout, such as CoNLL or Malt-TAB, that the table is in, or None."""
    if grid.header or not (found := readings.standard(grid)):
        return None
    layout, name = _layout(grid, found[0]), found[1]
    if name not in ("CoNLL", "Malt-TAB"):
        return layout._replace(basis=f"the layout of {name}")
    format = _conll_format(grid.lines) if name == "CoNLL" else "tab"
    comments = (line for line in grid.lines if line[:1] == "#" and "\t" not in line)
    commented = format == "tab" and grid.has_comments and any(comments)
    if commented or (grid.separator in ",;" and format != "conllx"):
        format = "table"
    sure = name == "CoNLL" or not grid.loose or grid.of_kind("upos", "xpos", "deprel")
    basis = "its content" if grid.separator in ",;" or grid.skipped or not sure else ""
    layout = layout._replace(format=format, basis=basis)
    return layout if name == "CoNLL" or not trials.Trial(grid, layout, place).doubt else None


def _chosen(grid: Grid, header: list[str], place: Place, or_text: bool) -> Layout:
    """Return the layout of the one best reading of a table. Raise an error if there is none."""
    named = [layouts.meaning(name) for name in header] or [None] * grid.width
    placed = _tags_placed(grid, [name or "" for name in named])
    is_index = grid.kinds[0] == "number" and evidence.always_rises(grid.columns[0])
    from_0 = is_index and grid.columns[0][0] == "0" and "form" in named and not named[0]
    if from_0 or (is_index and header[:1] == [""]):
        placed = (SKIPPED, *placed[1:])  # a data frame's row numbers
    is_conllx = [name.casefold() for name in header[8:10]] == ["phead", "pdeprel"]
    if is_conllx := is_conllx and placed[:8] == CONLL[:8]:
        placed = (*CONLL, *placed[10:])
    named = [name or None for name in placed]
    found = list(islice(readings.readings(grid, named), MOST_READINGS))
    tried = [trials.Trial(grid, _layout(grid, reading), place, named) for reading in found]
    layout = trials.best(tried, grid, place, or_text, complete=len(found) < MOST_READINGS)
    basis = "its header" if "form" in named else "its content"
    return layout._replace(format="conllx" if is_conllx else "table", basis=basis)


def _layout(grid: Grid, columns: tuple[str, ...]) -> Layout:
    return Layout(
        columns, grid.separator, "table", grid.skipped, grid.header, "", grid.has_comments
    )


def _tags_placed(grid: Grid, columns: list[str]) -> tuple[str, ...]:
    """Return the columns, with each "pos" or "tag" renamed "upos" or "xpos" to suit its values."""
    vague = [k for k, role in enumerate(columns) if role in ("pos", "tag")]
    for k in sorted(vague, key=lambda k: (grid.kinds[k] != "upos", columns[k])):
        order = ["upos", "xpos"]
        if grid.kinds[k] != "upos" and (len(vague) == 1 or "upos" in columns):
            order.reverse()
        columns[k] = next((role for role in order if role not in columns), SKIPPED)
    return tuple(columns)


def _conll_format(tabbed: list[str]) -> str:
    """Return the CoNLL format that the lines are in: "conllu" or "conllx".

    Anything that only one of the formats allows decides it. Otherwise universal tags mean CoNLL-U.
    """
    table = [rows.cells(line) for line in tabbed if line.strip() and not rows.is_comment(line)]
    full = [row for row in table if len(row) == 10]
    tags = [row[3] for row in full if row[3] != BLANK]
    if any(rows.is_range_or_empty_node(row[0]) for row in table):
        is_u = True
    elif 2 * len(full) < len(table) or any(row[8].isdigit() for row in full):  # a PHEAD
        is_u = False
    elif any(map(rows.is_comment, tabbed)) or any(":" in r[8] or "=" in r[9] for r in full):
        is_u = True
    elif not tags:
        is_u = all(row[4] == BLANK for row in full)
    else:  # early UD treebanks have a few tags that are not universal
        universal = most((re.fullmatch(UNIVERSAL_TAG, tag) for tag in tags), share=0.75)
        is_u = universal and not (PETROV_TAGS.intersection(tags) and "PUNCT" not in tags)
    return "conllu" if is_u else "conllx"
