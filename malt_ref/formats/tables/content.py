"""Work out what each column of a table may mean, from the values in it.

Each test asks what most rows look like. So one bad row causes an error about that row, and not a
wrong layout for the whole file.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from malt_ref.formats import rows
from malt_ref.formats.tables.layouts import CONLL, SKIPPED
from malt_ref.graph import BLANK, ROOT, subtree

# Version 1 of Universal Dependencies had CONJ where version 2 has CCONJ.
UNIVERSAL_TAG = "ADJ|ADP|ADV|AUX|C?CONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|SCONJ|SYM|VERB|X"
OTHER_TAG = (  # the Penn Treebank's tags, and those of school grammars
    r"CC|CD|W?DT|EX|FW|IN|JJ[RS]?|LS|MD|NNP?S?|PDT|POS|(PRP|WP)\$?|RB[RS]?|RP|TO|UH|VB[DGNPZ]?|WRB"
    r"|N|V|P|PREP|PRT|ART|PUNC|ADJECTIVE|ADVERB|DETERMINER|PREPOSITION|PRONOUN"
)
RELATION = (  # those of Universal Dependencies, of Stanford's scheme, and of CoNLL 2008
    r"(root|[nc]?su?bj(pass)?|[idp]?obj|obl|[cxap]comp|(adv|a|n|num|v|p)mod|(adv|a|rel)cl|appos"
    r"|aux(pass)?|case|cc|clf|compound|conj|cop|dep|det|discourse|dislocated|expl|fixed|flat"
    r"|goeswith|list|mark|orphan|parataxis|punct|reparandum|vocative|prep|poss|neg|attr)(:\w+)?"
)
_PATTERNS = {  # a column's kind is the first pattern that three quarters of its values match
    "deps": r"[0-9.]+:[^\W\d].*",
    "misc": r"(.*\|)?SpaceAfter=.*",
    "feats": r"[^=]+=.+",
    "entity": r"O|[BIES]-[A-Z]+|PERSON|LOCATION|ORGANIZATION|DATE|NUMBER|MISC|CITY|COUNTRY",
    "upos": UNIVERSAL_TAG,
    "xpos": f"(?i){UNIVERSAL_TAG}|{OTHER_TAG}",
    "deprel": f"(?i){RELATION}",
}
NOT_FORMS = ("upos", "xpos", "deprel", "feats")  # kinds of column that cannot be the word forms
_NUMBER = r"-?[0-9]{1,9}(\.0)?"


def most(tests: Iterable[object], share: float = 0.5) -> bool:
    """Return whether at least this share of the values are true. With no values, return False."""
    outcomes = [bool(test) for test in tests]
    return bool(outcomes) and sum(outcomes) >= share * len(outcomes)


class Content:
    """An analysis of a table's first rows: which columns look like IDs, heads, tags or words.

    `lines` are tab-separated. Only rows with `width` cells are used; by default that is the most
    common width. `fit` is the share of the rows that have it.
    """

    def __init__(self, lines: Sequence[str], width: int | None = None) -> None:
        filled = [line for line in lines if line.strip()]
        data = [line for line in filled if not rows.is_comment(line)] or filled
        self.width = width or rows.usual_width(data)
        self.fit = sum(rows.fits(line, self.width) for line in data) / max(len(data), 1)
        self.rows: list[list[str]] = []
        self.breaks = {0}  # the indices of the first row, and of each row after an empty line
        for line in lines:
            if not line.strip():
                self.breaks.add(len(self.rows))
            elif rows.fits(line, self.width) and ("\t" in line or not rows.is_comment(line)):
                row = [cell or BLANK for cell in rows.cells(line)] + [BLANK] * self.width
                if not (rows.is_range_or_empty_node(row[0]) and row[2:].count(BLANK) > self.width):
                    self.rows.append(row[: self.width])
        self.columns = [[row[k] for row in self.rows] for k in range(self.width)]

    @cached_property
    def numeric(self) -> list[int]:
        """The indices of the columns that hold mostly numbers."""
        return [k for k, column in enumerate(self.columns) if _mostly(_NUMBER, column, 0.6)]

    @cached_property
    def sentence(self) -> int | None:
        """The index of the column of sentence numbers, or None. Only column 0 is considered."""
        values = _numbers(self.columns[0]) if 0 in self.numeric else [0]
        repeats = [a == b for k, (a, b) in enumerate(pairwise(values), 1) if k not in self.breaks]
        return 0 if values[0] > 0 and values == sorted(values) and most(repeats, 0.3) else None

    @cached_property
    def id(self) -> int | None:
        """The index of the column that numbers the words of each sentence, or None.

        The numbering need not be perfect: the reader reports any wrong ID later.
        """
        candidates = [k for k in self.numeric if k != self.sentence]
        if self.breaks.issuperset(range(len(self.rows))):  # one-word sentences: 1 may be a word
            ones = set(self.columns[0]) == {"1"} and self.width > 1
            return 0 if ones and not (self.width <= 4 and self.is_tag_like(1)) else None
        for k in candidates:
            if self._counts(k, 1):
                return k
        if len(candidates) > 1:
            from_0 = [k for k in candidates if self._counts(k, 0)]
            return next(iter(from_0), None) or (0 if candidates[0] == 0 else None)
        return None

    @cached_property
    def blocks(self) -> list[slice]:
        """For each sentence, the slice of `rows` that holds its words."""
        starts = set(self.breaks)
        if self.id is not None:
            starts = {0, *(n for n, cell in enumerate(self.columns[self.id]) if cell == "1")}
        elif self.sentence is not None:
            starts |= {n for n, (a, b) in enumerate(pairwise(self.columns[0]), 1) if a != b}
        return [slice(*pair) for pair in pairwise(sorted(starts | {len(self.rows)}))]

    @cached_property
    def _grades(self) -> dict[int, int]:
        """For each column that might hold the heads, how well it forms trees, from 0 to 3.

        This is the median, over the sentences, of the score that `_grade` gives.
        """
        grades = {}
        for k in set(self.numeric) - {self.id, self.sentence}:
            found = [_grade(_numbers(self.columns[k][block])) for block in self.blocks]
            grades[k] = sorted(found)[len(found) // 2]
        return grades

    @cached_property
    def heads(self) -> list[int]:
        """The indices of the numeric columns that are most likely to hold the heads."""
        best = max(self._grades.values(), default=0)
        return sorted(k for k, grade in self._grades.items() if grade == best)

    @property
    def has_roots(self) -> bool:
        """Whether some column, if read as heads, has a word with head 0 in most sentences."""
        return any(self._grades.values())

    @property
    def has_trees(self) -> bool:
        """Whether some column, if read as heads, makes most sentences trees with a single root."""
        return max(self._grades.values(), default=0) == 3 and len(self.rows) > 2

    @property
    def is_prose(self) -> bool:
        """Whether the lines look like running text that was split at its commas, not like a table.

        Such text has no rows of the right width, or has phrases in its cells and no numbers.
        """
        phrases = (any(" " in cell for cell in row) for row in self.rows)
        return not self.rows or (not self.numeric and most(phrases))

    @cached_property
    def kinds(self) -> list[str]:
        """What each column seems to hold, judged from its values.

        Each kind is "id", "sentence" (sentence numbers), "number", "blank", "text", a key of
        `_PATTERNS` such as "upos", or "lemma" for text that resembles an earlier text column.
        """
        kinds: list[str] = []
        for k, column in enumerate(self.columns):
            kind = self._kind(k)
            texts = (self.columns[j] for j, other in enumerate(kinds) if other == "text")
            alike = kind == "text" and any(_alike(other, column) for other in texts)
            kinds.append("lemma" if alike else kind)
        return kinds

    def of_kind(self, *kinds: str) -> list[int]:
        """Return the indices of the columns whose kind, such as "id" or "upos", is in `kinds`."""
        return [k for k, kind in enumerate(self.kinds) if kind in kinds]

    def is_tag_like(self, k: int) -> bool:
        """Return whether column `k` is nearly all in capitals, as most tag sets are."""
        cased = [cell for cell in self.columns[k] if cell.lower() != cell.upper()]
        return most(map(str.isupper, cased), 0.9)

    def contradicts(self, columns: Sequence[str]) -> bool:
        """Return whether the table's values show that these names for its columns are wrong."""
        kinds = dict(zip(columns, self.kinds))
        roles = {kind: [columns[k] for k in self.of_kind(kind)] for kind in ("id", "deprel")}
        trees = {columns[k] for k in self.heads if self.has_roots}
        return bool(
            (roles["id"] and "id" not in roles["id"])
            or (kinds["form"] in NOT_FORMS and "text" in self.kinds)
            or (trees and not trees & {"head", "deps"})  # CoNLL-X has PHEAD where DEPS is
            or kinds.get("head", "blank") not in ("number", "blank")
            or (roles["deprel"] and not {"deprel", "misc"}.intersection(roles["deprel"]))
            or (len(columns) < 8 and "lemma" in (kinds.get("xpos"), kinds.get("deprel")))
            or (len(columns) < 8 and kinds.get("lemma") in ("upos", "xpos"))
        )

    def readings(self) -> list[tuple[str, ...]]:
        """Return every way of naming the columns that agrees with their values."""
        heads: list[int | None] = [*self.heads]
        if not (self.has_roots or self.of_kind("deprel", "id")):
            heads = [None]
        found = [self._reading(form, head) for head in heads or [None] for form in self._forms()]
        return [each for reading in found for each in self._with_swapped_labels(reading)]

    def _with_swapped_labels(self, reading: tuple[str, ...]) -> list[tuple[str, ...]]:
        """Return a list of `reading`, and of a copy with tags and labels swapped if that fits too.

        A reading is a name for each column. Tags and labels from unknown tag sets look alike, so
        they can be told apart only if the columns are in the usual order: tag, head, label.
        """
        if not {"xpos", "head", "deprel"} <= {*reading}:
            return [reading]
        tags, heads, labels = map(reading.index, ("xpos", "head", "deprel"))
        if tags < heads < labels or {self.kinds[tags], self.kinds[labels]} != {"text"}:
            return [reading]
        other = {"xpos": "deprel", "deprel": "xpos"}
        return [reading, tuple(other.get(role, role) for role in reading)]

    def _counts(self, k: int, first: int) -> bool:
        """Return whether column `k` mostly counts upwards by one, starting again from `first`."""
        values = _numbers(self.columns[k])
        steps = [b == a + 1 for a, b in pairwise(values) if b != first]
        return values[0] == first == min(values) and most(steps, 0.8)

    def _kind(self, k: int) -> str:
        """Return what column `k` seems to hold, such as "id" or "upos", judged from its values."""
        column = self.columns[k]
        if k in self.numeric:
            return "id" if k == self.id else "sentence" if k == self.sentence else "number"
        if column.count(BLANK) == len(column):
            return "blank"
        if self._labels_roots(k):
            return "deprel"
        words = [cell for cell in column if any(map(str.isalnum, cell))]
        return next((kind for kind, p in _PATTERNS.items() if _mostly(p, words, 0.75)), "text")

    def _labels_roots(self, k: int) -> bool:
        """Return whether column `k` seems to hold labels, since it has "root" where the head is 0.

        This recognises a set of labels that we do not know. But "root" can also be a word, so the
        result is False if another column looks like labels, or has nearly the same values.
        """
        column = self.columns[k]
        roots = [n for h in self.heads for n, head in enumerate(self.columns[h]) if head == "0"]
        if not most(column[n].casefold() == "root" for n in roots):
            return False
        rest = [x for j, x in enumerate(self.columns) if j not in (k, *self.numeric)]
        rest = [x for x in rest if not _mostly(UNIVERSAL_TAG, x, 0.75)]
        competing = (_mostly(_PATTERNS["deprel"], x, 0.75) or _alike(column, x) for x in rest)
        return bool(rest) and not any(competing)

    def _forms(self) -> list[int]:
        """Return the indices of the columns that may hold the word forms.

        This is the first text column, and any later one that looks at least as much like words.
        """

        def wordiness(k: int) -> tuple[bool, int, int]:
            column = self.columns[k]
            return not self.is_tag_like(k), sum(map(str.istitle, column)), len(set(column))

        def outdoes(k: int, first: int) -> bool:
            if self.kinds[k] == "lemma":
                return not _inflects(self.columns[first], self.columns[k])
            return wordiness(k) >= wordiness(first) or wordiness(k)[2] > wordiness(first)[2]

        texts = self.of_kind("text", "lemma") or self.of_kind(*_PATTERNS)[:1]
        return [k for k in texts if k == texts[0] or outdoes(k, texts[0])]

    def _reading(self, form: int, head: int | None) -> tuple[str, ...]:
        """Return a name for each column, given the indices of the form and head columns."""
        found = {form: "form"} | ({} if head is None else {head: "head"})

        def assign(role: str, candidates: Iterable[int]) -> None:
            free = [k for k in candidates if k not in found]
            if free and role not in found.values():
                found[free[0]] = role

        # If there are two columns of labels, prefer the one after the head column.
        assign("deprel", sorted(self.of_kind("deprel"), key=lambda k: k < (head or 0)))
        for role in "id", "sentence", "upos", "xpos", "feats", "deps", "misc":
            assign(role, self.of_kind(role))
        texts = self.of_kind("text", "lemma")
        assign("lemma", (k for k in texts if _alike(self.columns[form], self.columns[k])))
        if head is not None:
            assign("deprel", (k for k in (head + 1, self.width - 1) if k in texts))
        assign("xpos", (k for k in texts if self.is_tag_like(k)))
        assign("lemma", [form + 1] if form + 1 in texts and self.of_kind("upos", "xpos") else [])
        assign("xpos", texts)
        if all(k < len(CONLL) and CONLL[k] == role for k, role in found.items()):
            for k in self.of_kind("blank"):  # later rows may have values in these columns
                found[k] = CONLL[k] if k < len(CONLL) else SKIPPED
        return tuple(found.get(k, SKIPPED) for k in range(self.width))


