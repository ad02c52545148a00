"""Beam search for any classifier that gives probabilities.

The probability of a derivation is the product of its moves' probabilities, so its score is the sum
of their logarithms. A move that is forced has probability 1. The classifier was trained on single
decisions, so the beam is used only in parsing, and its width can be chosen at any time.
"""

from heapq import nlargest
from math import inf
from operator import itemgetter

from malt_ref.guide import Guide, forced_move
from malt_ref.learners.optional import required
from malt_ref.search.beam import BeamSearch, Hypothesis, SearchingGuide
from malt_ref.systems import Move


class ProbabilitySearch(BeamSearch):
    """Beam search for the most probable derivation. It keeps `width` hypotheses after each move."""

    def __init__(self, guide: Guide, width: int) -> None:
        self.system, self.width = guide.system, width
        self.features = lambda c: () if forced_move(guide.system, c) else guide.features(c)
        self.log_probabilities = required(guide.classifier, "log_probabilities")

    def advance(self, beam: list[Hypothesis]) -> list[Hypothesis]:
        candidates = [(h.score + log_p, h, name) for h in beam for name, log_p in self.options(h)]
        return [
            self.extend(h, Move.read(name), score) if h.legal else h
            for score, h, name in nlargest(self.width, candidates, key=itemgetter(0))
        ]

    def options(self, h: Hypothesis) -> list[tuple[str, float]]:
        """Return the best legal moves after a hypothesis, with their log probabilities."""
        if not h.instance:  # the move is forced, or the derivation has ended and stays as it is
            return [(h.legal[0] if h.legal else "", 0.0)]
        moves = self.log_probabilities(h.instance).items()
        legal = [(name, float(p)) for name, p in moves if name.partition("+")[0] in h.legal]
        return nlargest(self.width, legal, key=itemgetter(1)) or [(h.legal[0], -inf)]


class ProbabilityGuide(SearchingGuide):
    """A guide that finds the most probable derivation by beam search."""

    def search(self) -> ProbabilitySearch:
        return ProbabilitySearch(self, self.width)
