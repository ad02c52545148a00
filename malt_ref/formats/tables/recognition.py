r"""Recognise a table's layout from its first lines. The file's name is never used.

>>> def found(text):
...     layout = layout_of(text.splitlines(), "file")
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
from collections.abc import Iterator, Sequence

from malt_ref.formats import rows
from malt_ref.formats.tables import layouts, separators
from malt_ref.formats.tables.content import UNIVERSAL_TAG, Content, most
from malt_ref.formats.tables.layouts import CONLL, CONLL_2009, CORENLP, MALT_TAB, SKIPPED, Layout
from malt_ref.graph import BLANK
from malt_ref.support.errors import MaltError, Place

TITLE_LINES = 12  # a header must be within this many lines of the top
MOST_COLUMNS = 80  # comparing more columns with each other would take too long
CONLL_WIDTHS, MALT_TAB_WIDTHS = (10, 8, 6), (4, 3, 2)
DECLARATION = re.compile(r"#\s*global\.columns\s*=(.*)")

# Only the older universal tag set (Petrov, Das and McDonald 2012) has these. It came in CoNLL-X.
PETROV_TAGS = {".", "PRT"}


def layout_of(lines: list[str], file: str, columns: tuple[str, ...] = ()) -> Layout | None:
    """Return the layout of a table that begins with these lines, or None if it is not a table.

    `columns` is the value of --columns, if any. Raise an error if several layouts are possible.
    """
    ways = _separated(lines)
    for separator, tabbed in ways:
        if layout := _declared(tabbed, file, columns) or _headed(tabbed, separator, file, columns):
            return layout if layout.header else _best_for(layout, ways)
    if columns:
        return _best_for(Layout(columns), ways)
    found = []
    for separator, tabbed in ways:
        content, skipped = _untitled(tabbed)
        if 1 < content.width <= MOST_COLUMNS and content.fit >= 0.5 and content.rows:
            found.append((content, separator, skipped, tabbed[skipped:]))
    # Prefer tabs for a wide table: a CoNLL row that lacks a tab should be reported as an error,
    # and should not cause all the other rows to be split at spaces.
    found.sort(key=lambda way: -way[0].fit * (1 + (way[1] == "\t" and way[0].width >= 8)))
    for content, separator, skipped, tabbed in found:
        loose = separator != "\t" or not most("\t" in line for line in lines if line.strip())
        if layout := _known(content, tabbed, separator, loose) or _inferred(content, file, loose):
            if skipped:
                layout = layout._replace(basis=layout.basis or "its content")
            return layout._replace(separator=separator, skipped=skipped)
    return _nearest_format(ways[0][1]) if ways[0][0] == "\t" else None


def strict(lines: list[str], format: str) -> Layout:
    """Return the standard layout of "conllu", "conllx" or "tab". The lines decide CoNLL's width."""
    if format == "tab":
        return Layout(MALT_TAB, format=format)
    data = (line for line in lines if line.strip() and not rows.is_comment(line))
    return Layout(CONLL[: rows.usual_width(data, CONLL_WIDTHS)], format=format)


def _separated(lines: list[str]) -> list[tuple[str, list[str]]]:
    """Return each possible separator, likeliest first, with the lines converted from it to tabs."""
    filled = [line.strip(" \t") for line in lines if line.strip()]
    data = [line for line in filled if not rows.is_comment(line)] or filled
    used = [s for s in "\t;," if most(s in line for line in data)]
    # Tabs come before spaces, because a row with no tab is split at its spaces anyway.
    order = dict.fromkeys([*used, "\t", " "])
    return [(s, list(separators.tabbed(lines, s))) for s in order]


