"""Saves and loads a perceptron's weights in packed form; see docs/inside/model-format.md.

A symbol's weights for all the classes are packed into one big integer, called a vector, which has a
field of 32 bits for each class. This loads many times faster than lists of numbers.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator
from io import BytesIO
from typing import Any

from malt_ref.learners.linear import Linear
from malt_ref.support.stored import State, from_bytes, to_bytes

Tables = list[dict[Any, int]]  # for each feature, a table from key (symbol) to packed weights
BITS = 32  # the width of one class's field
Keys = Callable[[int, str], Iterable[Any]]  # makes a feature's keys from its index and saved text


def state(linear: Linear) -> State:
    """Return a perceptron's classes and weights in the form that a model file stores."""
    shift = {name: BITS * k for k, name in enumerate(linear.classes)}
    found: Tables = [{} for _ in range(1 + max((f for f, _ in linear.weights), default=-1))]
    for (feature, symbol), row in linear.weights.items():
        if symbol and "\0" not in symbol:  # "\0" separates the saved keys, and "" means no keys
            found[feature][symbol] = sum(int(w) << shift[name] for name, w in row.items())
    return stored(linear.classes, [dict(sorted(table.items())) for table in found])


def stored(classes: list[str], found: Tables) -> State:
    """Return a perceptron's classes and weights in the form that a model file stores.

    `found` has a table for each feature, from a value to one integer that holds its weights for all
    the classes. Each integer is written in as few bytes as possible.
    """
    vectors = [vector for table in found for vector in table.values()]
    lengths = [vector.bit_length() // 8 + 1 for vector in vectors]
    return {
        "classes": classes,
        "keys": ["\0".join(table).encode(errors="surrogatepass") for table in found],
        "lengths": to_bytes(array("I", lengths)),
        "vectors": b"".join(v.to_bytes(n, "little", signed=True) for v, n in zip(vectors, lengths)),
    }


def restore(saved: State) -> Linear:
    """Return the perceptron classifier that was saved in a model file."""
    weights: Any = {
        (feature, symbol): row(saved["classes"], vector)
        for feature, table in enumerate(tables(saved, len(saved["keys"])))
        for symbol, vector in table.items()
    }
    return Linear("perceptron", saved["classes"], weights)


def tables(saved: State, features: int, keys: Keys = lambda _, text: text.split("\0")) -> Tables:
    """Read a perceptron's weights from the data of a model file. Return a table per feature.

    A table maps a feature's value to one integer that holds its weights for all the classes.
    `keys(index, text)` makes the keys of one table from their saved text. Raise ValueError if the
    saved data is inconsistent.
    """
    lengths = from_bytes("I", saved["lengths"])
    read, number = BytesIO(saved["vectors"]).read, int.from_bytes
    vectors = iter([number(read(length), "little", signed=True) for length in lengths])
    texts = enumerate(each.decode(errors="surrogatepass") for each in saved["keys"])
    found = [dict(zip(keys(feature, text), vectors)) if text else {} for feature, text in texts]
    counts = len(found), sum(map(len, found)), sum(lengths)
    if counts != (features, len(lengths), len(saved["vectors"])):
        raise ValueError("the keys and the weights do not match")
    if 8 * max(lengths, default=0) > BITS * len(saved["classes"]):
        raise ValueError("there are more weights than classes")
    return found


def row(classes: list[str], vector: int) -> dict[str, float]:
    """Unpack one integer into the weight of each class. Weights of 0 are left out."""
    return {name: weight for name, weight in zip(classes, _fields(vector)) if weight}


def _fields(vector: int) -> Iterator[int]:
    """Yield the signed numbers that are packed in an integer, from the lowest bits up."""
    while vector:
        weight = (vector + 2 ** (BITS - 1)) % 2**BITS - 2 ** (BITS - 1)
        yield weight
        vector = (vector - weight) >> BITS
