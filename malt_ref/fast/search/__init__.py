"""The fast version of the perceptron parser, greedy or with a beam. This module trains it.

The plain trainers in `search.online` and `search.beam` run unchanged, but are given fast versions
of the system, the features and the weights. Only the greedy training loop is rewritten, in
`FastTrainer`. Each part gives the same answers as its plain version, so the same weights are
learnt.

This works for any transition system and any feature model. `guide` does the parsing.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property, partial
from math import inf
from typing import Any

from malt_ref.fast.features.codes import Codes, Memo, OutOfCodes
from malt_ref.fast.features.keys import Narrow
from malt_ref.fast.learners.linear import Packed
from malt_ref.fast.search.guide import FastGuide, packed_state
from malt_ref.fast.search.weights import RowAveraged
from malt_ref.fast.systems import Encoder
from malt_ref.features import FeatureModel
from malt_ref.graph import Sentence
from malt_ref.learners.linear.packed import stored
from malt_ref.learners.linear.perceptron import Perceptron
from malt_ref.parser import oracle_steps
from malt_ref.search.beam import BeamTrainer
from malt_ref.search.online import SETTLED_FOR, Settled, Trainer
from malt_ref.search.stages import Stages
from malt_ref.support import collector
from malt_ref.support.stored import State
from malt_ref.systems import TransitionSystem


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
        trainer: Any = (FAST if encoder.has_fast_system else GENERAL)[width > 1]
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


class FastTrainer(Trainer):
    """The fast version of `Trainer` for the fast systems, with all of `learn` written as one loop.

    It takes the same steps in the same order, and draws the same random numbers. It avoids the
    dozen function calls and small lists that the general loop needs for each move.
    """

    system: Any
    kinds: Any

    def learn(self, gold: Sentence, settled: Settled) -> None:
        system, options, epoch, left = self.system, self.options, self.epoch, self.rounds_left
        kinds, heads = system.kinds, gold.heads
        costs_in = system.costs if self.dynamic else self._static_costs(gold)
        cache: Any = settled  # each tree has one, so it can also keep the initial configuration
        c = cache["start"] = cache.get("start") or system.initial(gold)
        while legal := system.legal(c):
            costs = costs_in(c, gold)
            least = min(costs)
            view = (*c.stack[-2:], c.front[0])
            move, until = settled.get(view, (None, 0))
            if move and epoch <= until and costs[kinds.index(move.kind)] == least:
                c = system.effect(c, move)
                continue

            row = self.features(c)
            k, margin = costs.index(least), inf
            if len(legal) > 1:
                scores, best_wrong = self.kinds.scores(row), None
                for j, cost in enumerate(costs):
                    if cost == least:
                        k = j if scores[j] > scores[k] else k
                    elif cost < inf and (best_wrong is None or scores[j] > scores[best_wrong]):
                        best_wrong = j
                if (
                    best_wrong is not None
                    and (margin := scores[k] - scores[best_wrong]) <= options.margin
                ):
                    self.kinds.add(row, {kinds[k]: +1, kinds[best_wrong]: -1}, left)
                    if margin < 0 and self.explores():
                        k = best_wrong

            labels = self.labels[name := kinds[k]]
            ends = len(labels.classes) > 1 and system.ends(c, name)
            if ends and heads[ends[1]] == ends[0]:
                if (label := gold.labels[ends[1]]) is not None:
                    name = f"{name}+{label}"
                margin = min(margin, 2 * labels.teach(row, name, options.margin // 2, left))
            else:
                name = labels.best(row)[0]
            if margin > options.settled:
                settled[view] = self.moves[name], epoch + SETTLED_FOR
            c = system.effect(c, self.moves[name])

    def _static_costs(self, gold: Sentence) -> Callable[[Any, Sentence], list[float]]:
        """Return a function that gives the cost of each kind of move, by the static oracle.

        The oracle's kind costs 0, each other legal kind 1, and an illegal kind infinity. The
        function must be called once for each move, in order.
        """
        system, known = self.system, self.oracle_kinds
        if gold.heads not in known:
            known[gold.heads] = [step.move.kind for step in oracle_steps(system.plain_system, gold)]
        oracle, costs = iter(known[gold.heads]), self.costs_for
        return lambda c, gold: costs[system.legal(c), next(oracle)]

    @cached_property
    def oracle_kinds(self) -> dict[object, list[str]]:
        """For the heads of each tree, the kinds of the static oracle's moves."""
        return {}

    @cached_property
    def costs_for(self) -> Memo[list[float]]:
        """For each pair (legal kinds, the oracle's kind), the cost of every kind."""
        kinds = self.system.kinds
        return Memo(lambda key: [k != key[1] if k in key[0] else inf for k in kinds])


class FastBeamTrainer(BeamTrainer, FastTrainer):
    """A beam trainer for the fast systems. Its early, greedy training uses `FastTrainer`'s loop."""


GENERAL, FAST = (Trainer, BeamTrainer), (FastTrainer, FastBeamTrainer)
