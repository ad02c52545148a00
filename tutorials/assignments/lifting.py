"""Assignment 6: pseudo-projective lifting. The task is described in lifting.md.

Check your work with:  malt-ref check lifting lifting.py

heads[d] is the head of word d, and labels[d] is its label. Words are numbered from 1, so both lists
start with None.
"""


def lift(heads):
    """Lift non-projective arcs until the tree is projective, and return the new heads."""
    raise NotImplementedError


def mark(heads, lifted, labels):
    """Return the labels for the lifted tree. `heads` is before lifting, and `lifted` is after."""
    raise NotImplementedError


def lower(heads, labels):
    """Find a new head for the one word that has "|" in its label, and return the new heads."""
    raise NotImplementedError
