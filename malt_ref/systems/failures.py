"""The errors for a transition system that cannot end, or cannot build a tree."""

from malt_ref.graph import Sentence
from malt_ref.support.errors import MaltError, Underivable
from malt_ref.systems.base import TransitionSystem
from malt_ref.systems.config import Config
from malt_ref.systems.two_planar import TwoPlanar
from malt_ref.wellformed import nonprojective_arcs, odd_crossings


def most_moves(sentence: Sentence) -> int:
    """Return the limit on the number of moves in one parse of this sentence.

    No built-in system reaches the limit. It stops a student's system that loops for ever.
    """
    return 100 + 4 * len(sentence) ** 2


def endless(system: TransitionSystem, sentence: Sentence) -> MaltError:
    """Return the error for a parse that has reached the limit on its number of moves."""
    cause = f"{system.name} has not ended in {most_moves(sentence):,} moves"
    return MaltError(f"{cause}; check that its moves cannot repeat for ever", sentence.place)


def underivable(system: TransitionSystem, c: Config, gold: Sentence, why: str) -> Underivable:
    """Return the error for a gold tree that the oracle failed to build. It stopped at c.

    The error names a gold arc that was not built. `why` is the reason to report, unless crossing
    arcs explain the failure better.
    """
    crossing = nonprojective_arcs(gold.graph) if system.projective else []
    if crossing:
        why = "it is non-projective; projectivize the tree, or use a system such as swap"
    if isinstance(system, TwoPlanar) and (odd := odd_crossings(gold.graph, system.root != "none")):
        crossing = odd
        why = (
            f"it is one of {len(odd)} crossing arcs that cannot be divided into two sets with no "
            "crossing inside a set, so the tree is not two-planar; use a system such as swap"
        )
    arcs = crossing or system.missing(c, gold)
    if not arcs:
        cause = f"{system.name} builds the tree, but does not reach a terminal configuration"
        return Underivable(f"{cause}: {why}", gold.place)
    head, dependent, _ = arcs[0]
    arc = f"{gold.name(head)} → {gold.name(dependent)}"
    place = gold.place_of(dependent)
    return Underivable(f"{system.name} cannot derive the arc {arc}: {why}", place)


def no_transitions(name: str) -> MaltError:
    """Return the error to raise when a user asks a graph-based parser for its moves."""
    return MaltError(
        f"{name} is graph-based: it scores whole trees, so it has no transitions; "
        "choose a transition system such as arc-eager"
    )
