"""What to say when a system cannot do what it was asked."""

from malt_ref.graph import Sentence
from malt_ref.support.errors import MaltError, Underivable
from malt_ref.systems.base import TransitionSystem
from malt_ref.systems.config import Config
from malt_ref.systems.two_planar import TwoPlanar
from malt_ref.wellformed import nonprojective_arcs, odd_crossings


def most_moves(sentence: Sentence) -> int:
    """More than any built-in system makes. A student's system may go round in a circle."""
    return 100 + 4 * len(sentence) ** 2


def endless(system: TransitionSystem, sentence: Sentence) -> MaltError:
    cause = f"{system.name} has not ended in {most_moves(sentence):,} moves"
    return MaltError(f"{cause}; see that its moves make progress", sentence.place)


def underivable(system: TransitionSystem, c: Config, gold: Sentence, why: str) -> Underivable:
    crossing = nonprojective_arcs(gold.graph) if system.projective else []
    if crossing:
        why = "it is non-projective; projectivize the tree, or use a system such as swap"
    if isinstance(system, TwoPlanar) and (odd := odd_crossings(gold.graph, system.root != "none")):
        crossing = odd
        why = f"it is one of {len(odd)} arcs that need a third plane; use a system such as swap"
    arcs = crossing or system.missing(c, gold)
    if not arcs:
        return Underivable(f"{system.name} builds the tree but cannot end: {why}", gold.place)
    head, dependent, _ = arcs[0]
    arc = f"{gold.name(head)} → {gold.name(dependent)}"
    place = gold.place_of(dependent)
    return Underivable(f"{system.name} cannot derive the arc {arc}: {why}", place)


def no_transitions(name: str) -> MaltError:
    """The error for asking a graph-based parser for its moves."""
    return MaltError(
        f"{name} is graph-based: it scores whole trees, so it has no transitions; "
        "choose a transition system such as arc-eager"
    )
