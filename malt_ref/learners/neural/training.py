"""Trains the network by gradient descent on mini-batches (Chen and Manning 2014, section 3.2).

Training starts from small random weights. It then takes a mini-batch of instances, computes the
gradients of their mean loss, and moves each weight a little against its gradient. In each epoch,
every instance is used once.

These are the main differences from the paper. There is no L2 penalty. The softmax covers all
classes, and not only the legal moves, since a learner knows nothing of parsing. The learning rate
falls steadily to 0. Rare values are sometimes hidden. To save time, an instance that is already
classified with confidence gives no gradient. docs/learners.md also compares the default options.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import ClassVar

from malt_ref.learners.base import Instance, Value, symbols
from malt_ref.learners.neural import NeuralClassifier
from malt_ref.learners.neural.monitor import Monitor
from malt_ref.learners.neural.network import UNKNOWN, Gradients, Matrix, Network, Vector
from malt_ref.learners.neural.vectors import start_from_vectors
from malt_ref.learners.optional import FeatureList
from malt_ref.support import progress

Example = tuple[Instance, int]  # an instance, and the number of its class


@dataclass(frozen=True)
class NeuralLearner:
    """The neural network's learner. Its fields are the options that docs/learners.md describes."""

    dimensions: int = 8  # of an embedding
    hidden: int = 64  # the number of hidden units
    activation: str = "relu"
    epochs: int | None = None  # None means `default_epochs`
    batch_size: int = 64
    optimiser: str = "adagrad"
    rate: float = 0.3  # the learning rate at the start
    dropout: float = 0.0  # the probability that a hidden unit is set to 0 for one instance
    rare: float = 8.0  # see `Trainer.hide_rare`
    confident: float = 0.8  # an instance gives no gradient if p[correct class] is above this
    vectors: str | None = None  # the name of a file of word vectors
    seed: int = 1
    kinds: Sequence[str] = ()

    defaults: ClassVar = {
        "system": "arc-standard-stack",
        "features": "dense",
        "tagger": "perceptron",  # the dense features read morphology, which only this one predicts
    }

    restore = staticmethod(NeuralClassifier.from_state)

    def for_features(self, features: FeatureList) -> NeuralLearner:
        return replace(self, kinds=features.kinds)

    def fit(self, instances: Sequence[Instance], classes: Sequence[str]) -> NeuralClassifier:
        """Train a network on the instances and the class of each, and return the classifier."""
        names = sorted(set(classes))
        examples = [(x, names.index(name)) for x, name in zip(instances, classes)]
        trainer = Trainer(self, instances, len(names))
        per_epoch = math.ceil(len(examples) / self.batch_size)
        epochs = self.epochs or default_epochs(per_epoch)
        monitor = Monitor(classes, epochs, per_epoch, self.rate)
        with progress.shown():
            for step, batch in enumerate(monitor.track(trainer.batches(examples, epochs))):
                rate = self.rate * (1 - step / (epochs * per_epoch))
                monitor.record(trainer.step(batch, rate))
        monitor.check([-trainer.network.forward(x).log_p[t] for x, t in batch])  # the last step too
        return NeuralClassifier(trainer.network, names, monitor.losses())


