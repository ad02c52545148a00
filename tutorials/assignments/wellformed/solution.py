"""Assignment 1: well-formedness and projectivity. The task is described in wellformed.md.

The nodes are 0 (the root) to n, and `arcs` is a list of (head, dependent) pairs. Each function
looks for one kind of problem in the graph. It returns an example of that problem (a witness), or
None if there is none.
"""


def two_heads(n, arcs):
    """Return a node that has more than one head, or None."""
    dependents = [dependent for _, dependent in arcs]
    return next((node for node in range(n + 1) if dependents.count(node) > 1), None)


def disconnected(n, arcs):
    """Return a word with no path to node 0, or None. A path may follow arcs in both directions."""
    joined = _reachable(0, arcs + [(dependent, head) for head, dependent in arcs])
    return min(set(range(n + 1)) - joined, default=None)


def cycle(n, arcs):
    """Return a list of the nodes of one cycle, or None.

    Each node in the list is a head of the next one, and the last node is a head of the first.
    """
    paths = [[node] for node in range(n + 1)]
    for path in paths:
        if (path[-1], path[0]) in arcs:
            return path
        paths += [[*path, node] for head, node in arcs if head == path[-1] and node not in path]
    return None


def nonprojective(n, arcs):
    """Return a non-projective arc as (head, dependent), or None. The graph is always a tree.

    An arc is non-projective if its head does not dominate some word between the arc's two ends.
    """
    for head, dependent in arcs:
        between = range(min(head, dependent) + 1, max(head, dependent))
        if not _reachable(head, arcs).issuperset(between):
            return head, dependent
    return None


def _reachable(start, arcs):
    """Return the nodes that can be reached from `start` by following arcs, including `start`."""
    found = {start}
    for _ in arcs:
        found |= {dependent for head, dependent in arcs if head in found}
    return found
