"""Score a parse that is tokenised differently from the gold.

The two sides may have different numbers of words, so each score is an F score.
"""

from collections import Counter
from dataclasses import replace
from typing import Any

from malt_ref.evaluation.alignment import Segment, matches
from malt_ref.evaluation.metrics import Figure, percent
from malt_ref.evaluation.scores import Row, Scores
from malt_ref.evaluation.verdicts import Conventions
from malt_ref.graph import BLANK, ROOT
from malt_ref.support.errors import MaltError, unknown
from malt_ref.support.table import Table

MEANINGS = {  # by key: the short name, and what must be right
    "tokens": ("Tokens", "tokens with the right start and end"),
    "sentences": ("Sentences", "sentences with the right start and end"),
    "words": ("Words", "words that match a gold word"),
    "upos": ("UPOS", "and have its universal tag"),
    "xpos": ("XPOS", "and have its language-specific tag"),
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
    """F scores of a parse whose words are aligned with the gold words, as in CoNLL 2018.

    Like the official scorer, it always ignores the subtypes of labels.
    """

    def __init__(self, conventions: Conventions) -> None:
        super().__init__(replace(conventions, subtypes="cut"))
        self.found: Counter[str] = Counter()  # counts in the parse; `total` has those in the gold
        self.tag_column = "upos"

    sentences = property(lambda self: self.total["sentences"])

    def align(self, gold: Segment, parsed: Segment) -> None:
        """Pair the gold and the parsed words of the same piece of text, and count what is right."""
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
            raise unknown("metric for a differently tokenised parse", key, MEANINGS)
        return percent(2 * self.right[key], self.total[key] + self.found[key])

    def by(self, breakdown: str) -> list[Row]:
        """Always raise `MaltError`: a breakdown needs the same words in the parse and the gold."""
        remedy = "leave out --by, or run the parser on the gold file instead of on plain text"
        raise MaltError(f"a breakdown needs the same words in the parse and the gold; {remedy}")

    def table(self, breakdown: str | None = None) -> Table:
        if breakdown:
            self.by(breakdown)
        rows = ((short, Figure(self[key]), meaning) for key, (short, meaning) in MEANINGS.items())
        return Table(self._caption(), ("metric", "F", "meaning"), tuple(rows))

    def as_json(self, breakdowns: Any = ()) -> dict[str, Any]:
        """Return the scores as a dictionary for JSON, with all the F scores under `f1`.

        Outside `f1`, `sentences` and `words` count the gold sentences and scored words. Naming
        any `breakdowns` is an error, since they need the same words in the parse and the gold.
        """
        for name in breakdowns:
            self.by(name)
        f1 = {key: self[key] if self.total[key] + self.found[key] else None for key in MEANINGS}
        usual = {"uas": f1["uas"], "las": f1["las"], "ta": f1[self.tag_column]}
        sizes = {"sentences": self.sentences, "words": self.words}
        return {**usual, "f1": f1, **sizes, **self.conventions.as_json()}

    def _caption(self) -> str:
        return f"the words differ, so these are F scores after alignment; {self.conventions}"

    def __str__(self) -> str:
        lines = (f"{short:9} {f!s:>6}  {meaning}" for short, f, meaning in self.table().rows)
        return "\n".join([self._caption(), *lines])

    __repr__ = __str__


def _universal(feats: str) -> set[str]:
    """Return the `Name=Value` pairs of a FEATS column that are universal features in UD."""
    return {pair for pair in feats.split("|") if pair.partition("=")[0] in UNIVERSAL}
