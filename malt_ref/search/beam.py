"""Beam search, and global training for it (Zhang and Clark 2008; Huang, Fayong and Guo 2012).

A derivation's score is the sum of its moves' scores. After each move, the search keeps the few best
partial derivations. So a move that looks best at first can still lose to one that leads to a better
tree. A beam of width 1 is the greedy parser.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from operator import attrgetter, itemgetter
from typing import NamedTuple

from malt_ref.graph import Sentence
from malt_ref.guide import Guide
from malt_ref.learners.base import Instance
from malt_ref.learners.linear import Linear
from malt_ref.learners.linear.factored import Factored
from malt_ref.learners.probability import log_softmax
from malt_ref.parser import Step, steps
from malt_ref.search.online import Settled, Trainer
from malt_ref.systems import Config, Move, TransitionSystem
from malt_ref.systems.failures import endless, most_moves


class Hypothesis(NamedTuple):
    """A partial derivation in the beam: its score, configuration, last move and previous state."""

    score: float
    c: Config
    instance: Instance  # Φ(c)
    legal: list[str]  # the legal kinds of move; empty if the derivation has ended
    move: Move | None = None
    before: Hypothesis | None = None

    def history(self) -> History:
        """Return all the moves so far, in order, as pairs of (hypothesis before the move, move)."""
        history, h = [], self
        while h.before and h.move:
            history.append((h.before, h.move))
            h = h.before
        return history[::-1]


History = list[tuple[Hypothesis, Move]]
Bonus = Callable[[Config, Move], int]  # what training adds to a move's score


class BeamSearch:
    """Beam search for the best derivation. A subclass says how moves are scored, in `advance`."""

    system: TransitionSystem
    features: Callable[[Config], Instance]

    def best(self, sentence: Sentence) -> Hypothesis:
        """Parse a sentence, and return the best complete derivation that the search finds."""
        beam = [self.start(sentence)]
        for _ in range(most_moves(sentence)):
            if not any(h.legal for h in beam):
                return beam[0]
            beam = self.advance(beam)
        raise endless(self.system, sentence)

    def advance(self, beam: list[Hypothesis]) -> list[Hypothesis]:
        """Extend the hypotheses by one move, and return the best few of them, best first."""
        raise NotImplementedError

    def start(self, sentence: Sentence) -> Hypothesis:
        c = self.system.initial(sentence)
        legal = self.system.legal(c)
        return Hypothesis(0, c, self.features(c) if legal else (), legal)

    def extend(self, h: Hypothesis, move: Move, score: float) -> Hypothesis:
        """Return the hypothesis that follows from h by this move, with `score` as its total."""
        c = self.system.effect(h.c, move)
        legal = self.system.legal(c)
        return Hypothesis(score, c, self.features(c) if legal else (), legal, move, h)


@dataclass
class Search(BeamSearch):
    """Beam search with the perceptron's scores, which keeps `width` hypotheses after each move.

    Only the best label is tried for each kind of move. Otherwise the beam could fill up with the
    same tree under different labels.
    """

    system: TransitionSystem
    features: Callable[[Config], Instance]
    kinds: Linear
    labels: Mapping[str, Linear]
    width: int

    def __post_init__(self) -> None:
        self.moves = {name: Move.read(name) for w in self.labels.values() for name in w.classes}

    def advance(self, beam: list[Hypothesis], bonus: Bonus | None = None) -> list[Hypothesis]:
        """Extend the hypotheses by one move, and return the new beam, best first.

        A derivation that has ended stays a candidate, with its score unchanged. In training,
        `bonus` adds to the score of each move.
        """
        candidates: list[tuple[float, Hypothesis, str | None]] = []
        for h in beam:
            scores = self.kind_scores(h)
            candidates += [(h.score + scores[k], h, k) for k in h.legal] or [(h.score, h, None)]
        candidates.sort(key=itemgetter(0), reverse=True)
        beam = []
        for score, h, kind in candidates[: self.width]:
            if kind:
                name, label_score = self.best_label(h, kind)
                move = self.moves[name]
                h = self.extend(h, move, score + label_score + (bonus(h.c, move) if bonus else 0))
            beam.append(h)
        return sorted(beam, key=attrgetter("score"), reverse=True)

    def follow(self, h: Hypothesis, move: Move) -> Hypothesis:
        """Return the hypothesis extended by the given move, even if that move has a low score."""
        label_score = self.labels[move.kind].sums(h.instance)[str(move)]
        return self.extend(h, move, h.score + self.kind_scores(h)[move.kind] + label_score)

    def kind_scores(self, h: Hypothesis) -> Mapping[str, float]:
        """Return the score of each kind of move. If only one kind is legal, its score is 0."""
        return self.kinds.sums(h.instance) if len(h.legal) > 1 else dict.fromkeys(h.legal, 0)

    def best_label(self, h: Hypothesis, kind: str) -> tuple[str, float]:
        """Return the best move of this kind, such as "LA+det", and the score of its label."""
        return self.labels[kind].best(h.instance)


class NormalisedSearch(Search):
    """Beam search for a perceptron that was trained greedily.

    Its scores only compare the moves in one configuration, so their sum over a derivation means
    little. They are turned into log probabilities first, by the softmax function.
    """

    TEMPERATURE = 350  # a margin of this size makes a move e times as likely; chosen on dev sets

    def kind_scores(self, h: Hypothesis) -> Mapping[str, float]:
        scores = super().kind_scores(h)
        return log_softmax({kind: scores[kind] / self.TEMPERATURE for kind in h.legal})

    def best_label(self, h: Hypothesis, kind: str) -> tuple[str, float]:
        # Labels are scored with about half of the features, so their margins are half as large.
        scores = self.labels[kind].sums(h.instance)
        logs = log_softmax({name: 2 * s / self.TEMPERATURE for name, s in scores.items()})
        return max(logs.items(), key=itemgetter(1))


@dataclass(eq=False)
class SearchingGuide(Guide):
    """A guide that parses with beam search, or greedily if `width` is 1.

    Its steps are those of the best whole derivation, so they can differ from what `decide` chooses.
    """

    width: int = 1

    def search(self) -> BeamSearch:
        raise NotImplementedError

    def steps(self, sentence: Sentence) -> Iterable[Step]:
        if self.width == 1:
            return super().steps(sentence)
        moves = (move for _, move in self.search().best(sentence).history())
        return steps(self.system, self.system.initial(sentence), lambda c: next(moves))


class BeamGuide(SearchingGuide):
    """The guide of the perceptron parser."""

    classifier: Factored
    trained_width: int | None = None  # set if `width` was changed after training

    @property
    def search_class(self) -> type[Search]:
        return NormalisedSearch if self.trained_width == 1 else Search

    def search(self) -> Search:
        return self.search_class(
            self.system, self.features, *self.classifier.two_stages(), self.width
        )


class BeamTrainer(Trainer):
    """Trains the perceptron for beam search, with max-violation updates.

    For each sentence, it updates the weights at the step where the oracle's derivation is furthest
    behind the best hypothesis in the beam.
    """

    @cached_property
    def search(self) -> Search:
        return Search(self.system, self.features, self.kinds, self.labels, self.width)

    def learn(self, gold: Sentence, settled: Settled) -> None:
        """Parse one training sentence, and update the weights if the oracle's derivation loses.

        `settled` stores the sentence's easy decisions. Only the greedy start of training uses it.
        """
        if self.warming_up:  # training starts greedily, which is much faster than with the beam
            super().learn(gold, settled)
            return
        right = self.search.start(gold)
        beam, violations = [right], []
        for _ in range(most_moves(gold)):
            if not any(h.legal for h in (right, *beam)):
                break
            beam = self.search.advance(beam, partial(self.wrong_arc_bonus, gold))
            if right.legal:
                move = self.system.oracle(right.c, gold)
                kept = (h for h in beam if h.before is right and h.move == move)
                right = next(kept, None) or self.search.follow(right, move)
            if beam[0] is not right and beam[0].score >= right.score:
                violations.append((beam[0].score - right.score, right, beam[0]))
        if violations:
            _, right, wrong = max(reversed(violations), key=itemgetter(0))
            self.update(right.history(), wrong.history())

    def wrong_arc_bonus(self, gold: Sentence, c: Config, move: Move) -> int:
        """Return what training adds to a move's score: `options.margin` for a wrong arc, or 0.

        This helps wrong derivations, so the oracle's derivation must learn to win by more when the
        other derivation has more wrong arcs.
        """
        if not (arc := self.system.arc(c, move)):
            return 0
        head, dependent, label = arc
        right = head == gold.heads[dependent] and label == gold.labels[dependent]
        return 0 if right else self.options.margin

    def update(self, right: History, wrong: History) -> None:
        """Raise the weights of the right derivation's moves, and lower those of the wrong one's.

        The moves that both derivations share at their start are skipped.
        """
        shared = sum(a is b and x == y for (a, x), (b, y) in zip(right, wrong))
        for history, change in (right, +1), (wrong, -1):
            for h, move in history[shared:]:
                if len(h.legal) > 1:
                    self.kinds.add(h.instance, {move.kind: change}, self.rounds_left)
                if len(self.labels[move.kind].classes) > 1:
                    self.labels[move.kind].add(h.instance, {str(move): change}, self.rounds_left)
