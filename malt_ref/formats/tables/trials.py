"""Try each reading of a table on its first rows, and choose the best one or refuse the table."""

import warnings
from collections.abc import Mapping, Sequence
from statistics import median_low

from malt_ref.formats.tables import evidence, reader
from malt_ref.formats.tables.evidence import Column, counts_from
from malt_ref.formats.tables.grid import Grid
from malt_ref.formats.tables.layouts import SKIPPED, Layout
from malt_ref.graph import BLANK, ROOT, Sentence, subtree
from malt_ref.support.errors import MaltError, Place

# How well a column works as heads. A reading with no heads ranks with a forest.
NO_ROOT, NO_TREE, FOREST, TREE = range(4)
NO_WORDS = "no column looks like words"
SHOWN = 4  # how many rows, and how many readings, an error shows
LONG_SAMPLE = 150  # with this many rows, the last sentence may continue after them


class Trial:
    """The result of reading a table's first rows with one layout.

    `error` is the reader's error, if any. `rank` says how well the heads form trees. `doubt` says
    why this reading cannot be accepted without a flag, or is empty. `named` has the meaning that
    the header gives to each column, or None where it gives none.
    """

    def __init__(
        self, grid: Grid, layout: Layout, place: Place, named: Sequence[str | None] = ()
    ) -> None:
        self.grid, self.layout, self.named = grid, layout, set(named) - {None}
        self.values = dict(zip(layout.columns, grid.columns))
        self.sentences: list[Sentence] = []
        self.error: MaltError | None = None
        above = (place.line or 1) - 1
        try:
            if layout.format == "table":
                require_counting_from_1(self.values, True, place)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                shifted = layout._replace(skipped=layout.skipped + above)
                lines = [""] * above + grid.lines
                self.sentences = list(reader.read(lines, place.file, shifted, "upos", arcs=True))
        except MaltError as error:
            self.error = error
        self.rank = self._rank()
        self.doubt = self._implausible() or self._unexplained(named or [None] * len(grid.kinds))

    def _rank(self) -> float:
        if "head" not in self.values:  # labels suggest that some column has the heads
            return NO_ROOT + 0.5 if "deprel" in self.values else FOREST
        if self.error:  # one bad row is no reason to leave out the heads
            likely = "0" in self.values["head"] or "deprel" in self.values
            return NO_TREE if likely else NO_ROOT
        cut = len(self.grid.rows) > LONG_SAMPLE and len(self.sentences) > 1
        grade = median_low([*map(_grade, self.sentences[: -1 if cut else None])] or [TREE])
        heads = self.values["head"]
        yes_or_no = set(heads) == {"0", "1"} and grade < TREE
        if "deprel" not in self.values and (yes_or_no or (heads[1:] and counts_from(0, heads))):
            return min(grade, FOREST if len(heads) < 6 else NO_ROOT)
        return grade

    def _implausible(self) -> str:
        """Return why the sentences are unlikely to be what the table means, or ""."""
        forms, heads = self.values["form"], self.values.get("head", [BLANK])
        named_well = "form" in self.named and not evidence.holds_sentences(forms)
        if not (named_well or evidence.could_be_words(forms)):
            return NO_WORDS
        is_known = "head" in self.named or "deprel" in self.values or set(heads) == {BLANK}
        if self.rank == NO_ROOT and not is_known:
            return "its numbers do not look like heads"
        has_ends = "id" in self.values or (self.layout.format == "tab" and not self.grid.lines[-1])
        if len(self.sentences) == 1 and not has_ends and _is_several(self.sentences[0]):
            return "it seems to hold several sentences, but nothing shows where they end"
        return ""

    def _unexplained(self, named: Sequence[str | None]) -> str:
        """Return which skipped column may be needed, or "" if all of them are accounted for."""
        for k, (role, kind) in enumerate(zip(self.layout.columns, self.grid.kinds)):
            column = self.grid.columns[k]
            if role != SKIPPED or kind in ("blank", "entity"):
                continue
            if kind == "number" and evidence.always_rises(column) and (k == 0 or named[k] == "id"):
                # It numbers the rows, unless the heads refer to it.
                explained = named[k] == SKIPPED or self.rank == TREE or "head" not in self.values
            elif "form" in self.named or (
                self.grid.header and kind != "text" and len(self.values) > 2
            ):
                explained = True
            else:
                explained = bool(self.grid.header) and (
                    evidence.has_runs(column) or not evidence.could_be_words(column)
                )
            if not explained:
                return f"it is not clear what column {k + 1} holds"
        return ""

    def __str__(self) -> str:
        """Return the flag for this reading, and what it makes of the first sentence."""
        first, count = self.sentences[0].words, len(self.sentences)
        words = " ".join(word.form[:20] for word in first[:6]) + (" …" if len(first) > 6 else "")
        parts = [f"{'the first' if count > 1 else 'the only'} sentence is {words!r}"]
        if "head" in self.values:
            parts.append(f"heads {' '.join(str(word.head) for word in first[:6])}")
        if "deprel" in self.values:
            parts.append(f"first label {first[0].label}")
        return f"--columns {self.layout}    ({'; '.join(parts)})"


