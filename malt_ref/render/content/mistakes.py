"""Which moves of a derivation are wrong, and what to say of each."""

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
    """What is wrong with each move that is known to be, by the number of moves before it.

    A move is wrong if it builds a wrong arc, or if the system's `cost` says that it loses a gold
    one. Without `cost`, a wrong tree is also blamed on the first move that is not the oracle's.
    """
    system, gold = derivation.system, derivation.gold
    if gold is None or not is_tree(gold):
        return {}
    spoilt = derivation.tree.heads != gold.heads  # if not, no move can have lost an arc
    cost, found = getattr(system, "cost", None), {}
    for k, step in enumerate(derivation):
        if wrong := _wrong_arc(step, gold):
            found[k] = wrong
        elif spoilt and cost and (lost := cost(step.before, step.move.kind, gold)) > 0:
            found[k] = f"it puts {counted(lost, 'gold arc')} out of reach"
    if spoilt and cost is None:
        found |= _first_departure(system, derivation.steps[: min(found, default=None)], gold)
    return found


def settling(derivation: Derivation, node: int) -> int:
    """The number of moves before the one that gives a word its head, or loses its gold one."""
    gold = derivation.gold
    if gold is None or node == ROOT:
        return len(derivation)
    reach, arc = Reach(derivation.system, gold), Arc(gold.heads[node] or ROOT, node)
    configs = derivation.configs[1:]
    settled = (c.heads[node] is not None or not reach.may_end_with(c, arc) for c in configs)
    return next((k for k, done in enumerate(settled) if done), len(derivation))


def _wrong_arc(step: Step, gold: Sentence) -> str | None:
    for arc in reversed(added(step.before, step.after)):
        node, fault = arc.dependent, verdict(arc, gold)
        if fault == "wrong-head":
            return f"the gold head of {gold.name(node)} is {gold.name(gold.heads[node] or ROOT)}"
        if fault:
            return f"the gold label of {gold.name(node)} is {gold.labels[node]}"
    return None


def _first_departure(
    system: TransitionSystem, steps: Sequence[Step], gold: Sentence
) -> dict[int, str]:
    for k, (c, move, _) in enumerate(steps):
        try:
            right = system.oracle(c, gold)
        except MaltError:
            break
        if right != move and not system.objection(c, right.kind):
            return {k: f"the oracle would choose {right}"}
    return {}
