"""Converts a network to plain data, and back; see docs/inside/model-format.md."""

from array import array
from collections.abc import Iterable
from itertools import chain
from math import isfinite

from malt_ref.learners.neural.network import ACTIVATIONS, UNKNOWN, Matrix, Network, Vector
from malt_ref.support.stored import State, from_bytes, to_bytes


def state(network: Network) -> State:
    """Convert a network to plain data. No weight is rounded."""
    return {
        "activation": network.activation,
        "kinds": list(network.kinds),
        "embeddings": [
            {"name": kind, "symbols": list(table), "vectors": _packed(table.values())}
            for kind, table in network.E.items()
        ],
        "W1": _packed(network.W1),
        "b1": _packed([network.b1]),
        "W2": _packed(network.W2),
    }


def read(saved: State) -> Network:
    """Return the network in a classifier's saved data. Raise ValueError if the data is damaged."""
    E = {
        each["name"]: dict(zip(each["symbols"], _rows(each["vectors"], len(each["symbols"]))))
        for each in saved["embeddings"]
    }
    [b1] = _rows(saved["b1"], 1)
    W1, W2 = _rows(saved["W1"], len(b1)), _rows(saved["W2"], len(saved["classes"]))
    inputs = sum(len(E[kind][UNKNOWN]) for kind in saved["kinds"])
    if (len(W1[0]), len(W2[0])) != (inputs, len(b1)) or saved["activation"] not in ACTIVATIONS:
        raise ValueError("the layers of the network do not fit together")
    return Network(saved["kinds"], E, W1, b1, W2, saved["activation"])


def _packed(rows: Iterable[Vector]) -> bytes:
    return to_bytes(array("d", chain.from_iterable(rows)))


def _rows(data: bytes, count: int) -> Matrix:
    """Return the matrix that `_packed` turned into `data`. It has `count` rows."""
    numbers = from_bytes("d", data).tolist()
    if not (count and numbers) or len(numbers) % count or not all(map(isfinite, numbers)):
        raise ValueError("a matrix of the network is damaged")
    size = len(numbers) // count
    return [numbers[k : k + size] for k in range(0, len(numbers), size)]
