"""A derivation that can be stepped through, taken back, and steered by hand."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import islice
from typing import TypeVar

from malt_ref.derivation import Derivation
from malt_ref.features import FeatureModel, Features, get_features
from malt_ref.formats import given
from malt_ref.graph import Sentence
from malt_ref.model import Model
from malt_ref.model.defaults import features_for
from malt_ref.parser import Step
from malt_ref.reach import Loss, Reach
from malt_ref.reach.arc_rules import built_in
from malt_ref.reach.continuations import key
from malt_ref.render.content.history import YOURS
from malt_ref.render.evidence import Evidence
from malt_ref.support.errors import IllegalMove, MaltError
from malt_ref.systems import Config, Move, get_system
from malt_ref.systems.failures import most_moves
from malt_ref.teaching.checker.advice import best_move
from malt_ref.teaching.checker.findings import label_fault
from malt_ref.teaching.checker.notation import read_moves
from malt_ref.teaching.debugger.breakpoints import Breakpoint, read_breakpoint
from malt_ref.wellformed import require_tree

S = TypeVar("S", bound="Stepper")


class Stepper:
    """Follows the oracle, or a model. The methods that move return the stepper."""

    def __init__(
        self,
        sentence: Sentence,
        system: object = None,
        root: str | None = None,
        *,
        model: Model | None = None,
        features: Features | None = None,
    ) -> None:
        if model is None and hasattr(system, "derive") and hasattr(system, "parser"):
            raise MaltError("to follow a model, name it: Debugger(sentence, model=…)")
        if model and (system or root or features):
            raise MaltError("a model brings its own system, root and features; leave those out")
        if model:
            followed = model.derive(sentence)
        else:
            require_tree(given.sentence(sentence))
            followed = Derivation(get_system(system or "arc-eager", root), sentence, (), sentence)
        self.system, self.sentence = followed.system, followed.sentence
        self.gold, self.guide = followed.gold, followed.guide
        self.evidence = self.guide and Evidence(self.guide, self.sentence)
        self.reach = None if self.gold is None else Reach(self.system, self.gold, prompt=True)
        self.steps: list[Step] = []
        self.breakpoints: list[Breakpoint] = []
        self.stopped_by: Breakpoint | None = None
        self._features = None if features is None else get_features(features)
        self._patience = most_moves(sentence)
        self._in_reach: list[bool | None] = []
        self._path = {self._key(c): move for c, move, _ in followed or self._oracle_steps()}

    @property
    def position(self) -> int:
        """The number of moves made."""
        return len(self.steps)

    @property
    def config(self) -> Config:
        return self.steps[-1].after if self.steps else self.system.initial(self.sentence)

    @property
    def derivation(self) -> Derivation:
        """The steps so far, for any table or picture."""
        return Derivation(self.system, self.sentence, tuple(self.steps), self.gold, self.guide)

    @property
    def on_path(self) -> bool:
        """Whether the oracle or the model would have come here by itself."""
        return self._key(self.config) in self._path

    @property
    def next(self) -> Step | None:
        """The step that `step` would make, or None at the end."""
        return self.step_from(self.config, self.position)

    def step_from(self, c: Config, position: int) -> Step | None:
        """What the oracle or the model does in the configuration after so many of our moves."""
        if not self.system.legal(c):
            return None
        move = self._path.get(self._key(c))
        if move is None and self.guide:
            move = self.guide.decide(c)
        if move is None and self.reach:
            move = best_move(self.reach, c, hopeful=bool(self.in_reach(position)))
        return Step(c, move, self.system.apply(c, move)) if move else None

    @property
    def feature_model(self) -> FeatureModel:
        """The model's features, or those given, or those that k-NN uses with this system."""
        if self._features is None:
            default = features_for(self.system.name, "knn")
            self._features = self.guide.features if self.guide else get_features(default)
        return self._features

    def step(self: S, count: int = 1) -> S:
        return self.goto(self.position + count)

    def back(self: S, count: int = 1) -> S:
        """Take moves back, your own too."""
        return self.goto(self.position - count)

    def restart(self: S) -> S:
        return self.goto(0)

    def goto(self: S, position: int) -> S:
        """Go back or on until so many moves are made, or the parse ends."""
        position, self.stopped_by = max(position, 0), None
        del self.steps[position:], self._in_reach[position + 1 :]
        while self.position < position and (step := self.next):
            self._advance(step)
        return self

    def run(self: S) -> S:
        """Go on to a breakpoint, stopping before the move that it names, or to the end."""
        start, stopped_by, self.stopped_by = self.position, self.stopped_by, None
        while True:
            step = self.next
            # There is one first error, so it must not be passed just because it comes at once.
            points = [
                point
                for point in self.breakpoints
                if self.position > start or (point.kind == "error" and point != stopped_by)
            ]
            self.stopped_by = next((point for point in points if self._stops(point, step)), None)
            if self.stopped_by or step is None:
                return self
            self._advance(step)

    def move(self: S, moves: str | Move) -> S:
        """Make moves of your own. If one is illegal, `IllegalMove` says why and none is made."""
        labels = (self.gold or self.sentence).labels
        chosen = read_moves(moves, self.system, labels) if isinstance(moves, str) else [moves]
        start, self.stopped_by = self.position, None
        for number, move in enumerate(chosen, 1):
            if objection := self.system.objection(self.config, move.kind):
                self.goto(start)
                which = f" (number {number} of these, so none is made)" * (len(chosen) > 1)
                raise IllegalMove(f"{move}{which} is illegal: {objection}")
            move = Move(move.kind, self._label(move)).because(YOURS)
            self.steps.append(Step(self.config, move, self.system.effect(self.config, move)))
        return self

    def break_on(self, what: str | int) -> Breakpoint:
        """Add a breakpoint: `LA`, `LA+amod`, `label amod`, `word news`, `step 7` or `error`."""
        point = read_breakpoint(str(what), self.system, self.gold or self.sentence)
        if point.kind == "error":
            self.require_gold()
        if point not in self.breakpoints:
            self.breakpoints.append(point)
        return point

    def lost(self) -> list[Loss]:
        """The gold arcs that no continuation can build, each with the move that lost it."""
        return self.require_gold().losses(self.steps)

    def in_reach(self, position: int) -> bool | None:
        """Whether the gold heads were all in reach after so many moves; None if that is unknown."""
        known, reach = self._in_reach, self.require_gold()
        while len(known) <= position:
            c = self.steps[len(known) - 1].after if known else self.system.initial(self.sentence)
            # Where one search has given up, those that follow would too, and each takes a while.
            hopeful = not known or known[-1]
            known.append(
                reach.tree(c) if hopeful else False if reach.plainly_lost(c) else known[-1]
            )
        return known[position]

    def departs(self, step: Step, position: int) -> bool:
        """Whether a step from that position takes the parse further from the gold tree."""
        reach = self.require_gold()
        return bool(
            label_fault(step, reach.gold)
            or reach.plainly_lost(step.after) != reach.plainly_lost(step.before)
            or (self.in_reach(position) and reach.tree(step.after) is False)
        )

    def require_gold(self) -> Reach:
        if self.reach is None:
            raise MaltError("this sentence has no gold tree to compare with; take one that has")
        return self.reach

    def _stops(self, point: Breakpoint, step: Step | None) -> bool:
        if point.kind == "error" and step:
            earlier = (self.departs(made, k) for k, made in enumerate(self.steps))
            return self.departs(step, self.position) and not any(earlier)
        return point.names(self.position, step)

    def _advance(self, step: Step) -> None:
        if self.position >= self._patience:
            raise MaltError(f"{self.system.name} has not ended in {self.position:,} moves")
        self.steps.append(step)

    def _key(self, c: Config) -> Hashable:
        return key(c), self.guide and c.labels  # labels sway a model, but not an oracle

    def _label(self, move: Move) -> str | None:
        """A move typed with no label gets the model's best, or the gold label of its dependent."""
        if not (arc := self.system.arc(self.config, move)):
            return None
        gold = self.gold.labels[arc.dependent] if self.gold else None
        if move.label is not None:
            return gold if gold and gold.casefold() == move.label.casefold() else move.label
        if not self.guide:
            return gold
        ranked = [*map(Move.read, self.guide.classifier.rank(self.guide.features(self.config)))]
        moves = [step.move, *ranked] if (step := self.next) else ranked
        return next((other.label for other in moves if other.kind == move.kind), gold)

    def _oracle_steps(self) -> Iterator[Step]:
        """As far as they are legal, even if wrong: it may be the oracle that is being debugged."""

        def made(reach: Reach, c: Config) -> Iterator[Step]:
            while not self.system.terminal(c) and (move := reach.hint(c)):
                yield Step(c, move, c := self.system.effect(c, move))

        if self.reach and not (built_in(self.system) and self.in_reach(0) is False):
            yield from islice(made(self.reach, self.config), self._patience)
