"""MaltParser's flag -gds: choose a move in one decision, or first its kind and then its label.

The flag's value is T.TRANS (the kind of move), a separator, and A.DEPREL (the label). With + there
is one decision. With a comma, a second classifier labels all arcs. With ; or #, LA and RA each have
a classifier for labels. Each decision uses the features of the XML <submodel> that has its name, or
else those of the first <submodel>.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from malt_ref.learners.base import Classifier, Instance, Learner
from malt_ref.learners.comparison import Comparison, compare
from malt_ref.support.errors import MaltError
from malt_ref.systems import LA, RA, Move

T = TypeVar("T")

KIND = "T.TRANS"


class Decisions(NamedTuple):
    """A parsed value of -gds, which says how choosing a move is divided among classifiers."""

    separator: str  # one of + , ; #
    fields: tuple[str, ...]  # the parts of a label: DEPREL, and any pseudo-projective marks

    @classmethod
    def read(cls, text: str, scheme: str = "none", covered_roots: str = "none") -> "Decisions":
        """Parse a value of -gds. `scheme` (-pp) and `covered_roots` (-pcr) add fields to the label.

        >>> Decisions.read("t.trans;a.deprel", "head+path").label
        'A.DEPREL+A.PPLIFTED+A.PPPATH'
        """
        setting = f"{KIND}+A.DEPREL" if text == "default" else text.strip().upper()
        found = re.fullmatch(r"T\.TRANS([+,;#])(A\.DEPREL(\+A\.PP(LIFTED|PATH|COVERED))*)", setting)
        if not found:
            raise MaltError(
                f"-gds {text} is not supported; write T.TRANS+A.DEPREL to choose a move and its "
                "label together, T.TRANS,A.DEPREL to choose the label second, or "
                "T.TRANS;A.DEPREL to have one label classifier for each kind of arc"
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
        """MaltParser's name for the decision that chooses the label, such as `A.DEPREL`."""
        return "+".join(f"A.{field}" for field in self.fields)

    @property
    def first(self) -> str:
        """MaltParser's name for what the first classifier chooses.

        This is `T.TRANS` for the kind of move, or a name like `T.TRANS+A.DEPREL` for the kind and
        the label together.
        """
        return f"{KIND}+{self.label}" if self.separator == "+" else KIND

    @property
    def branches(self) -> dict[str, str]:
        """A map from the moves LA and RA to the name of the classifier that chooses their label.

        MaltParser calls such a classifier a branch. The name is "" if both moves share one. The map
        is empty if a single classifier chooses both the move and its label.
        """
        kinds = () if self.separator == "+" else (LA, RA)
        return {kind: "" if self.separator == "," else kind for kind in kinds}

    def features(self, submodels: Mapping[str, list[T]]) -> dict[str | None, list[T]]:
        """Return the list of features that each classifier uses.

        `submodels` maps the name of each <submodel> in the feature file to its features. In the
        result, the key None is for the classifier of moves, and the other keys are the names of the
        classifiers of labels.
        """

        def named(*names: str) -> list[T]:
            return next(submodels[name] for name in (*names, *submodels) if name in submodels)

        found: dict[str | None, list[T]] = {None: named(self.first)}
        return found | {b: named(f"{b}.{self.label}", self.label) for b in self.branches.values()}


class Stage(NamedTuple):
    """A classifier of moves or of labels that uses only some of an instance's features.

    `sees` holds the positions of those features in the instance.
    """

    sees: Sequence[int]
    classifier: Classifier

    def part(self, row: Sequence[T]) -> tuple[T, ...]:
        """Select the items that belong to this classifier's features. `row` has one per feature."""
        return tuple(map(row.__getitem__, self.sees))

    def rank(self, instance: Instance) -> Iterable[str]:
        return self.classifier.rank(self.part(instance))

    def compare_classes(
        self, x: Instance, names: Sequence[str], chosen: str, runner_up: str
    ) -> list[Comparison]:
        """Return the evidence for why the classifier preferred `chosen` to `runner_up`.

        `x` is the instance, and `names` are the names of its features.
        """
        return compare(self.classifier, self.part(x), self.part(names), chosen, runner_up)


@dataclass
class Staged:
    """A classifier in two stages: `first` chooses the kind of move, and `labels` the label."""

    first: Stage
    labels: dict[str, Stage]  # the label classifier for each kind of move

    def rank(self, instance: Instance) -> Iterator[str]:
        for kind in self.first.rank(instance):
            if kind in (LA, RA):
                yield from (f"{kind}+{label}" for label in self.labels[kind].rank(instance))
            else:
                yield kind

    def compare_classes(
        self, x: Instance, names: Sequence[str], chosen: str, runner_up: str
    ) -> list[Comparison]:
        """Return the evidence for why the move `chosen` was preferred to `runner_up`.

        `x` is the instance, and `names` are the names of its features. If the two moves are of the
        same kind, such as LA, the classifier of labels gives the evidence. Otherwise the classifier
        of kinds gives it.
        """
        a, b = Move.read(chosen), Move.read(runner_up)
        if a.kind != b.kind:
            return self.first.compare_classes(x, names, a.kind, b.kind)
        return self.labels[a.kind].compare_classes(x, names, a.label or "", b.label or "")


class StagedLearner(NamedTuple):
    """A learner that trains one classifier for the kind of move, and others for the label.

    `sees` holds, for each classifier, the positions of its features in an instance. `learner_for`
    takes those positions, and returns the learner that trains that classifier.
    """

    decisions: Decisions
    sees: Mapping[str | None, Sequence[int]]
    learner_for: Callable[[Sequence[int]], Learner]

    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> Staged:
        branches = self.decisions.branches
        examples: dict[str | None, list[tuple[Instance, str]]] = defaultdict(list)
        for x, move in zip(instances, map(Move.read, classes)):
            examples[None].append((x, move.kind))
            if move.kind in branches:
                examples[branches[move.kind]].append((x, move.label or "_"))
        stages = {}
        for branch, pairs in examples.items():
            sees = self.sees[branch]
            rows = [tuple(x[k] for k in sees) for x, _ in pairs]
            stages[branch] = Stage(sees, self.learner_for(sees).fit(rows, [y for _, y in pairs]))
        return Staged(stages[None], {k: stages[b] for k, b in branches.items() if b in stages})
