"""The two stages of the perceptron parser's decision: the kind of move, and then its label.

A parser has three or four kinds of move, but about a hundred labelled moves. If the kind is chosen
first, all its labels share what is learnt about the kind. Also, no labels need to be scored for a
move such as SH, which has none.

The kind is chosen with all the features. A label depends mostly on the two words of its arc, so it
is chosen with only the features whose addresses start from those two words. These are about half of
the features, so this is much faster, and it is just as accurate.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from malt_ref.features import FeatureModel
from malt_ref.features.functions import NULLS, compile_term
from malt_ref.features.terms import STRUCTURES, Term
from malt_ref.graph import Sentence
from malt_ref.learners.linear.perceptron import commonest_first
from malt_ref.parser import Step, oracle_steps
from malt_ref.systems import Move, TransitionSystem

SAMPLE = 20  # the number of trees used to find which positions a system's arcs join


class Stage(NamedTuple):
    """The classes that one of the parser's classifiers chooses from, and the features it uses."""

    classes: list[str]
    sees: list[bool]  # for each feature, whether this classifier uses it


class Stages(NamedTuple):
    """The classes and the features of all the default parser's classifiers.

    One classifier chooses the kind of move. Then each kind of move has a classifier for its label.
    """

    kinds: Stage
    labels: dict[str, Stage]  # by kind; the classes are whole moves, such as LA+det


def plan(
    system: TransitionSystem, features: FeatureModel, trees: Sequence[Sentence], moves: Counter[str]
) -> Stages:
    """Choose the classes and the features of each of the default parser's classifiers.

    One classifier chooses the kind of move. Then each kind of move has a classifier for its label.
    `moves` counts the oracle's labelled moves for the trees.
    """
    sample = [step for tree in trees[:SAMPLE] for step in oracle_steps(system, tree)]
    everything, labels = [True] * len(features), {}
    for kind in system.kinds:
        classes = [name for name in commonest_first(moves) if Move.read(name).kind == kind]
        ends = arc_ends(features, [step for step in sample if step.move.kind == kind])
        sees = [positions(feature) <= ends for feature in features]
        labels[kind] = Stage(classes or [kind], sees if ends and any(sees) else everything)
    return Stages(Stage(list(system.kinds), everything), labels)


def positions(feature: object) -> set[Term]:
    """Return the positions that a feature's addresses start from, such as stack[0] or input[1].

    The result is empty for a Python function, since we cannot tell what it reads.
    """
    parts = feature.subterms() if isinstance(feature, Term) else []
    return {part for part in parts if part.name in STRUCTURES}


def arc_ends(features: FeatureModel, steps: list[Step]) -> set[Term]:
    """Return the positions, such as stack[0], that held an end of an arc built by these steps."""
    nulls = NULLS[features.nulls]
    finders = {p: compile_term(p, nulls) for feature in features for p in positions(feature)}
    built = [(step.before, arc[:2]) for step in steps if (arc := step.arc)]
    return {p for p, find in finders.items() if any(find(c) in ends for c, ends in built)}
