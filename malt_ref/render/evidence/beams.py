"""Explains a beam search: which derivations competed at a step, and what happened to each."""

from itertools import takewhile

from malt_ref.graph import Sentence
from malt_ref.learners.comparison import Comparison
from malt_ref.parser import Step
from malt_ref.reach.continuations import key
from malt_ref.render.tables import cell_text
from malt_ref.search.beam import Hypothesis, SearchingGuide
from malt_ref.support.errors import counted

LAST_MOVES = 4  # how many of a derivation's latest moves the table shows


class Beams:
    """Runs the beam search again and records every beam. `beams[k]` is the beam after k moves."""

    def __init__(self, guide: SearchingGuide, sentence: Sentence) -> None:
        search = guide.search()
        self.beams = [[search.start(sentence)]]
        while any(h.legal for h in self.beams[-1]):
            self.beams.append(search.advance(self.beams[-1]))
        self.path = [h for h, _ in self.beams[-1][0].history()] + [self.beams[-1][0]]
        # For the id of each hypothesis: the last beam that contains it or a continuation of it.
        self.last_beam: dict[int, int] = {}
        for k in reversed(range(len(self.beams))):
            for h in self.beams[k]:
                last = self.last_beam.setdefault(id(h), k)
                self.last_beam[id(h.before)] = max(last, self.last_beam.get(id(h.before), 0))

    def winner_makes(self, step: Step, position: int) -> bool:
        """Return whether the beam search's final parse makes this step after `position` moves."""
        if position + 1 >= len(self.path):
            return False
        before, after = self.path[position : position + 2]
        return (
            key(before.c) == key(step.before)
            and after.c.labels == step.after.labels
            and after.move == step.move
        )

    def comparison(self, position: int) -> Comparison:
        """Return a table of the derivations in the beam after `position` + 1 moves.

        The derivation that finally wins is listed first.
        """
        beam, winner = self.beams[position + 1], self.path[position + 1]
        histories = [[(id(before), move) for before, move in h.history()] for h in beam]
        shared = sum(1 for _ in takewhile(lambda made: len(set(made)) == 1, zip(*histories)))
        rows = []
        for rank, (h, history) in enumerate(zip(beam, histories), 1):
            moves = [str(move) for _, move in history[min(shared, position) :]]
            recent = ["…", *moves[-LAST_MOVES:]] if len(moves) > LAST_MOVES else moves
            rows.append((str(rank), " ".join(recent), h.score, self._outcome(h, winner)))
        rank = next(k for k, h in enumerate(beam) if h is winner)
        rows.insert(0, rows.pop(rank))
        claim = f"of {counted(len(beam), 'derivation')} after this move, the final winner is "
        behind = cell_text(beam[0].score - winner.score)
        claim += f"number {rank + 1}, behind by {behind}" if rank else "first"
        columns = ("rank", "last moves", "score", "outcome")
        return Comparison("beam", claim, columns, [(row, ()) for row in rows], least=2)

    def _outcome(self, h: Hypothesis, winner: Hypothesis) -> str:
        if h is winner:
            return "wins"
        last = self.last_beam[id(h)]
        return "loses at the end" if last == len(self.beams) - 1 else f"dropped at step {last + 1}"
