"""Both decoders against brute force, and at the edges of what a score table can be."""

import inspect
import math
import random
import sys
from functools import cache

import pytest

from malt_ref.mst import chu_liu_edmonds, contractions, eisner, tree_score
from malt_ref.support.errors import MaltError
from tests.trees import all_heads, is_projective

JOHN_SAW_MARY = [[0, 9, 10, 9], [0, 0, 20, 3], [0, 30, 0, 30], [0, 11, 0, 0]]

DRAWS = {
    "ties": lambda rng: rng.randint(-1, 1),
    "all equal": lambda rng: 0,
    "negative": lambda rng: rng.randint(-50, -1),
    "fractions": lambda rng: rng.randint(-800, 800) / 8,
    "too big for a float": lambda rng: 10**400 + rng.randint(-5, 5),
    "missing arcs": lambda rng: rng.choice([-math.inf, rng.randint(-3, 3)]),
}

each_decoder = pytest.mark.parametrize("decode", [eisner, chu_liu_edmonds])
each_mode = pytest.mark.parametrize("single_root", [False, True])


@cache
def candidates(n, projective, single_root):
    return [
        [None, *heads]
        for heads in all_heads(n)
        if (not projective or is_projective(heads)) and (not single_root or heads.count(0) == 1)
    ]


@each_decoder
@each_mode
@pytest.mark.parametrize("draw", DRAWS)
def test_equals_brute_force(decode, single_root, draw):
    rng = random.Random(draw)
    for n in [1, 2, 3, 4, 5] * 25:
        scores = [[DRAWS[draw](rng) for _ in range(n + 1)] for _ in range(n + 1)]
        trees = candidates(n, decode is eisner, single_root)
        best = max(sum(scores[heads[d]][d] for d in range(1, n + 1)) for heads in trees)
        if best == -math.inf:
            with pytest.raises(MaltError, match="allow more arcs"):
                decode(scores, single_root=single_root)
        else:
            untouched = [row[:] for row in scores]
            heads = decode(scores, single_root=single_root)
            assert heads in trees
            assert tree_score(scores, heads) == best
            assert scores == untouched


@each_mode
def test_on_longer_sentences_the_decoders_differ_only_by_crossing_arcs(single_root):
    rng = random.Random(1)
    seen = set()
    for _ in range(60):
        scores = [[rng.randint(0, 20) - 7 * abs(h - d) for d in range(13)] for h in range(13)]
        projective = eisner(scores, single_root=single_root)
        free = chu_liu_edmonds(scores, single_root=single_root)
        gain = tree_score(scores, free) - tree_score(scores, projective)
        assert is_projective(projective[1:])
        assert gain == 0 if is_projective(free[1:]) else gain >= 0
        seen.add(is_projective(free[1:]))
    assert seen == {False, True}


@each_decoder
@each_mode
def test_column_0_and_the_diagonal_are_never_read(decode, single_root):
    scores = [[None, 1, 5], [None, None, 2], [None, 3, None]]
    assert decode(scores, single_root=single_root) == [None, 2, 0]
    assert decode([[None]], single_root=single_root) == [None]


@each_decoder
@pytest.mark.parametrize(
    ("scores", "complaint"),
    [
        ([], "square"),
        ([[0, 1]], "square"),
        ([[0, 1], [0]], "square"),
        ([[0, math.nan], [0, 0]], "0 → 1 scores nan"),
        ([[0, math.inf], [0, 0]], "0 → 1 scores inf"),
        ([[0, None], [0, 0]], "0 → 1 scores None"),
        ([[0, "1"], [0, 0]], "0 → 1 scores '1'"),
    ],
)
def test_a_bad_table_is_refused(decode, scores, complaint):
    with pytest.raises(MaltError, match=complaint):
        decode(scores)


def test_the_contraction_in_john_saw_mary():
    [contraction] = contractions(JOHN_SAW_MARY)
    assert str(contraction).splitlines() == [
        "the cycle 2 → 1, 1 → 2 scores 50 and becomes node 4",
        "  0 → 4 scores 40, by way of 0 → 2",
        "  3 → 4 scores 31, by way of 3 → 1",
        "  4 → 3 scores 30, by way of 2 → 3",
    ]


def test_large_scores_are_shown_in_full():
    [contraction] = contractions([[0, 0, 0], [0, 0, 1234567], [0, 1, 0]])
    assert "scores 1234568 and" in str(contraction)


def test_a_single_root_contracts_all_the_words_into_one_node():
    made = contractions(JOHN_SAW_MARY, single_root=True)
    assert [set(contraction.cycle) for contraction in made] == [{1, 2}, {3, 4}]


@each_decoder
@each_mode
def test_the_call_stack_does_not_grow_with_the_sentence(decode, single_root):
    # Every word prefers the one before it, so the tree is one chain and each cycle holds the last.
    n = 100
    scores = [[{1: 2, -1: 1}.get(d - h, -9) for d in range(n + 1)] for h in range(n + 1)]
    scores[0] = [0, -500] + [-1000] * (n - 1)
    assert len(contractions(scores)) == n - 1
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(len(inspect.stack(0)) + 50)
    try:
        heads = decode(scores, single_root=single_root)
    finally:
        sys.setrecursionlimit(limit)
    assert heads == [None, *range(n)]
