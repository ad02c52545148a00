"""Find the rare tags and labels that are probably typing mistakes, such as `nsbuj`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from malt_ref.formats.tables.evidence import OTHER_TAG, RELATION, UNIVERSAL_TAG
from malt_ref.graph import BLANK, Sentence

STANDARD = {"tag": f"{UNIVERSAL_TAG}|{OTHER_TAG}|ADD|AFX|GW|NFP|XX", "label": RELATION}
# How many times as common as the rare name the other must be: if only the other is a standard name,
# or differs only in case; and otherwise.
RATIO_TO_STANDARD, RATIO = 3, 50
MOST_NAMES = 1000  # with more different names than this, they are not compared


class Typos:
    """Counts the tags and labels of sentences, and remembers where each first occurs."""

    def __init__(self) -> None:
        self.counts: dict[str, Counter[str]] = {"tag": Counter(), "label": Counter()}
        self.first: dict[tuple[str, str], str] = {}

    def add(self, sentence: Sentence) -> None:
        """Count the tags and labels of a sentence."""
        for kind, names in ("tag", sentence.tags), ("label", sentence.labels):
            for name in set(names).difference(self.counts[kind]):
                place = sentence.place_of(names.index(name))
                self.first[kind, name or BLANK] = f"{place}: " if place else ""
            self.counts[kind].update(names)  # type: ignore[arg-type]

    def messages(self) -> Iterator[str]:
        """Yield a warning for each rare name that is one typing mistake away from a common one."""
        for kind, every in self.counts.items():
            counts = [(name, n) for name, n in every.most_common() if name not in (None, BLANK)]
            for rare, few in counts if len(counts) <= MOST_NAMES else ():
                meant = (pair for pair in counts if _is_typo(kind, rare, few, *pair))
                if found := next(meant, None):
                    times = "once" if few == 1 else f"{few} times"
                    yield (
                        f"{self.first[kind, rare]}the {kind} {rare!r} occurs only {times}, and "
                        f"{found[0]!r} {found[1]:,} times; if it is a typing mistake, correct it"
                    )


def among(sentences: Iterable[Sentence]) -> Iterator[str]:
    """Return a warning for each likely typing mistake in the sentences' tags and labels."""
    typos = Typos()
    for sentence in sentences:
        typos.add(sentence)
    return typos.messages()


def _is_typo(kind: str, rare: str, few: int, common: str, many: int) -> bool:
    """Return whether `rare`, which occurs `few` times, is probably a mistake for `common`.

    `common` occurs `many` times. Many real names differ by one letter, such as `csubj` and `nsubj`.
    So a standard name is never taken for a mistake. If neither name is standard, `common` must be
    far more frequent.
    """
    if many < RATIO_TO_STANDARD * few:
        return False
    if rare.casefold() == common.casefold():
        return True
    if not (edit := one_edit(rare, common)):
        return False
    if rare.partition(":")[0] != common.partition(":")[0]:
        if re.fullmatch(STANDARD[kind], rare):
            return False
        if re.fullmatch(STANDARD[kind], common) and len(common) > 2:
            return True
    return many >= RATIO * few and few < 3 and len(common) > 3 and edit != "replace"


def one_edit(a: str, b: str) -> str:
    """Return the one edit that makes `a` from `b`: "swap", "insert", "delete" or "replace", or "".

    >>> one_edit("nsbuj", "nsubj"), one_edit("NOUUN", "NOUN"), one_edit("amod", "nsubj")
    ('swap', 'insert', '')
    """
    k = next((k for k, (x, y) in enumerate(zip(a, b)) if x != y), min(len(a), len(b)))
    a, b = a[k:], b[k:]
    edits = {
        "swap": a[:2] == b[1::-1] and a[2:] == b[2:],
        "insert": a[1:] == b,
        "delete": a == b[1:],
        "replace": a[1:] == b[1:],
    }
    return next((name for name, fits in edits.items() if fits and a != b), "")
