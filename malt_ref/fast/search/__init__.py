"""The fast version of the perceptron parser, greedy or with a beam. This module trains it.

The plain trainers in `search.online` and `search.beam` run unchanged, but are given fast versions
of the system, the features and the weights. Only the default parser's training loop is rewritten,
in `HybridTrainer`. Each part gives the same answers as its plain version, so the same weights are
learnt.

This works for any transition system and any feature model. `guide` does the parsing.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from math import inf
from typing import Any

from malt_ref.fast.features.codes import Codes, OutOfCodes
from malt_ref.fast.features.keys import Narrow
from malt_ref.fast.learners.linear import Packed
from malt_ref.fast.search.guide import FastGuide, packed_state
from malt_ref.fast.search.weights import RowAveraged
from malt_ref.fast.systems import Encoder
from malt_ref.features import FeatureModel
from malt_ref.graph import Sentence
from malt_ref.learners.linear.packed import stored
from malt_ref.learners.linear.perceptron import Perceptron
from malt_ref.search.beam import BeamTrainer
from malt_ref.search.online import SETTLED_FOR, Settled, Trainer
from malt_ref.search.stages import Stages
from malt_ref.support import collector
from malt_ref.support.stored import State
from malt_ref.systems import LA, RA, SH, TransitionSystem

KINDS = (SH, RA, LA)  # in the order of their scores and costs


def train(
    system: TransitionSystem,
    features: FeatureModel,
    stages: Stages,
    options: Perceptron,
    width: int,
    trees: Sequence[Sentence],
) -> FastGuide:
    """Train a perceptron parser on the trees, and return its guide. `width` is the beam's width.

    It first tries integer keys, which are faster. If the features have too many distinct values for
    those, it starts again with string keys.
    """

    def learn(codes: Codes) -> FastGuide:
        encoder = Encoder(system, features, codes)
        for tree in trees:  # encode all the words first, so that `OutOfCodes` is raised early
            encoder.row(encoder.system.initial(tree))
        trainer: Any = (HYBRID if encoder.has_fast_system else GENERAL)[width > 1]
        weights = partial(RowAveraged, encoder.layout)
        learnt = trainer(encoder.system, encoder.row, stages, options, width, weights).fit(trees)
        text = encoder.layout.form.text

        def store(w: Packed) -> State:
            return stored(w.classes, [dict(zip(map(text, t), t.values())) for t in w.tables])

        return FastGuide(system, features, width, packed_state(learnt, store, codes))

    with collector.paused():
        with suppress(OutOfCodes):
            return learn(Codes(most=Narrow.CODES))
        return learn(Codes())


class HybridTrainer(Trainer):
    """The fast version of `Trainer` for arc-hybrid, with all of `learn` written as one loop.

    It takes the same steps in the same order, and draws the same random numbers. It avoids the
    dozen function calls and small lists that the general loop needs for each move.
    """

    system: Any
    kinds: Any

    def learn(self, gold: Sentence, settled: Settled) -> None:
        system, options, epoch, left = self.system, self.options, self.epoch, self.rounds_left
        heads, end = gold.heads, len(gold) + 1
        cache: Any = settled  # each tree has one, so it can also keep the initial configuration
        c = cache["start"] = cache.get("start") or system.initial(gold)
        for _ in range(2 * len(gold)):
            stack, b = c.stack, c.b
            costs = system.costs(c, gold)
            least = min(costs)
            view = (*stack[-2:], b)
            move, until = settled.get(view, (None, 0))
            if move and epoch <= until and costs[KINDS.index(move.kind)] == least:
                c = system.effect(c, move)
                continue

            row = self.features(c)
            k, margin = costs.index(least), inf
            if b < end and len(stack) > 1:  # otherwise just one kind is legal
                scores, best_wrong = self.kinds.scores(row), None
                for j in 0, 1, 2:
                    if costs[j] == least:
                        k = j if scores[j] > scores[k] else k
                    elif best_wrong is None or scores[j] > scores[best_wrong]:
                        best_wrong = j
                if (
                    best_wrong is not None
                    and (margin := scores[k] - scores[best_wrong]) <= options.margin
                ):
                    self.kinds.add(row, {KINDS[k]: +1, KINDS[best_wrong]: -1}, left)
                    if margin < 0 and epoch > 1 and self.chance.random() < options.explore:
                        k = best_wrong

            labels = self.labels[KINDS[k]]
            if len(labels.classes) > 1 and heads[stack[-1]] == (stack[-2] if k == 1 else b):
                label = gold.labels[stack[-1]]
                name = KINDS[k] if label is None else f"{KINDS[k]}+{label}"
                margin = min(margin, 2 * labels.teach(row, name, options.margin // 2, left))
            else:
                name = labels.best(row)[0]
            if margin > options.settled:
                settled[view] = self.moves[name], epoch + SETTLED_FOR
            c = system.effect(c, self.moves[name])


class HybridBeamTrainer(BeamTrainer, HybridTrainer):
    """A beam trainer for arc-hybrid. Its early, greedy training uses `HybridTrainer`'s loop."""


GENERAL, HYBRID = (Trainer, BeamTrainer), (HybridTrainer, HybridBeamTrainer)
