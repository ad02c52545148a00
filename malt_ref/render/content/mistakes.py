"""Finds the wrong moves of a derivation, and explains each one."""

from collections.abc import Sequence

from malt_ref.derivation import Derivation
from malt_ref.graph import ROOT, Arc, Sentence
from malt_ref.parser import Step
from malt_ref.reach import Reach
from malt_ref.render.content.configuration import added
from malt_ref.render.content.diagram import verdict
from malt_ref.support.errors import MaltError, counted
from malt_ref.systems import TransitionSystem
from malt_ref.wellformed import is_tree


def mistakes(derivation: Derivation) -> dict[int, str]:
    """Return an explanation of each wrong move, keyed by the move's index in the derivation.

    A move is wrong if it builds a wrong arc, or if the system's `cost` says that it loses a gold
    arc. If the system has no `cost` and the tree is wrong, the first move that differs from the
    oracle's also counts as wrong. Without a gold tree, the result is empty.

    If the closing step leaves a word that it changes with a wrong arc, that is explained too. Its
    key is `derivation.last_step`, so each key is the step at which the player shows the error.
    """
    system, gold = derivation.system, derivation.gold
    if gold is None or not is_tree(gold):
        return {}
    has_wrong_head = derivation.tree.heads != gold.heads  # if not, no move can have lost an arc
    cost, found = getattr(system, "cost", None), {}
    for k, step in enumerate(derivation):
        if wrong := _wrong_arc(added(step.before, step.after), gold):
            found[k] = wrong
        elif has_wrong_head and cost and (lost := cost(step.before, step.move.kind, gold)) > 0:
            found[k] = f"it puts {counted(lost, 'gold arc')} out of reach"
    if has_wrong_head and cost is None:
        found |= _first_departure(system, derivation.steps[: min(found, default=None)], gold)
    closed = [change.after for change in derivation.closing]
    if wrong := _wrong_arc(closed, derivation.gold_output or gold):
        found[derivation.last_step] = wrong
    return found


def deciding_step(derivation: Derivation, node: int) -> int:
    """Return the step at which a picture best shows how a word got its arc in the output.

    This is usually the step just before the move that gives the word a head, or makes its gold head
    impossible. It is the closing step if that changes the word's arc, unless the word's head is
    wrong and an earlier move is the cause. With no gold tree or no such move, it is the last step.
    """
    gold, right, last = derivation.gold, derivation.gold_output, derivation.last_step
    if gold is None or right is None or node == ROOT:
        return last
    if any(change.after.dependent == node for change in derivation.closing):
        is_wrong = derivation.after_closing.heads[node] != right.heads[node]
        if not is_wrong or derivation.tree.heads[node] == gold.heads[node]:
            return last
    reach, arc = Reach(derivation.system, gold), Arc(gold.heads[node] or ROOT, node)
    configs = derivation.configs[1:]
    decided = (c.heads[node] is not None or not reach.may_end_with(c, arc) for c in configs)
    return next((k for k, done in enumerate(decided) if done), last)


def _wrong_arc(arcs: list[Arc], gold: Sentence) -> str | None:
    """Return a message if one of the arcs has a wrong head or label, or else None."""
    for arc in reversed(arcs):
        node, error = arc.dependent, verdict(arc, gold)
        if error == "wrong-head":
            return f"the gold head of {gold.name(node)} is {gold.name(gold.heads[node] or ROOT)}"
        if error:
            return f"the gold label of {gold.name(node)} is {gold.labels[node]}"
    return None


def _first_departure(
    system: TransitionSystem, steps: Sequence[Step], gold: Sentence
) -> dict[int, str]:
    """Return {index: message} for the first move that differs from the oracle's, or else {}."""
    for k, (c, move, _) in enumerate(steps):
        try:
            right = system.oracle(c, gold)
        except MaltError:
            break
        if right != move and not system.objection(c, right.kind):
            return {k: f"the oracle would choose {right}"}
    return {}
