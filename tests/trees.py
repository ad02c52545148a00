"""Trees to test on: from a list of heads, all the small ones, and random ones."""

from functools import cache
from itertools import product

from hypothesis import strategies as st

from malt_ref.graph import Sentence, Word
from malt_ref.parser import Step


def tree(heads, labels=None, forms=None):
    """`tree([2, 0, 2])` is a three-word sentence with those heads."""
    labels = labels or ["root" if h == 0 else f"l{i % 3}" for i, h in enumerate(heads, 1)]
    forms = forms or [f"w{i}" for i in range(1, len(heads) + 1)]
    rows = enumerate(zip(forms, heads, labels), 1)
    return Sentence(Word(f, upos=f"T{i % 4}", head=h, label=d) for i, (f, h, d) in rows)


def replay(system, sentence, moves):
    """The steps that the given moves make, whether or not they end the parse."""
    c = system.initial(sentence)
    return tuple(Step(c, move, c := system.apply(c, move)) for move in moves)


def ancestors(heads, node):
    found = []
    while node != 0 and len(found) <= len(heads):
        node = heads[node - 1]
        found.append(node)
    return found


def is_projective(heads):
    """Straight from the definition, and apart from the package's own."""
    return all(
        head in ancestors(heads, between)
        for node, head in enumerate(heads, 1)
        for between in range(min(node, head) + 1, max(node, head))
    )


@cache
def all_heads(n):
    """The heads of every tree of n words, with one root or several."""
    return [
        heads
        for heads in product(range(n + 1), repeat=n)
        if all(ancestors(heads, node)[-1] == 0 for node in range(1, n + 1))
    ]


def all_trees(most, projective=False):
    for n in range(1, most + 1):
        yield from (tree(h) for h in all_heads(n) if not projective or is_projective(h))


@st.composite
def trees(draw, most=12, projective=False):
    n = draw(st.integers(1, most))
    heads = [0] * n
    if projective:
        spans = [(0, 1, n)]  # a head, and a stretch of words to divide among its dependents
        while spans:
            head, first, last = spans.pop()
            if first <= last:
                end = draw(st.integers(first, last))
                node = draw(st.integers(first, end))
                heads[node - 1] = head
                spans += [(node, first, node - 1), (node, node + 1, end), (head, end + 1, last)]
    else:
        placed = [0]
        for node in draw(st.permutations(range(1, n + 1))):
            heads[node - 1] = draw(st.sampled_from(placed))
            placed.append(node)
    labels = st.sampled_from(["det", "nmod:poss", "a+b"])
    return tree(heads, ["root" if head == 0 else draw(labels) for head in heads])