def _mostly(pattern: str, column: Iterable[str], share: float) -> bool:
    """Return whether at least this share of a column's non-blank cells match the pattern."""
    counts = Counter(cell for cell in column if cell != BLANK)
    matching = sum(n for cell, n in counts.items() if re.fullmatch(pattern, cell[:200]))
    return matching >= share * counts.total() > 0


def _numbers(column: Iterable[str]) -> list[int]:
    """Convert cells to node numbers. A cell that is not a number becomes an impossibly large node.

    Such a node is in no sentence, so a column with these cells does not form a tree.
    """
    return [int(float(cell)) if re.fullmatch(_NUMBER, cell) else 10**9 for cell in column]


def _grade(heads: list[int]) -> int:
    """Score how well the numbers work as the heads of one sentence, from 0 to 3.

    3 means one tree, 2 means several trees, 1 means that there is at least a root, and 0 no root.
    """
    dependents: list[list[int]] = [[] for _ in range(len(heads) + 1)]
    for node, head in enumerate(heads, 1):
        if 0 <= head <= len(heads):
            dependents[head].append(node)
    if len(subtree(dependents, ROOT)) > len(heads):
        return 3 if len(dependents[ROOT]) == 1 else 2
    # Some tools mark the root by making it its own head, or by giving it the head -1.
    own = [node for node, head in enumerate(heads, 1) if head in (node, -1)]
    return int(ROOT in heads or (len(own) == 1 and len(heads) > 2 and max(heads) <= len(heads)))


def _alike(forms: list[str], lemmas: list[str]) -> bool:
    """Return whether two columns could be words and their lemmas: most pairs begin the same way."""

    def pairs() -> Iterator[tuple[str, str]]:
        return ((a, b) for a, b in zip(forms, lemmas) if a[0].isalpha() and b != BLANK)

    alike = (
        a[:2].casefold() == b[:2].casefold() and (a == b or not b.isupper()) for a, b in pairs()
    )
    return most(alike, 0.55)


def _inflects(forms: list[str], lemmas: list[str]) -> bool:
    """Return whether `forms` looks like the inflected words and `lemmas` like their lemmas.

    A word is often longer than its lemma, or has a capital that the lemma lacks. The opposite is
    rare.
    """
    pairs = [(a, b) for a, b in zip(forms, lemmas) if a != b and a[0].lower() == b[0].lower()]
    signs = [(a.istitle(), len(a)) > (b.istitle(), len(b)) for a, b in pairs]
    return forms == lemmas or most(signs, 0.6)
