"""The default parser: a perceptron that learns while it parses.

`online` trains it, with exploration. It decides in two `stages`, and may keep a `beam`.
Apart from it, `reach` says what can still be built, and `lattice` finds every derivation of a tree.
"""

from collections.abc import Sequence

from malt_ref.features import FeatureModel
from malt_ref.graph import Sentence
from malt_ref.learners.linear.perceptron import Perceptron
from malt_ref.search.beam import BeamGuide, BeamTrainer
from malt_ref.search.online import Trainer
from malt_ref.search.stages import Stages
from malt_ref.systems import TransitionSystem


def train(
    system: TransitionSystem,
    features: FeatureModel,
    stages: Stages,
    options: Perceptron,
    width: int,
    trees: Sequence[Sentence],
) -> BeamGuide:
    """A beam of one would learn nothing about recovering from mistakes, and exploration does."""
    trainer = (Trainer if width == 1 else BeamTrainer)(system, features, stages, options, width)
    return BeamGuide(system, features, trainer.fit(trees), width)
