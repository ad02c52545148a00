"""Assignment 5: one step of SMO. The task is described in smo.md.

Check your work with:  malt-ref check smo smo.py

Points are numbered from 0. K[s][t] is the kernel value of points s and t. y[t] is the class of
point t, 1 or -1. alpha[t] is its weight, between 0 and C.
"""


def gradient(K, y, alpha):
    """Return the list v. v[t] is the rate at which the objective falls as y[t] * alpha[t] rises."""
    raise NotImplementedError


def pair(K, y, alpha, C):
    """Return a violating pair of points (i, j), or None if there is none and alpha is optimal."""
    raise NotImplementedError


def step(K, y, alpha, C, i, j):
    """Make the best step on the violating pair (i, j), and return the whole new list alpha."""
    raise NotImplementedError
