"""Assignment 1: well-formedness and projectivity. The task is described in wellformed.md.

Check your work with:  malt-ref check wellformed wellformed.py

The nodes are 0 (the root) to n, and `arcs` is a list of (head, dependent) pairs. Each function
looks for one kind of problem in the graph. It returns an example of that problem (a witness), or
None if there is none.
"""


def arc_into_root(n, arcs):
    """Return an arc whose dependent is node 0, or None. This function is a finished example."""
    for head, dependent in arcs:
        if dependent == 0:
            return (head, dependent)
    return None


def two_heads(n, arcs):
    """Return a node that has more than one head, or None."""
    raise NotImplementedError


def disconnected(n, arcs):
    """Return a word with no path to node 0, or None. A path may follow arcs in both directions."""
    raise NotImplementedError


def cycle(n, arcs):
    """Return a list of the nodes of one cycle, or None.

    Each node in the list is a head of the next one, and the last node is a head of the first.
    """
    raise NotImplementedError


def nonprojective(n, arcs):
    """Return a non-projective arc as (head, dependent), or None. The graph is always a tree.

    An arc is non-projective if its head does not dominate some word between the arc's two ends.
    """
    raise NotImplementedError
