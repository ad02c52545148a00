"""Online training with exploration (Goldberg and Nivre 2012, 2013).

The other learners see only the oracle's path, so their first mistake in parsing leads where they
have never been. Here the perceptron learns while it parses, and mostly follows its own moves. A
dynamic oracle says which moves are right wherever that leads: those that lose the fewest gold
arcs. A system without one is kept to the path of its static oracle.

Most decisions are easy. One that was right by a wide lead is *settled*: for the next epochs it is
made again without being scored, much as LIBSVM shrinks its set of examples.
"""

import random
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import inf

from malt_ref.graph import BLANK, Sentence, Word
from malt_ref.learners.base import Instance
from malt_ref.learners.linear.perceptron import Averaged, Perceptron, epochs_for
from malt_ref.parser import steps
from malt_ref.search.stages import Factored, Stages
from malt_ref.systems import Config, Move, TransitionSystem

SETTLED_FOR = 2  # epochs

Settled = dict[object, tuple[Move, int]]  # by the nodes in view: a move, until which epoch


class Trainer:
    """Learns the kind of each move, and then its label."""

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
        self.width, self.warming_up = width, True  # only the beam's trainer reads these
        self.dynamic = hasattr(system, "cost")
        self.kinds = weights(*stages.kinds)
        self.labels = {kind: weights(*stage) for kind, stage in stages.labels.items()}
        names = [
            name for stage in (stages.kinds, *stages.labels.values()) for name in stage.classes
        ]
        self.moves = {name: Move.read(name) for name in names}
        self.chance = random.Random(options.seed)
        self.epoch = self.rounds_left = 0

    def fit(self, trees: Sequence[Sentence]) -> Factored:
        schedule = self.options.schedule(len(trees), epochs_for(sum(map(len, trees))))
        settled: list[Settled] = [{} for _ in trees]
        for epoch, k, rounds_left in schedule:
            self.epoch, self.rounds_left = epoch, rounds_left
            self.warming_up = rounds_left == schedule.averaged
            if self.chance.random() < self.options.blank:
                self.learn(blanked(trees[k], self.chance), {})
            else:
                self.learn(trees[k], settled[k])
        mean = schedule.averaged, self.options.lightest
        labels = {kind: weights.average(*mean) for kind, weights in self.labels.items()}
        return Factored(self.kinds.average(*mean), labels)

    def learn(self, gold: Sentence, settled: Settled) -> None:
        for _ in steps(self.system, self.system.initial(gold), partial(self.decide, gold, settled)):
            pass

    def decide(self, gold: Sentence, settled: Settled, c: Config) -> Move:
        """Predict a move, learn from it, and choose the move to go on with."""
        legal = self.system.legal(c)
        right = self.right_kinds(c, legal, gold)
        view = c.stack[-2:], c.buffer[:1]
        move, until = settled.get(view, (None, 0))
        if move and self.epoch <= until and move.kind in right:
            return move
        instance = self.features(c)
        kind, kind_lead = self.learn_kind(instance, legal, right)
        move, label_lead = self.learn_label(instance, c, kind, gold)
        if min(kind_lead, label_lead) > self.options.settled:
            settled[view] = move, self.epoch + SETTLED_FOR
        return move

    def right_kinds(self, c: Config, legal: list[str], gold: Sentence) -> list[str]:
        if not self.dynamic:
            return [self.system.oracle(c, gold).kind]
        costs = [self.system.cost(c, kind, gold) for kind in legal]  # type: ignore[attr-defined]
        least = min(costs)
        return [kind for kind, cost in zip(legal, costs) if cost == least]

    def learn_kind(self, x: Instance, legal: list[str], right: list[str]) -> tuple[str, float]:
        """The kind to go on with, and by how much the best right one led the best wrong one."""
        score = self.kinds.sums(x)
        best = max(right, key=lambda kind: score[kind])
        if len(right) == len(legal):
            return best, inf
        rival = max([kind for kind in legal if kind not in right], key=lambda kind: score[kind])
        lead = score[best] - score[rival]
        if lead <= self.options.margin:
            self.kinds.add(x, {best: +1, rival: -1}, self.rounds_left)
        may_explore = lead < 0 and self.dynamic and self.epoch > 1
        if may_explore and self.chance.random() < self.options.explore:
            return rival, lead
        return best, lead

    def learn_label(self, x: Instance, c: Config, kind: str, gold: Sentence) -> tuple[Move, float]:
        """A move of this kind, and its lead. A wrong arc has no right label, so teaches nothing."""
        labels = self.labels[kind]
        if len(labels.classes) > 1 and (right := self.gold_move(c, kind, gold)) in labels.classes:
            # Labels see about half of the features, so their scores are on half the scale.
            lead = labels.teach(x, right, self.options.margin // 2, self.rounds_left)
            return self.moves[right], 2 * lead
        return self.moves[labels.best(x)[0]], inf

    def gold_move(self, c: Config, kind: str, gold: Sentence) -> str:
        """The name of the move of this kind that has the gold label, or "" if none has."""
        if not self.dynamic:
            return str(self.system.oracle(c, gold))
        arc = self.system.arc(c, self.moves[kind])
        if arc and gold.heads[arc.dependent] == arc.head:
            return str(Move(kind, gold.labels[arc.dependent]))
        return ""


def blanked(gold: Sentence, chance: random.Random) -> Sentence:
    """The tree without some of the columns that input may lack, so the rest learn to cope."""
    optional = ["lemma", "feats", "xpos" if gold.tag_column == "upos" else "upos"]
    columns = dict(zip(Word._fields, zip(*gold.words)))
    for name in chance.sample(optional, chance.choice([1, 2, 3, 3])):  # all three, half the time
        columns[name] = (BLANK,) * len(gold)
    return replace(gold, words=tuple(map(Word._make, zip(*columns.values()))))
