"""Why a guide made a move: its best legal runner-up, and the evidence between those two.

Each kind of classifier has a file here that turns its decision into `comparison`s. The debugger and
the player only show them.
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
from malt_ref.model.origins import Origin, RememberingGuide
from malt_ref.parser import Step
from malt_ref.render.evidence.beams import Beams
from malt_ref.render.evidence.comparison import Comparison, lead
from malt_ref.render.evidence.neighbours import Neighbourhood
from malt_ref.render.evidence.weights import by_support_vectors, by_weights
from malt_ref.render.tables import cell_text
from malt_ref.search.beam import BeamGuide
from malt_ref.search.stages import Factored
from malt_ref.support.table import Table
from malt_ref.systems import Config, Move


class Decision(NamedTuple):
    move: Move
    runner_up: Move | None
    reason: str  # what follows the move's name in a sentence about it
    blocked: str = ""  # about an illegal move that would have won
    comparisons: Sequence[Comparison] = ()
    neighbourhood: Neighbourhood | None = None


class Evidence:
    """Explains the steps of one guide on one sentence."""

    def __init__(self, guide: Guide, sentence: Sentence) -> None:
        self.guide, self.sentence = guide, sentence

    @cached_property
    def beams(self) -> Beams | None:
        if isinstance(self.guide, BeamGuide) and self.guide.width > 1:
            return Beams(self.guide, self.sentence)
        return None

    def decision(self, step: Step, position: int) -> Decision:
        """Of a step that the guide makes after so many moves."""
        if forced := forced_move(self.guide.system, step.before):
            made = Decision(step.move, None, forced.reason(self.sentence))
        elif isinstance(self.guide.classifier, Factored):
            made = self._in_two_stages(self.guide.classifier, step)
        else:
            made = self._at_once(step)
        if not self.beams:
            return made
        if self.beams.holds(step, position):
            return made._replace(comparisons=[self.beams.comparison(position), *made.comparisons])
        aside = Comparison("beam", "this is off the path that it found, so the best move here wins")
        return made._replace(comparisons=[aside, *made.comparisons])

    def _in_two_stages(self, both: Factored, step: Step) -> Decision:
        c, move, _ = step
        x, names = self.guide.features(c), self.guide.features.names
        legal = self.guide.system.legal(c)
        # A kind that was never legal in training has no weights, and its score of 0 means nothing.
        weighed = {kind for d in symbols(x) for kind in both.kinds.weights.get(d, {})}
        kinds = [kind for kind in both.kinds.rank(x) if kind in weighed or kind in legal]
        other_kind = next((kind for kind in kinds if kind in legal and kind != move.kind), None)
        labels = both.within[move.kind]
        other_label = next((name for name in labels.rank(x) if name != str(move)), None)
        comparisons = [Comparison("kind", f"{move.kind} is the only legal kind of move")]
        if other_kind:
            comparisons = [by_weights("kind", both.kinds, x, names, move.kind, other_kind)]
        if other_label:
            comparisons.append(by_weights("label", labels, x, names, str(move), other_label))
        runner_up = both.within[other_kind].best(x)[0] if other_kind else other_label
        return self._decided(step, runner_up, map(Move, kinds))._replace(comparisons=comparisons)

    def _at_once(self, step: Step) -> Decision:
        c, chosen, classifier = step.before, str(step.move), self.guide.classifier
        x, names = self.guide.features(c), self.guide.features.names
        legal = self.guide.system.legal(c)
        ranked = [Move.read(name) for name in classifier.rank(x)]
        runner_up = next((str(m) for m in ranked if m.kind in legal and m != step.move), None)
        made, comparisons, part = self._decided(step, runner_up, ranked), [], 0
        if isinstance(classifier, SplitClassifier):
            part = list(classifier.parts).index(classifier.route(x)[0])
            split, classifier, x, names = _routed(classifier, x, names)
            comparisons.append(split)
        if isinstance(classifier, IB1 | IGTree):
            near = Neighbourhood(classifier, x, names, chosen, lambda row: self._origin(part, row))
            comparisons.append(near.comparison(*filter(None, (chosen, runner_up))))
            return made._replace(comparisons=comparisons, neighbourhood=near)
        if runner_up and step.move in ranked:
            comparisons += between(classifier, x, names, chosen, runner_up)
        return made._replace(comparisons=comparisons)

    def _decided(self, step: Step, runner_up: str | None, ranked: Iterable[Move]) -> Decision:
        best = next(iter(ranked), step.move)
        objection = self.guide.system.objection(step.before, best.kind)
        blocked = f"{best} would have won, but {objection}" if objection else ""
        reason = step.move.reason(self.sentence) or (
            f"the runner-up is {runner_up}"
            if runner_up
            else "the learner backs no other legal move"
        )
        return Decision(step.move, Move.read(runner_up) if runner_up else None, reason, blocked)

    def _origin(self, part: int, row: int) -> Origin | None:
        return self.guide.origin(part, row) if isinstance(self.guide, RememberingGuide) else None


def _routed(
    split: SplitClassifier, x: Instance, names: tuple[str, ...]
) -> tuple[Comparison, Classifier, Instance, tuple[str, ...]]:
    """Which part decides; and that part, with the instance and the names as it sees them."""
    f, (value, seen) = split.feature, split.route(x)
    which = "of the rare values" if value is POOL else f"for {value_text(value)}"
    said = f"{names[f]} is {value_text(x[f])}, so the classifier {which} decides"
    names = names if len(seen) == len(x) else (*names[:f], *names[f + 1 :])
    return Comparison("split", said), split.parts[value], seen, names


def between(
    classifier: Classifier, x: Instance, names: Sequence[str], chosen: str, runner_up: str
) -> list[Comparison]:
    """The evidence between two classes. A classifier that is made of others asks them in turn."""
    if hasattr(classifier, "comparisons"):
        return list(classifier.comparisons(x, names, chosen, runner_up))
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
    claim = f"{chosen} scores {cell_text(a)} and {runner_up} {cell_text(b)}: {lead(a - b)}"
    own = (
        Comparison("", table.title, table.columns, [(row, ()) for row in table.rows])
        for table in classifier.explain(x, names)
    )
    return [Comparison("scores", claim), *own]


def feature_table(features: FeatureModel, c: Config, title: str = "") -> Table:
    """Each feature, the words that it addresses, and its value."""
    words = (
        " ".join("-" if node is None else c.sentence.name(node) for node in nodes)
        for nodes in features.addressed(c)
    )
    rows = tuple(zip(features.names, words, map(value_text, features(c))))
    return Table(title, ("feature", "word", "value"), rows)
