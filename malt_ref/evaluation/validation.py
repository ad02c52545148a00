"""Validate a treebank: find the errors in each sentence, and count what the treebank contains."""

import codecs
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

from malt_ref import wellformed
from malt_ref.evaluation.typos import Typos
from malt_ref.formats import strictness
from malt_ref.formats.opened import Opened
from malt_ref.graph import ROOT, Sentence
from malt_ref.support import limits
from malt_ref.support.errors import MaltError, Place
from malt_ref.support.progress import track


class Finding(NamedTuple):
    """An error in a treebank, with the number of its sentence and its file and line."""

    sentence: int
    place: Place | None
    fault: wellformed.Fault

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{where}sentence {self.sentence}: {self.fault}"

    def as_json(self) -> dict[str, Any]:
        file, line = self.place[:2] if self.place else (None, None)
        return {"file": file, "line": line, "sentence": self.sentence, **self.fault._asdict()}


class EncodingProblems(list[str]):
    """A list of messages about how a file was saved, in ways that CoNLL-U does not allow.

    These are a wrong encoding, a byte order mark and wrong line ends. They must be found in the raw
    bytes, because the decoded lines no longer show them.
    """

    def watch(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        """Yield a file's bytes unchanged, and add a message to this list for each encoding problem.

        Each kind of problem is reported only once.
        """
        decoder, seen = codecs.getincrementaldecoder("utf-8")("surrogateescape"), set()
        for piece in pieces:
            text = decoder.decode(piece)
            for message, applies in (
                (
                    "the file is not in UTF-8; save it as UTF-8",
                    re.search("[\0\udc80-\udcff]", text),
                ),
                (
                    "the file has a byte order mark; save it without one",
                    re.search("(?m)^\ufeff", text),
                ),
                ("lines end in CR LF or CR, as on Windows; save them with LF", "\r" in text),
            ):
                if applies and message not in seen:
                    seen.add(message)
                    self.append(message)
            yield piece


@dataclass
class Summary:
    """Checks the sentences of a treebank, and counts their words, labels, roots and errors.

    Non-projective arcs are counted only in sentences that are well-formed trees.
    """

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
    typos: Typos = field(default_factory=Typos, repr=False, compare=False)

    def check(self, sentences: Iterable[Sentence], projective: bool = False) -> Iterator[Finding]:
        """Yield the errors in each sentence, and add the sentence to the counts.

        If `projective` is set, a non-projective arc is an error too.
        """
        for sentence in sentences:
            faults = list(wellformed.faults(sentence, projective))
            self._count(sentence, faults)
            for fault in faults:
                yield Finding(self.sentences, sentence.place_of(fault.node), fault)

    def check_file(
        self,
        opened: Opened,
        problems: EncodingProblems,
        tag_column: str | None,
        projective: bool = False,
    ) -> Iterator[Finding]:
        """Yield the errors in a file's sentences, and add the sentences to the counts.

        A CoNLL-U file is also checked against the rules of that format. If one of its rows cannot
        be read, the remaining lines are still checked, and then the reading error is raised.
        """
        sentences = track(opened.sentences(tag_column), "validating")
        if not (opened.format == "conllu" or (opened.layout and ".conllu." in f"{opened.file}.")):
            yield from self.check(sentences, projective)
            return
        found: list[Finding] = []
        opened.lines = _check_lines(opened.lines, opened.file, problems, found)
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
        self.typos.add(sentence)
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
        counts = {name: value for name, value in vars(self).items() if name != "typos"}
        return counts | {
            "labels": dict(self.labels.most_common()),
            "root_labels": dict(self.root_labels.most_common()),
        }

    def __str__(self) -> str:
        commonest = [label for label, _ in self.root_labels.most_common()]
        named = ", ".join([*commonest[:5], "…"] if len(commonest) > 5 else commonest)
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


def _check_lines(
    lines: Iterable[str], file: str, problems: EncodingProblems, found: list[Finding]
) -> Iterator[str]:
    """Yield the lines unchanged, and append their violations of the CoNLL-U format to `found`.

    A sentence is checked when its last line is read. The messages in `problems` are moved to
    `found` at the same time.
    """
    block: list[str] = []
    count, most = 0, 6 * limits.WORDS.value
    for number, line in enumerate(chain(lines, [None]), 1):
        if line is not None:
            block.append(line)
        if block and (line is None or not line.strip() or len(block) > most):
            first = number - len(block) + (line is not None)
            count += any(row[:1].isdigit() for row in block)
            for at, message in [
                *((first, message) for message in problems),
                *strictness.faults(block, first),
            ]:
                fault = wellformed.Fault("CoNLL-U", message, ROOT)
                found.append(Finding(max(count, 1), Place(file, at), fault))
            block.clear()
            problems.clear()
        if line is not None:
            yield line


def _share(part: int, whole: int) -> str:
    """Format a count with its total and percentage, as in "1 of 5 (20.00%)"."""
    return f"{part:,} of {whole:,} ({part / whole:.2%})" if whole else "0"
