"""Under the tree constraint, any legal moves end with one item on the stack."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from malt_ref.compat.arc_eager_tree import ArcEagerTree
from malt_ref.parser import steps, tree_of
from malt_ref.systems import Move
from malt_ref.wellformed import is_tree
from tests.trees import is_projective, replay, tree, trees


@pytest.mark.parametrize("root", ["stack", "none"])
@given(trees(), st.randoms(use_true_random=False))
def test_no_word_is_left_over(root, sentence, random):
    system = ArcEagerTree(root)
    made = list(
        steps(system, system.initial(sentence), lambda c: Move(random.choice(system.legal(c))))
    )
    end = made[-1].after
    assert end.heads.count(None) == {"stack": 1, "none": 2}[root]  # node 0, and then the root word
    assert is_tree(tree_of(end)) and is_projective(tree_of(end).heads[1:])
    assert len(made) <= 4 * len(sentence)


def test_a_headless_word_goes_back_to_the_buffer():
    moves = map(Move.read, ["SH", "SH", "USH", "LA", "RA", "RE"])
    end = replay(ArcEagerTree(), tree([2, 0]), moves)[-1].after
    assert (end.stack, end.buffer, end.heads) == ((0,), (), (None, 2, 0))
