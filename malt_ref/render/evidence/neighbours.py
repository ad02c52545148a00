"""Explains a memory-based classifier's decision, by listing the stored instances that voted."""

from collections.abc import Callable
from typing import Any

from malt_ref.derivation import Derivation
from malt_ref.learners.comparison import Comparison
from malt_ref.learners.knn.voters import Neighbour, Voters
from malt_ref.model.origins import Origin
from malt_ref.render.content.configuration import word_names
from malt_ref.render.tables import Cell, cell_text
from malt_ref.support.table import Table


class Neighbourhood:
    """The k-NN training instances that voted on a move, with the sentences that they came from.

    `find(row)` returns the training step that a stored instance came from, or None if that is
    unknown.
    """

    def __init__(self, voters: Voters, find: Callable[[int], Origin | None]) -> None:
        self.voters, self.members, self.find = voters, voters.members, find

    def comparison(self, *moves: str) -> Comparison:
        """Return a `Comparison` that lists how much each neighbour votes for each of `moves`.

        `moves` are the chosen move and, if there is one, the runner-up.
        """
        totals = tuple(map(self.voters.votes_for, moves))
        terms = [
            (number, tuple(member.vote if member.class_name == move else 0 for move in moves))
            for number, member in enumerate(self.members, 1)
        ]
        terms.sort(key=lambda term: not any(term[1]))
        tally = " and ".join(f"{move} {cell_text(n)}" for move, n in zip(moves, totals))
        claim = f"{tally}, from {self.voters.description}"
        if moves[1:] and totals[0] == totals[1]:
            claim += "; a tie goes to the move most frequent in training, or else seen first"
        measured = [] if self.members[0].distance is None else ["distance"]
        columns = ("neighbour", "sentence", "step", "move", *measured, *moves)
        return Comparison("votes", claim, columns, terms, totals, self._describe)

    def table(self, most: int) -> Table:
        """Return a table of the `most` nearest neighbours, with the stack and buffer of each."""
        rows = []
        for member in self.members[:most]:
            stack = buffer = "?"
            if origin := self.origin(member):
                c = origin.step.before
                names = word_names(c.sentence)
                stack = " ".join(names[node] for node in c.stack[-2:])
                buffer = " ".join(names[node] for node in c.buffer[:3])
            distance = () if member.distance is None else (member.distance,)
            rows.append((stack, buffer, member.class_name, *distance))
        columns = ("stack", "buffer", "move", "distance")[: len(rows[0])]
        return Table(f"The nearest of {self.voters.description}", columns, tuple(rows))

    def origin(self, member: Neighbour) -> Origin | None:
        """Return the training step that the neighbour came from, or None if it is unknown."""
        found = self.find(member.row)
        return found if found and str(found.step.move) == member.class_name else None

    def _describe(self, number: int) -> tuple[Cell, ...]:
        member = self.members[number - 1]
        origin = self.origin(member)
        place = (origin.sentence, origin.position) if origin else ("?", "?")
        distance = () if member.distance is None else (member.distance,)
        return str(number), *place, member.class_name, *distance


def closest_vote(derivation: Derivation) -> Table:
    """Return a table of the neighbours that voted on the derivation's least certain move.

    The derivation must come from a k-NN parser whose features include the form and the tag of both
    the top of the stack and the front of the buffer.
    """
    guide: Any = derivation.guide
    knn, memory, names = guide.classifier, guide.classifier.memory, guide.features.names
    results = {k: knn.decide(guide.features(step.before)) for k, step in enumerate(derivation)}
    k = min(results, key=lambda k: max(results[k].votes.values()) / sum(results[k].votes.values()))
    shown = [names.index(f"{read}({at}[0])") for at in ("stack", "input") for read in "wp"]
    query = guide.features(derivation.steps[k].before)
    rows = [("here", *(query[f] for f in shown), "", "")]
    for distance, members in results[k].groups:
        for row in members:
            values = (memory.features[f].values[memory.features[f].column[row]] for f in shown)
            rows.append(("neighbour", *values, distance, memory.class_names[memory.classes[row]]))
    title = (
        f"Why step {k + 1} is {derivation.moves[k]}: the nearer a neighbour, the larger its vote"
    )
    return Table(title, ("", *(names[f] for f in shown), "distance", "move"), tuple(rows))
