"""The evidence of a memory-based classifier: the stored instances that voted."""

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
    row: int
    move: str
    distance: float | None  # IGTree measures none
    vote: float


class Neighbourhood:
    """Those who vote on an instance, nearest first. `find` gives the origin of a row, if known."""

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
            poll = knn.decide(x)
            votes = dict(poll.votes)
            weights = [vote_weight(d, poll.groups, poll.k, knn.options) for d, _ in poll.groups]
            voters = [(row, d, w) for (d, rows), w in zip(poll.groups, weights) for row in rows]
            self.who = f"{counted(len(voters), 'neighbour')} at "
            self.who += (
                f"the {len(poll.groups)} nearest distances" if poll.groups[1:] else "one distance"
            )
            self.who += f" (k = {knn.options.k} gave a tie)" * (poll.k > knn.options.k)
        else:  # the node that decides is the deepest that knows the chosen class
            path = knn.path(x)
            while path[1:] and chosen not in (memory.class_names[c] for c in path[-1].counts):
                path.pop()
            votes, voters = dict(path[-1].counts), [(row, None, 1) for row in path[-1].rows]
            matched = (self._valued(t.position, x[t.position]) for t in knn.terms[: len(path) - 1])
            self.who = f"the instances with {', '.join(matched)}" if path[1:] else "all instances"
        self.votes = {memory.class_names[c]: vote for c, vote in votes.items()}
        self.members = [
            Neighbour(row, memory.class_names[memory.classes[row]], d, memory.copies[row] * weight)
            for row, d, weight in voters
        ]

    def comparison(self, *moves: str) -> Comparison:
        """The votes for the chosen move, and for its runner-up if it has one."""
        totals = tuple(self.votes.get(move, 0) for move in moves)
        terms = [
            (number, tuple(member.vote if member.move == move else 0 for move in moves))
            for number, member in enumerate(self.members, 1)
        ]
        terms.sort(key=lambda term: not any(term[1]))
        tally = " and ".join(f"{move} {cell_text(n)}" for move, n in zip(moves, totals))
        claim = f"{tally}, from {self.who}"
        if moves[1:] and totals[0] == totals[1]:
            claim += "; a tie goes to the move most frequent in training, or else seen first"
        measured = ["distance"] * isinstance(self.knn, IB1)
        columns = ("neighbour", "sentence", "step", "move", *measured, *moves)
        return Comparison("votes", claim, columns, terms, totals, self._describe)

    def table(self, most: int) -> Table:
        """The nearest voters, each with the words at which the parser stood in its sentence."""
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
        return Table(f"The nearest of {self.who}", columns, tuple(rows))

    def origin(self, member: Neighbour) -> Origin | None:
        found = self.find(member.row)
        return found if found and str(found.step.move) == member.move else None

    def differences(self, member: Neighbour) -> Comparison:
        """The features in which a neighbour differs, and what each adds to its distance."""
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
        columns = ("feature", "here", "there", *["distance"] * len(totals))
        return Comparison("differs", claim, columns, terms, totals)

    def _describe(self, number: int) -> tuple[Cell, ...]:
        member = self.members[number - 1]
        origin = self.origin(member)
        place = (origin.sentence, origin.position) if origin else ("?", "?")
        distance = () if member.distance is None else (member.distance,)
        return str(number), *place, member.move, *distance

    def _valued(self, feature: int, value: Any) -> str:
        return f"{self.names[feature]}={value_text(value)}"


def closest_vote(derivation: Derivation) -> Table:
    """The neighbours behind the least certain move of a k-NN parser that reads words and tags."""
    guide: Any = derivation.guide
    knn, memory, names = guide.classifier, guide.classifier.memory, guide.features.names
    polls = {k: knn.decide(guide.features(step.before)) for k, step in enumerate(derivation)}
    k = min(polls, key=lambda k: max(polls[k].votes.values()) / sum(polls[k].votes.values()))
    shown = [names.index(f"{read}({at}[0])") for at in ("stack", "input") for read in "wp"]
    query = guide.features(derivation.steps[k].before)
    rows = [("here", *(query[f] for f in shown), "", "")]
    for distance, members in polls[k].groups:
        for row in members:
            values = (memory.features[f].values[memory.features[f].column[row]] for f in shown)
            rows.append(("neighbour", *values, distance, memory.class_names[memory.classes[row]]))
    title = (
        f"Why step {k + 1} is {derivation.moves[k]}: the nearer a neighbour, the larger its vote"
    )
    return Table(title, ("", *(names[f] for f in shown), "distance", "move"), tuple(rows))
