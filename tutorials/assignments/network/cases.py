"""The test cases of the assignment `network`: tiny networks with random weights."""

from itertools import product

WEIGHTS = [-0.9, -0.7, -0.5, -0.3, 0.2, 0.4, 0.6, 0.8]


def embed(random, hidden):
    for E, _, _, _, ids, _ in _networks(random, hidden):
        yield E, ids


def softmax(random, hidden):
    for offset, count, _ in product((0, 1000, -1000), range(2, 8 if hidden else 5), range(3)):
        yield ([offset + random.randint(-6, 0) / 2 for _ in range(count)],)
    yield ([-1000.0, 1000.0],)


def forward(random, hidden):
    for *network, _ in _networks(random, hidden):
        yield tuple(network)


def layer_gradients(random, hidden):
    yield from _networks(random, hidden)


def embedding_gradients(random, hidden):
    yield from _networks(random, hidden)


def _networks(random, hidden):
    """Yield (E, W1, b1, W2, ids, gold), the smallest networks first."""

    def matrix(rows, columns):
        return [random.choices(WEIGHTS, k=columns) for _ in range(rows)]

    most = 4 if hidden else 3
    shapes = product(range(1, most + 1), (1, 2), range(1, most + 1), (2, 3))
    for features, size, units, classes in sorted(shapes, key=sum):
        ids = random.choices(range(2 if features < 3 else 3), k=features)
        E, W1, W2 = matrix(3, size), matrix(units, features * size), matrix(classes, units)
        # The last digit of each bias keeps z from being exactly 0 or 1, which would hide mistakes.
        b1 = [round(weight + 0.005, 3) for weight in matrix(1, units)[0]]
        yield E, W1, b1, W2, ids, random.randrange(classes)
    yield matrix(2, 2), matrix(2, 4), matrix(1, 2)[0], matrix(2, 2), [1, 1], 0  # a repeated id
