"""What the columns of a table hold, and the ways in which it could be read.

Each test asks what most rows look like, so that one bad row gets an error about that row, and not
a wrong layout for the whole file.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise

from malt_ref.formats import rows
from malt_ref.formats.tables.layouts import CONLL, PASSED
from malt_ref.graph import BLANK, ROOT, subtree

# Version 1 of Universal Dependencies had CONJ where version 2 has CCONJ.
UNIVERSAL_TAG = "ADJ|ADP|ADV|AUX|C?CONJ|DET|INTJ|NOUN|NUM|PART|PRON|PROPN|PUNCT|SCONJ|SYM|VERB|X"
OTHER_TAG = (  # the Penn Treebank's, and a grammar book's
    r"CC|CD|W?DT|EX|FW|IN|JJ[RS]?|LS|MD|NNP?S?|PDT|POS|(PRP|WP)\$?|RB[RS]?|RP|TO|UH|VB[DGNPZ]?|WRB"
    r"|N|V|P|PREP|PRT|ART|PUNC|ADJECTIVE|ADVERB|DETERMINER|PREPOSITION|PRONOUN"
)
RELATION = (  # those of Universal Dependencies, of Stanford's scheme, and of CoNLL 2008
    r"(root|[nc]?su?bj(pass)?|[idp]?obj|obl|[cxap]comp|(adv|a|n|num|v|p)mod|(adv|a|rel)cl|appos"
    r"|aux(pass)?|case|cc|clf|compound|conj|cop|dep|det|discourse|dislocated|expl|fixed|flat"
    r"|goeswith|list|mark|orphan|parataxis|punct|reparandum|vocative|prep|poss|neg|attr)(:\w+)?"
)
_PATTERNS = {  # the first that three quarters of a column's values match gives its kind
    "deps": r"[0-9.]+:[^\W\d].*",
    "misc": r"(.*\|)?SpaceAfter=.*",
    "feats": r"[^=]+=.+",
    "entity": r"O|[BIES]-[A-Z]+|PERSON|LOCATION|ORGANIZATION|DATE|NUMBER|MISC|CITY|COUNTRY",
    "upos": UNIVERSAL_TAG,
    "xpos": f"(?i){UNIVERSAL_TAG}|{OTHER_TAG}",
    "deprel": f"(?i){RELATION}",
}
CLOSED = ("upos", "xpos", "deprel", "feats")  # kinds that are surely not the words
_NUMBER = r"-?[0-9]{1,9}(\.0)?"


def most(tests: Iterable[object], share: float = 0.5) -> bool:
    outcomes = [bool(test) for test in tests]
    return bool(outcomes) and sum(outcomes) >= share * len(outcomes)


class Content:
    """The first rows of a table, at the width that most have. Empty rows part its blocks.

    The kind of a column is "id", "sentence", "number", "blank", "text", "lemma" if it is like the
    text before it, or one of `_PATTERNS`.
    """

    def __init__(self, lines: Sequence[str], width: int | None = None) -> None:
        filled = [line for line in lines if line.strip()]
        data = [line for line in filled if not rows.is_comment(line)] or filled
        self.width = width or rows.usual_width(data)
        self.fit = sum(rows.fits(line, self.width) for line in data) / max(len(data), 1)
        self.rows: list[list[str]] = []
        self.breaks = {0}  # the rows that follow an empty one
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
        return [k for k, column in enumerate(self.columns) if _mostly(_NUMBER, column, 0.6)]

    @cached_property
    def sentence(self) -> int | None:
        """A first column that has one number for all the words of a sentence."""
        values = _numbers(self.columns[0]) if 0 in self.numeric else [0]
        repeats = [a == b for k, (a, b) in enumerate(pairwise(values), 1) if k not in self.breaks]
        return 0 if values[0] > 0 and values == sorted(values) and most(repeats, 0.3) else None

    @cached_property
    def id(self) -> int | None:
        """A column that counts the words. If it counts wrongly, the reader will say so."""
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
        """The rows of each sentence."""
        starts = set(self.breaks)
        if self.id is not None:
            starts = {0, *(n for n, cell in enumerate(self.columns[self.id]) if cell == "1")}
        elif self.sentence is not None:
            starts |= {n for n, (a, b) in enumerate(pairwise(self.columns[0]), 1) if a != b}
        return [slice(*pair) for pair in pairwise(sorted(starts | {len(self.rows)}))]

    @cached_property
    def _grades(self) -> dict[int, int]:
        """For each column that might be the heads, the best grade that most sentences reach."""
        grades = {}
        for k in set(self.numeric) - {self.id, self.sentence}:
            found = [_grade(_numbers(self.columns[k][block])) for block in self.blocks]
            grades[k] = sorted(found)[len(found) // 2]
        return grades

    @cached_property
    def heads(self) -> list[int]:
        """The columns that come closest to making trees."""
        best = max(self._grades.values(), default=0)
        return sorted(k for k, grade in self._grades.items() if grade == best)

    @property
    def has_roots(self) -> bool:
        return any(self._grades.values())

    @property
    def has_trees(self) -> bool:
        return max(self._grades.values(), default=0) == 3 and len(self.rows) > 2

    @property
    def is_prose(self) -> bool:
        """Lines of text, cut at their commas, have no rows, or phrases where words should be."""
        phrases = (any(" " in cell for cell in row) for row in self.rows)
        return not self.rows or (not self.numeric and most(phrases))

    @cached_property
    def kinds(self) -> list[str]:
        kinds: list[str] = []
        for k, column in enumerate(self.columns):
            kind = self._kind(k)
            texts = (self.columns[j] for j, other in enumerate(kinds) if other == "text")
            alike = kind == "text" and any(_alike(other, column) for other in texts)
            kinds.append("lemma" if alike else kind)
        return kinds

    def of_kind(self, *kinds: str) -> list[int]:
        return [k for k, kind in enumerate(self.kinds) if kind in kinds]

    def is_tag_like(self, k: int) -> bool:
        """Whether a column is in capitals, as most sets of tags are."""
        cased = [cell for cell in self.columns[k] if cell.lower() != cell.upper()]
        return most(map(str.isupper, cased), 0.9)

    def contradicts(self, columns: Sequence[str]) -> bool:
        """Whether the content shows that the columns do not mean this."""
        kinds = dict(zip(columns, self.kinds))
        roles = {kind: [columns[k] for k in self.of_kind(kind)] for kind in ("id", "deprel")}
        trees = {columns[k] for k in self.heads if self.has_roots}
        return bool(
            (roles["id"] and "id" not in roles["id"])
            or (kinds["form"] in CLOSED and "text" in self.kinds)
            or (trees and not trees & {"head", "deps"})  # CoNLL-X has PHEAD where DEPS is
            or kinds.get("head", "blank") not in ("number", "blank")
            or (roles["deprel"] and not {"deprel", "misc"}.intersection(roles["deprel"]))
            or (len(columns) < 8 and "lemma" in (kinds.get("xpos"), kinds.get("deprel")))
            or (len(columns) < 8 and kinds.get("lemma") in ("upos", "xpos"))
        )

    def readings(self) -> list[tuple[str, ...]]:
        """Every meaning of the columns that the content leaves open."""
        heads: list[int | None] = [*self.heads]
        if not (self.has_roots or self.of_kind("deprel", "id")):
            heads = [None]
        found = [self._reading(form, head) for head in heads or [None] for form in self._forms()]
        return [each for reading in found for each in self._with_labels_in_doubt(reading)]

    def _with_labels_in_doubt(self, reading: tuple[str, ...]) -> list[tuple[str, ...]]:
        """Tags and labels of unknown schemes look alike, unless they stand in the usual order."""
        if not {"xpos", "head", "deprel"} <= {*reading}:
            return [reading]
        tags, heads, labels = map(reading.index, ("xpos", "head", "deprel"))
        if tags < heads < labels or {self.kinds[tags], self.kinds[labels]} != {"text"}:
            return [reading]
        other = {"xpos": "deprel", "deprel": "xpos"}
        return [reading, tuple(other.get(role, role) for role in reading)]

    def _counts(self, k: int, first: int) -> bool:
        values = _numbers(self.columns[k])
        steps = [b == a + 1 for a, b in pairwise(values) if b != first]
        return values[0] == first == min(values) and most(steps, 0.8)

    def _kind(self, k: int) -> str:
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
        """Labels of an unknown scheme show at the roots. But "root" is a word too."""
        column = self.columns[k]
        roots = [n for h in self.heads for n, head in enumerate(self.columns[h]) if head == "0"]
        if not most(column[n].casefold() == "root" for n in roots):
            return False
        rest = [x for j, x in enumerate(self.columns) if j not in (k, *self.numeric)]
        rest = [x for x in rest if not _mostly(UNIVERSAL_TAG, x, 0.75)]
        rivals = (_mostly(_PATTERNS["deprel"], x, 0.75) or _alike(column, x) for x in rest)
        return bool(rest) and not any(rivals)

    def _forms(self) -> list[int]:
        """The words usually come first. Another column is a rival if it looks as much like them."""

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
        found = {form: "form"} | ({} if head is None else {head: "head"})

        def give(role: str, candidates: Iterable[int]) -> None:
            free = [k for k in candidates if k not in found]
            if free and role not in found.values():
                found[free[0]] = role

        # Of two columns of labels, each belongs to the heads before it.
        give("deprel", sorted(self.of_kind("deprel"), key=lambda k: k < (head or 0)))
        for role in "id", "sentence", "upos", "xpos", "feats", "deps", "misc":
            give(role, self.of_kind(role))
        texts = self.of_kind("text", "lemma")
        give("lemma", (k for k in texts if _alike(self.columns[form], self.columns[k])))
        if head is not None:
            give("deprel", (k for k in (head + 1, self.width - 1) if k in texts))
        give("xpos", (k for k in texts if self.is_tag_like(k)))
        give("lemma", [form + 1] if form + 1 in texts and self.of_kind("upos", "xpos") else [])
        give("xpos", texts)
        if all(k < len(CONLL) and CONLL[k] == role for k, role in found.items()):
            for k in self.of_kind("blank"):  # later rows may have what the first ones lack
                found[k] = CONLL[k] if k < len(CONLL) else PASSED
        return tuple(found.get(k, PASSED) for k in range(self.width))


def _mostly(pattern: str, column: Iterable[str], share: float) -> bool:
    counts = Counter(cell for cell in column if cell != BLANK)
    matching = sum(n for cell, n in counts.items() if re.fullmatch(pattern, cell[:200]))
    return matching >= share * counts.total() > 0


def _numbers(column: Iterable[str]) -> list[int]:
    """What is not a number counts as a node that no sentence has."""
    return [int(float(cell)) if re.fullmatch(_NUMBER, cell) else 10**9 for cell in column]


def _grade(heads: list[int]) -> int:
    """3 for a tree, 2 for several, 1 for heads that at least have a root, and 0 for none."""
    dependents: list[list[int]] = [[] for _ in range(len(heads) + 1)]
    for node, head in enumerate(heads, 1):
        if 0 <= head <= len(heads):
            dependents[head].append(node)
    if len(subtree(dependents, ROOT)) > len(heads):
        return 3 if len(dependents[ROOT]) == 1 else 2
    own = [node for node, head in enumerate(heads, 1) if head in (node, -1)]  # as some tools have
    return int(ROOT in heads or (len(own) == 1 and len(heads) > 2 and max(heads) <= len(heads)))


def _alike(forms: list[str], lemmas: list[str]) -> bool:
    def pairs() -> Iterator[tuple[str, str]]:
        return ((a, b) for a, b in zip(forms, lemmas) if a[0].isalpha() and b != BLANK)

    alike = (
        a[:2].casefold() == b[:2].casefold() and (a == b or not b.isupper()) for a, b in pairs()
    )
    return most(alike, 0.55)


def _inflects(forms: list[str], lemmas: list[str]) -> bool:
    """A word may be longer than its lemma, or have a capital, but seldom the other way round."""
    pairs = [(a, b) for a, b in zip(forms, lemmas) if a != b and a[0].lower() == b[0].lower()]
    signs = [(a.istitle(), len(a)) > (b.istitle(), len(b)) for a, b in pairs]
    return forms == lemmas or most(signs, 0.6)
