"""The test cases of the assignment `wellformed`. Each one is a graph, as `(n, arcs)`."""

from itertools import combinations, permutations, product

import solution


def _graphs(random, hidden):
    """Yield all the smallest graphs, and then random trees that have at most one fault."""
    for n, most_arcs in (1, 2), (2, 6), (3, 4):
        for count in range(most_arcs + 1):
            for arcs in combinations(permutations(range(n + 1), 2), count):
                yield n, list(arcs)
    for n, _ in product(range(4, 13 if hidden else 9), range(15)):
        tree = _random_tree(random, n)
        (head, dependent), *rest = random.sample(tree, n)
        extra = tuple(random.sample(range(n + 1), 2))
        for arcs in rest, tree, [*rest, (dependent, head)], [*tree, extra]:
            yield n, sorted(set(arcs))


two_heads = disconnected = cycle = _graphs


def nonprojective(random, hidden):
    """Yield all the trees of up to four words, and then random trees."""
    for n in range(1, 5):
        for heads in product(range(n + 1), repeat=n):
            arcs = sorted(zip(heads, range(1, n + 1)))
            if solution.disconnected(n, arcs) is None:
                yield n, arcs
    for n, _ in product(range(5, 13 if hidden else 9), range(25)):
        yield n, _random_tree(random, n)


def _random_tree(random, n):
    """Return the arcs of a random tree. Each word gets a head that is already in the tree."""
    words = random.sample(range(1, n + 1), n)
    return sorted((random.choice(words[:k] or [0]), word) for k, word in enumerate(words))
