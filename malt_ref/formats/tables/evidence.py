"""Say what the values in a column look like: numbers, tags, labels, words or lemmas.

Most tests ask what most of the values look like. So one bad row causes an error about that row, and
not a wrong layout for the whole file.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise

from malt_ref.graph import BLANK

Column = Sequence[str]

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
PATTERNS = {  # a column's kind is the first pattern that three quarters of its values match
    "number": r"-?[0-9]{1,9}(\.0)?",
    "fraction": r"-?[0-9]*[.,]?[0-9]+([eE][-+]?[0-9]+)?",
    "deps": r"[0-9.]+:[^\W\d].*",
    "misc": r"(.*\|)?Spaces?After=.*",
    "feats": r"[^=]+=.+",
    "entity": r"O|[BIES]-[A-Z]+|PERSON|LOCATION|ORGANIZATION|DATE|NUMBER|MISC|CITY|COUNTRY",
    "upos": UNIVERSAL_TAG,
    "xpos": f"(?i){UNIVERSAL_TAG}|{OTHER_TAG}",
    "deprel": f"(?i){RELATION}",
}


def most(tests: Iterable[object], share: float = 0.5) -> bool:
    """Return whether at least this share of the values are true. With no values, return False."""
    outcomes = [bool(test) for test in tests]
    return bool(outcomes) and sum(outcomes) >= share * len(outcomes)


def is_a(kind: str, cell: str) -> bool:
    """Return whether a cell matches the pattern of this kind of column, such as "number"."""
    return kind in PATTERNS and re.fullmatch(PATTERNS[kind], cell[:200]) is not None


def kind_of(column: Column) -> str:
    """Return what a column holds: "blank", a key of `PATTERNS`, or else "text".

    >>> kind_of(["2", "0"]), kind_of(["NOUN", "VERB"]), kind_of(["Dogs", "bark"])
    ('number', 'upos', 'text')
    """
    if not (counts := Counter(cell for cell in column if cell != BLANK)):
        return "blank"
    if sum(n for cell, n in counts.items() if is_a("number", cell)) >= 0.6 * counts.total():
        return "number"
    words = {cell: n for cell, n in counts.items() if any(map(str.isalnum, cell))}
    for kind in PATTERNS:
        if (
            sum(n for cell, n in words.items() if is_a(kind, cell))
            >= 0.75 * sum(words.values())
            > 0
        ):
            return kind
    return "text"


def counts_from(first: int, column: Column, share: float = 1) -> bool:
    """Return whether a column counts up from `first`, perhaps starting again, as word IDs do.

    `share` is how many of its steps must be right.
    """
    values = _numbers(column)
    steps = [b == a + 1 for a, b in pairwise(values) if b != first]
    return values[:1] == [first] and min(values) == first and most(steps or [not values[1:]], share)


def always_rises(column: Column) -> bool:
    """Return whether each number is greater than the one before, as the numbers of rows are."""
    values = _numbers(column)
    return len(values) == len(column) and all(a < b for a, b in pairwise(values))


def has_runs(column: Column) -> bool:
    """Return whether a column might name each word's sentence: it changes only now and then.

    A number may be written only in the sentence's first row.

    >>> has_runs(["s1", "s1", "s2"]), has_runs(["1", "_", "2", "_"]), has_runs(["ok", "_", "hm"])
    (True, True, False)
    """
    runs = [name for name, _ in groupby(cell for cell in column if cell != BLANK)]
    if column[0] == BLANK or 4 * len(runs) > 3 * len(column):
        return False
    if BLANK in column and not all(re.search(r"\d", name) for name in runs):
        return False
    restarts = all(b in (a + 1, _numbers(runs)[0]) for a, b in pairwise(_numbers(runs)))
    long = 3 * len(runs) <= len(column)
    return len(set(runs)) == len(runs) or (kind_of(runs) == "number" and restarts and long)


def in_capitals(column: Column) -> bool:
    """Return whether a column looks like most tag sets: in capitals, or codes such as `N|sg`."""
    cased = [cell for cell in column if cell.lower() != cell.upper()]
    codes = most(cell.isupper() or re.search(r"[|:+_\d]\w", cell) for cell in cased)
    return codes and most((not cell[0].islower() for cell in cased), 0.9)


def could_be_words(column: Column) -> bool:
    """Return whether the cells could be words, and are not blanks, sentences or speakers' names."""
    names = (re.fullmatch(r"\w[\w .]*:", cell[:40]) for cell in column)
    blank = column.count(BLANK) > 1 + len(column) / 5
    return not (blank or holds_sentences(column) or most(names, 0.9))


def holds_sentences(column: Column) -> bool:
    """Return whether most cells are whole sentences."""
    return most(cell.count(" ") > 2 or re.search(r"\w \w+[.?!]$", cell[-40:]) for cell in column)


def whole_sentences_message(k: int) -> str:
    """Return the message that column `k`, counted from 0, holds whole sentences."""
    which = f"column {k + 1}" if k else "the first column"
    return f"{which} holds whole sentences"


def could_be_tags(column: Column, forms: Column) -> bool:
    """Return whether a column could hold the tags or labels of `forms`, from a set we do not know.

    Tags have no spaces, and most words have one. They vary no more than the words do. They begin
    with a capital either nearly always, or no more often than the words.
    """
    variety = len(set(forms)) * (0.9 if len(forms) > 15 else 1)
    if most((cell == BLANK or " " in cell for cell in column), 0.3) or len(set(column)) > variety:
        return False
    ours, theirs = (sum(cell[0].isupper() for cell in each) for each in (column, forms))
    return ours <= theirs or most((not cell[0].islower() for cell in column), 0.8)


def could_be_lemmas(column: Column, forms: Column) -> bool:
    """Return whether a column could hold the lemmas of `forms`: most pairs begin the same way."""
    pairs = ((a, b) for a, b in zip(forms, column) if a[0].isalpha() and b != BLANK)
    alike = (
        a[:2].casefold() == b[:2].casefold() and (a == b or not b[1:].isupper()) for a, b in pairs
    )
    return most(alike)


def is_inflected(forms: Column, lemmas: Column) -> bool:
    """Return whether `forms` looks like the inflected words and `lemmas` like their lemmas.

    A word often has a capital that its lemma lacks. Weaker evidence is that it is often longer.
    """
    pairs = [(a, b) for a, b in zip(forms, lemmas) if a != b and a[0].lower() == b[0].lower()]
    capitals = sum(a[0].isupper() - b[0].isupper() for a, b in pairs)
    longer = sum((len(a) > len(b)) - (len(a) < len(b)) for a, b in pairs)
    return 3 * capitals + longer > 0 or forms == lemmas


def _numbers(column: Column) -> list[int]:
    """Return the cells of a column that are numbers, converted to integers."""
    return [int(float(cell)) for cell in column if is_a("number", cell)]
