"""A perceptron's weights as a model file holds them; see docs/inside/model-format.md.

Each symbol's weights are one integer, with a lane for each class. That loads many times as fast as
rows of numbers would.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator
from io import BytesIO
from typing import Any

from malt_ref.learners.linear import Linear
from malt_ref.support.stored import State, from_bytes, to_bytes

Tables = list[dict[Any, int]]  # for each feature, the weights of each key as one integer
BITS = 32  # of that integer, for each class
Keys = Callable[[int, str], Iterable[Any]]  # the keys of a feature, from their text


def state(linear: Linear) -> State:
    shift = {name: BITS * k for k, name in enumerate(linear.classes)}
    found: Tables = [{} for _ in range(1 + max((f for f, _ in linear.weights), default=-1))]
    for (feature, symbol), row in linear.weights.items():
        if symbol and "\0" not in symbol:  # neither could be told from the joints between keys
            found[feature][symbol] = sum(int(w) << shift[name] for name, w in row.items())
    return stored(linear.classes, [dict(sorted(table.items())) for table in found])


def stored(classes: list[str], found: Tables) -> State:
    """Each vector is kept whole, in as few bytes as hold it."""
    vectors = [vector for table in found for vector in table.values()]
    lengths = [vector.bit_length() // 8 + 1 for vector in vectors]
    return {
        "classes": classes,
        "keys": ["\0".join(table).encode(errors="surrogatepass") for table in found],
        "lengths": to_bytes(array("I", lengths)),
        "vectors": b"".join(v.to_bytes(n, "little", signed=True) for v, n in zip(vectors, lengths)),
    }


def restore(saved: State) -> Linear:
    weights: Any = {
        (feature, symbol): row(saved["classes"], vector)
        for feature, table in enumerate(tables(saved, len(saved["keys"])))
        for symbol, vector in table.items()
    }
    return Linear("perceptron", saved["classes"], weights)


def tables(saved: State, features: int, keys: Keys = lambda _, text: text.split("\0")) -> Tables:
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
    return {name: weight for name, weight in zip(classes, _lanes(vector)) if weight}


def _lanes(vector: int) -> Iterator[int]:
    while vector:
        weight = (vector + 2 ** (BITS - 1)) % 2**BITS - 2 ** (BITS - 1)
        yield weight
        vector = (vector - weight) >> BITS