def default_epochs(per_epoch: int) -> int:
    """Return the number of epochs for data of `per_epoch` mini-batches. Less data needs more."""
    if per_epoch > 500:
        return 3
    return min(max(4, 250 // per_epoch), 30)


class Trainer:
    """A network while it is being trained. It starts with random weights."""

    def __init__(self, options: NeuralLearner, instances: Sequence[Instance], classes: int) -> None:
        self.options, self.random = options, Random(options.seed)
        # If the learner has not been told the kinds of the features, each is a kind of its own.
        self.kinds = options.kinds or [str(k) for k, _ in enumerate(instances[0], 1)]
        self.counts = Counter((self.kinds[k], s) for x in instances for k, s in symbols(x))
        self.network = self.random_network(classes)
        self.optimisers: dict[object, Optimiser] = {}  # one for each vector of weights

    def random_network(self, classes: int) -> Network:
        """Return a network with small random weights, and an embedding for each symbol seen."""

        def vector(size: int, limit: float = 0.03) -> Vector:
            return [self.random.uniform(-limit, limit) for _ in range(size)]

        def matrix(rows: int, columns: int) -> Matrix:  # as in Glorot and Bengio (2010)
            return [vector(columns, math.sqrt(6 / (rows + columns))) for _ in range(rows)]

        size, hidden = self.options.dimensions, self.options.hidden
        E = {kind: {UNKNOWN: vector(size)} for kind in dict.fromkeys(self.kinds)}
        for (kind, symbol), _ in self.counts.most_common():
            E[kind][symbol] = vector(size)
        if self.options.vectors:
            start_from_vectors(E, self.options.vectors, vector)
        inputs = sum(len(E[kind][UNKNOWN]) for kind in self.kinds)
        W1, b1, W2 = matrix(hidden, inputs), vector(hidden, 0.3), matrix(classes, hidden)
        return Network(self.kinds, E, W1, b1, W2, self.options.activation)

    def batches(self, examples: list[Example], epochs: int) -> Iterator[list[Example]]:
        """Yield the mini-batches of all the epochs. Each epoch has the examples in a new order."""
        size = self.options.batch_size
        for _ in range(epochs):
            self.random.shuffle(examples)
            yield from (examples[k : k + size] for k in range(0, len(examples), size))

    def step(self, batch: Sequence[Example], rate: float) -> list[float]:
        """Update the weights for one mini-batch. Return each instance's loss before the update."""
        losses, uncertain, targets = [], [], []
        for instance, t in batch:
            instance = tuple(map(self.hide_rare, self.kinds, instance))
            layers = self.network.forward(instance, self.dropout_mask())
            losses.append(-layers.log_p[t])
            if math.exp(layers.log_p[t]) <= self.options.confident:
                uncertain.append(layers)
                targets.append(t)
        if uncertain:
            self.update(self.network.backward(uncertain, targets, len(batch)), rate)
        return losses

    def hide_rare(self, kind: str, value: Value) -> Value:
        """Return a feature's value, or sometimes UNKNOWN instead. This trains UNKNOWN's embedding.

        The rarer a symbol is, the more often it is replaced (Kiperwasser and Goldberg 2016). One
        that occurs `rare` times in the instances is replaced half of the time.
        """
        if not isinstance(value, str):
            return tuple(str(self.hide_rare(kind, member)) for member in value)
        rare = self.options.rare
        return UNKNOWN if self.random.random() < rare / (rare + self.counts[kind, value]) else value

    def dropout_mask(self) -> Vector | None:
        """Return a factor for each hidden unit: 0 if it is dropped. Return None without dropout.

        The other units are scaled up, so that a unit's mean value is the same as in parsing.
        """
        if not (p := self.options.dropout):
            return None
        return [0.0 if self.random.random() < p else 1 / (1 - p) for _ in self.network.b1]

    def update(self, gradients: Gradients, rate: float) -> None:
        """Move each weight against its gradient, by a step that the optimiser chooses."""

        def move(name: object, weights: Vector, gradient: Vector) -> None:
            if name not in self.optimisers:
                self.optimisers[name] = OPTIMISERS[self.options.optimiser](len(weights))
            steps = self.optimisers[name](gradient)
            weights[:] = [weight - rate * step for weight, step in zip(weights, steps)]

        for (kind, symbol), gradient in gradients.E.items():
            move((kind, symbol), self.network.E[kind][symbol], gradient)
        for k, gradient in enumerate(gradients.W1):
            move(("W1", k), self.network.W1[k], gradient)
        move("b1", self.network.b1, gradients.b1)
        for k, gradient in enumerate(gradients.W2):
            move(("W2", k), self.network.W2[k], gradient)


# An optimiser belongs to one vector of weights. It turns each gradient of that vector into steps.
Optimiser = Callable[[Vector], Vector]


class SGD:
    """Stochastic gradient descent: the step is the gradient itself."""

    def __init__(self, size: int) -> None:
        pass

    def __call__(self, gradient: Vector) -> Vector:
        return gradient


class AdaGrad:
    """AdaGrad (Duchi et al. 2011): the larger a weight's gradients so far, the smaller its step."""

    EPSILON = 0.05  # unusually large, so that the first small gradients do not cause large steps

    def __init__(self, size: int) -> None:
        self.squares = [0.0] * size

    def __call__(self, gradient: Vector) -> Vector:
        self.squares = [total + g * g for total, g in zip(self.squares, gradient)]
        return [g / (math.sqrt(total) + self.EPSILON) for total, g in zip(self.squares, gradient)]


class Adam:
    """Adam (Kingma and Ba 2015): the mean of recent gradients, over their root mean square."""

    def __init__(self, size: int) -> None:
        self.m, self.v, self.t = [0.0] * size, [0.0] * size, 0

    def __call__(self, gradient: Vector) -> Vector:
        self.t += 1
        self.m = [0.9 * m + 0.1 * g for m, g in zip(self.m, gradient)]
        self.v = [0.999 * v + 0.001 * g * g for v, g in zip(self.v, gradient)]
        a, b = 1 - 0.9**self.t, 1 - 0.999**self.t  # these correct for m and v starting at 0
        return [m / a / (math.sqrt(v / b) + 1e-8) for m, v in zip(self.m, self.v)]


OPTIMISERS: dict[str, Callable[[int], Optimiser]] = {"adagrad": AdaGrad, "adam": Adam, "sgd": SGD}
