"""How neighbours vote (`-d`), and in what order the classes then stand."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import exp
from typing import NamedTuple

from malt_ref.learners.knn.arithmetic import EPSILON
from malt_ref.learners.knn.memory import Memory
from malt_ref.learners.knn.options import Options

Votes = Mapping[int, float]  # by class


class Ring(NamedTuple):
    """All the rows at one distance from a query. TiMBL's k counts rings, not instances."""

    distance: float
    rows: list[int]


class Poll(NamedTuple):
    """A vote among the k nearest rings, or as many as there are."""

    rings: Sequence[Ring]
    k: int
    votes: Votes

    @property
    def is_tied(self) -> bool:
        return len(leaders(self.votes)) > 1


def vote_weight(d: float, rings: Sequence[Ring], k: int, options: Options) -> float:
    """The vote of one instance at distance d."""
    nearest, furthest = rings[0].distance, rings[-1].distance
    match options.decay:
        case "ID":  # inverse distance
            return 1 / (d + EPSILON)
        case "IL" if len(rings) == k and d != nearest:  # inverse linear (Dudani 1976)
            return (furthest - d) / (furthest - nearest)
        case "ED":  # exponential decay (Shepard 1987)
            try:
                return exp(-options.alpha * d**options.beta) or EPSILON
            except OverflowError:
                return EPSILON
    return 1.0


def vote(rings: Sequence[Ring], k: int, memory: Memory, options: Options) -> Poll:
    """Each instance in the rings votes for its class."""
    votes: dict[int, float] = defaultdict(float)
    for distance, rows in rings:
        weight = vote_weight(distance, rings, k, options)
        for class_, count in memory.count(rows).items():
            votes[class_] += count * weight
    return Poll(rings, k, votes)


def leaders(votes: Votes) -> list[int]:
    """The classes with the most votes; more than one is a tie."""
    most = max(votes.values())
    return [class_ for class_ in votes if most - votes[class_] < EPSILON]


def ranking(votes: Votes, memory: Memory) -> list[int]:
    """By votes; among equals, the most frequent in training, and then the first seen."""
    tied = leaders(votes)
    most = max(votes.values())
    return sorted(
        votes, key=lambda c: (-(most if c in tied else votes[c]), -memory.class_counts[c], c)
    )
