"""The Guide (Hall and Nivre 2006, section 3.2): it connects the parser to the learner.

In learning, it turns each of the oracle's decisions into an instance. In parsing, it turns each
configuration into an instance, and the classifier's ranking back into a legal move.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from malt_ref.features import FeatureModel
from malt_ref.graph import Sentence
from malt_ref.learners.base import Classifier, Instance
from malt_ref.parser import Step, oracle_steps, steps, tree_of
from malt_ref.support.errors import MaltError
from malt_ref.systems import Config, Move, TransitionSystem


def forced_move(system: TransitionSystem, c: Config) -> Move | None:
    """Return the only legal move if it needs no label, or None if there is a choice to make."""
    legal = system.legal(c)
    if not legal:
        cause = f"{system.name} allows no move in a configuration that is not terminal"
        raise MaltError(f"{cause}; check its methods `forbids` and `terminal`")
    if len(legal) > 1 or system.arc(c, Move(legal[0])):
        return None
    return Move(legal[0]).because("it is the only legal move")


def first_legal(classes: Iterable[str], legal: list[str]) -> Move:
    """Return the first move in a classifier's ranking whose kind is among the `legal` kinds."""
    if isinstance(classes, str):  # each of its letters would be read as a move
        cause = "a classifier's ranking must be a list of classes"
        raise MaltError(f"{cause}, such as [{classes!r}], not a str")
    for move in map(Move.read, classes):
        if move.kind in legal:
            return move
    return Move(legal[0]).because("the learner ranked no legal move")


def instances(
    system: TransitionSystem, features: FeatureModel, gold: Sentence
) -> Iterator[tuple[Instance, str]]:
    """Yield the training data from one tree: the features Φ(c) and the oracle's move, per step."""
    for c, move, _ in oracle_steps(system, gold):
        if not forced_move(system, c):
            yield features(c), str(move)


@dataclass(eq=False)
class Guide:
    """A trained parser: it chooses each move of a transition system by asking a classifier."""

    system: TransitionSystem
    features: FeatureModel
    classifier: Classifier

    def decide(self, c: Config) -> Move:
        """Return the legal move that the classifier ranks highest."""
        if forced := forced_move(self.system, c):
            return forced
        return first_legal(self.classifier.rank(self.features(c)), self.system.legal(c))

    def steps(self, sentence: Sentence) -> Iterable[Step]:
        return steps(self.system, self.system.initial(sentence), self.decide)

    def parse(self, sentence: Sentence) -> Sentence:
        c = self.system.initial(sentence)
        for step in self.steps(sentence):
            c = step.after
        return tree_of(c)
