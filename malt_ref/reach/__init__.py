"""Find out what can still be built from a configuration: each gold arc, and the whole gold tree.

A *continuation* is a sequence of legal moves from a configuration to a terminal one. An arc or a
tree is *in reach* if some continuation ends with it, and *lost* if none does. Labels are ignored.

Arcs and the tree are different questions. A system is *arc-decomposable* (Goldberg and Nivre 2013)
if arcs that can each be built can also be built together. Arc-eager is. Arc-standard is not, so
there a move can lose the tree before any single arc is lost.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from malt_ref.graph import ROOT, Arc, Sentence
from malt_ref.parser import Step
from malt_ref.reach import arc_rules
from malt_ref.reach.continuations import (
    SystemProperties,
    Undecided,
    key,
    observe_properties,
    search,
)
from malt_ref.systems import SH, SW, Config, Move, TransitionSystem

SHORT_SEARCH = 0.05  # the fraction of the search limit that a short search may use


class Loss(NamedTuple):
    """A gold arc that can no longer be built, and the move that made it impossible.

    `step` is the number of that move, counted from 1. Step 0 means that the system could never have
    built the arc. If a search reached its limit, `exact` is False, and the arc was lost by that
    move or by an earlier one.
    """

    arc: Arc
    step: int
    move: Move | None
    exact: bool = True


class Reach:
    """Tells which arcs of one gold tree a transition system can still build from a configuration.

    An answer of None means unknown: a search reached its limit. If `interactive` is set, a built-in
    system uses only short searches, so it answers quickly but more often with None. `properties` is
    the result of `observe_properties` for the system. Give it to save time if there are many trees.
    """

    def __init__(
        self,
        system: TransitionSystem,
        gold: Sentence,
        interactive: bool = False,
        properties: SystemProperties | None = None,
    ) -> None:
        self.system, self.gold, self._interactive = system, gold, interactive
        self._gold_arcs = gold.graph.arcs
        known = arc_rules.built_in(system)
        self._rule = arc_rules.RULES[known.name] if known else None
        self._properties = (
            SystemProperties(True, False)
            if known
            else properties or observe_properties(system, gold)
        )
        # A built-in oracle builds a gold arc as soon as that is safe. Waiting never helps, so the
        # oracle finds the gold tree whenever it can still be built. Systems with SW are the
        # exception. In a swap system, a word that is not yet attached can be swapped down the
        # stack to uncover others. In the two-planar system, a move that builds nothing may be
        # needed between two switches.
        self._complete_oracle = known.oracle if known and SW not in known.kinds else None
        self._plans: dict[Hashable, Sequence[Step] | Undecided | None] = {}

    @property
    def has_rule(self) -> bool:
        """Whether a rule in `arc_rules` finds this system's lost arcs, so no search is needed."""
        return self._rule is not None

    @property
    def has_complete_oracle(self) -> bool:
        """Whether the oracle finds a way to the gold tree from every configuration that has one.

        No search is then needed. This is true of the built-in systems with no swap or switch move.
        """
        return self._complete_oracle is not None

    def arc(self, c: Config, arc: Arc) -> bool | None:
        """Whether this gold arc is built or can still be built. None means unknown."""
        if not self.may_end_with(c, arc):
            return False
        if self._rule:
            return True
        whole = self._plans.get((key(c), None))
        return True if isinstance(whole, Sequence) else _found(self._plan(c, arc))

    def tree(self, c: Config) -> bool | None:
        """Whether the whole gold tree can still be built. None means unknown."""
        return _found(self._plan(c, None))

    def plan(self, c: Config) -> Sequence[Step]:
        """Return steps that lead from `c` to the gold tree, or no steps if no way was found."""
        plan = self._plan(c, None)
        return plan if isinstance(plan, Sequence) else ()

    def lost(self, c: Config) -> list[Arc]:
        """Return the gold arcs that can no longer be built."""
        return [arc for arc in self._gold_arcs if self.arc(c, arc) is False]

    def undecided(self, c: Config) -> list[Arc]:
        """Return the gold arcs that may or may not be lost, because a search reached its limit."""
        return [arc for arc in self._gold_arcs if self.arc(c, arc) is None]

    def may_end_with(self, c: Config, arc: Arc) -> bool:
        """Test quickly, with no search, whether the finished parse can still contain this arc.

        False means that it cannot. True means only that it may, unless `has_rule` says that the
        test is exact for this transition system.
        """
        wanted, present = self._head(arc), c.heads[arc.dependent]
        if present == wanted:
            return True
        if self.system.terminal(c) or (present is not None and self._properties.keeps_heads):
            return False
        rule = self._rule or (arc_rules.both_available if self._properties.forgets_words else None)
        return wanted is None or rule is None or rule(c, wanted, arc.dependent)

    def lost_without_search(self, c: Config) -> list[Arc]:
        """Return the gold arcs that a quick test, with no search, shows can no longer be built.

        For a built-in system, these are all the lost arcs.
        """
        return [arc for arc in self._gold_arcs if not self.may_end_with(c, arc)]

    def losses(self, steps: Sequence[Step]) -> list[Loss]:
        """Return each gold arc that these steps made impossible, with its move, earliest first."""
        configs, losses = self._configs(steps), []
        for arc in self.lost(configs[-1]):
            number, exact = _first_failure(configs, partial(self.arc, arc=arc))
            losses.append(Loss(arc, number, steps[number - 1].move if number else None, exact))
        return sorted(losses, key=lambda loss: loss.step)

    def first_fatal_move(self, steps: Sequence[Step]) -> tuple[int, bool] | None:
        """Find the first move after which the gold tree can no longer be built.

        Return its number, counted from 1, and whether it is certain that no earlier move lost the
        tree. Return None if the tree is not known to be lost.
        """
        configs = self._configs(steps)
        first_loss = bisect_left(configs, True, key=lambda c: bool(self.lost_without_search(c)))
        configs = configs[: first_loss + 1]
        return _first_failure(configs, self.tree) if self.tree(configs[-1]) is False else None

    def hint(self, c: Config, gold: Sentence | None = None) -> Move | None:
        """Return the static oracle's move, or None if the oracle fails or its move is illegal.

        The oracle aims at `gold` if that is given, and otherwise at this object's gold tree.
        """
        try:
            move = self.system.oracle(c, gold or self.gold)
        except Exception:  # a static oracle may fail in any way after moves that were not its own
            return None
        return move if isinstance(move, Move) and not self.system.objection(c, move.kind) else None

    def _configs(self, steps: Sequence[Step]) -> list[Config]:
        """Return the initial configuration, and the configuration after each step."""
        return [self.system.initial(self.gold), *(step.after for step in steps)]

    def _head(self, arc: Arc) -> int | None:
        """Return the head that the arc's dependent must have at the end of the parse.

        This is the arc's head, but None for an arc from node 0 if the system does not use node 0.
        """
        return None if arc.head == ROOT and self.system.root == "none" else arc.head

    def _plan(self, c: Config, arc: Arc | None) -> Sequence[Step] | Undecided | None:
        """Return steps from `c` that build the arc, or the whole gold tree if `arc` is None.

        Return None if that is impossible, and an `Undecided` if the search reached its limit. The
        results are cached.
        """
        if (key(c), arc) not in self._plans:
            try:
                plan = self._find(c, arc)
            except Undecided as error:
                self._plans[key(c), arc] = error
            else:
                self._plans[key(c), arc] = plan
                # Cache the rest of the plan for each later configuration. A caller that got a
                # different plan after every move might never finish the parse.
                for done, step in enumerate(plan or (), 1):
                    self._plans[key(step.after), arc] = plan and plan[done:]
        return self._plans[key(c), arc]

    def _find(self, c: Config, arc: Arc | None) -> list[Step] | None:
        """Return steps from `c` that build the arc, or the whole gold tree if `arc` is None.

        Return None if that is impossible. Use the oracle where it is enough, and otherwise search.
        """
        if self._complete_oracle:
            return self._follow_oracle(c)
        if self.has_rule:  # a system with SW: try a short search from here, and one after `_rewind`
            with suppress(Undecided):
                return self._search(c, arc, SHORT_SEARCH)
            opening = _rewind(self.system, c)
            with suppress(Undecided):
                if opening and (rest := self._search(opening[-1].after, arc, SHORT_SEARCH)):
                    return opening + rest
            if self._interactive:
                raise Undecided("a brief search gave up")
        return self._search(c, arc, 1)

    def _follow_oracle(self, c: Config) -> list[Step] | None:
        """Return the oracle's steps from `c` if they build the gold tree, or else None."""
        assert self._complete_oracle
        plan = []
        while not self.system.terminal(c):
            move = self._complete_oracle(self.system, c, self.gold)
            if self.system.objection(c, move.kind):
                return None
            plan.append(Step(c, move, c := self.system.effect(c, move)))
        return None if self.system.missing(c, self.gold) else plan

    def _search(self, start: Config, arc: Arc | None, effort: float) -> list[Step] | None:
        """Search for steps that build the arc, or the whole gold tree if `arc` is None.

        Return None if there are none. `effort` is the fraction of the search limit to use.
        """
        wanted = [(a, self._head(a)) for a in ([arc] if arc else self._gold_arcs)]

        def count_missing(c: Config) -> int | None:
            arcs = [a for a, head in wanted if c.heads[a.dependent] != head]
            return len(arcs) if all(self.may_end_with(c, a) for a in arcs) else None

        return search(self.system, start, count_missing, self.hint, effort)


