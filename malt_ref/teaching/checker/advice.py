"""What to do in any configuration, also far from the static oracle's path."""

from typing import NamedTuple

from malt_ref.graph import ROOT, Arc, Sentence
from malt_ref.parser import Step
from malt_ref.pseudo_projective import Lifter
from malt_ref.reach import Reach
from malt_ref.reach.continuations import successors
from malt_ref.systems import Config, Move


class Option(NamedTuple):
    """A legal move, with the gold label of its dependent, and what it would do."""

    step: Step
    loses: list[Arc]  # the gold arcs that it would plainly put out of reach
    cost: int | None  # the system's own count, if it has a dynamic oracle


def options(reach: Reach, c: Config) -> list[Option]:
    system, gold, found = reach.system, reach.gold, []
    gone, cost = set(reach.plainly_lost(c)), getattr(system, "cost", None)
    for step in successors(system, c):
        move = Move(step.move.kind, gold.labels[arc.dependent] if (arc := step.arc) else None)
        after = system.effect(c, move)
        loses = [arc for arc in reach.plainly_lost(after) if arc not in gone]
        found.append(Option(Step(c, move, after), loses, cost and cost(c, move.kind, gold)))
    return found


def right_moves(reach: Reach, c: Config) -> list[Step]:
    """Each move after which the whole gold tree is known to be in reach."""
    return [option.step for option in options(reach, c) if reach.tree(option.step.after)]


def best_move(reach: Reach, c: Config, hopeful: bool = True) -> Move | None:
    """A move towards the gold tree if that is in reach, or else one that loses least.

    The second choice looks one move ahead, which is exact if the system is arc-decomposable.
    A caller who has no hope of the whole tree can say so, and spare a search.
    """
    if not (legal := options(reach, c)):
        return None
    if hopeful and (plan := reach.plan(c)):
        hint, kind = reach.hint(c), plan[0].move.kind
        if hint and hint.kind == kind:
            return hint
        move = next(option.step.move for option in legal if option.step.move.kind == kind)
        return move.because("a search finds that it keeps the gold tree in reach")
    hint = reach.hint(c, _patched(reach, c))
    best = min(legal, key=lambda o: (_harm(o), hint is None or hint.kind != o.step.move.kind))
    arc, move = best.step.arc, best.step.move
    if _harm(best):
        return move.because("every legal move loses a gold arc, and this one loses fewest")
    if arc and reach.gold.heads[arc.dependent] == arc.head:
        return move.because("{} is the gold head of {}", *arc[:2])
    if arc:
        rule = "{1} can no longer get its gold head, and {0} can take it with no further loss"
        return move.because(rule, *arc[:2])
    return move.because("it loses no gold arc that is still in reach")


def dead_end(reach: Reach, c: Config) -> tuple[list[Move], list[Option]]:
    """Play on with moves that lose no arc. Gives those, and the options once there are none.

    This is for the built-in systems, which always end, and whose lost arcs are all plain.
    """
    made: list[Move] = []
    while True:
        legal, hint = options(reach, c), reach.hint(c)
        if not (free := [option.step for option in legal if not option.loses]):
            return made, legal
        step = next((step for step in free if hint and hint.kind == step.move.kind), free[0])
        made.append(step.move)
        c = step.after


def _harm(option: Option) -> int:
    return len(option.loses) if option.cost is None else option.cost


def _patched(reach: Reach, c: Config) -> Sentence:
    """The gold tree, with each lost head replaced by the nearest ancestor that is still in reach.

    An oracle that waited for the lost heads would leave their dependents in the way of good arcs.
    For the same reason, crossing arcs that the system cannot build are lifted.
    """
    aim = Lifter().lift(reach.gold) if reach.system.projective else reach.gold
    heads = list(c.heads)
    for head, node, _ in aim.graph.arcs:
        while head != ROOT and not reach.may_end_with(c, Arc(head, node)):
            head = aim.heads[head] or ROOT
        heads[node] = head if c.heads[node] is None else c.heads[node]
    return reach.gold.with_arcs(heads, reach.gold.labels)
