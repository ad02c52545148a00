"""The oracles' reasons, and the options of the systems, on examples worked by hand."""

import pytest

from malt_ref import Move, derive
from malt_ref.systems import ArcEager, CovingtonProjective
from tests.trees import replay, tree

CHAIN = tree([0, 1, 2])  # ROOT → w1 → w2 → w3


def after(system, sentence, moves):
    return replay(system, sentence, map(Move.read, moves.split()))[-1].after


@pytest.mark.parametrize(
    ("system", "step", "reason"),
    [
        ("arc-eager", 2, "w1(1) is the gold head of w2(2)"),
        ("arc-standard", 1, "w1(1) must collect its dependents before ROOT(0) takes it"),
        ("arc-standard-stack", 2, "w1(1) must collect its dependents before ROOT(0) takes it"),
        ("arc-hybrid", 4, "w2(2) is the gold head of w3(3), which has all its own dependents"),
    ],
)
def test_the_oracle_gives_the_true_reason_for_its_move(system, step, reason):
    assert derive(CHAIN, system).moves[step - 1].reason(CHAIN) == reason


@pytest.mark.parametrize(("system", "step"), [("arc-standard", 1), ("arc-standard-stack", 2)])
def test_a_shift_between_unrelated_words_says_that_they_are_unrelated(system, step):
    gold = tree([2, 0])
    reason = derive(gold, system).moves[step - 1].reason(gold)
    assert reason == "no gold arc joins ROOT(0) and w1(1)"


@pytest.mark.parametrize("allowed", [False, True])
def test_arc_eager_reduces_a_word_with_no_head_only_if_that_is_allowed(allowed):
    system = ArcEager(allow_reduce=allowed)
    assert ("RE" in system.legal(after(system, CHAIN, "SH"))) == allowed


@pytest.mark.parametrize(
    ("allowed", "legal", "first"), [(True, "NA SH RA", "SH"), (False, "NA RA", "NA")]
)
def test_covington_shifts_only_if_that_is_allowed(allowed, legal, first):
    system, gold = CovingtonProjective(allow_shift=allowed), tree([2, 0])
    assert system.legal(system.initial(gold)) == legal.split()
    assert derive(gold, system).moves[0].kind == first
