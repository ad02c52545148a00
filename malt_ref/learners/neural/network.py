"""The neural network of Chen and Manning (2014, section 3), and its gradients, in plain lists.

    x = the embeddings of the instance's feature values, joined into one vector
    z = W1 x + b1
    h = f(z)            the hidden layer; the activation f is applied to each number of z
    p = softmax(W2 h)   the probability of each class

The loss for an instance whose correct class is t is −log p[t], the cross-entropy. `forward`
computes the four lines from top to bottom, and `backward` computes the gradients of the loss from
bottom to top. training.py uses the gradients to change the weights.

The paper has three tables of embeddings: for words, tags and labels. Here each kind of feature has
a table, so features such as suffixes work too.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple

from malt_ref.learners.base import Instance, Value

Vector = list[float]
Matrix = list[Vector]  # a list of rows

UNKNOWN = "#unknown#"  # its embedding is used for every symbol that has none of its own


class Activation(NamedTuple):
    f: Callable[[float], float]
    derivative: Callable[[float], float]


ACTIVATIONS = {
    "cube": Activation(lambda z: z * z * z, lambda z: 3 * z * z),  # the paper's
    "relu": Activation(lambda z: z if z > 0 else 0.0, lambda z: 1.0 if z > 0 else 0.0),
}


class Layers(NamedTuple):
    """The value of each layer for one instance. `forward` makes it, and `backward` reads it."""

    instance: Instance
    x: Vector
    z: Vector
    mask: Vector
    h: Vector
    log_p: Vector


class Gradients(NamedTuple):
    """The derivative of the loss with respect to each weight, in the same shape as the weights."""

    E: dict[tuple[str, str], Vector]  # by (kind, symbol), only for the embeddings that were used
    W1: Matrix
    b1: Vector
    W2: Matrix


@dataclass(repr=False)
class Network:
    """A feed-forward network with embeddings and one hidden layer. Its classes are 0, 1, 2, …"""

    kinds: Sequence[str]  # the kind of each feature, such as "word" or "tag"
    E: dict[str, dict[str, Vector]]  # E[kind][symbol] is the symbol's embedding
    W1: Matrix  # a row for each hidden unit
    b1: Vector
    W2: Matrix  # a row for each class
    activation: str

    def forward(self, instance: Instance, mask: Vector | None = None) -> Layers:
        """Compute each layer for an instance. `log_p` has log P(class) for each class.

        `mask` is for dropout in training: each hidden unit is multiplied by its number in `mask`.
        """
        f, mask = ACTIVATIONS[self.activation].f, mask or [1.0] * len(self.b1)
        x = [n for kind, value in zip(self.kinds, instance) for n in self.embedding(kind, value)]
        z = [dot(row, x) + b for row, b in zip(self.W1, self.b1)]
        h = [f(z_i) * m for z_i, m in zip(z, mask)]
        log_p = log_softmax([dot(row, h) for row in self.W2])
        return Layers(instance, x, z, mask, h, log_p)

    def backward(self, batch: Sequence[Layers], targets: Sequence[int], n: int) -> Gradients:
        """Return the gradients of (the sum of the losses in a mini-batch) / n, by backpropagation.

        `targets` has the correct class of each instance. A matrix such as H has a row for each
        instance, which is that instance's h. dH means the derivative with respect to H.
        """
        derivative = ACTIVATIONS[self.activation].derivative
        X, H = [layers.x for layers in batch], [layers.h for layers in batch]

        # The scores are s = W2 h. The derivative for a score is p, minus 1 for the correct class.
        dS = [
            [(math.exp(log_p) - (1 if c == t else 0)) / n for c, log_p in enumerate(layers.log_p)]
            for layers, t in zip(batch, targets)
        ]
        dW2 = product(transpose(dS), H)
        dH = product(dS, self.W2)

        # h = f(z) * mask
        dZ = [
            [dh_i * derivative(z_i) * m for dh_i, z_i, m in zip(dh, layers.z, layers.mask)]
            for dh, layers in zip(dH, batch)
        ]

        # z = W1 x + b1
        dW1 = product(transpose(dZ), X)
        db1 = vector_sum(dZ)
        dX = product(dZ, self.W1)

        # An embedding's gradient is the sum of the parts of dX at all places where it was used.
        parts: dict[tuple[str, str], Matrix] = {}
        for dx, layers in zip(dX, batch):
            for kind, symbol, place in self.places(layers.instance):
                parts.setdefault((kind, symbol), []).append(dx[place])
        dE = {key: vector_sum(vectors) for key, vectors in parts.items()}
        return Gradients(dE, dW1, db1, dW2)

    def embedding(self, kind: str, value: Value) -> Vector:
        """Return the embedding of a feature's value. For a set, it is the sum over the members."""
        vectors = [self.E[kind][symbol] for symbol in self.known(kind, value)]
        if len(vectors) == 1:
            return vectors[0]
        return vector_sum(vectors) or [0.0] * self.size(kind)

    def known(self, kind: str, value: Value) -> list[str]:
        """Return the symbols in a feature's value, with UNKNOWN for any that has no embedding."""
        symbols = [value] if isinstance(value, str) else value
        return [symbol if symbol in self.E[kind] else UNKNOWN for symbol in symbols]

    def size(self, kind: str) -> int:
        """Return how many numbers an embedding of this kind has."""
        return len(self.E[kind][UNKNOWN])

    def places(self, instance: Instance) -> Iterator[tuple[str, str, slice]]:
        """Yield (kind, symbol, slice of x) for each embedding that `forward` puts into x."""
        start = 0
        for kind, value in zip(self.kinds, instance):
            place = slice(start, start + self.size(kind))
            for symbol in self.known(kind, value):
                yield kind, symbol, place
            start = place.stop


def log_softmax(scores: Vector) -> Vector:
    """Return log p, where p[c] = exp(scores[c]) / Σ exp(scores)."""
    best = max(scores)  # subtracting it keeps exp from overflowing, and does not change p
    log_total = best + math.log(sum([math.exp(score - best) for score in scores]))
    return [score - log_total for score in scores]


def _dot(u: Iterable[float], v: Iterable[float]) -> float:
    """Return the dot product of two vectors: u[0] * v[0] + u[1] * v[1] + …"""
    total: float = sum(map(mul, u, v))
    return total


dot = getattr(math, "sumprod", _dot)  # Python 3.12 and later have this function built in


def product(A: Matrix, B: Matrix) -> Matrix:
    """Return the matrix product A B.

    >>> product([[1, 2], [3, 4]], [[10], [1]])
    [[12], [34]]
    """
    columns = transpose(B)
    return [[dot(row, column) for column in columns] for row in A]


def transpose(A: Matrix) -> Matrix:
    return [list(column) for column in zip(*A)]


def vector_sum(vectors: Matrix) -> Vector:
    return [sum(column) for column in zip(*vectors)]