def best(tried: list[Trial], grid: Grid, place: Place, or_text: bool, complete: bool) -> Layout:
    """Return the layout of the only good reading. Otherwise raise an error that offers flags.

    `or_text` says that --from text may be offered. `complete` says that all readings were tried.
    """
    tried = sorted(tried, key=lambda t: (-t.rank, bool(t.doubt), t.layout.columns.count(SKIPPED)))
    distinct: dict[object, Trial] = {}  # two readings that give the same sentences count as one
    for trial in tried:
        if trial.sentences:
            distinct.setdefault(tuple(s.words for s in trial.sentences), trial)
    working = list(distinct.values())
    good = [t for t in working if t.rank == tried[0].rank and not t.doubt]
    if len(good) == 1 and complete:
        return good[0].layout
    faulty = [t for t in tried if t.error and not t.doubt and t.rank == NO_TREE]
    faulty = [t for t in faulty if "sentence" not in {*t.values} - t.named] if working else tried
    if faulty and not good:
        return faulty[0].layout  # the reader will report its error, with the line and the cause
    doubt = next((t.doubt for t in working + tried if t.doubt), NO_WORDS)
    cause = "it can be read in several ways" if good else doubt
    offered = good + [t for t in working if t not in good and t.rank > NO_ROOT] or working
    if offered and not good:
        offered = _with_tags(offered[0], place) + offered
    flags = [str(trial) for trial in offered[:SHOWN] if trial.sentences]
    for k, column in enumerate(grid.columns):
        if evidence.holds_sentences(column) and not (evidence.has_runs(column) or grid.header):
            cause = evidence.whole_sentences_message(k)
            flags = []
    flags += ["--from text    (it is plain text)"] if or_text else []
    rows = [line.replace("\t", " | ")[:100] for line in grid.lines if line.strip(" \t\0")]
    lines = [f"this table was not read, because {cause}. Its first rows are:"]
    lines += [f"  {row}" for row in rows[:SHOWN]]
    lines += ["Give the flag that is right:" if flags else "Put one word on each row."]
    raise MaltError("\n".join(lines + [f"  {flag}" for flag in flags]), place)


def _with_tags(trial: Trial, place: Place) -> list[Trial]:
    """Return a list with the reading in which a skipped column of text holds tags, or else []."""
    columns = list(trial.layout.columns)
    skipped = [k for k in trial.grid.of_kind("text") if columns[k] == SKIPPED]
    if not skipped or "upos" in columns or "xpos" in columns:
        return []
    columns[skipped[0]] = "xpos"
    return [Trial(trial.grid, trial.layout._replace(columns=tuple(columns)), place)]


def require_counting_from_1(columns: Mapping[str, Column], arcs: bool, place: Place) -> None:
    """Raise an error if a table numbers its words from 0, as spaCy does.

    `columns` maps each column's name to its values in the first rows. There are two signs:

    - The IDs begin with 0 and 1.
    - There are no IDs, and the first word with the label "root" is its own head if we count from 0.
      This sign is used only if `arcs` is true.
    """
    heads, labels = columns.get("head", []), [x.casefold() for x in columns.get("deprel", [])]
    from_0 = list(columns.get("id", [])[:2]) == ["0", "1"]
    if "id" not in columns and "root" in labels and heads and arcs:
        root = labels.index("root")
        more_zeros = 2 * labels.count("root") <= heads.count("0")
        from_0 = heads[root] == str(root) and (root > 0 or more_zeros)
    if from_0:
        remedy = "add 1 to each ID and each head, and give the root the head 0"
        cause = f"this table counts each sentence's words from 0, as spaCy does; {remedy}"
        raise MaltError(cause, place)


def _is_several(sentence: Sentence) -> bool:
    """Return whether a sentence seems to be several, by its heads or else by its full stops."""
    if None in sentence.heads[1:]:
        return sum(word.form in ".?!。" for word in sentence.words[:-2]) > 1
    ends = {0}  # where it can be cut, so that each piece before has one root and no head outside it
    for start in filter(ends.__contains__, range(len(sentence))):
        roots = highest = 0
        for size, word in enumerate(sentence.words[start:], 1):
            roots, highest = roots + (word.head == ROOT), max(highest, word.head or ROOT)
            if roots == 1 and highest <= size:
                ends.add(start + size)
    root_words = sum(word.head == ROOT and word.form[0].isalnum() for word in sentence)
    return root_words > 1 and (len(sentence) in ends or len(sentence) > LONG_SAMPLE)


def _grade(sentence: Sentence) -> int:
    """Return how well a sentence's heads form a tree, from NO_ROOT to TREE."""
    roots = len(sentence.dependents[ROOT])
    if len(subtree(sentence.dependents, ROOT)) <= len(sentence):
        return NO_TREE if roots else NO_ROOT
    return TREE if roots == 1 else FOREST if 2 * roots <= len(sentence) else NO_TREE
