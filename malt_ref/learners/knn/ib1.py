"""IB1, the k-nearest-neighbour classifier (Aha, Kibler and Albert 1991), as TiMBL defines it.

To classify an instance, measure its distance to every training instance, and let the nearest ones
vote. As in TiMBL, k counts distances: with k = 2, every instance at the two smallest distances
votes. TiMBL can also break ties at random and edit its memory; both are left out.

The whole algorithm is in this file. It gets the training instances from `memory`, as numbered
rows, and each feature's weight w and difference function δ from `metrics`.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import exp
from typing import NamedTuple

from malt_ref.learners.base import Instance
from malt_ref.learners.knn.memory import Memory
from malt_ref.learners.knn.metrics import in_order_of_addition, weighted_features
from malt_ref.learners.knn.options import Options
from malt_ref.support.floats import EPSILON, total

Query = Sequence[int]  # the instance to classify, with each value replaced by its number
Votes = Mapping[int, float]  # for each class, by its number


class Neighbours(NamedTuple):
    """The stored instances that are all at the same distance from the instance to classify."""

    distance: float
    rows: list[int]


class Vote(NamedTuple):
    """The result of a vote, with the neighbours that voted and the k that was used."""

    groups: Sequence[Neighbours]
    k: int
    votes: Votes

    @property
    def is_tied(self) -> bool:
        return len(winners(self.votes)) > 1


class IB1:
    """A k-NN classifier. `options` holds TiMBL's settings, such as k."""

    def __init__(self, memory: Memory, options: Options) -> None:
        self.memory, self.options = memory, options
        self.terms = in_order_of_addition(weighted_features(memory, options), memory)

    def distance(self, query: Query, row: int) -> float:
        """Return the distance Δ(X, Y) = Σᵢ wᵢ δ(xᵢ, yᵢ) from the query X to a stored row Y."""
        return total(
            term.weight * term.delta(query[term.position], term.feature.column[row])
            for term in self.terms
        )

    def nearest(self, query: Query, k: int) -> list[Neighbours]:
        """Return the stored instances at the k smallest distances, in a group for each distance."""
        measured = sorted((self.distance(query, row), row) for row in self.memory.rows)
        return nearest_groups(measured, k)

    def vote(self, groups: Sequence[Neighbours], k: int) -> Vote:
        """Count the votes: each neighbour votes for its own class."""
        votes: dict[int, float] = defaultdict(float)
        for distance, rows in groups:
            weight = vote_weight(distance, groups, k, self.options)
            for class_, count in self.memory.count(rows).items():
                votes[class_] += count * weight
        return Vote(groups, k, votes)

    def decide(self, instance: Instance) -> Vote:
        """Return the vote of an instance's nearest neighbours. After a tie, try k + 1 once."""
        query, k = self.memory.numbered(instance), self.options.k
        groups = self.nearest(query, k)
        if (self.options.exact or k == 1) and (rows := self.exact_matches(query, groups[0])):
            groups = [Neighbours(0.0, rows)]
            if self.options.exact:  # the option +x: only exact matches vote, even if they tie
                return self.vote(groups, k)
        first = self.vote(groups, k)
        if not first.is_tied:
            return first
        second = self.vote(self.nearest(query, k + 1), k + 1)
        return first if second.is_tied else second

    def exact_matches(self, query: Query, group: Neighbours) -> list[int]:
        """Return the stored instances in `group` that have the same values as the query."""
        # Distance 0 is not enough, since MVDM can give 0 for two different values.
        return [
            row
            for row in group.rows
            if all(query[term.position] == term.feature.column[row] for term in self.terms)
        ]

    def scores(self, instance: Instance) -> dict[str, float]:
        """Return the votes for each class of the neighbours, best first."""
        votes = self.decide(instance).votes
        return {self.memory.class_names[c]: votes[c] for c in ranking(votes, self.memory)}

    def rank(self, instance: Instance) -> list[str]:
        return list(self.scores(instance))


def nearest_groups(measured: Iterable[tuple[float, int]], k: int) -> list[Neighbours]:
    """Group sorted (distance, row) pairs by distance, and return the first k groups.

    >>> nearest_groups([(0.5, 7), (0.5, 9), (1.0, 2), (1.5, 4)], k=2)
    [Neighbours(distance=0.5, rows=[7, 9]), Neighbours(distance=1.0, rows=[2])]
    """
    groups: list[Neighbours] = []
    for distance, row in measured:
        if not groups or distance - groups[-1].distance >= EPSILON:
            if len(groups) == k:
                break
            groups.append(Neighbours(distance, []))
        groups[-1].rows.append(row)
    return groups


def vote_weight(d: float, groups: Sequence[Neighbours], k: int, options: Options) -> float:
    """Return the weight of a vote by a neighbour at distance d, under TiMBL's option -d."""
    nearest, furthest = groups[0].distance, groups[-1].distance
    match options.decay:
        case "ID":  # inverse distance
            return 1 / (d + EPSILON)
        case "IL" if len(groups) == k and d != nearest:  # inverse linear (Dudani 1976)
            return (furthest - d) / (furthest - nearest)
        case "ED":  # exponential decay (Shepard 1987)
            try:
                return exp(-options.alpha * d**options.beta) or EPSILON
            except OverflowError:
                return EPSILON
    return 1.0


def winners(votes: Votes) -> list[int]:
    """Return the classes with the most votes. There are several if the vote is tied."""
    most = max(votes.values())
    return [class_ for class_ in votes if most - votes[class_] < EPSILON]


def ranking(votes: Votes, memory: Memory) -> list[int]:
    """Sort classes by their votes, then by frequency in training, then by first appearance."""
    tied, most = winners(votes), max(votes.values())
    return sorted(
        votes, key=lambda c: (-(most if c in tied else votes[c]), -memory.class_counts[c], c)
    )
