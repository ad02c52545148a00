"""The beam's update, worked by hand."""

from malt_ref.search.beam import BeamTrainer
from tests.search.by_hand import CHAIN, scores_of, trainer_with


def test_the_update_is_made_at_the_largest_violation():
    """With these weights, a beam of one leaves the gold derivation at move 2.

    move    gold    its score    beam    its score    violation
    1       SH       0           SH      0
    2       SH       0           LA      1            1
    3       SH      -2           SH      1            3   the largest
    4       RA      -2           SH      0            2
    5, 6    RA RA   -2           RA RA   0            2

    So the update covers moves 2 and 3. An update at the smallest violation would leave the weights
    of "0 1 2" alone, and one at the last would also change those of "0 2".
    """
    start = {"0 1": {"LA": 1}, "0 1 2": {"SH": -2}, "0 2": {"SH": -1, "RA": -1, "LA": -1}}
    trainer = trainer_with(BeamTrainer, start)
    trainer.warming_up = False
    trainer.learn(CHAIN, {})
    assert scores_of(trainer) == start | {"0 1": {"LA": 0, "SH": 1}, "0 1 2": {"SH": -1}}


def test_nothing_is_updated_while_the_gold_derivation_is_the_best():
    start = {"0 1": {"SH": 1}, "0 1 2": {"SH": 1}}
    trainer = trainer_with(BeamTrainer, start, width=2)
    trainer.warming_up = False
    trainer.learn(CHAIN, {})
    assert scores_of(trainer) == start
