"""List the readings of a table that agree with its header and its values.

A reading is a name for each column, as in --columns. `recognition` chooses among the readings.
"""

from collections.abc import Iterator
from itertools import product

from malt_ref.formats.conll import CONLL
from malt_ref.formats.tables import evidence
from malt_ref.formats.tables.grid import Cells
from malt_ref.formats.tables.layouts import (
    CONLL_2009,
    CONLL_WIDTHS,
    CORENLP,
    MALT_TAB,
    MALT_TAB_WIDTHS,
    SKIPPED,
)
from malt_ref.graph import BLANK

Reading = tuple[str, ...]
Roles = dict[int, str]  # the names of some of the columns, by index

NOT_FORMS = ("number", "upos", "fraction", "feats")
KINDS = {  # the kinds of value that the columns of a short standard layout may have
    "xpos": {"blank", "text", "upos", "xpos", "feats", "entity"},
    "feats": {"blank", "text", "feats"},
    "head": {"blank", "number"},
    "deprel": {"blank", "text", "deprel", "xpos"},
}


def standard(table: Cells) -> tuple[Reading, str] | None:
    """Return the standard layout that a table with no header is in, and its name, or None."""
    width, kinds = table.width, table.kinds
    if width in MALT_TAB_WIDTHS and (kinds[0] != "number" or len(table.rows) == 1):
        tagged = kinds[1] != "text" or _looks_like_tags(table, 1, 0, has_heads=width > 2)
        found = (MALT_TAB[:width], "Malt-TAB") if tagged else None
    elif width in CONLL_WIDTHS:
        found = CONLL[:width], "CoNLL"
    elif width == len(CONLL) - 1 and kinds[-1] in ("deps", "blank"):
        found = CONLL[:width], "CoNLL-U without MISC"
    elif width == len(CORENLP) and kinds[4] in ("entity", "blank") and kinds[3] != "upos":
        found = CORENLP, "CoreNLP"
    elif width > len(CONLL_2009) and kinds[6] != "number":
        columns = [*CONLL_2009, *[SKIPPED] * (width - len(CONLL_2009))]
        for k in range(2, len(CONLL_2009), 2):
            if kinds[k] == "blank" != kinds[k + 1]:  # only the predicted column has values
                columns[k : k + 2] = SKIPPED, columns[k]
        found = tuple(columns), "CoNLL-2009"
    else:
        return None
    return found if found and _agrees(table, found[0]) else None


def _agrees(table: Cells, reading: Reading) -> bool:
    """Return whether the values in a table suit the columns of a standard layout.

    Eight or more columns need less evidence, and the reader will report a wrong ID or head in them.
    """
    kinds, values = dict(zip(reading, table.kinds)), dict(zip(reading, table.columns))
    ids, heads, short = values.get("id"), values.get("head", "0"), len(reading) < 8
    if ids and not evidence.counts_from(1, ids, 0.5):
        one_word_each = set(ids) == {"1"} and (set(heads) <= {"0", BLANK} or table.fit < 1)
        is_other = short or evidence.has_runs(ids) or ids[0] == "0" or kinds["id"] != "number"
        if is_other and not one_word_each:
            return False
    if len(table.rows) == 1 and (not short or (reading[0] == "form" and kinds["xpos"] != "number")):
        return True
    if "upos" in (kinds.get("lemma"), kinds.get("feats"), kinds.get("deprel")):
        return False
    if not short and "0" in heads and kinds["head"] == "number" != kinds["deprel"]:
        return True
    if kinds["form"] in NOT_FORMS and "text" in table.kinds:
        return False
    numbers = {reading[k] for k in table.of_kind("number")} - {"id", "head", "deps", SKIPPED}
    if numbers or (len(heads) > 2 and evidence.counts_from(1, heads)):
        return False
    if not short:
        return kinds["head"] not in NOT_FORMS[1:]
    lemmas = {reading[k] for k in table.lemma_like} - {"form", "lemma"}
    start = 4 if "0" in heads else 3  # labels that never vary are still labels, if there are heads
    names = any(_names_sentences(table.columns[k]) for k in table.of_kind("text") if k >= start)
    return not (lemmas or names) and all(kinds.get(x, "blank") in KINDS[x] for x in KINDS)


