"""The scores of a parse that may have more or fewer words than the gold. So each is an F score."""

from collections import Counter
from dataclasses import replace
from typing import Any

from malt_ref.evaluation.alignment import Stretch, matches
from malt_ref.evaluation.metrics import Figure, percent
from malt_ref.evaluation.scores import Row, Scores
from malt_ref.evaluation.verdicts import Conventions
from malt_ref.graph import BLANK, ROOT
from malt_ref.support.errors import MaltError, unknown
from malt_ref.support.table import Table

MEANINGS = {  # by key: the short name, and what must be right
    "tokens": ("Tokens", "tokens with the right ends"),
    "sentences": ("Sentences", "sentences with the right ends"),
    "words": ("Words", "words that match a gold word"),
    "upos": ("UPOS", "and have its universal tag"),
    "xpos": ("XPOS", "and have its other tag"),
    "feats": ("UFeats", "and have its universal morphology"),
    "lemmas": ("Lemmas", "and have its lemma"),
    "uas": ("UAS", "and have its head"),
    "las": ("LAS", "and have its head and label"),
}
UNIVERSAL = set(
    "Abbr Animacy Aspect Case Definite Degree Evident Foreign Gender Mood Number NumType Person "  # noqa: SIM905
    "Polarity Polite Poss PronType Reflex Tense VerbForm Voice".split()
)


class AlignedScores(Scores):
    """As the official scorer has them, and so with the labels' subtypes cut."""

    def __init__(self, conventions: Conventions) -> None:
        super().__init__(replace(conventions, subtypes="cut"))
        self.found: Counter[str] = Counter()  # in the parse, as `total` counts those in the gold
        self.tag_column = "upos"

    sentences = property(lambda self: self.total["sentences"])

    def align(self, gold: Stretch, parsed: Stretch) -> None:
        self.tag_column = gold.sentences[0].tag_column
        counts, label = self.conventions.counts, self.conventions.label
        for side, totals in (gold, self.total), (parsed, self.found):
            totals.update({key: len(spans) for key, spans in side.spans.items()})
            totals.update(
                dict.fromkeys(("words", "upos", "xpos", "feats", "lemmas"), len(side.words))
            )
            totals.update(
                dict.fromkeys(("uas", "las"), sum(counts(w.word.form) for w in side.words))
            )
        self.right.update(
            {key: len(spans & parsed.spans[key]) for key, spans in gold.spans.items()}
        )
        pairs = list(matches(gold, parsed))
        in_gold = {ROOT: ROOT} | {found.number: wanted.number for wanted, found in pairs}
        for wanted, found in pairs:
            g, p = wanted.word, found.word
            attached = counts(g.form) and in_gold.get(found.head) == wanted.head
            verdicts = {
                "words": True,
                "upos": g.upos == p.upos,
                "xpos": g.xpos == p.xpos,
                "feats": g.feats == p.feats or _universal(g.feats) == _universal(p.feats),
                "lemmas": g.lemma in (p.lemma, BLANK),
                "uas": attached,
                "las": attached and label(g.label) == label(p.label),
            }
            self.right.update(key for key, right in verdicts.items() if right)

    def __getitem__(self, key: str) -> float:
        if (key := self.tag_column if key == "ta" else key) not in MEANINGS:
            raise unknown("metric for a parse with other words than the gold", key, MEANINGS)
        return percent(2 * self.right[key], self.total[key] + self.found[key])

    def by(self, breakdown: str) -> list[Row]:
        remedy = "leave out --by, or parse the gold file and not its text"
        raise MaltError(f"a breakdown needs the very same words on both sides; {remedy}")

    def table(self, breakdown: str | None = None) -> Table:
        if breakdown:
            self.by(breakdown)
        rows = ((short, Figure(self[key]), said) for key, (short, said) in MEANINGS.items())
        return Table(self._caption(), ("metric", "F", "meaning"), tuple(rows))

    def as_json(self, breakdowns: Any = ()) -> dict[str, Any]:
        """`sentences` and `words` are counts, as they are without alignment."""
        for name in breakdowns:
            self.by(name)
        f1 = {key: self[key] if self.total[key] + self.found[key] else None for key in MEANINGS}
        usual = {"uas": f1["uas"], "las": f1["las"], "ta": f1[self.tag_column]}
        sizes = {"sentences": self.sentences, "words": self.words}
        return {**usual, "f1": f1, **sizes, **self.conventions.as_json()}

    def _caption(self) -> str:
        return f"the words differ, so these are F scores after alignment; {self.conventions}"

    def __str__(self) -> str:
        lines = (f"{short:9} {f!s:>6}  {said}" for short, f, said in self.table().rows)
        return "\n".join([self._caption(), *lines])

    __repr__ = __str__


def _universal(feats: str) -> set[str]:
    return {pair for pair in feats.split("|") if pair.partition("=")[0] in UNIVERSAL}
