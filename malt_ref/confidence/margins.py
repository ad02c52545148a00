"""Parses sentences, and records the margin of each move.

The margin of a move is its score minus the score of the best other move. A small margin means that
the parser nearly chose something else.
"""

from collections.abc import Callable, Mapping, Sequence
from math import inf
from typing import NamedTuple

from malt_ref.graph import ROOT, Sentence
from malt_ref.guide import Guide, forced_move
from malt_ref.learners.base import Instance
from malt_ref.learners.optional import method
from malt_ref.parser import Step, tree_of
from malt_ref.search.beam import BeamGuide, NormalisedSearch
from malt_ref.systems import Move

Scoring = Callable[[Instance], Mapping[str, float]]


class Margins(NamedTuple):
    """How clearly one move won, and which words it involved. Node 0 stands for "no word"."""

    kind: float  # the margin over the best legal move of another kind; inf if there is none
    label: float  # the margin over the best move of the same kind with another label
    top: int  # the top of the stack before the move
    front: int  # the front of the buffer before the move
    dependent: int  # the word that the move attached


def parse_with_margins(
    guide: Guide, sentences: Sequence[Sentence]
) -> list[tuple[Sentence, list[Margins]]]:
    """Return, for each sentence, the tree that `guide.parse` gives and the margins of its moves."""
    results = []
    for sentence in sentences:
        c, margins = guide.system.initial(sentence), []
        for step in guide.steps(sentence):
            margins.append(margins_of(guide, step))
            c = step.after
        results.append((tree_of(c), margins))
    return results


def margins_of(guide: Guide, step: Step) -> Margins:
    """Return the margins of the move that a guide made in this step.

    With a beam, a margin can be negative, since the best derivation may include a move that did
    not have the highest score.
    """
    c, move, arc = step.before, step.move, step.arc
    score = scoring(guide)
    scores = score(guide.features(c)) if score and not forced_move(guide.system, c) else {}
    legal, kind_margin, label_margin = guide.system.legal(c), inf, inf
    for name, other_score in scores.items():
        other = Move.read(name)
        margin = (scores.get(str(move), other_score) - other_score) / unit(guide)
        if other.kind != move.kind and other.kind in legal:
            kind_margin = min(kind_margin, margin)
        elif other.kind == move.kind and other != move:
            label_margin = min(label_margin, margin)
    top, front = c.stack[-1] if c.stack else ROOT, c.buffer[0] if c.buffer else ROOT
    return Margins(kind_margin, label_margin, top, front, arc.dependent if arc else ROOT)


def scoring(guide: Guide) -> Scoring | None:
    """Return the method with which a guide's classifier scores moves, or None if it has none."""
    classifier = guide.classifier
    found: Scoring | None = method(classifier, "log_probabilities") or method(classifier, "scores")
    return found


def unit(guide: Guide) -> float:
    """Return the difference of scores that counts as a margin of 1.

    The perceptron's scores are in the hundreds. Its unit makes them like log probabilities.
    """
    return NormalisedSearch.TEMPERATURE if isinstance(guide, BeamGuide) else 1
