"""The debugger's state: a derivation in which the user can make, undo and choose moves."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from malt_ref.derivation import Derivation, unstarted
from malt_ref.features import FeatureModel, Features, get_features
from malt_ref.formats import given
from malt_ref.graph import Sentence
from malt_ref.model import Model
from malt_ref.model.defaults import features_for
from malt_ref.parser import Step
from malt_ref.reach import Loss, Reach
from malt_ref.reach.arc_rules import built_in
from malt_ref.reach.continuations import key
from malt_ref.render.content.history import USER_MOVE
from malt_ref.render.evidence import Evidence
from malt_ref.support.errors import IllegalMove, MaltError
from malt_ref.systems import Config, Move, get_system
from malt_ref.systems.failures import most_moves
from malt_ref.teaching.checker.advice import best_move
from malt_ref.teaching.checker.findings import label_error
from malt_ref.teaching.checker.notation import read_moves
from malt_ref.teaching.debugger.breakpoints import Breakpoint, read_breakpoint
from malt_ref.wellformed import require_tree

S = TypeVar("S", bound="Stepper")


class Stepper:
    """Steps forwards and backwards through one parse, following the oracle or a trained model.

    The methods that make or undo moves return the stepper, so calls can be chained. `lift` names a
    pseudo-projective scheme for the oracle, as in `derive`.
    """

    def __init__(
        self,
        sentence: Sentence,
        system: object = None,
        root: str | None = None,
        *,
        model: Model | None = None,
        features: Features | None = None,
        lift: str | None = None,
    ) -> None:
        if model is None and hasattr(system, "derive") and hasattr(system, "parser"):
            raise MaltError("a model must be passed by keyword; write Debugger(sentence, model=…)")
        if model and (system or root or features):
            raise MaltError(
                "a model has its own system, root and features; when you pass model=…, leave out "
                "those three arguments"
            )
        if model and lift:
            raise MaltError("a model has its own pseudo-projective scheme; leave out `lift`")
        if model:
            followed = model.derive(sentence)
        else:
            require_tree(given.sentence(sentence))
            followed = unstarted(sentence, get_system(system or "arc-eager", root), lift)
        self._followed = followed
        self.system, self.sentence = followed.system, followed.sentence
        self.gold, self.guide = followed.gold, followed.guide
        self.evidence = self.guide and Evidence(self.guide, self.sentence)
        self.reach = None if self.gold is None else Reach(self.system, self.gold, interactive=True)
        self.steps: list[Step] = []
        self.breakpoints: list[Breakpoint] = []
        self.stopped_by: Breakpoint | None = None
        self._features = None if features is None else get_features(features)
        self._move_limit = most_moves(sentence)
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
        """The steps made so far, as a `Derivation` that can be shown as a table or a picture."""
        return replace(self._followed, steps=tuple(self.steps))

    @property
    def on_path(self) -> bool:
        """Whether the oracle or the model reaches this configuration when it makes every move."""
        return self._key(self.config) in self._path

    @property
    def next(self) -> Step | None:
        """The step that the oracle or the model would make next; None if the parse has ended."""
        return self.step_from(self.config, self.position)

    def step_from(self, c: Config, position: int) -> Step | None:
        """Return the step that the oracle or the model makes in `c`, or None if there is none.

        `c` must be the configuration after the first `position` moves of the current derivation.
        """
        if not self.system.legal(c):
            return None
        move = self._path.get(self._key(c))
        if move is None and self.guide:
            move = self.guide.decide(c)
        if move is None and self.reach:
            move = best_move(self.reach, c, seek_tree=bool(self.in_reach(position)))
        return Step(c, move, self.system.apply(c, move)) if move else None

    @property
    def feature_model(self) -> FeatureModel:
        """The feature model whose values the debugger shows.

        It is the trained model's if there is one. Otherwise it is the one that the user gave, or
        the one that k-NN uses by default with this transition system.
        """
        if self._features is None:
            default = features_for(self.system.name)
            self._features = self.guide.features if self.guide else get_features(default)
        return self._features

    def step(self: S, count: int = 1) -> S:
        """Make the next `count` moves of the oracle or the model."""
        return self.goto(self.position + count)

    def back(self: S, count: int = 1) -> S:
        """Undo the last `count` moves, including any that the user chose."""
        return self.goto(self.position - count)

    def restart(self: S) -> S:
        return self.goto(0)

    def goto(self: S, position: int) -> S:
        """Undo or make moves until `position` moves have been made, or the parse ends."""
        position, self.stopped_by = max(position, 0), None
        del self.steps[position:], self._in_reach[position + 1 :]
        while self.position < position and (step := self.next):
            self._advance(step)
        return self

    def run(self: S) -> S:
        """Make moves until a breakpoint matches or the parse ends.

        It stops before the matching move, and sets `stopped_by` to the breakpoint.
        """
        start, stopped_by, self.stopped_by = self.position, self.stopped_by, None
        while True:
            step = self.next
            # Breakpoints are ignored at the starting position, so that `run` makes progress. The
            # exception is `error`: it matches only once in a parse, so it must not be missed.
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
        """Make one or more moves that the user chooses, such as `"SH LA+det"`.

        If any of them is illegal, none is made, and `IllegalMove` is raised with the reason.
        """
        labels = (self.gold or self.sentence).labels
        chosen = read_moves(moves, self.system, labels) if isinstance(moves, str) else [moves]
        start, self.stopped_by = self.position, None
        for number, move in enumerate(chosen, 1):
            if objection := self.system.objection(self.config, move.kind):
                self.goto(start)
                which = f" (move {number} in your list; none was made)" if len(chosen) > 1 else ""
                raise IllegalMove(f"{move}{which} is illegal: {objection}")
            move = Move(move.kind, self._label(move)).because(USER_MOVE)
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
        """Return the gold arcs that can no longer be built, each with the move that lost it."""
        return self.require_gold().losses(self.steps)

    def in_reach(self, position: int) -> bool | None:
        """Whether the gold tree could still be built after `position` moves; None if unknown.

        Labels are ignored.
        """
        known, reach = self._in_reach, self.require_gold()
        while len(known) <= position:
            c = self.steps[len(known) - 1].after if known else self.system.initial(self.sentence)
            # After one search has reached its limit, later ones would too. Skip them to save time.
            was_in_reach = not known or known[-1]
            known.append(
                reach.tree(c)
                if was_in_reach
                else False
                if reach.lost_without_search(c)
                else known[-1]
            )
        return known[position]

    def departs(self, step: Step, position: int) -> bool:
        """Whether a step has a wrong label, or makes a gold arc or the gold tree impossible.

        `position` is the number of moves before the step.
        """
        reach = self.require_gold()
        return bool(
            label_error(step, reach.gold)
            or reach.lost_without_search(step.after) != reach.lost_without_search(step.before)
            or (self.in_reach(position) and reach.tree(step.after) is False)
        )

    def require_gold(self) -> Reach:
        """Return the `Reach`, which finds the gold arcs that can still be built.

        Raise `MaltError` if the sentence has no gold tree.
        """
        if self.reach is None:
            remedy = "use a sentence from a treebank"
            raise MaltError(f"this sentence has no gold tree to compare with; {remedy}")
        return self.reach

    def _stops(self, point: Breakpoint, step: Step | None) -> bool:
        """Whether the breakpoint matches now, when `step` is the next step (None at the end)."""
        if point.kind == "error" and step:
            earlier = (self.departs(made, k) for k, made in enumerate(self.steps))
            return self.departs(step, self.position) and not any(earlier)
        return point.matches(self.position, step)

    def _advance(self, step: Step) -> None:
        """Add a step to the derivation. Raise `MaltError` if the parse seems never to end."""
        if self.position >= self._move_limit:
            cause = f"the parse with {self.system.name} has not ended in {self.position:,} moves"
            raise MaltError(f"{cause}; check that its moves lead to a terminal configuration")
        self.steps.append(step)

    def _key(self, c: Config) -> Hashable:
        """Return a dictionary key for a configuration. It includes the labels if there is a model.

        Labels can affect a model's move, but not an oracle's.
        """
        return key(c), self.guide and c.labels

    def _label(self, move: Move) -> str | None:
        """Return the label for a move that the user typed, or None if the move builds no arc.

        If the user gave no label, use the model's best one, or else the dependent's gold label.
        """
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
        """Yield the oracle's steps from the start, for as long as its moves are legal.

        Wrong moves are included, because the user may be debugging the oracle itself. Nothing is
        yielded if a built-in system cannot derive the gold tree.
        """

        def made(reach: Reach, c: Config) -> Iterator[Step]:
            while not self.system.terminal(c) and (move := reach.hint(c)):
                yield Step(c, move, c := self.system.effect(c, move))

        if self.reach and not (built_in(self.system) and self.in_reach(0) is False):
            yield from islice(made(self.reach, self.config), self._move_limit)
