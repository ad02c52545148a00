"""Add up the results for each word into scores: overall, and by kind of word, arc or sentence."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from malt_ref.evaluation.kinds import GROUPINGS, LENGTHS, bin_of
from malt_ref.evaluation.metrics import METRICS, Figure, f_score, for_json, percent
from malt_ref.evaluation.reliability import Reliability
from malt_ref.evaluation.verdicts import Conventions, Judged
from malt_ref.formats.certainty import confidence_of
from malt_ref.support.display import Shown
from malt_ref.support.errors import unknown
from malt_ref.support.table import Table

COMMONEST = 10  # how many confusions are listed

BREAKDOWNS = {
    "label": "By label: an arc is right if its head and its label are right",
    "tag": "By the gold tag of the dependent",
    "length": "By sentence length, punctuation counted",
    "distance": "By arc length: an arc is right if its head is right",
    "direction": "By the side of the head: an arc is right if its head is right",
    "depth": "By the number of arcs from node 0: an arc is right if its head is right",
    "projectivity": "By projectivity: an arc is right if its head is right",
    "confusion": "The commonest confusions of labels",
    "confidence": "By confidence: the LAS that the parser expected, and the real LAS",
}

Row = dict[str, str | int | float]


class Tally:
    """Counts, for each metric, the words or sentences that were scored and those that were right.

    `tally["las"]` is the score as a percentage.
    """

    def __init__(self) -> None:
        self.right: Counter[str] = Counter()
        self.total: Counter[str] = Counter()

    def add(self, sentence: Judged) -> None:
        for key, metric in METRICS.items():
            trials = metric.trials(sentence)
            self.right[key] += sum(trials)
            self.total[key] += len(trials)

    def __getitem__(self, key: str) -> float:
        if key not in METRICS:
            raise unknown("metric", key, METRICS)
        return percent(self.right[key], self.total[key])

    @property
    def sentences(self) -> int:
        return self.total["uem"]

    @property
    def words(self) -> int:
        """How many words were scored."""
        return self.total["uas"]


class PrecisionRecall:
    """Counts arcs by kind, such as by label, to compute each kind's precision, recall and F score.

    Recall uses an arc's kind in the gold tree, and precision uses its kind in the parse.
    """

    def __init__(self, two_sided: bool = False) -> None:
        self.two_sided = two_sided  # whether a right arc's kind can differ in gold and parse
        self.gold: Counter[str] = Counter()
        self.parsed: Counter[str] = Counter()
        self.found: Counter[str] = Counter()  # right arcs, by their kinds in the gold
        self.right: Counter[str] = Counter()  # right arcs, by their kinds in the parse

    def add(self, gold_kind: str, kind: str, right: bool) -> None:
        """Count one word's arc: its kind in the gold, its kind in the parse, and if it is right."""
        self.gold[gold_kind] += 1
        self.parsed[kind] += 1
        self.found[gold_kind] += right
        self.right[kind] += right

    def row(self, kind: str) -> Row:
        """Return the counts, precision, recall and F score for one kind of arc."""
        gold, parsed, found, right = (
            counts[kind] for counts in (self.gold, self.parsed, self.found, self.right)
        )
        return {
            "gold": gold,
            **({"found": found} if self.two_sided else {}),
            "parsed": parsed,
            "right": right,
            "precision": percent(right, parsed),
            "recall": percent(found, gold),
            "f": f_score(right, parsed, found, gold),
        }


