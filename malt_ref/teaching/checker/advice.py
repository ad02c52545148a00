"""Find the best move in any configuration, even after mistakes, where a static oracle fails.

A gold arc or tree is "in reach" if some sequence of legal moves can still build it.
"""

from typing import NamedTuple

from malt_ref.graph import ROOT, Arc, Sentence
from malt_ref.parser import Step
from malt_ref.pseudo_projective import Lifter
from malt_ref.reach import Reach
from malt_ref.reach.continuations import successors
from malt_ref.systems import Config, Move


class Option(NamedTuple):
    """One legal move, with its cost and the gold arcs that it would make impossible.

    If the move builds an arc, its label is the gold label of the dependent.
    """

    step: Step
    loses: list[Arc]  # the gold arcs that it would make impossible, as found with no search
    cost: int | None  # from the system's dynamic oracle, or None if it has none


def options(reach: Reach, c: Config) -> list[Option]:
    """Return an `Option` for each legal move in the configuration."""
    system, gold, found = reach.system, reach.gold, []
    gone, cost = set(reach.lost_without_search(c)), getattr(system, "cost", None)
    for step in successors(system, c):
        move = Move(step.move.kind, gold.labels[arc.dependent] if (arc := step.arc) else None)
        after = system.effect(c, move)
        loses = [arc for arc in reach.lost_without_search(after) if arc not in gone]
        found.append(Option(Step(c, move, after), loses, cost and cost(c, move.kind, gold)))
    return found


def right_moves(reach: Reach, c: Config) -> list[Step]:
    """Return a step for each legal move after which the whole gold tree can still be built.

    A move is left out if the search reached its limit with no answer.
    """
    return [option.step for option in options(reach, c) if reach.tree(option.step.after)]


def best_move(reach: Reach, c: Config, seek_tree: bool = True) -> Move | None:
    """Return the best legal move, with the reason for it, or None if no move is legal.

    If the gold tree can still be built, this is a move towards it. Otherwise it is a move that
    loses the fewest gold arcs. That is the best choice if the system is arc-decomposable: if arcs
    that can each be built can always be built together. Pass `seek_tree=False` to skip the search
    for the whole gold tree.
    """
    if not (legal := options(reach, c)):
        return None
    if seek_tree and (plan := reach.plan(c)):
        hint, kind = reach.hint(c), plan[0].move.kind
        if hint and hint.kind == kind:
            return hint
        move = next(option.step.move for option in legal if option.step.move.kind == kind)
        return move.because("a search finds that it keeps the gold tree in reach")
    hint = reach.hint(c, _best_remaining_tree(reach, c))
    best = min(legal, key=lambda o: (_cost(o), hint is None or hint.kind != o.step.move.kind))
    arc, move = best.step.arc, best.step.move
    if _cost(best):
        return move.because("every legal move loses a gold arc, and this one loses fewest")
    if arc and reach.gold.heads[arc.dependent] == arc.head:
        return move.because("{} is the gold head of {}", *arc[:2])
    if arc:
        rule = "{1} can no longer get its gold head, and attaching it to {0} loses no more arcs"
        return move.because(rule, *arc[:2])
    return move.because("it loses no gold arc that is still in reach")


def dead_end(reach: Reach, c: Config) -> tuple[list[Move], list[Option]]:
    """Make moves that lose no gold arc, until every legal move would lose one.

    Return the moves made, and the legal moves at that point (none if the parse has ended). Use this
    only with built-in transition systems. With another system the loop may never end, and some lost
    arcs may not be noticed.
    """
    made: list[Move] = []
    while True:
        legal, hint = options(reach, c), reach.hint(c)
        if not (free := [option.step for option in legal if not option.loses]):
            return made, legal
        step = next((step for step in free if hint and hint.kind == step.move.kind), free[0])
        made.append(step.move)
        c = step.after


def _cost(option: Option) -> int:
    """Return the move's cost from the dynamic oracle, or else the number of gold arcs it loses."""
    return len(option.loses) if option.cost is None else option.cost


def _best_remaining_tree(reach: Reach, c: Config) -> Sentence:
    """Return a changed gold tree for the static oracle to aim at, after some gold arcs are lost.

    A word that can no longer get its gold head gets the nearest gold ancestor that is still
    possible. Otherwise the oracle would never attach that word, and it would block correct arcs.
    For the same reason, crossing arcs are lifted if the system cannot build them.
    """
    aim = Lifter().lift(reach.gold) if reach.system.projective else reach.gold
    heads = list(c.heads)
    for head, node, _ in aim.graph.arcs:
        while head != ROOT and not reach.may_end_with(c, Arc(head, node)):
            head = aim.heads[head] or ROOT
        heads[node] = head if c.heads[node] is None else c.heads[node]
    return reach.gold.with_arcs(heads, reach.gold.labels)
