"""Checking a whole treebank: the faults of each sentence, and a summary of what it holds."""

import codecs
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

from malt_ref import wellformed
from malt_ref.formats import strictness
from malt_ref.formats.opened import Opened
from malt_ref.graph import ROOT, Sentence
from malt_ref.support import limits
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.progress import track


class Finding(NamedTuple):
    """A fault, with the number of its sentence and the line of the word to look at."""

    sentence: int
    place: Place | None
    fault: wellformed.Fault

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{where}sentence {self.sentence}: {self.fault}"

    def as_json(self) -> dict[str, Any]:
        file, line = self.place[:2] if self.place else (None, None)
        return {"file": file, "line": line, "sentence": self.sentence, **self.fault._asdict()}


class Habits(list[str]):
    """How a file was saved, where CoNLL-U forbids it. Its decoded lines no longer show that."""

    def watch(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        decoder, seen = codecs.getincrementaldecoder("utf-8")("surrogateescape"), set()
        for piece in pieces:
            text = decoder.decode(piece)
            for said, is_so in (
                ("the file is not in UTF-8; save it so", re.search("[\0\udc80-\udcff]", text)),
                ("the file has a byte order mark; save it without", re.search("(?m)^\ufeff", text)),
                ("lines end in CR LF or CR, as on Windows; save them with LF", "\r" in text),
            ):
                if is_so and said not in seen:
                    seen.add(said)
                    self.append(said)
            yield piece


@dataclass
class Summary:
    """Counts over the sentences checked so far. Projectivity is counted in trees only."""

    sentences: int = 0
    words: int = 0
    illformed: int = 0
    labels: Counter[str] = field(default_factory=Counter)
    root_labels: Counter[str] = field(default_factory=Counter)
    roots: int = 0
    several_roots: int = 0
    trees: int = 0
    arcs: int = 0
    nonprojective_arcs: int = 0
    nonprojective_sentences: int = 0

    def check(self, sentences: Iterable[Sentence], projective: bool = False) -> Iterator[Finding]:
        """Count the sentences as they come, and yield each fault as it is found."""
        for sentence in sentences:
            faults = list(wellformed.faults(sentence, projective))
            self._count(sentence, faults)
            for fault in faults:
                yield Finding(self.sentences, sentence.place_of(fault.node), fault)

    def check_file(
        self, opened: Opened, habits: Habits, tag_column: str | None, projective: bool = False
    ) -> Iterator[Finding]:
        """Like `check`, and CoNLL-U is held to its standard too, even past a row that is unread."""
        sentences = track(opened.sentences(tag_column), "validating")
        if not (opened.format == "conllu" or (opened.layout and ".conllu." in f"{opened.file}.")):
            yield from self.check(sentences, projective)
            return
        found: list[Finding] = []
        opened.lines = _watched(opened.lines, opened.file, habits, found)
        faulty: set[int] = set()
        error = None
        try:
            for sentence in sentences:
                found += self.check([sentence], projective)
                faulty.update(finding.sentence for finding in found)
                yield from found
                found.clear()
        except MaltError as unreadable:
            error = unreadable
        for _ in chain(opened.lines, [""]):
            faulty.update(finding.sentence for finding in found)
            yield from found
            found.clear()
        self.illformed = len(faulty)
        if error:
            raise error

    def _count(self, sentence: Sentence, faults: list[wellformed.Fault]) -> None:
        roots = [word for word in sentence if word.head == ROOT]
        self.sentences += 1
        self.words += len(sentence)
        self.illformed += bool(faults)
        self.labels.update(word.label for word in sentence if word.label)
        self.root_labels.update(word.label for word in roots if word.label)
        self.roots += len(roots)
        self.several_roots += len(roots) > 1
        if all(fault.condition == "projective" for fault in faults):
            crossing = len(wellformed.nonprojective_arcs(sentence.graph))
            self.trees += 1
            self.arcs += len(sentence)
            self.nonprojective_arcs += crossing
            self.nonprojective_sentences += crossing > 0

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {
            "labels": dict(self.labels.most_common()),
            "root_labels": dict(self.root_labels.most_common()),
        }

    def __str__(self) -> str:
        commonest = [label for label, _ in self.root_labels.most_common()]
        named = ", ".join(commonest[:5] + ["…"] * (len(commonest) > 5))
        rows = {
            "sentences": f"{self.sentences:,}",
            "words": f"{self.words:,}",
            "labels": f"{len(self.labels):,}",
            "roots": f"{self.roots:,}" + (f" (labelled {named})" if named else ""),
            "sentences with several roots": f"{self.several_roots:,}",
            "non-projective arcs": _share(self.nonprojective_arcs, self.arcs),
            "non-projective sentences": _share(self.nonprojective_sentences, self.trees),
            "ill-formed sentences": f"{self.illformed:,}",
        }
        return "\n".join(f"{name:30}{value}" for name, value in rows.items())


def _watched(
    lines: Iterable[str], file: str, habits: Habits, found: list[Finding]
) -> Iterator[str]:
    """Pass the lines on. The faults of each sentence's lines are found as its last goes by."""
    block: list[str] = []
    count, most = 0, 6 * limits.WORDS.value
    for number, line in enumerate(chain(lines, [None]), 1):
        if line is not None:
            block.append(line)
        if block and (line is None or not line.strip() or len(block) > most):
            first = number - len(block) + (line is not None)
            count += any(row[:1].isdigit() for row in block)
            for at, said in [*((first, said) for said in habits), *strictness.faults(block, first)]:
                fault = wellformed.Fault("CoNLL-U", said, ROOT)
                found.append(Finding(max(count, 1), Place(file, at), fault))
            block.clear()
            habits.clear()
        if line is not None:
            yield line


def _share(part: int, whole: int) -> str:
    return f"{part:,} of {whole:,} ({part / whole:.2%})" if whole else "0"
