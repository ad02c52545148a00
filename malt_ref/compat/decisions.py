"""-gds: a move is chosen at once (+), or its kind first and then its label.

After a comma one classifier labels all arcs, and after ; or # each kind of arc has its own. Each
decision looks at the <submodel> of its name, or else at the first.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from malt_ref.learners.base import Classifier, Instance, Learner
from malt_ref.support.errors import MaltError
from malt_ref.systems import LA, RA, Move

T = TypeVar("T")

KIND = "T.TRANS"


class Decisions(NamedTuple):
    joint: str
    fields: tuple[str, ...]  # of a label: DEPREL, and the marks of lifting

    @classmethod
    def read(cls, text: str, scheme: str = "none", covered_roots: str = "none") -> "Decisions":
        """
        >>> Decisions.read("t.trans;a.deprel", "head+path").label
        'A.DEPREL+A.PPLIFTED+A.PPPATH'
        """
        spelt = f"{KIND}+A.DEPREL" if text == "default" else text.strip().upper()
        found = re.fullmatch(r"T\.TRANS([+,;#])(A\.DEPREL(\+A\.PP(LIFTED|PATH|COVERED))*)", spelt)
        if not found:
            raise MaltError(
                f"-gds {text} is not supported; write T.TRANS and A.DEPREL, with + for one "
                "decision, a comma for two, or ; for a label classifier to each kind of arc"
            )
        marks = {
            "PPLIFTED": scheme not in ("none", "baseline"),
            "PPPATH": "path" in scheme,
            "PPCOVERED": covered_roots != "none",
        }
        fields = [*found[2][2:].split("+A."), *(name for name in marks if marks[name])]
        return cls(found[1], tuple(dict.fromkeys(fields)))

    @property
    def label(self) -> str:
        return "+".join(f"A.{field}" for field in self.fields)

    @property
    def first(self) -> str:
        return f"{KIND}+{self.label}" if self.joint == "+" else KIND

    @property
    def branches(self) -> dict[str, str]:
        """For each kind of move whose label is a second decision, the branch that makes it."""
        kinds = () if self.joint == "+" else (LA, RA)
        return {kind: "" if self.joint == "," else kind for kind in kinds}

    def features(self, submodels: Mapping[str, list[T]]) -> dict[str | None, list[T]]:
        """Those of the first decision, under None, and those of each branch."""

        def named(*names: str) -> list[T]:
            return next(submodels[name] for name in (*names, *submodels) if name in submodels)

        found: dict[str | None, list[T]] = {None: named(self.first)}
        return found | {b: named(f"{b}.{self.label}", self.label) for b in self.branches.values()}


class Stage(NamedTuple):
    """A classifier, and the features that it is shown."""

    sees: Sequence[int]
    classifier: Classifier

    def part(self, row: Sequence[T]) -> tuple[T, ...]:
        return tuple(map(row.__getitem__, self.sees))

    def rank(self, instance: Instance) -> Iterable[str]:
        return self.classifier.rank(self.part(instance))

    def comparisons(
        self, x: Instance, names: Sequence[str], chosen: str, runner_up: str
    ) -> list[Any]:
        from malt_ref.render.evidence import between

        return between(self.classifier, self.part(x), self.part(names), chosen, runner_up)


@dataclass
class Staged:
    """The classes of `first` are kinds of move, and those of `labels` are labels."""

    first: Stage
    labels: dict[str, Stage]  # by the kind of move

    def rank(self, instance: Instance) -> Iterator[str]:
        for kind in self.first.rank(instance):
            if kind in (LA, RA):
                yield from (f"{kind}+{label}" for label in self.labels[kind].rank(instance))
            else:
                yield kind

    def comparisons(
        self, x: Instance, names: Sequence[str], chosen: str, runner_up: str
    ) -> list[Any]:
        """The evidence of the decision at which two moves part."""
        a, b = Move.read(chosen), Move.read(runner_up)
        if a.kind != b.kind:
            return self.first.comparisons(x, names, a.kind, b.kind)
        return self.labels[a.kind].comparisons(x, names, a.label or "", b.label or "")


class Staging(NamedTuple):
    """The learner. `learner_for` is told which features its decision sees."""

    decisions: Decisions
    sees: Mapping[str | None, Sequence[int]]
    learner_for: Callable[[Sequence[int]], Learner]

    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> Staged:
        branches = self.decisions.branches
        taught: dict[str | None, list[tuple[Instance, str]]] = defaultdict(list)
        for x, move in zip(instances, map(Move.read, classes)):
            taught[None].append((x, move.kind))
            if move.kind in branches:
                taught[branches[move.kind]].append((x, move.label or "_"))
        stages = {}
        for branch, pairs in taught.items():
            sees = self.sees[branch]
            rows = [tuple(x[k] for k in sees) for x, _ in pairs]
            stages[branch] = Stage(sees, self.learner_for(sees).fit(rows, [y for _, y in pairs]))
        return Staged(stages[None], {k: stages[b] for k, b in branches.items() if b in stages})
