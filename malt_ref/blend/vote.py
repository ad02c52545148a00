"""Combines several parses of one sentence into one tree (Sagae and Lavie 2006).

Each parse votes for its own arcs. The heads with the most votes may form a cycle, or give several
roots. So the result is the tree with the most votes in total: the maximum spanning tree.
"""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from malt_ref.graph import ROOT, Sentence
from malt_ref.mst.nonprojective import chu_liu_edmonds
from malt_ref.wellformed import is_tree

T = TypeVar("T")


def vote(parses: Sequence[Sentence]) -> Sentence:
    """Return the tree with the most votes. The parses must have the same words.

    An earlier parse wins a tie. The tree has one root word, unless most of the parses have several.

    >>> from malt_ref.graph import Word
    >>> parses = [[Word("w", head=h) for h in heads] for heads in ([2, 0, 1], [2, 0, 2], [3, 0, 2])]
    >>> vote(list(map(Sentence, parses))).heads
    (None, 2, 0, 2)
    """
    # Each weight is a little more than 1. The extra part is too small to do more than break ties.
    weights = [1 + 0.0001 / 2**k for k in range(len(parses))]
    single_root = 2 * sum(parse.heads.count(ROOT) == 1 for parse in parses) >= len(parses)
    nodes = range(len(parses[0]) + 1)

    # votes[d][h] is the total weight of the parses that have the arc h → d.
    votes = [count(zip(heads, weights)) for heads in zip(*(parse.heads for parse in parses))]
    heads = [winner(votes[d]) for d in nodes]
    tree = with_labels(heads, parses, weights)
    if is_tree(tree) and (heads.count(ROOT) == 1 or not single_root):
        return tree

    # An arc with no votes has a very low score, so it is used only if there is no other way.
    no_votes = -sum(weights) * len(nodes)
    scores = [[votes[d].get(h, no_votes) for d in nodes] for h in nodes]
    return with_labels(chu_liu_edmonds(scores, single_root=single_root), parses, weights)


def with_labels(
    heads: Sequence[int | None], parses: Sequence[Sentence], weights: Sequence[float]
) -> Sentence:
    """Return the sentence with these heads. The parses that chose a head vote on its label.

    If none of those gives the word a label, all the parses that label it vote.
    """
    labels: list[str | None] = []
    for d, head in enumerate(heads):
        voters = [(parse, weight) for parse, weight in zip(parses, weights) if parse.labels[d]]
        voters = [(parse, weight) for parse, weight in voters if parse.heads[d] == head] or voters
        totals = count((parse.labels[d], weight) for parse, weight in voters)
        labels.append(winner(totals) if totals else None)
    return parses[0].with_arcs(heads, labels)


def count(ballots: Iterable[tuple[T, float]]) -> dict[T, float]:
    """Return the total weight of each choice, given pairs of a choice and a weight."""
    totals: dict[T, float] = {}
    for choice, weight in ballots:
        totals[choice] = totals.get(choice, 0) + weight
    return totals


def winner(totals: dict[T, float]) -> T:
    """Return the choice with the highest total."""
    return max(totals, key=totals.__getitem__)


def votes_for(tree: Sentence, parses: Sequence[Sentence]) -> list[int]:
    """Return, for each word, the number of parses that agree with the tree's head and label."""
    return [
        sum(other.head == word.head and other.label == word.label for other in others)
        for word, *others in zip(tree, *parses)
    ]
