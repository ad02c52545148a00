"""One step of training with exploration, worked by hand.

After one SH the stack is "0 1". SH is then the only correct move: LA and RA each lose a gold arc.
"""

import pytest

from malt_ref.search.online import Trainer, learn_step
from malt_ref.systems import SH, Move
from tests.search.by_hand import CHAIN, scores_of, stack, trainer_with
from tests.trees import replay, tree


def second_step(trainer, epoch):
    trainer.epoch = epoch
    c = trainer.system.apply(trainer.system.initial(CHAIN), Move(SH))
    return learn_step(trainer, c, stack(c), CHAIN)


def test_a_mistake_rewards_the_best_correct_move_and_penalises_the_best_wrong_one():
    trainer = trainer_with(Trainer, {"0 1": {"SH": 1, "RA": 2, "LA": 4}})
    assert second_step(trainer, epoch=1) == ("SH", 1 - 4)
    assert scores_of(trainer) == {"0 1": {"SH": 2, "RA": 2, "LA": 3}}


@pytest.mark.parametrize(("epoch", "followed"), [(1, "SH"), (2, "LA"), (3, "LA")])
def test_exploration_starts_in_the_second_epoch(epoch, followed):
    trainer = trainer_with(Trainer, {"0 1": {"LA": 4}}, explore=1.0)
    assert second_step(trainer, epoch) == (followed, -4)


def test_the_epochs_count_from_one_so_a_single_epoch_never_explores():
    """Exploring would follow LA, and never reach the stack "0 1 2" to learn anything there."""
    trainer = trainer_with(Trainer, {"0 1": {"LA": 4}}, explore=1.0, epochs=1)
    trainer.fit([CHAIN])
    assert set(scores_of(trainer)) == {"0 1", "0 1 2"}


@pytest.mark.parametrize(("score", "after"), [(0, 1), (2, 3), (3, 3)])
def test_a_correct_move_is_followed_and_is_updated_until_it_wins_by_more_than_the_margin(
    score, after
):
    trainer = trainer_with(Trainer, {"0 1": {"SH": score}}, explore=1.0, margin=2)
    assert second_step(trainer, epoch=2) == ("SH", score)
    assert scores_of(trainer)["0 1"]["SH"] == after


def test_of_two_correct_moves_the_one_with_the_higher_score_is_followed():
    """Word 2 has already lost its head, so LA and RA lose no further arc."""
    gold = tree([2, 0, 0], [None] * 3)
    for better in "LA", "RA":
        trainer = trainer_with(Trainer, {"0 1 2": {better: 1}})
        c = replay(trainer.system, gold, [Move(SH), Move(SH)])[-1].after
        assert learn_step(trainer, c, stack(c), gold)[0] == better


def test_a_settled_decision_is_not_scored_for_two_epochs():
    trainer, settled, scored = trainer_with(Trainer, {"0 1": {"SH": 9}}, settled=5), {}, []
    trainer.features = lambda c: scored.append(trainer.epoch) or stack(c)
    c = trainer.system.apply(trainer.system.initial(CHAIN), Move(SH))
    for trainer.epoch in range(1, 8):
        trainer.decide(CHAIN, settled, c)
    assert scored == [1, 4, 7]


def test_a_decision_with_a_small_margin_is_not_settled():
    trainer, settled = trainer_with(Trainer, {"0 1": {"SH": 5}}, settled=5), {}
    trainer.decide(CHAIN, settled, trainer.system.apply(trainer.system.initial(CHAIN), Move(SH)))
    assert settled == {}


def test_only_a_gold_arc_has_a_label_to_learn():
    gold, trainer = tree([2, 0], ["det", "root"]), trainer_with(Trainer, {})
    c = trainer.system.apply(trainer.system.initial(gold), Move(SH))
    assert [trainer.gold_move(c, kind, gold) for kind in ("LA", "RA", "SH")] == ["LA+det", "", ""]
