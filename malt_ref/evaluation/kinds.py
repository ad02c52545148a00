"""Group the arcs of a sentence by length, direction, depth or projectivity, to break scores down.

Each grouping function returns a list, indexed by node, with the group of the arc into that node.

>>> from malt_ref.graph import Word
>>> sentence = Sentence([Word("w", head=head) for head in (3, 0, 2)])
>>> [group(sentence)[1] for group in (distances, directions, depths, projectivities)]
['2', 'head to the right', '3', 'non-projective']
"""

import math

from malt_ref.graph import ROOT, Sentence, subtree
from malt_ref.wellformed import nonprojective_arcs

# The name and upper limit of each bin. The bins follow Nivre and Scholz (2004) and CoNLL-X.
LENGTHS = {"1-10": 10, "11-20": 20, "21-30": 30, "31-40": 40, "41+": math.inf}
DISTANCES = {"root": 0, "1": 1, "2": 2, "3-6": 6, "7+": math.inf}
DEPTHS = {**{str(depth): depth for depth in range(1, 7)}, "7+": math.inf}
DIRECTIONS = ("root", "head to the left", "head to the right")
PROJECTIVITIES = ("projective", "non-projective")


def bin_of(number: float, bins: dict[str, float]) -> str:
    """Return the name of the first bin whose upper limit is at least the number."""
    return next(name for name, most in bins.items() if number <= most)


def distances(sentence: Sentence) -> list[str]:
    """Return, for each node, the bin of the distance to its head, such as "3-6" or "root"."""
    # A word that is its own head is not a root, so it is counted with the shortest arcs.
    lengths = (max(1, abs(head - node)) if head else 0 for node, head in enumerate(sentence.heads))
    return [bin_of(length, DISTANCES) for length in lengths]


def directions(sentence: Sentence) -> list[str]:
    """Return, for each node, whether its head is the root, to its left or to its right."""
    return [DIRECTIONS[1 + (h > node) if h else 0] for node, h in enumerate(sentence.heads)]


def depths(sentence: Sentence) -> list[str]:
    """Return, for each node, the bin of its depth: the number of arcs from node 0 to it.

    A word in or below a cycle goes in the deepest bin.
    """
    found = [0, *[math.inf] * len(sentence)]
    for head in subtree(sentence.dependents, ROOT):
        for node in sentence.dependents[head]:
            found[node] = found[head] + 1
    return [bin_of(depth, DEPTHS) for depth in found]


def projectivities(sentence: Sentence) -> list[str]:
    """Return, for each node, whether the arc into it is "projective" or "non-projective"."""
    crossing = {arc.dependent for arc in nonprojective_arcs(sentence.graph)}
    return [PROJECTIVITIES[node in crossing] for node in sentence.graph.nodes]


GROUPINGS = {  # for each breakdown: its groups in order, and the function that assigns them
    "distance": (tuple(DISTANCES), distances),
    "direction": (DIRECTIONS, directions),
    "depth": (tuple(DEPTHS), depths),
    "projectivity": (PROJECTIVITIES, projectivities),
}
