"""Explains why a guide chose a move, by comparing it with the runner-up: the next best legal move.

The classifier gives the evidence, as `Comparison` objects. This module adds what only the parser
knows, such as which moves are legal. The debugger and the player only display the result.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

from malt_ref.features import FeatureModel
from malt_ref.graph import Sentence
from malt_ref.guide import Guide, forced_move
from malt_ref.learners.base import value_text
from malt_ref.learners.comparison import Comparison, compare
from malt_ref.learners.optional import method
from malt_ref.model.origins import GuideWithOrigins, Origin
from malt_ref.parser import Step
from malt_ref.render.evidence.beams import Beams
from malt_ref.render.evidence.neighbours import Neighbourhood
from malt_ref.search.beam import SearchingGuide
from malt_ref.support.table import Table
from malt_ref.systems import Config, Move


class Decision(NamedTuple):
    """The move that the parser chose, the next best legal move, and the evidence for the choice."""

    move: Move
    runner_up: Move | None
    reason: str  # shown after the move's name, such as "the runner-up is SH"
    blocked: str = ""  # a message, if the classifier's first choice was an illegal move
    comparisons: Sequence[Comparison] = ()
    neighbourhood: Neighbourhood | None = None


class Evidence:
    """Explains why a trained parser (its `Guide`) chose each move in the parse of one sentence."""

    def __init__(self, guide: Guide, sentence: Sentence) -> None:
        self.guide, self.sentence = guide, sentence

    @cached_property
    def beams(self) -> Beams | None:
        """The beam after each move on this sentence, or None if the parser is greedy."""
        if isinstance(self.guide, SearchingGuide) and self.guide.width > 1:
            return Beams(self.guide, self.sentence)
        return None

    def decision(self, step: Step, position: int) -> Decision:
        """Explain why the parser chose this step's move. `position` counts the moves before it."""
        if forced := forced_move(self.guide.system, step.before):
            decision = Decision(step.move, None, forced.reason(self.sentence))
        elif method(self.guide.classifier, "two_stages"):
            decision = self._in_two_stages(self.guide.classifier, step)
        else:
            decision = self._in_one_stage(step)
        if not self.beams:
            return decision
        if self.beams.winner_makes(step, position):
            beam = self.beams.comparison(position)
        else:
            claim = "this step is not in the beam's best derivation, so the best move here wins"
            beam = Comparison("beam", claim)
        return decision._replace(comparisons=[beam, *decision.comparisons])

    def _in_two_stages(self, both: Any, step: Step) -> Decision:
        """Explain a classifier that first chooses the kind of move, and then its label."""
        c, move, _ = step
        x, names = self.guide.features(c), self.guide.features.names
        legal, (first, within) = self.guide.system.legal(c), both.two_stages()
        relevant = {*legal, *both.kinds_with_weights(x)}
        kinds = [kind for kind in first.rank(x) if kind in relevant]
        other_kind = next((kind for kind in kinds if kind in legal and kind != move.kind), None)
        labels = within[move.kind]
        other_label = next((name for name in labels.rank(x) if name != str(move)), None)
        comparisons = [Comparison("kind", f"{move.kind} is the only legal kind of move")]
        if other_kind:
            [found] = compare(first, x, names, move.kind, other_kind)
            comparisons = [found._replace(caption="kind")]
        if other_label:
            [found] = compare(labels, x, names, str(move), other_label)
            comparisons.append(found._replace(caption="label"))
        runner_up = within[other_kind].rank(x)[0] if other_kind else other_label
        decision = self._basic_decision(step, runner_up, map(Move, kinds))
        return decision._replace(comparisons=comparisons)

    def _in_one_stage(self, step: Step) -> Decision:
        """Explain a classifier that chooses the kind of move and its label together."""
        c, chosen, classifier = step.before, str(step.move), self.guide.classifier
        x, names = self.guide.features(c), self.guide.features.names
        legal = self.guide.system.legal(c)
        ranked = [Move.read(name) for name in classifier.rank(x)]
        runner_up = next((str(m) for m in ranked if m.kind in legal and m != step.move), None)
        decision, comparisons, part = self._basic_decision(step, runner_up, ranked), [], 0
        if choose_part := method(classifier, "choose_part"):
            _, part, classifier, x, names, why = choose_part(x, names)
            comparisons.append(why)
        if voting_instances := method(classifier, "voting_instances"):
            near = Neighbourhood(voting_instances(x, names, chosen), partial(self._origin, part))
            comparisons.append(near.comparison(*filter(None, (chosen, runner_up))))
            return decision._replace(comparisons=comparisons, neighbourhood=near)
        if step.move in ranked:
            comparisons += compare(classifier, x, names, chosen, runner_up)
        return decision._replace(comparisons=comparisons)

    def _basic_decision(
        self, step: Step, runner_up: str | None, ranked: Iterable[Move]
    ) -> Decision:
        """Return a `Decision` with the chosen move and the runner-up, but no tables of evidence.

        `ranked` is the classifier's ranking of the moves, best first. If the first move is illegal,
        the decision says so.
        """
        best = next(iter(ranked), step.move)
        objection = self.guide.system.objection(step.before, best.kind)
        blocked = f"{best} would have won, but {objection}" if objection else ""
        reason = step.move.reason(self.sentence) or (
            f"the runner-up is {runner_up}"
            if runner_up
            else "the classifier suggests no other legal move"
        )
        return Decision(step.move, Move.read(runner_up) if runner_up else None, reason, blocked)

    def _origin(self, part: int, row: int) -> Origin | None:
        """Return the training step that a stored k-NN instance came from, or None if unknown.

        `row` is the index of the instance. `part` is the index of its classifier, if the model is
        split into several classifiers, and otherwise 0.
        """
        return self.guide.origin(part, row) if isinstance(self.guide, GuideWithOrigins) else None


def feature_table(features: FeatureModel, c: Config, title: str = "") -> Table:
    """Return a table with a row for each feature: its name, the words it reads, and its value."""
    words = (
        " ".join("-" if node is None else c.sentence.name(node) for node in nodes)
        for nodes in features.addressed(c)
    )
    rows = tuple(zip(features.names, words, map(value_text, features(c))))
    return Table(title, ("feature", "word", "value"), rows)