def readings(table: Cells, named: list[str | None]) -> Iterator[Reading]:
    """Yield each reading that agrees with the table. The likelier ones come first.

    `named` has the meaning that the header gives to each column, or None where it gives none.
    """

    def choices(role: str, otherwise: list[int | None]) -> list[int | None]:
        return [k for k, name in enumerate(named) if name == role] or otherwise

    free = [k for k, name in enumerate(named) if name is None]
    numbers = [k for k in table.of_kind("number") if k in free]
    share = 0.8 if any(named) else 0.5  # without a header, let the reader report a wrong ID
    ids = choices("id", [k for k in numbers if evidence.counts_from(1, table.columns[k], share)])
    if numbers[1:] and numbers[0] == 0 and evidence.counts_from(0, table.columns[0]):
        ids.append(numbers.pop(0))  # IDs from 0, or a data frame's row numbers, but not heads
    texts = [k for k in table.of_kind("text") if k in free]
    runs = [k for k in free if k in numbers + texts and evidence.has_runs(table.columns[k])]
    if all(k in (None, *runs) or evidence.always_rises(table.columns[k or 0]) for k in ids):
        ids.append(None)  # these may be the numbers of the sentences, or of the rows
    if "id" in named:
        runs = []
    words = [k for k in texts if evidence.could_be_words(table.columns[k])]
    others = [k for k in table.of_kind("upos", "xpos", "deprel", "feats", "entity") if k in free]
    forms = choices("form", [k for k in words if k not in runs] or [*words, *others[:1]] or [*free])
    heads = choices("head", [*numbers, None])
    for form, id, head, sentence in product(forms, ids, heads, [*runs, None]):
        chosen = {"form": form, "id": id, "head": head, "sentence": sentence}
        roles = {k: role for role, k in chosen.items() if k is not None}
        if form is not None and len(roles) == sum(k is not None for k in chosen.values()):
            roles |= {k: "sentence" for k, name in enumerate(named) if name == "sentence"}
            yield from _completed(table, named, roles, form, head)


def _completed(
    table: Cells, named: list[str | None], roles: Roles, form: int, head: int | None
) -> Iterator[Reading]:
    """Yield the readings that add tags, labels and other columns to those in `roles`."""

    def assign(role: str, candidates: list[int]) -> None:
        free = [k for k in candidates if k not in roles and named[k] in (None, role)]
        if free and role not in roles.values():
            roles[free[0]] = role

    forms = table.columns[form]
    for role in CONLL[2:6] + CONLL[7:]:
        assign(role, [k for k, name in enumerate(named) if name == role])
    # If there are two columns of labels, prefer the one after the head column.
    assign("deprel", sorted(table.of_kind("deprel"), key=lambda k: k < (head or 0)))
    for role in "upos", "xpos", "feats", "deps", "misc":
        assign(role, table.of_kind(role))
    texts = [] if named[form] else table.of_kind("text")
    texts = [k for k in texts if not _names_sentences(table.columns[k])]
    lemmas = [k for k in texts if evidence.could_be_lemmas(table.columns[k], forms)]
    assign("lemma", lemmas)
    if any(k < form and evidence.is_inflected(table.columns[k], forms) for k in lemmas):
        return  # that earlier column has the words, and this one has their lemmas
    texts = [k for k in texts if k not in table.lemma_like]
    if head is not None:
        labels = [k for k in texts if evidence.could_be_tags(table.columns[k], forms)]
        assign("deprel", [k for k in labels if _marks_roots(table, k, head)])
        assign("deprel", [k for k in labels if k in (head + 1, table.width - 1) and k > head])
    assign("xpos", [k for k in texts if _looks_like_tags(table, k, form, k < (head or 0))])
    if all(k < len(CONLL) and CONLL[k] == role for k, role in roles.items()):
        for k in table.of_kind("blank"):  # later rows may have values in these columns
            assign(CONLL[min(k, len(CONLL) - 1)], [k])
    reading = tuple(roles.get(k, SKIPPED) for k in range(table.width))
    yield reading
    # Tags and labels from unknown sets look alike, unless the order is the usual tag, head, label.
    unknown = [roles[k] for k in sorted(roles) if k == head or k in texts]
    order = [role for role in unknown if role in MALT_TAB[1:]]
    if len(order) == 3 and tuple(order) != MALT_TAB[1:]:
        yield tuple({"xpos": "deprel", "deprel": "xpos"}.get(role, role) for role in reading)


def _looks_like_tags(table: Cells, k: int, form: int, has_heads: bool) -> bool:
    """Return whether column `k` holds tags, from an unknown set, for the words in column `form`.

    Tags in capitals may come before the words, but only in a table with numbers: otherwise they may
    be the names of speakers. Other tags must come after the words, and be half known, or repeat, or
    be followed by a column of heads.
    """
    column, forms = table.columns[k], table.columns[form]
    if evidence.in_capitals(column) and not evidence.most(" " in cell for cell in column):
        return k > form or (bool(table.of_kind("number")) and not evidence.in_capitals(forms))
    repeats = 3 * len(set(column)) <= 2 * len(set(forms))
    known = evidence.most(evidence.is_a("xpos", cell) for cell in column)
    likely = evidence.could_be_tags(column, forms) and (has_heads or repeats)
    return k > form and (known or likely)


def _names_sentences(column: evidence.Column) -> bool:
    """Return whether a column has runs of names such as s1 and s2, or one value in many rows."""
    numbered = all(cell[-1].isdigit() for cell in column)
    return evidence.has_runs(column) and (numbered or (len(set(column)) == 1 and len(column) > 3))


def _marks_roots(table: Cells, k: int, head: int) -> bool:
    """Return whether column `k` has the label "root" for most of the words whose head is 0."""
    return evidence.most(row[k].casefold() == "root" for row in table.rows if row[head] == "0")