def _best_for(layout: Layout, ways: list[tuple[str, list[str]]]) -> Layout:
    """Complete a layout whose columns are known: choose its separator, and skip any header.

    `ways` has each possible separator, with the lines converted from it to tabs. The one that gives
    the most rows the right number of columns is chosen.
    """
    width = len(layout.columns)
    separator, tabbed = max(ways, key=lambda way: Content(way[1], width).fit)
    skipped = max(layout.skipped, _untitled(tabbed)[1] if "id" in layout.columns else 0)
    columns = _tags_placed(layout.columns, Content(tabbed[skipped:], width))
    return layout._replace(columns=columns, separator=separator, skipped=skipped)


def _declared(tabbed: list[str], file: str, given: tuple[str, ...]) -> Layout | None:
    """Return the layout that a CoNLL-U Plus `global.columns` line declares, or None without one.

    `given` is the value of --columns, which overrules the declared names.
    """
    number, line = next(((n, x) for n, x in enumerate(tabbed, 1) if x.strip()), (0, ""))
    if not (match := DECLARATION.match(line)):
        return None
    columns = given or _standard_names(match[1].split(), Place(file, number))
    if columns == CONLL:
        return Layout(columns, format="conllu")
    return Layout(columns, skipped=number, basis="" if given else "its global.columns")


def _headed(tabbed: list[str], separator: str, file: str, given: tuple[str, ...]) -> Layout | None:
    """Return the layout that the table's header row describes, or None if there is no header.

    A header is a row near the top with at least two known column names, and with no rows of the
    table above it. `given` is the value of --columns, which overrules the names.
    """
    for number, line in enumerate(tabbed[:TITLE_LINES], 1):
        names = rows.cells(line)
        roles = [role for name in names if (role := layouts.meaning(name))]
        wordless = "form" not in roles and not len(set(roles)) == len(names) > 2
        if wordless or len(set(roles)) < 2 or any(map(rows.is_head, names)):
            continue
        if len(names) > MOST_COLUMNS:
            break
        content = Content(tabbed[number:], len(names))
        loose = separator != "\t" or "\t" not in line
        if (
            (rows.is_comment(line) and (names[0] != "#" or len(set(roles)) < len(roles)))
            or any(_is_row(x, len(names), separator) for x in tabbed[: number - 1])
            or (loose and (content.fit < 0.5 or content.is_prose))
            or (loose and separator in "\t " and 3 * len(roles) < 2 * len(names))
        ):
            continue
        place = Place(file, number)
        columns = _tags_placed(given or _standard_names(names, place), content)
        if "head" not in columns and not given and content.has_roots:  # under an unknown name
            unnamed = [k for k in content.heads if columns[k] == SKIPPED]
            readings = [(*columns[:k], "head", *columns[k + 1 :]) for k in unnamed]
            columns = _only(readings, content, place) or columns
        if not given:
            columns = _completed(columns, content)
        is_conllx = [name.casefold() for name in names[8:10]] == ["phead", "pdeprel"]
        if is_conllx and columns[:8] == CONLL[:8] and not given:
            columns = (*CONLL, *columns[10:])
        format, basis = "conllx" if is_conllx else "table", "" if given else "its header"
        return Layout(columns, separator, format, number, tuple(names), basis)
    return None


def _is_row(line: str, width: int, separator: str) -> bool:
    """Return whether a line above a possible header looks like a row of the table, not a title."""
    cells = rows.cells(line)
    if len(cells) != width or rows.is_comment(line):
        return False
    spaced = separator == " " or "\t" not in line  # then a title may have `width` words by chance
    return not spaced or "0" in cells or cells[-1].isupper()


def _standard_names(names: Sequence[str], place: Place) -> tuple[str, ...]:
    """Convert the names in a header to standard column names, with - for each unknown name.

    Raise an error if no column is the form, or if two columns have the same meaning.
    """
    columns = tuple(layouts.meaning(name) or SKIPPED for name in names)
    if "form" not in columns:
        raise MaltError("no column is called FORM; say which has the words, with --columns", place)
    for k, role in enumerate(columns):
        if role != SKIPPED and role in columns[:k]:
            first = columns.index(role)
            either = [(*columns[:j], SKIPPED, *columns[j + 1 :]) for j in (k, first)]
            choices = " or ".join(f"--columns {','.join(reading)}" for reading in either)
            cause = f"both {names[first][:40]!r} and {names[k][:40]!r} could be the {role} column"
            raise MaltError(f"{cause}; choose with {choices}", place)
    return columns