class Scores(Tally, Shown):
    """The scores of a parse against the gold trees, as percentages. `metrics` defines them."""

    uas = property(lambda self: self["uas"], doc="Percentage of words with the right head.")
    las = property(lambda self: self["las"], doc="Percentage of words with right head and label.")
    la = property(lambda self: self["la"], doc="Percentage of words with the right label.")
    uem = property(lambda self: self["uem"], doc="Percentage of sentences with every head right.")
    lem = property(
        lambda self: self["lem"], doc="Percentage of sentences with every head and label right."
    )
    da = property(lambda self: self["da"], doc="Percentage of non-root words with the right head.")
    ra = property(lambda self: self["ra"], doc="Percentage of gold roots parsed as roots.")
    ta = property(lambda self: self["ta"], doc="Percentage of words with the right tag.")

    def __init__(self, conventions: Conventions) -> None:
        super().__init__()
        self.conventions = conventions
        self._lengths: dict[str, Tally] = defaultdict(Tally)
        self._labels = PrecisionRecall()
        self._tags: dict[str, Counter[str]] = defaultdict(Counter)
        self._arcs = {
            name: PrecisionRecall(name in ("depth", "projectivity")) for name in GROUPINGS
        }
        self._pairs: Counter[tuple[str, str]] = Counter()
        self._reliability = Reliability()

    def add(self, sentence: Judged) -> None:
        """Add one sentence to the overall scores, and to those by label, tag, length and so on."""
        super().add(sentence)
        self._lengths[bin_of(len(sentence.tags_right), LENGTHS)].add(sentence)
        for word in sentence.words:
            self._labels.add(word.gold_label, word.label, word.both_right)
            self._pairs[word.gold_label, word.label] += 1
            tag = self._tags[sentence.gold.tags[word.node]]
            tag.update(words=1, uas=word.head_right, las=word.both_right, la=word.label_right)
            self._reliability.add(confidence_of(sentence.parsed.word(word.node)), word.both_right)
        for name, (_, group) in GROUPINGS.items():
            gold, parsed = group(sentence.gold), group(sentence.parsed)
            for word in sentence.words:
                self._arcs[name].add(gold[word.node], parsed[word.node], word.head_right)

    def by(self, breakdown: str) -> list[Row]:
        """Return the scores broken down by label, tag or another key of `BREAKDOWNS`, as rows."""
        match breakdown:
            case "label":
                gold, parsed = self._labels.gold, self._labels.parsed
                labels = sorted(gold | parsed, key=lambda label: (-gold[label], label))
                return [{"label": label, **self._labels.row(label)} for label in labels]
            case "tag":
                return list(self._by_tag())
            case "length":
                return list(self._by_length())
            case "confusion":
                wrong = ((g, p, n) for (g, p), n in self._pairs.most_common() if g != p)
                commonest = islice(wrong, COMMONEST)
                return [{"gold": g, "parsed": p, "words": n} for g, p, n in commonest]
            case "confidence":
                return self._reliability.rows()
            case name if name in GROUPINGS:
                return [{name: kind, **self._arcs[name].row(kind)} for kind in GROUPINGS[name][0]]
        raise unknown("breakdown", breakdown, BREAKDOWNS)

    def matrix(self) -> Table:
        """Return the confusion matrix, with gold labels as rows and parsed labels as columns."""
        labels = [str(row["label"]) for row in self.by("label")]
        rows: list[tuple[Any, ...]] = [(g, *(self._pairs[g, p] for p in labels)) for g in labels]
        return Table("The confusion matrix of labels", ("gold / parsed", *labels), tuple(rows))

    def _by_tag(self) -> Iterator[Row]:
        for tag, n in sorted(self._tags.items(), key=lambda pair: (-pair[1]["words"], pair[0])):
            scores = {key: percent(n[key], n["words"]) for key in ("uas", "las", "la")}
            yield {"tag": tag, "words": n["words"], **scores}

    def _by_length(self) -> Iterator[Row]:
        for name in LENGTHS:
            if tally := self._lengths.get(name):
                scores = {key: tally[key] for key in ("uas", "las", "da", "ra", "uem", "lem")}
                yield {"length": name, "sentences": tally.sentences, "words": tally.words, **scores}

    def table(self, breakdown: str | None = None) -> Table:
        """Return a table of the overall scores, or of one of the `BREAKDOWNS`."""
        if breakdown is None:
            overall = tuple(
                (metric.short, Figure(self[key]), self.right[key], self.total[key], metric.name)
                for key, metric in METRICS.items()
            )
            return Table(self._caption(), ("metric", "%", "right", "of", "meaning"), overall)
        rows = self.by(breakdown)
        columns = tuple(METRICS[k].short if k in METRICS else k for row in rows[:1] for k in row)
        cells = tuple(
            tuple(Figure(v) if isinstance(v, float) else v for v in row.values()) for row in rows
        )
        title = BREAKDOWNS[breakdown]
        if breakdown == "confidence":
            error, auc = self._reliability.calibration_error, self._reliability.auc
            title += f"; calibration error {error:.3f}, area under the ROC curve {auc:.3f}"
        return Table(title, columns or ("none",), cells)

    def as_json(self, breakdowns: Iterable[str] = ()) -> dict[str, Any]:
        """Return the scores and the named breakdowns as a dictionary for JSON.

        A score is None if there was nothing to count.
        """
        overall: Row = {key: self[key] for key in METRICS}
        if "confidence" in (breakdowns := list(breakdowns)):
            overall["calibration_error"] = self._reliability.calibration_error
            overall["auc"] = self._reliability.auc
        return {
            **for_json(overall),
            "sentences": self.sentences,
            "words": self.words,
            **self.conventions.as_json(),
            **{f"by_{name}": list(map(for_json, self.by(name))) for name in breakdowns},
        }

    def _caption(self) -> str:
        return f"sentences: {self.sentences:,}; words scored: {self.words:,}; {self.conventions}"

    def __str__(self) -> str:
        lines = (f"{m.short:3} {Figure(self[key])!s:>6}  {m.name}" for key, m in METRICS.items())
        return "\n".join([self._caption(), *lines])

    __repr__ = __str__
