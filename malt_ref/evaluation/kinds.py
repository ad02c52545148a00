"""Ways to sort the arcs of a sentence. Each gives the kind of the arc into every node.

>>> from malt_ref.graph import Word
>>> sentence = Sentence([Word("w", head=head) for head in (3, 0, 2)])
>>> [sort(sentence)[1] for sort in (distances, directions, depths, projectivities)]
['2', 'head to the right', '3', 'non-projective']
"""

import math

from malt_ref.graph import ROOT, Sentence, subtree
from malt_ref.wellformed import nonprojective_arcs

# Bins, each with the most that it holds: those of Nivre and Scholz (2004) and of CoNLL-X.
LENGTHS = {"1-10": 10, "11-20": 20, "21-30": 30, "31-40": 40, "41+": math.inf}
DISTANCES = {"root": 0, "1": 1, "2": 2, "3-6": 6, "7+": math.inf}
DEPTHS = {**{str(depth): depth for depth in range(1, 7)}, "7+": math.inf}
DIRECTIONS = ("root", "head to the left", "head to the right")
PROJECTIVITIES = ("projective", "non-projective")


def bin_of(number: float, bins: dict[str, float]) -> str:
    return next(name for name, most in bins.items() if number <= most)


def distances(sentence: Sentence) -> list[str]:
    # A word that is its own head is no root, so it goes with the shortest arcs.
    lengths = (max(1, abs(head - node)) if head else 0 for node, head in enumerate(sentence.heads))
    return [bin_of(length, DISTANCES) for length in lengths]


def directions(sentence: Sentence) -> list[str]:
    return [DIRECTIONS[1 + (h > node) if h else 0] for node, h in enumerate(sentence.heads)]


def depths(sentence: Sentence) -> list[str]:
    """How many arcs lead from node 0 to the word. A cycle counts among the deepest."""
    found = [0, *[math.inf] * len(sentence)]
    for head in subtree(sentence.dependents, ROOT):
        for node in sentence.dependents[head]:
            found[node] = found[head] + 1
    return [bin_of(depth, DEPTHS) for depth in found]


def projectivities(sentence: Sentence) -> list[str]:
    crossing = {arc.dependent for arc in nonprojective_arcs(sentence.graph)}
    return [PROJECTIVITIES[node in crossing] for node in sentence.graph.nodes]


SORTS = {  # by the name of a breakdown: its kinds in order, and how to tell them
    "distance": (tuple(DISTANCES), distances),
    "direction": (DIRECTIONS, directions),
    "depth": (tuple(DEPTHS), depths),
    "projectivity": (PROJECTIVITIES, projectivities),
}
