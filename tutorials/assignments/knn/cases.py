"""The test cases of the assignment `knn`: small random training sets."""

from itertools import product

TAGS, CLASSES, UNSEEN = ("ADJ", "DET", "NOUN"), ("LA", "RA", "SH"), "X"


def mvdm(random, hidden):
    for instances, classes, (other,) in _training_sets(random, hidden, widths=[1]):
        values = [value for (value,) in instances]
        for a, b in dict.fromkeys([(values[0], values[-1]), (other, values[0]), (other, other)]):
            yield values, classes, a, b


def distance(random, hidden):
    for instances, classes, query in _training_sets(random, hidden, widths=[1, 2, 3]):
        yield instances, classes, query, instances[-1]


def classify(random, hidden):
    for instances, classes, query in _training_sets(random, hidden, widths=[1, 2, 3]):
        for k in 1, 2, 3:
            yield instances, classes, query, k


def _training_sets(random, hidden, widths):
    """Yield (instances, classes, query), the smallest first. A width is a number of features."""
    sizes = range(1, 14 if hidden else 10)
    for size, width, _ in product(sizes, widths, range(30 // len(widths))):
        instances = [tuple(random.choices(TAGS, k=width)) for _ in range(size)]
        query = tuple(random.choices([*TAGS, *TAGS, UNSEEN], k=width))
        yield instances, random.choices(CLASSES, k=size), query
