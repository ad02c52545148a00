"""The stored instances that voted in one decision of a memory-based classifier."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from malt_ref.learners.base import Instance, value_text
from malt_ref.learners.comparison import Comparison
from malt_ref.learners.knn.memory import Memory
from malt_ref.learners.knn.metrics import WeightedFeature
from malt_ref.support.errors import counted


class Neighbour(NamedTuple):
    """A stored training instance that voted. `row` is its index in the classifier's memory."""

    row: int
    class_name: str
    distance: float | None  # None for IGTree, which does not measure distances
    copies: int  # how many times it occurs in training
    vote: float

    @classmethod
    def of(cls, memory: Memory, row: int, distance: float | None, weight: float) -> "Neighbour":
        """Return the neighbour in this row of the memory. Each of its copies has this weight."""
        name, copies = memory.class_names[memory.classes[row]], memory.copies[row]
        return cls(row, name, distance, copies, copies * weight)


@dataclass
class Voters:
    """The neighbours that vote on the class of the instance x, nearest first."""

    memory: Memory
    terms: Sequence[WeightedFeature]
    x: Instance
    names: Sequence[str]  # of the features
    members: list[Neighbour]
    votes: Mapping[int, float]  # for each class, by its number
    description: str  # such as "3 neighbours at one distance"

    def votes_for(self, class_name: str) -> float:
        named = {self.memory.class_names[c]: vote for c, vote in self.votes.items()}
        return named.get(class_name, 0)

    def differences(self, member: Neighbour) -> Comparison:
        """List the features in which a neighbour differs from the instance being classified.

        The result also has the amount that each feature adds to their distance, if there is one.
        """
        terms, query = [], self.memory.numbered(self.x)
        for term in self.terms:
            here, there = query[term.position], term.feature.column[member.row]
            if here != there:
                values = value_text(self.x[term.position]), value_text(term.feature.values[there])
                share = () if member.distance is None else (term.weight * term.delta(here, there),)
                terms.append(((self.names[term.position], *values), share))
        terms.sort(key=lambda term: term[1], reverse=True)
        claim = f"in {len(terms)} of {counted(len(self.terms), 'feature')}"
        totals = () if member.distance is None else (member.distance,)
        columns = ("feature", "here", "there", *(["distance"] if totals else []))
        return Comparison("differs", claim, columns, terms, totals)
