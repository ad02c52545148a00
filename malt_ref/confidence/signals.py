"""Describes each word of a parse by a few numbers, its *signals*, which show if it may be wrong.

A word's head does not depend only on the move that attaches it. The parser may have gone wrong
earlier, for example by shifting when it should have attached the word. So the signals also cover
the other moves that were made while the word was on top of the stack or first in the buffer.
"""

from collections.abc import Sequence
from math import exp, fsum, log
from typing import NamedTuple

from malt_ref.confidence.margins import Margins
from malt_ref.graph import Sentence

Signals = tuple[float, ...]
SIGNALS, VOTE_SIGNALS = 7, 3  # how many signals come from margins, and from votes


class Assessment(NamedTuple):
    """A parse, with the evidence on how certain it is. Each list has an item for each word."""

    tree: Sentence
    signals: Sequence[Signals] = ()
    doubts: Sequence[float] = ()  # higher means less certain; these are not probabilities
    votes: Sequence[int] = ()  # in a blend: how many members agree with the word's arc
    has_predicted_tags: bool = False


def doubt(margin: float) -> float:
    """Convert a margin to a number from 0 (the move won clearly) through 0.5 (a tie) to 1.

    >>> doubt(0), round(doubt(3), 2)
    (0.5, 0.05)
    """
    return 1 / (1 + exp(margin)) if margin < 30 else 0.0


def from_margins(tree: Sentence, moves: Sequence[Margins]) -> Assessment:
    """Return the assessment of a tree, given the margins of the moves that built it.

    A word's signals are:

    1. the doubt about the kind of the move that attached it, or 0.5 if no move did;
    2. the doubt about that move's label;
    3. the greatest doubt about a move while the word was on top of the stack;
    4. the same, while it was at the front of the buffer;
    5. the mean of signal 3 over the sentence, since one mistake often causes others;
    6. the logarithm of its arc's length, since long arcs are harder;
    7. whether its head comes after it.
    """
    nodes = len(tree) + 1
    attaching, labelling = [0.5] * nodes, [0.0] * nodes
    on_top, at_front = [0.0] * nodes, [0.0] * nodes
    for kind_margin, label_margin, top, front, dependent in moves:
        kind_doubt = doubt(kind_margin)
        if dependent:
            attaching[dependent], labelling[dependent] = kind_doubt, doubt(label_margin)
        on_top[top] = max(on_top[top], kind_doubt)
        at_front[front] = max(at_front[front], kind_doubt)

    doubts = list(zip(attaching, labelling, on_top, at_front))[1:]
    overall = fsum(on_top[1:]) / max(len(tree), 1)
    offsets = [head - node if head else 0 for node, head in enumerate(tree.heads[1:], 1)]
    signals = [
        (*own, overall, log(abs(offset) or 1), offset > 0) for own, offset in zip(doubts, offsets)
    ]
    return Assessment(tree, signals, [fsum(own) / len(own) for own in doubts])


def from_votes(tree: Sentence, votes: Sequence[int], members: Sequence[Assessment]) -> Assessment:
    """Return the assessment of a blend's tree, given its votes and the members' assessments.

    A word's signals are the share of the members that chose its head and label, the share that
    chose its head, and whether all agree. Then come the means of the members' own signals, if
    their classifiers give scores.
    """
    signals, doubts, voters = [], [], len(members)
    scored = [member for member in members if member.signals]
    for k, (word, count) in enumerate(zip(tree, votes)):
        same_head = sum([member.tree.words[k].head == word.head for member in members])
        means = [fsum(values) / voters for values in zip(*[m.signals[k] for m in scored])]
        signals.append((count / voters, same_head / voters, count == voters, *means))
        doubts.append(1 - count / voters + fsum([m.doubts[k] for m in scored]) / voters)
    return Assessment(tree, signals, doubts, votes)
