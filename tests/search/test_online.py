"""One step of training with exploration, worked by hand.

After one SH the stack is "0 1". SH is then the only correct move: LA and RA each lose a gold arc.
"""

import pytest

from malt_ref.search.online import Trainer, learn_step
from malt_ref.systems import SH, Move
from tests.search.by_hand import CHAIN, scores_of, stack, trainer_with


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
