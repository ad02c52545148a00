"""The judges of the assignment `network`, and its known mistakes.

A gradient is right if it agrees with finite differences.
"""

import math

EPSILON, TOLERANCE = 1e-6, 1e-5


def judge_forward(answer, expected, E, W1, b1, W2, ids):
    z = _z(E, W1, b1, ids)
    return answer == expected or f"z is {_text(z)}, and h is {_text(v**3 for v in z)}"


def judge_layer_gradients(answer, expected, E, W1, b1, W2, ids, gold):
    if not isinstance(answer, list | tuple) or len(answer) != 3:
        return "return a tuple (dW1, db1, dW2)"
    network = E, W1, b1, W2, ids, gold
    for name, weights, yours in ("W2", W2, answer[2]), ("b1", b1, answer[1]), ("W1", W1, answer[0]):
        if fault := _fault(name, weights, yours, network):
            return fault
    return True


def judge_embedding_gradients(answer, expected, E, W1, b1, W2, ids, gold):
    return _fault("E", E, answer, (E, W1, b1, W2, ids, gold)) or True


def _fault(name, weights, yours, network):
    """Describe the first derivative in `yours` that finite differences do not confirm, if any.

    `weights` is a vector or a matrix that is part of `network`, and `name` is its name.
    """
    if not isinstance(yours, list | tuple) or len(yours) != len(weights):
        return f"d{name} must be a list of length {len(weights)}, like {name}"
    for k, weight in enumerate(weights):
        if isinstance(weight, list):
            if fault := _fault(f"{name}[{k}]", weight, yours[k], network):
                return fault
            continue
        slope = _slope(weights, k, network)
        if not _near(yours[k], slope):
            return f"finite differences give {slope:.5g} for d{name}[{k}]"
    return ""


def _slope(weights, k, network):
    """Return the finite difference for weights[k]. The vector `weights` is part of `network`."""
    weight = weights[k]
    weights[k] = weight + EPSILON
    higher = _loss(*network)
    weights[k] = weight - EPSILON
    lower = _loss(*network)
    weights[k] = weight
    return (higher - lower) / (2 * EPSILON)


def mistakes_embed(answer, expected, E, ids):
    if answer == [E[k] for k in ids]:
        yield "returning a list of vectors, and not one long vector"
    elif _near(answer, [sum(column) for column in zip(*(E[k] for k in ids))]):
        yield "adding the embeddings, instead of joining them"


def mistakes_softmax(answer, expected, scores):
    if _near(answer, [p / max(expected) for p in expected]):
        yield "forgetting to divide by the sum"
    elif sum(scores) and _near(answer, [score / sum(scores) for score in scores]):
        yield "dividing the scores themselves, and not exp of the scores"


def mistakes_forward(answer, expected, E, W1, b1, W2, ids):
    z, unbiased = _z(E, W1, b1, ids), _z(E, W1, [0] * len(b1), ids)
    hidden_layers = {
        "leaving out the cube": z,
        "leaving out the bias b1": [v**3 for v in unbiased],
        "adding b1 after the cube, and not before it": [v**3 + b for v, b in zip(unbiased, b1)],
    }
    for mistake, h in hidden_layers.items():
        if _near(answer, [math.exp(log_p) for log_p in _log_probabilities(W2, h)]):
            yield mistake
    if _near(answer, [_dot(row, [v**3 for v in z]) for row in W2]):
        yield "returning the scores, and not the probabilities"


def mistakes_layer_gradients(answer, expected, E, W1, b1, W2, ids, gold):
    (dW1, db1, dW2), (right_W1, right_b1, right_W2) = answer, expected
    z = _z(E, W1, b1, ids)
    if not _near(dW2, right_W2):
        if _near(dW2, [[-d for d in row] for row in right_W2]):
            yield "the wrong sign: the loss is minus ln p[gold], so ds[gold] is p[gold] - 1"
        elif _near(dW2[gold], [d + v**3 for d, v in zip(right_W2[gold], z)]):
            yield "forgetting to subtract 1 for the correct class"
        elif _near([[d * v**2 for d, v in zip(row, z)] for row in dW2], right_W2):
            yield "using z instead of h in dW2"
    elif not _near(db1, right_b1):
        wrong_derivatives = {  # what a student may use instead of 3z²
            "leaving out the derivative of the cube, which is 3z²": lambda v: 1,
            "using 3h² as the derivative of the cube, and not 3z²": lambda v: 3 * v**6,
            "using z² as the derivative of the cube, and not 3z²": lambda v: v**2,
        }
        for mistake, wrong in wrong_derivatives.items():
            if _near(db1, [d / (3 * v**2) * wrong(v) for d, v in zip(right_b1, z)]):
                yield mistake
    elif not _near(dW1, right_W1) and _near(dW1, list(zip(*right_W1))):
        yield "exchanging the rows and the columns of dW1"


def mistakes_embedding_gradients(answer, expected, E, W1, b1, W2, ids, gold):
    if len(answer) != len(E):
        yield "returning the derivatives for x or for each id, and not a row for each row of E"
        return
    apart = [list(E[k]) for k in ids]  # an embedding for each place in x
    overwritten = [[0] * len(row) for row in E]
    for k, row in zip(ids, apart):
        network = apart, W1, b1, W2, range(len(ids)), gold
        overwritten[k] = [_slope(row, i, network) for i in range(len(row))]
    if all(row == answer[0] for row in answer) and any(answer[0]):
        yield "making dE with `[row] * n`, which puts the same list in every row"
    elif _near(answer, overwritten):
        yield "overwriting the gradient of an id that occurs twice, instead of adding to it"


def _z(E, W1, b1, ids):
    x = [number for k in ids for number in E[k]]
    return [_dot(row, x) + b for row, b in zip(W1, b1)]


def _log_probabilities(W2, h):
    scores = [_dot(row, h) for row in W2]
    shifted = [score - max(scores) for score in scores]
    return [score - math.log(sum(map(math.exp, shifted))) for score in shifted]


def _loss(E, W1, b1, W2, ids, gold):
    return -_log_probabilities(W2, [v**3 for v in _z(E, W1, b1, ids)])[gold]


def _dot(u, v):
    return sum(a * b for a, b in zip(u, v))


def _near(a, b):
    """Return whether two numbers, vectors or matrices are nearly equal."""
    if isinstance(b, list | tuple):
        return isinstance(a, list | tuple) and len(a) == len(b) and all(map(_near, a, b))
    return type(a) in (int, float) and abs(a - b) <= TOLERANCE * max(1, abs(b))


def _text(vector):
    return "[" + ", ".join(f"{number:.4g}" for number in vector) + "]"