def _rewind(system: TransitionSystem, c: Config) -> list[Step]:
    """Return steps that shift one word and then make the move SW for as long as it is legal.

    In a swap system this returns the words on the stack to the buffer, where they get a second
    chance to be attached. These steps build no arcs, so the ordinary search would try them last.
    """
    steps = [Step(c, Move(SH), c := system.effect(c, Move(SH)))] if c.buffer else []
    while SW in system.legal(c):
        steps.append(Step(c, Move(SW), c := system.effect(c, Move(SW))))
    return steps


def _found(plan: Sequence[Step] | Undecided | None) -> bool | None:
    """Return True if a search found a sequence of steps, False if none exists, None if unknown."""
    return None if isinstance(plan, Undecided) else plan is not None


def _first_failure(
    configs: list[Config], holds: Callable[[Config], bool | None]
) -> tuple[int, bool]:
    """Find the first configuration for which the test `holds` returns False.

    Return its index, and whether it is certainly the first. That is not certain if the test returns
    None (unknown) for the one before it. The test must be False for the last configuration, and
    must stay False once it is False, because this is a binary search.
    """
    last = len(configs) - 1
    # The last move is checked first, because it is most often the cause.
    if last and holds(configs[last - 1]) is False:
        last = bisect_left(configs, True, hi=last - 1, key=lambda c: holds(c) is False)
    return last, last == 0 or holds(configs[last - 1]) is True
