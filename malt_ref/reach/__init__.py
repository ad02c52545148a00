"""What can still be built from a configuration: each gold arc by itself, and the whole tree.

The two are different questions. A system is *arc-decomposable* (Goldberg and Nivre 2013) if arcs
that can each be built can also be built together. Arc-eager is; arc-standard is not, so there a
move can put the tree out of reach while no single arc is lost yet. Labels play no part here.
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
from malt_ref.reach.continuations import Habits, Undecided, habits, key, search
from malt_ref.systems import SH, SW, Config, Move, TransitionSystem

BRIEFLY = 0.05  # of the limit on a search


class Loss(NamedTuple):
    """A gold arc that no continuation can build, and the move that lost it, counted from 1.

    If a search gave up, `exact` is False: the arc was lost by that move or by an earlier one.
    Step 0 means that the system could never have built it.
    """

    arc: Arc
    step: int
    move: Move | None
    exact: bool = True


class Reach:
    """Answers for one system and one gold tree. None means that a search reached its limit.

    At a `prompt`, a built-in system answers at once, even if the answer is then more often None.
    """

    def __init__(self, system: TransitionSystem, gold: Sentence, prompt: bool = False) -> None:
        self.system, self.gold, self._prompt = system, gold, prompt
        known = arc_rules.built_in(system)
        self._rule = arc_rules.RULES[known.name] if known else None
        self._habits = Habits(True, False) if known else habits(system, gold)
        # A built-in oracle builds a gold arc as soon as that is safe, and delay never helps, so
        # it finds the tree from wherever the tree can be found. With SW delay can help: a word
        # that is not attached yet can be swapped down to uncover others, and a move that builds
        # nothing can come between two switches.
        self._sure_oracle = known.oracle if known and SW not in known.kinds else None
        self._plans: dict[Hashable, Sequence[Step] | Undecided | None] = {}

    @property
    def has_rule(self) -> bool:
        """Whether lost arcs are known with no search."""
        return self._rule is not None

    @property
    def sure(self) -> bool:
        """Whether the tree's reach is known with no search."""
        return self._sure_oracle is not None

    def arc(self, c: Config, arc: Arc) -> bool | None:
        """Whether some continuation ends with this gold arc."""
        if not self.may_end_with(c, arc):
            return False
        if self._rule:
            return True
        whole = self._plans.get((key(c), None))
        return True if isinstance(whole, Sequence) else _found(self._plan(c, arc))

    def tree(self, c: Config) -> bool | None:
        """Whether some continuation ends with all the gold arcs."""
        return _found(self._plan(c, None))

    def plan(self, c: Config) -> Sequence[Step]:
        """Steps that end with all the gold arcs, if any were found."""
        plan = self._plan(c, None)
        return plan if isinstance(plan, Sequence) else ()

    def lost(self, c: Config) -> list[Arc]:
        """The gold arcs that no continuation can build."""
        return [arc for arc in self.gold.graph.arcs if self.arc(c, arc) is False]

    def undecided(self, c: Config) -> list[Arc]:
        return [arc for arc in self.gold.graph.arcs if self.arc(c, arc) is None]

    def may_end_with(self, c: Config, arc: Arc) -> bool:
        """With no search: False is certain, and True only where the system has a rule."""
        wanted, present = self._head(arc), c.heads[arc.dependent]
        if present == wanted:
            return True
        if self.system.terminal(c) or (present is not None and self._habits.keeps_heads):
            return False
        rule = self._rule or (arc_rules.in_view if self._habits.forgets_words else None)
        return wanted is None or rule is None or rule(c, wanted, arc.dependent)

    def plainly_lost(self, c: Config) -> list[Arc]:
        """Those known to be lost with no search. For a built-in system that is all of them."""
        return [arc for arc in self.gold.graph.arcs if not self.may_end_with(c, arc)]

    def losses(self, steps: Sequence[Step]) -> list[Loss]:
        """The arcs that these steps have lost, in the order of their loss."""
        configs, losses = self._configs(steps), []
        for arc in self.lost(configs[-1]):
            number, exact = _first_failure(configs, partial(self.arc, arc=arc))
            losses.append(Loss(arc, number, steps[number - 1].move if number else None, exact))
        return sorted(losses, key=lambda loss: loss.step)

    def fatal(self, steps: Sequence[Step]) -> tuple[int, bool] | None:
        """The number of the move that put the tree out of reach, and whether that is exact."""
        configs = self._configs(steps)
        plain = bisect_left(configs, True, key=lambda c: bool(self.plainly_lost(c)))
        configs = configs[: plain + 1]
        return _first_failure(configs, self.tree) if self.tree(configs[-1]) is False else None

    def hint(self, c: Config, gold: Sentence | None = None) -> Move | None:
        """The static oracle's move, if it is legal."""
        try:
            move = self.system.oracle(c, gold or self.gold)
        except Exception:  # off its own path an oracle promises nothing, not even an answer
            return None
        return move if isinstance(move, Move) and not self.system.objection(c, move.kind) else None

    def _configs(self, steps: Sequence[Step]) -> list[Config]:
        return [self.system.initial(self.gold), *(step.after for step in steps)]

    def _head(self, arc: Arc) -> int | None:
        """The head that the dependent must end with. With no root node, a root word has none."""
        return None if arc.head == ROOT and self.system.root == "none" else arc.head

    def _plan(self, c: Config, arc: Arc | None) -> Sequence[Step] | Undecided | None:
        """Steps that end with one arc, or with all if none is named."""
        if (key(c), arc) not in self._plans:
            try:
                plan = self._find(c, arc)
            except Undecided as error:
                self._plans[key(c), arc] = error
            else:
                self._plans[key(c), arc] = plan
                # Whoever follows the plan must be given the rest of it, or might never arrive.
                for done, step in enumerate(plan or (), 1):
                    self._plans[key(step.after), arc] = plan and plan[done:]
        return self._plans[key(c), arc]

    def _find(self, c: Config, arc: Arc | None) -> list[Step] | None:
        if self._sure_oracle:
            return self._follow(c)
        if self.has_rule:  # a system with SW: try briefly as it is, and after a rewind
            with suppress(Undecided):
                return self._search(c, arc, BRIEFLY)
            opening = _rewind(self.system, c)
            with suppress(Undecided):
                if opening and (rest := self._search(opening[-1].after, arc, BRIEFLY)):
                    return opening + rest
            if self._prompt:
                raise Undecided("a brief search gave up")
        return self._search(c, arc, 1)

    def _follow(self, c: Config) -> list[Step] | None:
        assert self._sure_oracle
        plan = []
        while not self.system.terminal(c):
            move = self._sure_oracle(self.system, c, self.gold)
            if self.system.objection(c, move.kind):
                return None
            plan.append(Step(c, move, c := self.system.effect(c, move)))
        return None if self.system.missing(c, self.gold) else plan

    def _search(self, start: Config, arc: Arc | None, effort: float) -> list[Step] | None:
        wanted = [(a, self._head(a)) for a in ([arc] if arc else self.gold.graph.arcs)]

        def lacking(c: Config) -> int | None:
            arcs = [a for a, head in wanted if c.heads[a.dependent] != head]
            return len(arcs) if all(self.may_end_with(c, a) for a in arcs) else None

        return search(self.system, start, lacking, self.hint, effort)


def _rewind(system: TransitionSystem, c: Config) -> list[Step]:
    """Swap the next word down the stack, which gives all the words there a second chance.

    It builds nothing for many moves, so a search for arcs would try it last.
    """
    steps = [Step(c, Move(SH), c := system.effect(c, Move(SH)))] if c.buffer else []
    while SW in system.legal(c):
        steps.append(Step(c, Move(SW), c := system.effect(c, Move(SW))))
    return steps


def _found(plan: Sequence[Step] | Undecided | None) -> bool | None:
    return None if isinstance(plan, Undecided) else plan is not None


def _first_failure(
    configs: list[Config], holds: Callable[[Config], bool | None]
) -> tuple[int, bool]:
    """Where something stopped being possible, given that it is not possible at the end.

    What is out of reach stays so, which allows bisection. Most often the last move is to blame.
    """
    last = len(configs) - 1
    if last and holds(configs[last - 1]) is False:
        last = bisect_left(configs, True, hi=last - 1, key=lambda c: holds(c) is False)
    return last, last == 0 or holds(configs[last - 1]) is True