def _tags_placed(columns: tuple[str, ...], content: Content) -> tuple[str, ...]:
    """Return the columns, with each "pos" or "tag" renamed "upos" or "xpos" to suit its values."""
    placed = list(columns)
    vague = [k for k, role in enumerate(columns) if role in ("pos", "tag")]
    for k in sorted(vague, key=lambda k: (content.kinds[k : k + 1] != ["upos"], columns[k])):
        order = ["upos", "xpos"]
        if content.kinds[k : k + 1] != ["upos"] and (len(vague) == 1 or "upos" in placed):
            order.reverse()
        placed[k] = next((role for role in order if role not in placed), SKIPPED)
    return tuple(placed)


def _completed(columns: tuple[str, ...], content: Content) -> tuple[str, ...]:
    """Return the column names, after naming any skipped column that holds IDs, tags or labels."""
    found = list(columns)
    for k in content.of_kind("id", "upos", "xpos", "deprel"):
        if found[k] == SKIPPED and content.kinds[k] not in found:
            found[k] = content.kinds[k]
    return tuple(found)


def _untitled(tabbed: list[str]) -> tuple[Content, int]:
    """Return the `Content` of a table without any title above it, and the title's line count.

    A title is recognised only if the table has IDs and heads.
    """
    top = tabbed[:TITLE_LINES]
    start = next((n for n, line in enumerate(top) if "1" in rows.cells(line)[:2]), 0)
    rest = Content(tabbed[start:])
    above = [n for n, line in enumerate(top[:start]) if line.strip() and not rows.is_comment(line)]
    numbered = any(sum(map(rows.is_head, rows.cells(top[n]))) > 1 for n in above)
    ranges = any(rows.is_range_or_empty_node(rows.cells(top[n])[0]) for n in above)
    if above and not (numbered or ranges) and rest.id is not None and rest.has_roots:
        return rest, above[-1] + 1
    return (Content(tabbed) if start else rest), 0


def _known(content: Content, tabbed: list[str], separator: str, loose: bool) -> Layout | None:
    """Return the first standard layout, such as CoNLL, that fits the table's content, or None.

    `loose` says that the separator is not a tab, so the lines might also be running text.
    """
    for layout in _candidates(content, tabbed):
        sure = "id" in layout.columns and BLANK in content.rows[0] and len(content.rows[0]) > 5
        if not content.contradicts(layout.columns) and (sure or _is_table(content, loose)):
            if loose and not sure and not content.of_kind("upos", "xpos", "deprel"):
                layout = layout._replace(basis="its content")
            if separator in ",;":
                format = "conllx" if layout.format == "conllx" else "table"
                return layout._replace(format=format, basis=layout.basis or "its content")
            return layout
    return None


def _candidates(content: Content, tabbed: list[str]) -> Iterator[Layout]:
    """Yield the standard layouts, such as CoNLL or Malt-TAB, that fit the table's columns."""
    width = content.width
    if width in MALT_TAB_WIDTHS and not (0 in content.numeric and len(content.rows) > 1):
        if not most(" " in cell for cell in content.columns[1]):
            yield Layout(MALT_TAB[:width], format="tab")
    elif 0 in content.numeric and content.sentence is None:
        if width in CONLL_WIDTHS:
            yield Layout(CONLL[:width], format=_conll_format(tabbed))
        entities = width == len(CORENLP) and content.kinds[4] in ("entity", "blank")
        if entities and content.kinds[3] != "upos" and 5 in content.numeric:
            yield Layout(CORENLP, basis="the layout of CoreNLP")
        if width > len(CONLL_2009) and 6 not in content.numeric:
            columns = [*CONLL_2009, *[SKIPPED] * (width - len(CONLL_2009))]
            for k in range(2, len(CONLL_2009), 2):
                if content.kinds[k] == "blank" != content.kinds[k + 1]:
                    columns[k : k + 2] = SKIPPED, columns[k]
            yield Layout(tuple(columns), basis="the layout of CoNLL-2009")


