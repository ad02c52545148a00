"""The evidence for one decision of the neural classifier.

A network's score is not a sum with one term for each feature. So we measure each feature's effect:
we blank the feature, which sets its embedding to zeros, and run the network again.
"""

from collections.abc import Sequence
from heapq import nlargest
from itertools import islice
from math import exp, hypot
from operator import itemgetter

from malt_ref.learners.base import Instance, symbols, value_text
from malt_ref.learners.comparison import Comparison
from malt_ref.learners.neural.network import UNKNOWN, Network, Vector, dot
from malt_ref.support.table import Cell, number_text

MOST_ROWS = 10  # of a table that is not shown in the debugger
FREQUENT = 1000  # a rarer symbol is not offered as a neighbour, since it has had little training


def compare(
    network: Network,
    classes: Sequence[str],
    x: Instance,
    names: Sequence[str],
    chosen: str,
    runner_up: str,
) -> list[Comparison]:
    """Explain why the network prefers `chosen` to `runner_up`. `names` are the features' names.

    The three parts show the probabilities, the effect of each feature, and similar symbols.
    """
    a, b = classes.index(chosen), classes.index(runner_up)

    def margin_without(feature: int) -> float:
        blanked = network.forward((*x[:feature], (), *x[feature + 1 :])).log_p  # () has no symbol
        return blanked[a] - blanked[b]

    log_p = network.forward(x).log_p
    margin = log_p[a] - log_p[b]
    changes = [margin_without(feature) - margin for feature in range(len(x))]
    order = sorted(range(len(x)), key=lambda feature: -abs(changes[feature]))
    effects = Comparison(
        "blanked",
        f"the margin, log P({chosen}) − log P({runner_up}), is {number_text(margin)}. Each row "
        "sets one embedding to zeros. Features interact, so the changes do not add up",
        ("feature", "value", "new margin", "change"),
        [((names[f], value_text(x[f]), margin + changes[f], changes[f]), ()) for f in order],
        least=2,
    )
    used = sorted(symbols(x), key=lambda pair: order.index(pair[0]))
    similar = _similar(network, [(network.kinds[f], symbol) for f, symbol in used])
    return [
        _probabilities(dict(zip(classes, map(exp, log_p))), chosen, runner_up),
        effects,
        similar,
    ]


def _probabilities(p: dict[str, float], chosen: str, runner_up: str) -> Comparison:
    """Return a table of the classes and their probabilities, the most probable first."""
    claim = (
        f"{chosen} has probability {number_text(p[chosen])}, "
        f"and {runner_up} has {number_text(p[runner_up])}"
    )
    terms = [((name,), (p[name],)) for name in sorted(p, key=p.__getitem__, reverse=True)]
    return Comparison("softmax", claim, ("class", "probability"), terms, (sum(p.values()),))


def _similar(network: Network, used: list[tuple[str, str]]) -> Comparison:
    """Return a table of the nearest neighbours of each (kind, symbol) pair in `used`."""

    def row(pair: tuple[str, str]) -> tuple[Cell, ...]:
        kind, symbol = pair
        found = ", ".join(f"{s} {cosine:.2f}" for s, cosine in nearest(network, kind, symbol, 3))
        return kind, symbol if symbol in network.E[kind] else f"{symbol} (unknown)", found

    claim = "for each value, the frequent values with the nearest embeddings, and their cosines"
    terms = [(pair, ()) for pair in dict.fromkeys(used)]
    return Comparison("similar", claim, ("kind", "value", "nearest"), terms, describe=row)


def nearest(network: Network, kind: str, symbol: str, count: int) -> list[tuple[str, float]]:
    """Return the `count` frequent symbols that are nearest to `symbol`, each with its cosine.

    A symbol that was not seen in training has the embedding of UNKNOWN.
    """
    vector = network.embedding(kind, symbol)
    frequent = islice(network.E[kind].items(), FREQUENT + 1)  # UNKNOWN, and then by frequency
    cosines = [(s, _cosine(vector, other)) for s, other in frequent if s not in (symbol, UNKNOWN)]
    return nlargest(count, cosines, key=itemgetter(1))


def _cosine(u: Vector, v: Vector) -> float:
    """Return the cosine of the angle between two vectors: 1 if they point the same way."""
    return dot(u, v) / (hypot(*u) * hypot(*v) or 1)
