"""Online training with exploration (Goldberg and Nivre 2012, 2013).

The other learners see only the oracle's configurations. So after their first mistake in parsing,
they meet configurations unlike any that they were trained on. Here the perceptron learns while it
parses the training sentences, and often continues from its own wrong move. A dynamic oracle gives
the correct moves in any configuration: those that lose the fewest gold arcs.

Read `learn_step` first: it is the textbook algorithm. `Trainer` calls it for each configuration of
each sentence, and adds three refinements.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import inf

from malt_ref.graph import BLANK, Sentence, Word
from malt_ref.learners.base import Instance
from malt_ref.learners.linear.factored import Factored
from malt_ref.learners.linear.perceptron import Averaged, Perceptron, epochs_for
from malt_ref.parser import steps
from malt_ref.search.stages import Stages
from malt_ref.systems import Config, Move, TransitionSystem


def learn_step(trainer: Trainer, c: Config, x: Instance, gold: Sentence) -> tuple[str, float]:
    """Learn from the configuration c, whose features are x. Return a kind of move and a margin.

    The parser makes that move next. The margin is the best correct move's score minus the best
    wrong move's score.
    """
    legal = trainer.system.legal(c)
    correct = trainer.correct_kinds(c, legal, gold)
    wrong = [kind for kind in legal if kind not in correct]
    score = trainer.kinds.sums(x)
    best = max(correct, key=lambda kind: score[kind])
    if not wrong:
        return best, inf
    best_wrong = max(wrong, key=lambda kind: score[kind])
    margin = score[best] - score[best_wrong]
    if margin <= trainer.options.margin:  # a mistake, or nearly one: update the weights
        trainer.kinds.add(x, {best: +1, best_wrong: -1}, trainer.rounds_left)
    if margin < 0 and trainer.explores():  # go on from the mistake, to learn what to do next
        return best_wrong, margin
    return best, margin


SETTLED_FOR = 2  # the number of epochs in which a settled decision is not scored

Settled = dict[object, tuple[Move, int]]  # for the nodes in view: the move, and its last epoch


class Trainer:
    """Trains the default parser. It calls `learn_step`, and adds three refinements.

    1. Labels. After the kind of move is chosen, a second perceptron chooses its label.
    2. Settled decisions. A decision that was correct by a large margin is repeated in the next
       epochs without being scored. This saves time, since most decisions are easy.
    3. Blanking. Some sentences are seen without their lemmas, morphology or second tags, so that
       the parser also works on input that lacks them.
    """

    def __init__(
        self,
        system: TransitionSystem,
        features: Callable[[Config], Instance],
        stages: Stages,
        options: Perceptron,
        width: int = 1,
        weights: Callable[[list[str], list[bool]], Averaged] = Averaged,
    ) -> None:
        self.system, self.features, self.options = system, features, options
        self.width, self.warming_up = width, True  # only `BeamTrainer` reads these
        self.dynamic = hasattr(system, "cost")  # whether the system has a dynamic oracle
        self.kinds = weights(*stages.kinds)
        self.labels = {kind: weights(*stage) for kind, stage in stages.labels.items()}
        all_stages = stages.kinds, *stages.labels.values()
        self.moves = {name: Move.read(name) for stage in all_stages for name in stage.classes}
        self.chance = random.Random(options.seed)
        self.epoch = self.rounds_left = 0

    def correct_kinds(self, c: Config, legal: list[str], gold: Sentence) -> list[str]:
        """Return the kinds of move that lose fewest gold arcs, or the static oracle's one kind."""
        if not self.dynamic:
            return [self.system.oracle(c, gold).kind]
        costs = [self.system.cost(c, kind, gold) for kind in legal]  # type: ignore[attr-defined]
        least = min(costs)
        return [kind for kind, cost in zip(legal, costs) if cost == least]

    def explores(self) -> bool:
        """Choose at random whether to follow a wrong move. In the first epoch it never does."""
        return self.dynamic and self.epoch > 1 and self.chance.random() < self.options.explore

    def fit(self, trees: Sequence[Sentence]) -> Factored:
        """Train on the trees for several epochs, and return the averaged weights."""
        schedule = self.options.schedule(len(trees), epochs_for(sum(map(len, trees))))
        settled: list[Settled] = [{} for _ in trees]
        for epoch, k, rounds_left in schedule:
            self.epoch, self.rounds_left = epoch, rounds_left
            self.warming_up = rounds_left == schedule.averaged
            if self.chance.random() < self.options.blank:  # refinement 3
                self.learn(blanked(trees[k], self.chance), {})
            else:
                self.learn(trees[k], settled[k])
        mean = schedule.averaged, self.options.prune_below
        labels = {kind: weights.average(*mean) for kind, weights in self.labels.items()}
        return Factored(self.kinds.average(*mean), labels)

    def learn(self, gold: Sentence, settled: Settled) -> None:
        """Parse a training sentence and learn at each step. `settled` stores easy decisions."""
        for _ in steps(self.system, self.system.initial(gold), partial(self.decide, gold, settled)):
            pass

    def decide(self, gold: Sentence, settled: Settled, c: Config) -> Move:
        """Learn from c, and return the move to make. `settled` stores easy decisions, to reuse."""
        view = c.stack[-2:], c.buffer[:1]
        move, last_epoch = settled.get(view, (None, 0))  # refinement 2
        is_settled = self.epoch <= last_epoch
        if move and is_settled and move.kind in self.correct_kinds(c, self.system.legal(c), gold):
            return move
        x = self.features(c)
        kind, margin = learn_step(self, c, x, gold)
        move, label_margin = self.learn_label(x, c, kind, gold)  # refinement 1
        if min(margin, label_margin) > self.options.settled:
            settled[view] = move, self.epoch + SETTLED_FOR
        return move

    def learn_label(self, x: Instance, c: Config, kind: str, gold: Sentence) -> tuple[Move, float]:
        """Learn the label if the arc is gold. Return the labelled move and its label's margin."""
        labels = self.labels[kind]
        if len(labels.classes) > 1 and (right := self.gold_move(c, kind, gold)) in labels.classes:
            # Labels are scored with about half of the features, so their margins are half as large.
            margin = labels.teach(x, right, self.options.margin // 2, self.rounds_left)
            return self.moves[right], 2 * margin
        return self.moves[labels.best(x)[0]], inf

    def gold_move(self, c: Config, kind: str, gold: Sentence) -> str:
        """Return this kind of move with its gold label ("LA+det"), or "" if its arc is wrong."""
        if not self.dynamic:
            return str(self.system.oracle(c, gold))
        arc = self.system.arc(c, self.moves[kind])
        if arc and gold.heads[arc.dependent] == arc.head:
            return str(Move(kind, gold.labels[arc.dependent]))
        return ""


def blanked(gold: Sentence, chance: random.Random) -> Sentence:
    """Return the tree with one to three random columns blanked: lemma, feats or the second tag."""
    optional = ["lemma", "feats", "xpos" if gold.tag_column == "upos" else "upos"]
    columns = dict(zip(Word._fields, zip(*gold.words)))
    for name in chance.sample(optional, chance.choice([1, 2, 3, 3])):  # all three, half the time
        columns[name] = (BLANK,) * len(gold)
    return replace(gold, words=tuple(map(Word._make, zip(*columns.values()))))
