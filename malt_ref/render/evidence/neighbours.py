"""Explains a memory-based classifier's decision, by listing the stored instances that voted."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from malt_ref.derivation import Derivation
from malt_ref.learners.base import Instance, value_text
from malt_ref.learners.knn.ib1 import IB1, vote_weight
from malt_ref.learners.knn.igtree import IGTree
from malt_ref.model.origins import Origin
from malt_ref.render.content.configuration import word_names
from malt_ref.render.evidence.comparison import Comparison
from malt_ref.render.tables import Cell, cell_text
from malt_ref.support.errors import counted
from malt_ref.support.table import Table


class Neighbour(NamedTuple):
    """A stored training instance that voted. `row` is its index in the classifier's memory."""

    row: int
    move: str
    distance: float | None  # None for IGTree, which does not measure distances
    vote: float


class Neighbourhood:
    """The k-NN training instances that vote on the class of the instance x, nearest first.

    `find(index)` returns the training step that a stored instance came from, or None if that is
    unknown.
    """

    def __init__(
        self,
        knn: IB1 | IGTree,
        x: Instance,
        names: Sequence[str],
        chosen: str,
        find: Callable[[int], Origin | None],
    ) -> None:
        self.knn, self.x, self.names, self.find = knn, x, names, find
        memory, self.query = knn.memory, knn.memory.numbered(x)
        voters: list[tuple[int, float | None, float]]
        if isinstance(knn, IB1):
            result = knn.decide(x)
            votes = dict(result.votes)
            weights = [
                vote_weight(d, result.groups, result.k, knn.options) for d, _ in result.groups
            ]
            voters = [(row, d, w) for (d, rows), w in zip(result.groups, weights) for row in rows]
            self.description = f"{counted(len(voters), 'neighbour')} at "
            self.description += (
                f"the {len(result.groups)} nearest distances"
                if result.groups[1:]
                else "one distance"
            )
            if result.k > knn.options.k:
                self.description += f" (k = {knn.options.k} gave a tie)"
        else:  # the deciding node is the deepest one that has instances of the chosen class
            path = knn.path(x)
            while path[1:] and chosen not in (memory.class_names[c] for c in path[-1].counts):
                path.pop()
            votes, voters = dict(path[-1].counts), [(row, None, 1) for row in path[-1].rows]
            matched = (
                self._feature_text(t.position, x[t.position]) for t in knn.terms[: len(path) - 1]
            )
            self.description = (
                f"the instances with {', '.join(matched)}" if path[1:] else "all instances"
            )
        self.votes = {memory.class_names[c]: vote for c, vote in votes.items()}
        self.members = [
            Neighbour(row, memory.class_names[memory.classes[row]], d, memory.copies[row] * weight)
            for row, d, weight in voters
        ]

    def comparison(self, *moves: str) -> Comparison:
        """Return a `Comparison` that lists how much each neighbour votes for each of `moves`.

        `moves` are the chosen move and, if there is one, the runner-up.
        """
        totals = tuple(self.votes.get(move, 0) for move in moves)
        terms = [
            (number, tuple(member.vote if member.move == move else 0 for move in moves))
            for number, member in enumerate(self.members, 1)
        ]
        terms.sort(key=lambda term: not any(term[1]))
        tally = " and ".join(f"{move} {cell_text(n)}" for move, n in zip(moves, totals))
        claim = f"{tally}, from {self.description}"
        if moves[1:] and totals[0] == totals[1]:
            claim += "; a tie goes to the move most frequent in training, or else seen first"
        measured = ["distance"] if isinstance(self.knn, IB1) else []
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
            rows.append((stack, buffer, member.move, *distance))
        columns = ("stack", "buffer", "move", "distance")[: len(rows[0])]
        return Table(f"The nearest of {self.description}", columns, tuple(rows))

    def origin(self, member: Neighbour) -> Origin | None:
        """Return the training step that the neighbour came from, or None if it is unknown."""
        found = self.find(member.row)
        return found if found and str(found.step.move) == member.move else None

    def differences(self, member: Neighbour) -> Comparison:
        """List the features in which a neighbour differs from the instance being classified.

        The result also has the amount that each feature adds to their distance, if there is one.
        """
        terms = []
        for term in self.knn.terms:
            here, there = self.query[term.position], term.feature.column[member.row]
            if here != there:
                values = value_text(self.x[term.position]), value_text(term.feature.values[there])
                share = () if member.distance is None else (term.weight * term.delta(here, there),)
                terms.append(((self.names[term.position], *values), share))
        terms.sort(key=lambda term: term[1], reverse=True)
        claim = f"in {len(terms)} of {counted(len(self.knn.terms), 'feature')}"
        totals = () if member.distance is None else (member.distance,)
        columns = ("feature", "here", "there", *(["distance"] if totals else []))
        return Comparison("differs", claim, columns, terms, totals)

    def _describe(self, number: int) -> tuple[Cell, ...]:
        member = self.members[number - 1]
        origin = self.origin(member)
        place = (origin.sentence, origin.position) if origin else ("?", "?")
        distance = () if member.distance is None else (member.distance,)
        return str(number), *place, member.move, *distance

    def _feature_text(self, feature: int, value: Any) -> str:
        return f"{self.names[feature]}={value_text(value)}"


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
