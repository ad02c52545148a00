"""Checking a whole treebank: the faults of each sentence, and a summary of what it holds."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from malt_ref import wellformed
from malt_ref.graph import ROOT, Sentence
from malt_ref.support.errors import Place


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


def _share(part: int, whole: int) -> str:
    return f"{part:,} of {whole:,} ({part / whole:.2%})" if whole else "0"
