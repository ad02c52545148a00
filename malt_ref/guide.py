"""The Guide (Hall and Nivre 2006, section 3.2): the bridge between a parser and a learner.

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
    """The move to make if there is nothing to decide: one kind is legal, and it needs no label."""
    legal = system.legal(c)
    if not legal:
        raise MaltError(f"{system.name} allows no move in a configuration that is not terminal")
    if len(legal) > 1 or system.arc(c, Move(legal[0])):
        return None
    return Move(legal[0]).because("it is the only legal move")


def instances(
    system: TransitionSystem, features: FeatureModel, gold: Sentence
) -> Iterator[tuple[Instance, str]]:
    """(Φ(c), d) for each decision d that the oracle makes on the way to a gold tree."""
    for c, move, _ in oracle_steps(system, gold):
        if not forced_move(system, c):
            yield features(c), str(move)


@dataclass(eq=False)
class Guide:
    system: TransitionSystem
    features: FeatureModel
    classifier: Classifier

    def decide(self, c: Config) -> Move:
        """The best-ranked legal move."""
        if forced := forced_move(self.system, c):
            return forced
        classes, legal = self.classifier.rank(self.features(c)), self.system.legal(c)
        if isinstance(classes, str):  # its letters would pass for moves, all of them illegal
            raise MaltError(f"rank must give classes, best first, such as [{classes!r}], not one")
        for move in map(Move.read, classes):
            if move.kind in legal:
                return move
        return Move(legal[0]).because("the learner ranked no legal move")

    def steps(self, sentence: Sentence) -> Iterable[Step]:
        return steps(self.system, self.system.initial(sentence), self.decide)

    def parse(self, sentence: Sentence) -> Sentence:
        c = self.system.initial(sentence)
        for step in self.steps(sentence):
            c = step.after
        return tree_of(c)
