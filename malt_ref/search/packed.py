"""Reads the default parser's weights in their packed form; see docs/inside/model-format.md."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from io import BytesIO
from typing import Any

from malt_ref.features import FeatureModel
from malt_ref.features.functions import conjoin
from malt_ref.learners.linear import Linear, Weights
from malt_ref.search.beam import BeamGuide
from malt_ref.search.stages import Factored
from malt_ref.support.stored import State, from_bytes
from malt_ref.systems import TransitionSystem

Tables = list[dict[Any, int]]  # for each feature, the weights of each key as one integer
RESERVED = 2  # characters that stand for no symbol
BITS = 32  # of that integer, for each class


def restore(
    system: TransitionSystem, features: FeatureModel, width: int, saved: State
) -> BeamGuide:
    symbols = [None] * RESERVED + saved["symbols"]

    def read(weights: State) -> Linear:
        return linear(weights["classes"], tables(weights, features), symbols)

    labels = {kind: read(saved["labels"][kind]) for kind in system.kinds}
    return BeamGuide(system, features, Factored(read(saved["kinds"]), labels), width)


def tables(saved: State, features: FeatureModel) -> Tables:
    lengths = from_bytes("I", saved["lengths"])
    chunks = map(BytesIO(saved["vectors"]).read, lengths)
    vectors = map(partial(int.from_bytes, byteorder="little", signed=True), chunks)
    names = (keys.decode(errors="surrogatepass") for keys in saved["keys"])
    found = [dict(zip(text.split("\0"), vectors)) if text else {} for text in names]
    counts = len(found), sum(map(len, found)), sum(lengths)
    if counts != (len(features), len(lengths), len(saved["vectors"])):
        raise ValueError("the keys and the weights do not match")
    if 8 * max(lengths, default=0) > BITS * len(saved["classes"]):
        raise ValueError("there are more weights than classes")
    return found


def linear(classes: list[str], tables: Tables, symbols: Sequence[Any]) -> Linear:
    """Each character of a key is the number of a symbol, and `&` joins those."""
    weights: Weights = {}
    for feature, table in enumerate(tables):
        for key, vector in table.items():
            parts = [symbols[ord(code)] for code in key]
            symbol = str(conjoin(parts) if len(parts) > 1 else parts[0])
            weights[feature, symbol] = {name: w for name, w in zip(classes, _lanes(vector)) if w}
    return Linear("perceptron", classes, weights)


def _lanes(vector: int) -> Iterator[int]:
    while vector:
        weight = (vector + 2 ** (BITS - 1)) % 2**BITS - 2 ** (BITS - 1)
        yield weight
        vector = (vector - weight) >> BITS
