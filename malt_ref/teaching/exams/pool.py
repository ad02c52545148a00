"""The pool of an exam: the sentences that it may use, and the reasons for skipping others."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.support.errors import MaltError, Underivable
from malt_ref.support.table import Table
from malt_ref.teaching.worksheets.exercises import Course
from malt_ref.wellformed import require_tree

# A sentence is skipped if one of its words matches one of these patterns.
ODD_WORDS = {
    "an address or a file name": re.compile(r"@|://|\w\w\.[a-z]{2,}|\w[_\\]\w"),
    "a phone number, a date or a code": re.compile(r"\d{5}|\d[-/:]\d|\d\.\d+\.\d|[A-Za-z]\d"),
    "a row of symbols": re.compile(r"^(?!(\.\.\.|--|``|'')$)[^\w\s]{2,}$"),
    "a very long word": re.compile(r"\S{26}"),
}
# Universal Dependencies uses these labels for lists, typing errors and missing words.
ODD_LABELS = {"list", "goeswith", "reparandum", "orphan"}
# The universal tags, except for VERB and AUX.
OTHER_TAGS = {"ADJ", "ADP", "ADV", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN"}
OTHER_TAGS |= {"PUNCT", "SCONJ", "SYM", "X"}
STRUCK = "struck"


class Entry(NamedTuple):
    """A sentence with its number. `skipped` says why it is not in the pool, or is "" if it is."""

    number: str
    tree: Sentence
    skipped: str = ""

    @property
    def is_supplied(self) -> bool:
        return self.number.startswith("s")


def entries(
    allowed: Sequence[tuple[int, Sentence]], supplied: Iterable[Sentence], struck: Collection[str]
) -> list[Entry]:
    """Return an entry for each of the teacher's own sentences, and then for the treebank's.

    `allowed` has the treebank's trees of a suitable length, with their numbers. The supplied trees
    are numbered s1, s2 and so on, and are never skipped unless their number is in `struck`.
    """
    found: dict[str, Entry] = {}
    for k, tree in enumerate(supplied, 1):
        require_tree(tree)
        found.setdefault(str(tree), Entry(f"s{k}", tree))
    for k, tree in allowed:
        found.setdefault(str(tree), Entry(str(k), tree, why_unsuitable(tree)))
    if strange := sorted(set(struck) - {entry.number for entry in found.values()}):
        cause = f"cannot strike sentence {strange[0]}, which is not in the pool"
        raise MaltError(f"{cause}; `malt-ref exam pool` lists the sentences' numbers")
    return [e._replace(skipped=STRUCK) if e.number in struck else e for e in found.values()]


def why_unsuitable(tree: Sentence) -> str:
    """Return why a sentence would look odd in an exam, or "" if it is an ordinary sentence."""
    for what, pattern in ODD_WORDS.items():
        if any(pattern.search(word.form) for word in tree):
            return f"has {what}"
    if odd := sorted(ODD_LABELS.intersection(tree.labels)):
        return f"has the label {odd[0]}"
    if 2 * sum(any(map(str.isalpha, word.form)) for word in tree) <= len(tree):
        return "is mostly numbers or punctuation"
    # Other tag sets name their verbs differently, so only universal tags are tested.
    return "has no verb" if {word.upos for word in tree} <= OTHER_TAGS else ""


def moves_needed(tree: Sentence, course: Course) -> int | None:
    """Return how many moves the oracle makes for the tree, or None if it cannot be derived."""
    try:
        return len(course.derive(tree)) or None
    except Underivable:
        return None


def pool_table(pool: Sequence[Entry], course: Course) -> Table:
    """Return a table of the sentences: first those in the pool by their moves, then the others."""
    measured = [(entry, moves_needed(entry.tree, course)) for entry in pool]
    measured.sort(key=lambda pair: (pair[0].skipped, pair[1] is None, pair[1]))
    rows = tuple(
        (entry.number, len(entry.tree), moves or "-", entry.skipped, str(entry.tree))
        for entry, moves in measured
    )
    skipped = sum(bool(entry.skipped) for entry in pool)
    title = f"Sentences in the pool: {len(pool) - skipped:,}; skipped: {skipped:,}"
    return Table(title, ("number", "words", "moves", "skipped", "sentence"), rows)
