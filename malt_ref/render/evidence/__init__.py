"""Explains why a guide chose a move, by comparing it with the runner-up: the next best legal move.

Each kind of classifier has a module here that explains its decision as `Comparison` objects. The
debugger and the player only display them.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from malt_ref.features import FeatureModel
from malt_ref.graph import Sentence
from malt_ref.guide import Guide, forced_move
from malt_ref.learners.base import Classifier, Explains, Instance, symbols, value_text
from malt_ref.learners.knn.ib1 import IB1
from malt_ref.learners.knn.igtree import IGTree
from malt_ref.learners.linear import Linear
from malt_ref.learners.split import POOL, SplitClassifier
from malt_ref.learners.svm.classifier import SVMClassifier
from malt_ref.model.origins import GuideWithOrigins, Origin
from malt_ref.parser import Step
from malt_ref.render.evidence.beams import Beams
from malt_ref.render.evidence.comparison import Comparison, margin_text
from malt_ref.render.evidence.neighbours import Neighbourhood
from malt_ref.render.evidence.weights import by_support_vectors, by_weights
from malt_ref.render.tables import cell_text
from malt_ref.search.beam import BeamGuide
from malt_ref.search.stages import Factored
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
        if isinstance(self.guide, BeamGuide) and self.guide.width > 1:
            return Beams(self.guide, self.sentence)
        return None

    def decision(self, step: Step, position: int) -> Decision:
        """Explain why the parser chose this step's move. `position` counts the moves before it."""
        if forced := forced_move(self.guide.system, step.before):
            decision = Decision(step.move, None, forced.reason(self.sentence))
        elif isinstance(self.guide.classifier, Factored):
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

    def _in_two_stages(self, both: Factored, step: Step) -> Decision:
        """Explain a classifier that first chooses the kind of move, and then its label."""
        c, move, _ = step
        x, names = self.guide.features(c), self.guide.features.names
        legal = self.guide.system.legal(c)
        # A kind that was never legal in training has no weights, and its score of 0 means nothing.
        has_weights = {kind for d in symbols(x) for kind in both.kinds.weights.get(d, {})}
        kinds = [kind for kind in both.kinds.rank(x) if kind in has_weights or kind in legal]
        other_kind = next((kind for kind in kinds if kind in legal and kind != move.kind), None)
        labels = both.within[move.kind]
        other_label = next((name for name in labels.rank(x) if name != str(move)), None)
        comparisons = [Comparison("kind", f"{move.kind} is the only legal kind of move")]
        if other_kind:
            comparisons = [by_weights("kind", both.kinds, x, names, move.kind, other_kind)]
        if other_label:
            comparisons.append(by_weights("label", labels, x, names, str(move), other_label))
        runner_up = both.within[other_kind].best(x)[0] if other_kind else other_label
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
        if isinstance(classifier, SplitClassifier):
            part = list(classifier.parts).index(classifier.route(x)[0])
            split, classifier, x, names = _routed(classifier, x, names)
            comparisons.append(split)
        if isinstance(classifier, IB1 | IGTree):
            near = Neighbourhood(classifier, x, names, chosen, lambda row: self._origin(part, row))
            comparisons.append(near.comparison(*filter(None, (chosen, runner_up))))
            return decision._replace(comparisons=comparisons, neighbourhood=near)
        if runner_up and step.move in ranked:
            comparisons += between(classifier, x, names, chosen, runner_up)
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


def _routed(
    split: SplitClassifier, x: Instance, names: tuple[str, ...]
) -> tuple[Comparison, Classifier, Instance, tuple[str, ...]]:
    """Find which classifier handles instance x, in a model split by the value of a feature.

    Return a `Comparison` that says which classifier was chosen, that classifier, and the instance
    and feature names to give it. These may lack the feature that was used to choose it.
    """
    f, (value, seen) = split.feature, split.route(x)
    which = "for the rare values" if value is POOL else f"for {value_text(value)}"
    claim = f"{names[f]} is {value_text(x[f])}, so the classifier {which} decides"
    names = names if len(seen) == len(x) else (*names[:f], *names[f + 1 :])
    return Comparison("split", claim), split.parts[value], seen, names


def between(
    classifier: Classifier, x: Instance, names: Sequence[str], chosen: str, runner_up: str
) -> list[Comparison]:
    """Return the comparisons that explain why the classifier prefers `chosen` to `runner_up`.

    A classifier that is built from other classifiers gets the comparisons from them. The list is
    empty if the classifier cannot explain itself.
    """
    if hasattr(classifier, "compare_moves"):
        return list(classifier.compare_moves(x, names, chosen, runner_up))
    if isinstance(classifier, SplitClassifier):
        split, part, x, names = _routed(classifier, x, tuple(names))
        return [split, *between(part, x, names, chosen, runner_up)]
    if isinstance(classifier, Linear):
        return [by_weights("scores", classifier, x, names, chosen, runner_up)]
    if isinstance(classifier, SVMClassifier):
        return by_support_vectors(classifier, x, names, chosen, runner_up)
    if not isinstance(classifier, Explains):
        return []
    a, b = (classifier.scores(x).get(name, 0) for name in (chosen, runner_up))
    claim = f"{chosen} scores {cell_text(a)} and {runner_up} {cell_text(b)}: {margin_text(a - b)}"
    own = (
        Comparison("", table.title, table.columns, [(row, ()) for row in table.rows])
        for table in classifier.explain(x, names)
    )
    return [Comparison("scores", claim), *own]


def feature_table(features: FeatureModel, c: Config, title: str = "") -> Table:
    """Return a table with a row for each feature: its name, the words it reads, and its value."""
    words = (
        " ".join("-" if node is None else c.sentence.name(node) for node in nodes)
        for nodes in features.addressed(c)
    )
    rows = tuple(zip(features.names, words, map(value_text, features(c))))
    return Table(title, ("feature", "word", "value"), rows)
