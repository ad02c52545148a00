"""Ways to train and to parse that go beyond the papers' greedy guide.

The default parser is a perceptron that learns while it parses. `online` trains it, with
exploration. `stages` divides each decision into the kind of move and its label. `beam` adds beam
search, and `packed` reads saved weights.

For other classifiers, `probabilities` has a beam search, and `batches` parses many sentences
together. `guides` chooses among all these.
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
    """Train the perceptron parser on the trees, and return its guide. `width` is the beam width.

    `stages` gives the classes and features of the classifiers for the kind of move and for labels.
    Width 1 uses greedy training with exploration, because beam training with one hypothesis would
    not learn to recover from mistakes.
    """
    trainer = (Trainer if width == 1 else BeamTrainer)(system, features, stages, options, width)
    return BeamGuide(system, features, trainer.fit(trees), width)
