"""Converts a linear classifier to plain data, and back; see docs/inside/model-format.md."""

from array import array
from itertools import islice
from typing import Any

from malt_ref.learners.linear.explanation import Trained
from malt_ref.support.stored import State, from_bytes, pack, to_bytes


def state(linear: Trained) -> State:
    """Convert a linear classifier to plain data.

    The weights are stored row after row in flat arrays, which are small and quick to read.
    """
    number = {name: k for k, name in enumerate(linear.classes)}
    rows = linear.weights.values()
    weights = [weight for row in rows for weight in row.values()]
    code = "q" if all(isinstance(weight, int) for weight in weights) else "d"
    return {
        "kind": linear.kind,
        "classes": linear.classes,
        "bias": linear.bias,
        "features": [feature for feature, _ in linear.weights],
        "symbols": [symbol for _, symbol in linear.weights],
        "lengths": [len(row) for row in rows],
        "columns": pack([number[name] for row in rows for name in row]),
        "code": code,
        "weights": to_bytes(array(code, weights)),
    }


def read(saved: State) -> tuple[Any, ...]:
    """Return the fields of a `Linear`, from the data that `state` returned."""
    names = map(saved["classes"].__getitem__, from_bytes("I", saved["columns"]))
    cells = zip(names, from_bytes(saved["code"], saved["weights"]), strict=True)
    rows = [dict(islice(cells, length)) for length in saved["lengths"]]
    weights = dict(zip(zip(saved["features"], saved["symbols"]), rows, strict=True))
    return saved["kind"], saved["classes"], weights, saved["bias"]
