"""The two stages of the perceptron parser's decision: the kind of move, and then its label.

A parser has three or four kinds of move but a hundred labelled moves. Choosing the kind first lets
all the labels share what is learnt about it, and spares the labels' scores when it has none.

The kind is judged from all the features. A label is a matter between the two words of its arc, so
it is judged from the features that start from those two alone. With about half of the
features, that is as accurate and much faster.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from malt_ref.features import FeatureModel
from malt_ref.features.functions import NULLS, compile_term
from malt_ref.features.terms import STRUCTURES, Term
from malt_ref.graph import Sentence
from malt_ref.learners.base import Instance, symbols
from malt_ref.learners.linear import Linear
from malt_ref.learners.linear.explanation import contrast
from malt_ref.learners.linear.perceptron import commonest_first
from malt_ref.parser import Step, oracle_steps
from malt_ref.support.table import Table
from malt_ref.systems import Move, TransitionSystem

SAMPLE = 20  # trees enough to see where a system's arcs begin and end


@dataclass
class Factored:
    """The classifier. A class is a whole move, such as LA+det."""

    kinds: Linear
    within: dict[str, Linear]  # for each kind, the classifier of its classes

    def rank(self, instance: Instance) -> Iterator[str]:
        for kind in self.kinds.rank(instance):
            yield from self.within[kind].rank(instance)

    def scores(self, instance: Instance) -> dict[str, float]:
        """The score of a class's kind, less what the class trails the best of that kind by."""
        scores: dict[str, float] = {}
        for kind, score in self.kinds.sums(instance).items():
            sums = self.within[kind].sums(instance)
            best = max(sums.values(), default=0)
            scores |= {name: score + own - best for name, own in sums.items()}
        return scores

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        # A kind that was never legal in training scores 0, which does not make it a rival.
        best, *others = self.kinds.rank(instance)
        weighed = {kind for d in symbols(instance) for kind in self.kinds.weights.get(d, {})}
        rivals = [best, *(kind for kind in others if kind in weighed)][:2]
        second = self.within[best]
        labels = second.explain(instance, names) if len(second.classes) > 1 else []
        return [contrast(self.kinds.weights, self.kinds.bias, instance, names, rivals), *labels]


class Stage(NamedTuple):
    classes: list[str]
    sees: list[bool]  # for each feature


class Stages(NamedTuple):
    kinds: Stage
    labels: dict[str, Stage]  # by kind; the classes are whole moves, such as LA+det


def plan(
    system: TransitionSystem, features: FeatureModel, trees: Sequence[Sentence], moves: Counter[str]
) -> Stages:
    """`moves` counts the oracle's moves for the trees."""
    sample = [step for tree in trees[:SAMPLE] for step in oracle_steps(system, tree)]
    everything, labels = [True] * len(features), {}
    for kind in system.kinds:
        classes = [name for name in commonest_first(moves) if Move.read(name).kind == kind]
        ends = arc_ends(features, [step for step in sample if step.move.kind == kind])
        sees = [positions(feature) <= ends for feature in features]
        labels[kind] = Stage(classes or [kind], sees if ends and any(sees) else everything)
    return Stages(Stage(list(system.kinds), everything), labels)


def positions(feature: object) -> set[Term]:
    """Where a feature starts from, such as stack[0]. Of a function nothing is known."""
    parts = feature.subterms() if isinstance(feature, Term) else []
    return {part for part in parts if part.name in STRUCTURES}


def arc_ends(features: FeatureModel, steps: list[Step]) -> set[Term]:
    """The positions that held the head or the dependent of an arc that these steps built."""
    nulls = NULLS[features.nulls]
    finders = {p: compile_term(p, nulls) for feature in features for p in positions(feature)}
    built = [(step.before, arc[:2]) for step in steps if (arc := step.arc)]
    return {p for p, find in finders.items() if any(find(c) in ends for c, ends in built)}
