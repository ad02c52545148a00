"""The fast twin of the perceptron parser, greedy or with a beam.

In training, `search.online` and `search.beam` run as they are, on faster stand-ins for their three
parts: the system, the features and the weights. Only the default parser's loop is written out
again. Each part gives the answers of its plain version, so the weights are the same. It serves any
system, and any feature model made of terms. `guide` parses.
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
from malt_ref.fast.systems import Machine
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

KINDS = (SH, RA, LA)  # in the order of their lanes


def train(
    system: TransitionSystem,
    features: FeatureModel,
    stages: Stages,
    options: Perceptron,
    width: int,
    trees: Sequence[Sentence],
) -> FastGuide:
    def learn(codes: Codes) -> FastGuide:
        machine = Machine(system, features, codes)
        for tree in trees:  # if their words need too many codes, that is best known at once
            machine.row(machine.system.initial(tree))
        trainer: Any = (HYBRID if machine.has_fast_system else GENERAL)[width > 1]
        weights = partial(RowAveraged, machine.layout)
        learnt = trainer(machine.system, machine.row, stages, options, width, weights).fit(trees)
        text = machine.layout.form.text

        def store(w: Packed) -> State:
            return stored(w.classes, [dict(zip(map(text, t), t.values())) for t in w.tables])

        return FastGuide(system, features, width, packed_state(learnt, store, codes))

    with collector.paused():
        with suppress(OutOfCodes):
            return learn(Codes(most=Narrow.CODES))
        return learn(Codes())


class HybridTrainer(Trainer):
    """`learn` as one loop, with the same steps in the same order and the same calls on chance.

    What it saves is the dozen calls and small lists that the general loop needs for each move.
    """

    system: Any
    kinds: Any

    def learn(self, gold: Sentence, settled: Settled) -> None:
        system, options, epoch, left = self.system, self.options, self.epoch, self.rounds_left
        heads, end = gold.heads, len(gold) + 1
        notes: Any = settled  # it lasts as long as the tree, so it may keep the start too
        c = notes["start"] = notes.get("start") or system.initial(gold)
        for _ in range(2 * len(gold)):
            stack, b = c.stack, c.b
            costs = system.costs(c, gold)
            least = min(costs)
            view = (*stack[-2:], b)
            move, until = settled.get(view, (None, 0))
            if move and epoch <= until and costs[KINDS.index(move.kind)] == least:
                c = system.effect(c, move)
                continue

            row = system.row(c)
            k, lead = costs.index(least), inf
            if b < end and len(stack) > 1:  # otherwise just one kind is legal
                scores, rival = self.kinds.scores(row), None
                for j in 0, 1, 2:
                    if costs[j] == least:
                        k = j if scores[j] > scores[k] else k
                    elif rival is None or scores[j] > scores[rival]:
                        rival = j
                if rival is not None and (lead := scores[k] - scores[rival]) <= options.margin:
                    self.kinds.add(row, {KINDS[k]: +1, KINDS[rival]: -1}, left)
                    if lead < 0 and epoch > 1 and self.chance.random() < options.explore:
                        k = rival

            labels = self.labels[KINDS[k]]
            if len(labels.classes) > 1 and heads[stack[-1]] == (stack[-2] if k == 1 else b):
                label = gold.labels[stack[-1]]
                name = KINDS[k] if label is None else f"{KINDS[k]}+{label}"
                lead = min(lead, 2 * labels.teach(row, name, options.margin // 2, left))
            else:
                name = labels.best(row)[0]
            if lead > options.settled:
                settled[view] = self.moves[name], epoch + SETTLED_FOR
            c = system.effect(c, self.moves[name])


class HybridBeamTrainer(BeamTrainer, HybridTrainer):
    """Its first rounds are greedy."""


GENERAL, HYBRID = (Trainer, BeamTrainer), (HybridTrainer, HybridBeamTrainer)
