"""Reads the default parser's weights in their packed form; see docs/inside/model-format.md."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from malt_ref.features import FeatureModel
from malt_ref.features.functions import conjoin
from malt_ref.learners.linear import Linear, Weights
from malt_ref.learners.linear.factored import Factored
from malt_ref.learners.linear.packed import Tables, row, tables
from malt_ref.search.beam import BeamGuide
from malt_ref.support.stored import State
from malt_ref.systems import TransitionSystem

RESERVED = 2  # the first two character codes in a key are not used for saved symbols


def restore(
    system: TransitionSystem, features: FeatureModel, width: int, saved: State
) -> BeamGuide:
    """Rebuild the default parser from the weights in a model file. `width` is its beam width."""
    symbols = [None] * RESERVED + saved["symbols"]

    def read(weights: State) -> Linear:
        return linear(weights["classes"], tables(weights, len(features)), symbols)

    labels = {kind: read(saved["labels"][kind]) for kind in system.kinds}
    return BeamGuide(system, features, Factored(read(saved["kinds"]), labels), width)


def linear(classes: list[str], tables: Tables, symbols: Sequence[Any]) -> Linear:
    """Return a linear classifier, given one table of weights for each feature, as in a model file.

    A table maps an encoded feature value to its weights for all the classes. Each character of the
    key is an index into `symbols`, the list of all feature values. A key has several characters if
    its feature joins several values with &.
    """
    weights: Weights = {}
    for feature, table in enumerate(tables):
        for key, vector in table.items():
            parts = [symbols[ord(code)] for code in key]
            symbol = str(conjoin(parts) if len(parts) > 1 else parts[0])
            weights[feature, symbol] = row(classes, vector)
    return Linear("perceptron", classes, weights)
