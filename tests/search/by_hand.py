"""A trainer that is small enough to follow by hand.

It parses with arc-hybrid, and has no labels. Its one feature is the stack, written as "0 1 2", so
a test can set the score of each move in each configuration.
"""

from malt_ref.learners.linear.perceptron import Perceptron
from malt_ref.search.stages import Stage, Stages
from malt_ref.systems import ArcHybrid
from tests.trees import tree

# ROOT → w1 → w2 → w3. Its only derivation is SH SH SH RA RA RA.
CHAIN = tree([0, 1, 2], [None] * 3)


def stack(c):
    return (" ".join(map(str, c.stack)),)


def trainer_with(kind_of_trainer, scores, width=1, **options):
    """`scores` gives the weights to start from, such as {"0 1": {"LA": 1}}."""
    system = ArcHybrid()
    labels = {kind: Stage([kind], [True]) for kind in system.kinds}
    stages = Stages(Stage(list(system.kinds), [True]), labels)
    trainer = kind_of_trainer(system, stack, stages, Perceptron(**options), width)
    trainer.kinds.weights = {(0, symbol): dict(row) for symbol, row in scores.items()}
    return trainer


def scores_of(trainer):
    return {symbol: row for (_, symbol), row in trainer.kinds.weights.items()}
