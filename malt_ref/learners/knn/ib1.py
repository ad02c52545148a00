"""IB1, the k-nearest-neighbour classifier (Aha, Kibler and Albert 1991), as TiMBL defines it.

Measure the distance to every stored instance, sort, and let the nearest vote. As in TiMBL, k
counts distances, not instances: all the stored rows at one distance form a *ring*, and k rings
vote. TiMBL can also break ties at random and edit its memory; both are left out.
"""

from collections.abc import Iterable, Sequence

from malt_ref.learners.base import Instance, Table
from malt_ref.learners.knn.arithmetic import EPSILON, total
from malt_ref.learners.knn.explanation import WithTables, explain
from malt_ref.learners.knn.memory import Memory
from malt_ref.learners.knn.metrics import in_order_of_addition, terms_of
from malt_ref.learners.knn.options import Options
from malt_ref.learners.knn.voting import Poll, Ring, ranking, vote

Query = Sequence[int]  # an instance with numbers for its values


class IB1(WithTables):
    def __init__(self, memory: Memory, options: Options) -> None:
        self.memory, self.options = memory, options
        self.terms = in_order_of_addition(terms_of(memory, options), memory)

    def distance(self, query: Query, row: int) -> float:
        """Δ(X, Y) = Σᵢ wᵢ δ(xᵢ, yᵢ)."""
        return total(
            term.weight * term.delta(query[term.position], term.feature.column[row])
            for term in self.terms
        )

    def nearest(self, query: Query, k: int) -> list[Ring]:
        """The rows at the k nearest distances."""
        return rings_of(sorted((self.distance(query, row), row) for row in self.memory.rows), k)

    def decide(self, instance: Instance) -> Poll:
        """Let the nearest vote. After a tie, one more ring joins in, and decides if it can."""
        query, k = self.memory.numbered(instance), self.options.k
        rings = self.nearest(query, k)
        if (self.options.exact or k == 1) and (rows := self.exact_matches(query, rings[0])):
            rings = [Ring(0.0, rows)]
            if self.options.exact:  # +x: they vote alone, even if they tie
                return vote(rings, k, self.memory, self.options)
        first = vote(rings, k, self.memory, self.options)
        if not first.is_tied:
            return first
        second = vote(self.nearest(query, k + 1), k + 1, self.memory, self.options)
        return first if second.is_tied else second

    def exact_matches(self, query: Query, ring: Ring) -> list[int]:
        """Distance 0 is not enough: under MVDM, two different values can be 0 apart."""
        return [
            row
            for row in ring.rows
            if all(query[term.position] == term.feature.column[row] for term in self.terms)
        ]

    def scores(self, instance: Instance) -> dict[str, float]:
        """The votes of the neighbours' classes, best first."""
        votes = self.decide(instance).votes
        return {self.memory.class_names[c]: votes[c] for c in ranking(votes, self.memory)}

    def rank(self, instance: Instance) -> list[str]:
        return list(self.scores(instance))

    def explain(self, instance: Instance, names: Sequence[str]) -> list[Table]:
        return explain(self, self.decide(instance), instance, names)


def rings_of(measured: Iterable[tuple[float, int]], k: int) -> list[Ring]:
    """Group (distance, row) pairs, nearest first, by their k first distances.

    >>> rings_of([(0.5, 7), (0.5, 9), (1.0, 2), (1.5, 4)], k=2)
    [Ring(distance=0.5, rows=[7, 9]), Ring(distance=1.0, rows=[2])]
    """
    rings: list[Ring] = []
    for distance, row in measured:
        if not rings or distance - rings[-1].distance >= EPSILON:
            if len(rings) == k:
                break
            rings.append(Ring(distance, []))
        rings[-1].rows.append(row)
    return rings
