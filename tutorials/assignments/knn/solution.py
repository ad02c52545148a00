"""Assignment 4: MVDM and k-NN. The task is described in knn.md.

`instances` is the training set: a list of tuples, each with one value for each feature.
classes[i] is the class of instances[i].
"""

from collections import Counter


def mvdm(values, classes, a, b):
    """Return the MVDM distance δ(a, b) between two values of one feature.

    values[i] is the value of that feature in training instance i.
    """
    if a not in values or b not in values:
        return float(a != b)
    rows = Counter(zip(values, classes))
    differences = (
        abs(rows[a, c] / values.count(a) - rows[b, c] / values.count(b))
        for c in sorted(set(classes))
    )
    return sum(differences) / 2


def distance(instances, classes, x, y):
    """Return the distance between the tuples x and y: the sum of δ over all the features."""
    return sum(mvdm(column, classes, a, b) for column, a, b in zip(zip(*instances), x, y))


def classify(instances, classes, query, k):
    """Return the class with the most votes among all instances at the k smallest distances."""
    distances = [round(distance(instances, classes, query, row), 9) for row in instances]
    nearest = sorted(set(distances))[:k]
    votes = Counter(c for c, d in zip(classes, distances) if d in nearest)
    return max(votes, key=votes.get)
