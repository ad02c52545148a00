"""The fast version of beam search, which advances the beams of many sentences together.

At each step, the configurations of all the beams are scored in one batch (see `batching`).
Hypotheses that differ only in earlier decisions often have the same row (the string of encoded
features), which is scored once. The candidates are made and sorted in the same order as in
`search.beam`, so ties have the same winner.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import repeat
from math import exp, fsum, log
from operator import itemgetter, sub, truediv
from typing import Any

from malt_ref.fast.batching import Scores
from malt_ref.graph import Sentence
from malt_ref.search.beam import NormalisedSearch
from malt_ref.support import collector
from malt_ref.systems import Move
from malt_ref.systems.failures import most_moves

# The score, the configuration, its row, its legal kinds, and a linked list of the moves so far.
Hypothesis = tuple[float, Any, str, Sequence[str], Any]
Candidate = tuple[float, Hypothesis, str | None]  # the score, and the kind of move to try next
SCORE = itemgetter(0)


class BatchSearch:
    """Beam search with the system, the features and the weights of a `FastGuide`."""

    def __init__(self, guide: Any) -> None:
        self.guide, self.system, self.row = guide, guide.encoder.system, guide.encoder.row
        self.is_normalised = guide.search_class is NormalisedSearch

    def best_all(self, sentences: Sequence[Sentence]) -> list[tuple[Any, list[Move]]]:
        """Return the last configuration and the moves of each sentence's best derivation."""
        # Sentences of similar length end together, which keeps the batches large.
        order = sorted(range(len(sentences)), key=lambda k: len(sentences[k]))
        size = max(self.guide.live // self.guide.width, 1)
        best: dict[int, Hypothesis] = {}
        with collector.paused():
            for start in range(0, len(order), size):
                best |= self._search({k: sentences[k] for k in order[start : start + size]})
        return [(best[k][1], _moves(best[k][4])) for k in range(len(sentences))]

    def _search(self, sentences: dict[int, Sentence]) -> dict[int, Hypothesis]:
        """Return the best hypothesis for each of these numbered sentences."""
        beams = {
            k: [self._hypothesis(0, self.system.initial(s), None)] for k, s in sentences.items()
        }
        unfinished = list(beams)
        for _ in range(max(map(most_moves, sentences.values()))):
            if not (unfinished := [k for k in unfinished if any(h[3] for h in beams[k])]):
                break
            candidates = self._candidates([beams[k] for k in unfinished])
            beams.update(zip(unfinished, self._extended(candidates)))
        return {k: beam[0] for k, beam in beams.items()}

    def _hypothesis(self, score: float, c: Any, moves: Any) -> Hypothesis:
        legal = self.system.legal(c)
        return score, c, self.row(c) if legal else "", legal, moves

    def _candidates(self, beams: list[list[Hypothesis]]) -> list[list[Candidate]]:
        """Score the kinds of move, and return the best candidates of each beam."""
        rows = [*dict.fromkeys([h[2] for beam in beams for h in beam if len(h[3]) > 1])]
        answers = dict(zip(rows, self.guide.kinds.answers(rows)))
        index, width, found = self.guide.kind_index, self.guide.width, []
        for beam in beams:
            candidates: list[Candidate] = []
            for h in beam:
                score, _, row, legal, _ = h
                if len(legal) < 2:
                    candidates.append((score, h, legal[0] if legal else None))
                    continue
                scores = answers[row]
                if self.is_normalised:
                    xs = [scores[index[kind]] / NormalisedSearch.TEMPERATURE for kind in legal]
                    total = _log_total(xs)
                    for kind, x in zip(legal, xs):
                        candidates.append((score + (x - total), h, kind))
                else:
                    for kind in legal:
                        candidates.append((score + scores[index[kind]], h, kind))
            candidates.sort(key=SCORE, reverse=True)
            found.append(candidates[:width])
        return found

    def _extended(self, beams: list[list[Candidate]]) -> list[list[Hypothesis]]:
        """Give each candidate its best label, make its move, and return the new beams."""
        asked: dict[str | None, dict[str, None]] = defaultdict(dict)
        for beam in beams:
            for _, h, kind in beam:
                asked[kind][h[2]] = None
        best = {kind: self._best_labels(kind, [*rows]) for kind, rows in asked.items() if kind}
        effect, hypothesis, found = self.system.effect, self._hypothesis, []
        for beam in beams:
            extended = []
            for score, h, kind in beam:
                if kind:
                    move, label_score = best[kind][h[2]]
                    h = hypothesis(score + label_score, effect(h[1], move), (move, h[4]))
                extended.append(h)
            extended.sort(key=SCORE, reverse=True)
            found.append(extended)
        return found

    def _best_labels(self, kind: str, rows: list[str]) -> dict[str, tuple[Move, float]]:
        """Return, for each row, the best move of this kind and the score of its label."""
        moves = self.guide.moves[kind]
        if len(moves) == 1:
            return dict.fromkeys(rows, (moves[0], 0))

        def best(scores: Scores) -> tuple[Move, float]:
            top = max(scores)
            if not self.is_normalised:
                return moves[scores.index(top)], top
            half = NormalisedSearch.TEMPERATURE / 2
            total = _log_total([*map(truediv, scores, repeat(half))])
            return moves[scores.index(top)], top / half - total

        return dict(zip(rows, map(best, self.guide.labels[kind].answers(rows))))


def _log_total(xs: list[float]) -> float:
    """Return log Σ exp(x), rounded exactly as in `log_softmax`."""
    best = max(xs)
    return best + log(fsum(map(exp, map(sub, xs, repeat(best)))))


def _moves(link: Any) -> list[Move]:
    """Return the moves of a linked list (the last move, the earlier ones), in order."""
    moves = []
    while link:
        move, link = link
        moves.append(move)
    return moves[::-1]
