"""Assignment 9: A neural network and its gradients. The task is described in network.md.

A vector is a list of floats, and a matrix is a list of rows. `ids` has the index of a row of E
for each feature, and `gold` is the number of the correct class.
"""

import math


def embed(E, ids):
    """Return x: the embeddings of the ids, joined into one vector."""
    return [number for k in ids for number in E[k]]


def softmax(scores):
    """Return the probability of each class, given their scores."""
    best = max(scores)
    powers = [math.exp(score - best) for score in scores]
    return [power / sum(powers) for power in powers]


def forward(E, W1, b1, W2, ids):
    """Return the probability of each class for the instance `ids`."""
    return _layers(E, W1, b1, W2, ids)[-1]


def layer_gradients(E, W1, b1, W2, ids, gold):
    """Return (dW1, db1, dW2): the derivatives of the loss, -ln p[gold], for W1, b1 and W2."""
    x, z, h, p = _layers(E, W1, b1, W2, ids)
    ds, dz = _backward(W2, z, p, gold)
    return _outer_product(dz, x), dz, _outer_product(ds, h)


def embedding_gradients(E, W1, b1, W2, ids, gold):
    """Return dE: the derivatives of the loss for the embeddings, in the same shape as E."""
    _, z, _, p = _layers(E, W1, b1, W2, ids)
    _, dz = _backward(W2, z, p, gold)
    dx, size = [_dot(dz, column) for column in zip(*W1)], len(E[0])
    dE = [[0.0] * size for _ in E]
    for place, k in enumerate(ids):
        for i in range(size):
            dE[k][i] += dx[place * size + i]
    return dE


def _layers(E, W1, b1, W2, ids):
    x = embed(E, ids)
    z = [_dot(row, x) + b for row, b in zip(W1, b1)]
    h = [z_j**3 for z_j in z]
    return x, z, h, softmax([_dot(row, h) for row in W2])


def _backward(W2, z, p, gold):
    """Return the derivatives of the loss for the scores s, and for z."""
    ds = [p_c - 1 if c == gold else p_c for c, p_c in enumerate(p)]
    dh = [_dot(ds, column) for column in zip(*W2)]
    return ds, [dh_j * 3 * z_j**2 for dh_j, z_j in zip(dh, z)]


def _dot(u, v):
    return sum(a * b for a, b in zip(u, v))


def _outer_product(u, v):
    return [[a * b for b in v] for a in u]
