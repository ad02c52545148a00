"""Assignment 4: MVDM and k-NN. The task is described in knn.md.

Check your work with:  malt-ref check knn knn.py

`instances` is the training set: a list of tuples, each with one value for each feature.
classes[i] is the class of instances[i].
"""


def mvdm(values, classes, a, b):
    """Return the MVDM distance δ(a, b) between two values of one feature.

    values[i] is the value of that feature in training instance i.
    """
    raise NotImplementedError


def distance(instances, classes, x, y):
    """Return the distance between the tuples x and y: the sum of δ over all the features."""
    raise NotImplementedError


def classify(instances, classes, query, k):
    """Return the class with the most votes among all instances at the k smallest distances."""
    raise NotImplementedError