def _is_table(content: Content, loose: bool) -> bool:
    """Return whether the content is a table of words, and not running text.

    Tab-separated content always is. Running text has spaces and commas too, so with those
    separators (`loose`) there must be more evidence, such as heads or tags.
    """
    if not loose:
        return True
    known = content.of_kind("upos", "xpos", "deprel", "blank")
    if len(content.rows) == 1:
        return bool(content.heads and content.of_kind("deprel") and content.id in (None, 0))
    if content.has_roots and (known or content.id is not None or content.has_trees):
        return True
    if content.width == 2:
        tags = content.columns[1]
        capitals = all(tag == tag.upper() for tag in tags) and most(map(str.isupper, tags))
        named = content.kinds[1] == "xpos" and len(content.rows) > 2
        return content.id == 0 or capitals or named
    in_capitals = any(content.is_tag_like(k) or content.kinds[k] == "blank" for k in known)
    return in_capitals or bool(content.heads and content.of_kind("deprel"))


def _inferred(content: Content, file: str, loose: bool) -> Layout | None:
    """Return a layout that is inferred from the values in the columns, or None if none is found.

    Raise an error if several are possible. `loose` says that the separator is not a tab.
    """
    readings = content.readings()
    if not (readings and _is_table(content, loose)):
        return None
    if "head" not in readings[0]:  # do not silently drop a tree whose heads were not recognised
        tagged = content.of_kind("upos", "xpos") or content.id is not None
        unread = {kind for kind, role in zip(content.kinds, readings[0]) if role == SKIPPED}
        headless = "text" in unread or not content.of_kind("blank")
        if not tagged or "number" in unread or (content.of_kind("deprel") and headless):
            return None
    return Layout(_only(readings, content, Place(file)), basis="its content")


def _only(readings: list[tuple[str, ...]], content: Content, place: Place) -> tuple[str, ...]:
    """Return the one item of `readings`, or () if it is empty. Raise an error if it has several.

    A reading is a name for each column. The error lists the readings, and shows what each would
    make of one row of the table.
    """
    if len(readings) < 2:
        return readings[0] if readings else ()

    def shown(row: list[str], columns: tuple[str, ...]) -> str:
        cells = dict(zip(columns, row))
        return ", ".join(f"{x} {cells[x][:30]!r}" for x in ("form", "head", "deprel") if x in cells)

    row = max(content.rows, key=lambda row: len({shown(row, columns) for columns in readings}))
    lines = [f"\n  --columns {','.join(c)}  gives {shown(row, c)}" for c in readings[:4]]
    raise MaltError(
        "this table can be read in several ways; give one of the options below, or --from text "
        f"if it is plain text:{''.join(lines)}",
        place,
    )


def _nearest_format(tabbed: list[str]) -> Layout | None:
    """Return the CoNLL or Malt-TAB layout that a malformed table most resembles, or None.

    Reading the table with that layout then reports what is wrong, and on which line.
    """
    data = [line for line in tabbed if line.strip() and not rows.is_comment(line)]
    table = [rows.cells(line) if "\t" in line.strip() else [] for line in data]
    if most(len(row) > 4 and row[0][:1].isdigit() for row in table):
        return strict(tabbed, _conll_format(tabbed))
    if most(len(row) in MALT_TAB_WIDTHS and " " not in row[1] for row in table):
        return strict(tabbed, "tab")
    return None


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
